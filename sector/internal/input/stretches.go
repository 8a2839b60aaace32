package input

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// stretch is a street from one junction to the next, listed once however the file lists its directions.
type stretch struct {
	street
	id string
	// back is the length from To to From, unless the street is one-way.
	back sector.Decimal
}

// listStretches must come before any street is dropped, so that the ids do not depend on what is kept.
func (d *draft) listStretches(*source) error {
	if d.units != "" {
		return nil
	}
	d.stretches = make([]stretch, 0, len(d.streets)+len(d.Arcs))
	for _, st := range d.streets {
		d.stretches = append(d.stretches, stretch{street: st, back: st.Length})
	}
	for a, arc := range d.Arcs {
		st := street{Arc: arc, oneWay: d.Directed}
		if d.arcNames != nil {
			st.origin = &record{name: d.arcNames[a]}
		}
		d.stretches = append(d.stretches, stretch{street: st, back: arc.Length})
	}
	if !d.hasLines { // Lines over the same points are one street already.
		d.joinDirections(true)
		d.joinDirections(false)
	}
	return nil
}

// track is the same for an arc and for the reverse of its way back.
type track struct {
	from, to    int
	first, last sector.Point
	length      sector.Decimal
	name        string
	// whole is the record that gives both directions, if there is one.
	whole *record
}

// joinDirections makes one street of two opposite arcs that have the same shape and name.
// Those of equal length are joined in a first pass, so that parallel streets are not mixed up.
func (d *draft) joinDirections(ofEqualLength bool) {
	waiting := map[track][]int{}
	kept := d.stretches[:0]
	for _, st := range d.stretches {
		// A plain list of undirected arcs may have both directions too.
		if !st.oneWay && (d.streets != nil || !ofEqualLength) {
			kept = append(kept, st)
			continue
		}
		own := track{from: st.From, to: st.To, name: st.origin.nameOrNone()}
		if len(st.Via) > 0 {
			own.first, own.last = pointKey(st.Via[0]), pointKey(st.Via[len(st.Via)-1])
		}
		if st.origin != nil && st.origin.isWhole {
			own.whole = st.origin
		}
		if ofEqualLength {
			own.length = st.Length
		}
		back := track{own.to, own.from, own.last, own.first, own.length, own.name, own.whole}
		candidates := waiting[back]
		if len(candidates) == 0 || st.From == st.To && own.whole == nil && (!ofEqualLength || !st.oneWay) {
			waiting[own] = append(waiting[own], len(kept))
			kept = append(kept, st)
			continue
		}
		waiting[back] = candidates[1:]
		first := &kept[candidates[0]]
		first.oneWay, first.back, first.twins = false, st.Length, append(first.twins, st.origin)
		demand := make([]sector.Decimal, max(len(first.demand), len(st.demand)))
		addTo(demand, first.demand)
		addTo(demand, st.demand)
		first.demand = demand
	}
	d.stretches = kept
}

// idSeparator joins the parts of an id. A spreadsheet would take "1-2" for a date.
const idSeparator = "_"

// nameStretches gives each street the id that its file gives it, or else those of its ends.
// Where that leaves several streets with one id, they are numbered.
func (d *draft) nameStretches(s *source) error {
	origins := make([]*record, len(d.stretches))
	for k, st := range d.stretches {
		origins[k] = st.origin
	}
	ownID, _ := s.findIDs(origins, streetIDKeys)
	uses := make(map[string]int, len(d.stretches))
	for k := range d.stretches {
		st := &d.stretches[k]
		if ownID != nil {
			st.id = ownID(st.origin)
		} else {
			st.id = idBetween(d.Vertices[st.From].ID, d.Vertices[st.To].ID)
		}
		uses[st.id]++
	}
	numbered := map[string]int{}
	for k := range d.stretches {
		id := d.stretches[k].id
		if uses[id] == 1 {
			continue
		}
		for uses[d.stretches[k].id] > 0 {
			numbered[id]++
			d.stretches[k].id = id + idSeparator + strconv.Itoa(numbered[id])
		}
		uses[d.stretches[k].id] = 1
	}
	return nil
}

// idBetween puts the lesser id first, so that it does not matter which way a street was drawn.
func idBetween(a, b string) string {
	if cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) > 0 {
		a, b = b, a
	}
	return a + idSeparator + b
}

// lineOf returns the points of an arc with both its ends, or none if an end has no coordinates.
func (d *draft) lineOf(arc sector.Arc) []sector.Point {
	from, to := d.Vertices[arc.From], d.Vertices[arc.To]
	if !from.HasCoordinates || !to.HasCoordinates {
		return nil
	}
	return slices.Concat([]sector.Point{crs.PointOf(from)}, arc.Via, []sector.Point{crs.PointOf(to)})
}

// measure returns the length of a straight piece between two positions of the draft.
func (d *draft) measure(a, b sector.Point) float64 {
	if d.isOnGlobe {
		return metresBetween(a, b)
	}
	return straightBetween(a, b)
}

func (d *draft) lengthOf(line []sector.Point) (length float64) {
	for i := 1; i < len(line); i++ {
		length += d.measure(line[i-1], line[i])
	}
	return length
}

// halve returns the point halfway along a line, and the points of the line from there to its first and to its last end.
func (d *draft) halve(line []sector.Point) (middle sector.Point, halves [2][]sector.Point) {
	rest, next := d.lengthOf(line)/2, 1
	for ; next < len(line)-1 && rest > d.measure(line[next-1], line[next]); next++ {
		rest -= d.measure(line[next-1], line[next])
	}
	from, to := line[next-1], line[next]
	middle = from
	if length := d.measure(from, to); length > 0 {
		east := to.X - from.X
		if d.isOnGlobe {
			east = crs.Wrap(east)
		}
		middle = sector.Point{X: from.X + east*rest/length, Y: from.Y + (to.Y-from.Y)*rest/length}
	}
	if d.isOnGlobe {
		middle.X = crs.Wrap(middle.X)
	}
	halves = [2][]sector.Point{slices.Clone(line[:next]), line[next:]}
	slices.Reverse(halves[0])
	return pointKey(middle), halves
}

// vertexOf returns the vertex that stands for a street, without its demand, and the halves of the street's line.
func (d *draft) vertexOf(st stretch) (vertex sector.Vertex, halves [2][]sector.Point) {
	line := d.lineOf(st.Arc)
	if line == nil {
		return sector.Vertex{ID: st.id}, halves
	}
	middle, halves := d.halve(line)
	return vertexOn(st.id, middle), halves
}
