package input

import (
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// makeUnits heeds --units.
func (d *draft) makeUnits(s *source) error {
	switch {
	case s.Units == atlas.Streets && d.units == atlas.Streets:
		return nil
	case s.Units == atlas.Streets && len(d.stretches) == 0:
		return s.errorf("--units streets needs a network of streets, and this file has none; leave the flag out")
	case s.Units == atlas.Junctions && d.units != "":
		s.warnf("--units %s has no effect, for the units of this file are %s", s.Units, d.units)
	}
	if len(d.stretches) == 0 {
		return nil
	}
	d.describeStreets(s)
	if s.Units == atlas.Streets {
		return d.makeStreetUnits(s)
	}
	d.units = atlas.Junctions
	return d.spreadStreets(s)
}

// streetEnd is where a street meets a junction.
type streetEnd struct {
	street int
	// side is 0 at the street's From, and 1 at its To.
	side int
}

// makeStreetUnits turns the network into its line graph: a vertex for each street, and an arc to each street that can be driven next.
func (d *draft) makeStreetUnits(s *source) error {
	if len(d.stretches) > instancefile.MaxVertices {
		return s.errorf("%w; cut a smaller extract, or use --units junctions", format.TooMany("streets", instancefile.MaxVertices))
	}
	endsAt := make([][]streetEnd, len(d.Vertices))
	vertices := make([]sector.Vertex, len(d.stretches))
	halves := make([][2][]sector.Point, len(d.stretches))
	for k, st := range d.stretches {
		endsAt[st.From] = append(endsAt[st.From], streetEnd{k, 0})
		endsAt[st.To] = append(endsAt[st.To], streetEnd{k, 1})
		vertices[k], halves[k] = d.vertexOf(st)
		vertices[k].Demand = make([]sector.Decimal, len(d.Resources))
		copy(vertices[k].Demand, st.demand)
		described := &d.atlas.Streets[k]
		described.Vertex, described.From, described.To = k, atlas.None, atlas.None
	}
	d.Directed = slices.ContainsFunc(d.stretches, func(st stretch) bool { return st.oneWay || st.back != st.Length })
	if err := d.joinStreets(s, endsAt, halves); err != nil {
		return err
	}
	d.junctions, d.Vertices, d.units = d.Vertices, vertices, atlas.Streets
	d.atlas.Places = nil
	d.junctionIDsMadeUp, d.idsMadeUp = d.idsMadeUp, false
	d.streetsAt = make([][]share, len(endsAt))
	for j, ends := range endsAt {
		for _, end := range ends {
			d.streetsAt[j] = append(d.streetsAt[j], share{end.street, d.atlas.Streets[end.street].Length})
		}
	}
	return d.moveJunctionDemands(s)
}

// joinStreets makes the arcs. Each runs from the middle of a street, through a junction, to the middle of another.
func (d *draft) joinStreets(s *source, endsAt [][]streetEnd, halves [][2][]sector.Point) error {
	turns := 0
	for _, ends := range endsAt {
		turns += len(ends) * (len(ends) - 1)
	}
	if !d.Directed {
		turns /= 2
	}
	if turns > instancefile.MaxArcs {
		return s.errorf("%w between streets; use --units junctions", format.TooMany("arcs", instancefile.MaxArcs))
	}
	// inwards and outwards hold, for each side of a street, half of its length towards that end and away from it.
	inwards, outwards := make([][2]sector.Decimal, len(d.stretches)), make([][2]sector.Decimal, len(d.stretches))
	for k, st := range d.stretches {
		onward, back := half(st.Length), half(st.back)
		inwards[k], outwards[k] = [2]sector.Decimal{back, onward}, [2]sector.Decimal{onward, back}
	}
	d.Arcs = nil
	// Parallel streets meet twice, and so does a loop with its neighbours. The shorter turn counts.
	arcOf := map[[2]int]int{}
	for _, ends := range endsAt {
		for _, from := range ends {
			for _, to := range ends {
				if !d.mayTurn(from, to) {
					continue
				}
				arc := sector.Arc{
					From: from.street, To: to.street, Length: sum(inwards[from.street][from.side], outwards[to.street][to.side]),
					Via: throughJunction(halves[from.street][from.side], halves[to.street][to.side]),
				}
				a, known := arcOf[[2]int{arc.From, arc.To}]
				switch {
				case !known:
					arcOf[[2]int{arc.From, arc.To}] = len(d.Arcs)
					d.Arcs = append(d.Arcs, arc)
				case arc.Length.Rat().Cmp(d.Arcs[a].Length.Rat()) < 0:
					d.Arcs[a] = arc
				}
			}
		}
	}
	return nil
}

// mayTurn says whether an arc leads from one street to another at a junction. An undirected network has one arc for both turns.
func (d *draft) mayTurn(from, to streetEnd) bool {
	if !d.Directed {
		return from.street < to.street
	}
	arrives := from.side == 1 || !d.stretches[from.street].oneWay
	leaves := to.side == 0 || !d.stretches[to.street].oneWay
	return from.street != to.street && arrives && leaves
}

// throughJunction joins two halves of streets, which both end at the junction.
func throughJunction(first, second []sector.Point) []sector.Point {
	if first == nil || second == nil {
		return nil
	}
	via := slices.Concat(first, second[:len(second)-1])
	slices.Reverse(via[len(first):])
	return via
}

// moveJunctionDemands shares what a junction has of its own among its streets, by their lengths.
func (d *draft) moveJunctionDemands(s *source) error {
	moved := false
	for j, junction := range d.junctions {
		if junction.Center != sector.CenterAllowed || junction.Weight != nil {
			return s.errorf("the vertex %s has a weight or a rule for its centre, which no street can take over; use --units junctions", format.Quoted(junction.ID))
		}
		if !slices.ContainsFunc(junction.Demand, func(amount sector.Decimal) bool { return amount.Sign() != 0 }) {
			continue
		}
		if d.streetsAt[j] == nil {
			return s.errorf("the vertex %s has a demand, but lies on no street; use --units junctions", format.Quoted(junction.ID))
		}
		d.spread(junction.Demand, d.streetsAt[j])
		moved = true
	}
	if moved {
		s.assume("the demand of a junction is shared among its streets by their lengths")
	}
	return nil
}
