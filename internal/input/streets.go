package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/parts"
	"github.com/branchprice/bp/sector"
)

// street is an arc that may run both ways, and may have a demand for each resource.
type street struct {
	sector.Arc
	oneWay bool
	demand []sector.Decimal
}

// direction says how a street may be driven, by the order of its points.
type direction uint8

const (
	forward direction = 1 << iota
	backward
	bothWays = forward | backward
)

func (d direction) reversed() direction { return d&forward<<1 | d&backward>>1 }

// parseOneWay reads the words of OpenStreetMap, and those of spreadsheets in several languages.
func parseOneWay(word string) (way direction, known bool) {
	switch strings.ToLower(strings.TrimSpace(word)) {
	case "yes", "y", "true", "t", "1", "1.0", "1,0", "x", "ft", "oui", "vrai", "ja", "wahr", "si", "sí", "sim", "verdadero":
		return forward, true
	case "-1", "-1.0", "reverse", "tf":
		return backward, true
	case "", "no", "n", "false", "f", "0", "0.0", "0,0", "b", "both", "nan", "none", "null", "non", "faux", "nein", "nej", "falsch", "não", "falso",
		"reversible", "alternating":
		return bothWays, true
	}
	return bothWays, false
}

func newStreet(arc sector.Arc, way direction, demand []sector.Decimal) street {
	if way == backward {
		arc = reversed(arc)
	}
	return street{arc, way != bothWays, demand}
}

func reversed(arc sector.Arc) sector.Arc {
	arc.From, arc.To, arc.Via = arc.To, arc.From, slices.Clone(arc.Via)
	slices.Reverse(arc.Via)
	return arc
}

// keepLargestPart drops what lies outside the strongly connected part with the most vertices.
func (d *draft) keepLargestPart(s *source) error {
	if !d.isMap {
		return nil
	}
	s.heeded["keep-parts"] = true
	var arcs []parts.Arc
	for _, st := range d.streets {
		if arcs = append(arcs, parts.Arc{st.From, st.To}); !st.oneWay {
			arcs = append(arcs, parts.Arc{st.To, st.From})
		}
	}
	part, count := parts.Strong(len(d.Vertices), arcs)
	if count == 1 || s.KeepParts {
		return nil
	}
	sizes := make([]int, count)
	for _, p := range part {
		sizes[p]++
	}
	most := slices.Max(sizes)
	if most == 1 {
		return s.errorf("no two vertices can be reached from each other; --keep-parts keeps the network as it is")
	}
	largest := part[slices.IndexFunc(part, func(p int) bool { return sizes[p] == most })]
	streets, lost := len(d.streets), d.keepOnly(func(v int) bool { return part[v] == largest })
	s.warnf("dropped %s and %s%s outside the largest strongly connected part, which has %s; --keep-parts keeps them",
		counted(len(d.dropped), "vertex"), counted(streets-len(d.streets), "street"), d.describeLoss(lost), counted(most, "vertex"))
	return nil
}

// keepOnly returns the demand of the vertices and streets that it drops.
func (d *draft) keepOnly(wanted func(v int) bool) (lost []sector.Decimal) {
	lost = make([]sector.Decimal, len(d.Resources))
	index, all := make([]int, len(d.Vertices)), d.Vertices
	d.Vertices = nil
	for v, vertex := range all {
		if index[v] = len(d.Vertices); wanted(v) {
			d.Vertices = append(d.Vertices, vertex)
		} else {
			d.dropped = append(d.dropped, vertex)
			addTo(lost, vertex.Demand)
		}
	}
	kept := d.streets[:0]
	for _, st := range d.streets {
		if wanted(st.From) && wanted(st.To) {
			st.From, st.To = index[st.From], index[st.To]
			kept = append(kept, st)
		} else {
			addTo(lost, st.demand)
		}
	}
	d.streets = kept
	return lost
}

func (d *draft) describeLoss(lost []sector.Decimal) string {
	var amounts []string
	for r, amount := range lost {
		if amount.Sign() > 0 {
			amounts = append(amounts, fmt.Sprintf("%v of %s", amount, format.Quoted(d.Resources[r].Name)))
		}
	}
	if amounts == nil {
		return ""
	}
	return ", with a demand of " + strings.Join(amounts, " and ") + ","
}

// spreadStreets makes the arcs, and gives each end of a street half of its demand.
func (d *draft) spreadStreets(s *source) error {
	if d.streets == nil {
		return nil
	}
	d.Directed = slices.ContainsFunc(d.streets, func(st street) bool { return st.oneWay })
	for _, st := range d.streets {
		if d.Arcs = append(d.Arcs, st.Arc); d.Directed && !st.oneWay {
			d.Arcs = append(d.Arcs, reversed(st.Arc))
		}
		for r, amount := range st.demand {
			d.splitBetweenEnds(st, r, amount)
		}
	}
	if len(d.Arcs) > format.MaxArcs {
		return s.errorf("%w", format.TooMany("arcs", format.MaxArcs))
	}
	if slices.ContainsFunc(d.streets, func(st street) bool { return len(st.demand) > 0 }) {
		s.assume("each end takes half of a street's demand")
	}
	return nil
}

func (d *draft) splitBetweenEnds(st street, r int, amount sector.Decimal) {
	share := half(amount)
	for _, v := range [2]int{st.From, st.To} {
		d.Vertices[v].Demand[r] = sum(d.Vertices[v].Demand[r], share)
	}
}

// addLength balances a network without any demand by the length of its streets.
func (d *draft) addLength(s *source) error {
	byDefault := s.Resources == nil && len(d.Resources) == 0
	if d.streets == nil || !byDefault && !s.asksFor(lengthResource) || d.resourceIndex(lengthResource) >= 0 {
		return nil
	}
	if byDefault {
		s.assume("there is no demand, so sectors are balanced by street length (--demands FILE gives demands)")
	}
	d.Resources = append(d.Resources, resourcesNamed(lengthResource)...)
	d.padDemands()
	for _, st := range d.streets {
		d.splitBetweenEnds(st, len(d.Resources)-1, st.Length)
	}
	return nil
}
