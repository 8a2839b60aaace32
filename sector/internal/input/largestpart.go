package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/parts"
)

// largestLoss is the share of a map's street length that may be dropped unasked.
const largestLoss = 0.25

// keepLargestPart drops what lies outside the strongly connected part with the most vertices.
func (d *draft) keepLargestPart(s *source) error {
	if !d.isMap {
		return nil
	}
	s.heeded["keep-parts"], s.heeded["largest-part"] = true, true
	if s.KeepParts {
		return nil
	}
	inLargest, size := d.largestPart(parts.Strong)
	if size == len(d.Vertices) {
		return nil
	}
	if size == 1 {
		return s.errorf("no two vertices can be reached from each other: %s; --keep-parts keeps the network as it is", d.causeOfLoss(1))
	}
	loss := d.shareOutside(inLargest)
	if loss > largestLoss && !s.LargestPart && !s.ForResult {
		return s.errorf("%.0f%% of the street length lies outside the largest strongly connected part: %s; "+
			"--largest-part drops the rest, and --keep-parts keeps it", 100*loss, d.causeOfLoss(loss))
	}
	streets, cause := len(d.streets), ""
	if d.isDrawn {
		cause = ": " + d.causeOfLoss(loss)
	}
	lost := d.keepOnly(inLargest)
	s.warnf("dropped %s and %s%s outside the largest strongly connected part, which has %s%s; --keep-parts keeps them",
		counted(len(d.dropped), "vertex"), counted(streets-len(d.streets), "street"), d.describeLoss(lost), counted(size, "vertex"), cause)
	return nil
}

// largestPart marks the vertices of the part that has the most.
func (d *draft) largestPart(split func(int, []parts.Arc) ([]int, int)) (inLargest []bool, size int) {
	var arcs []parts.Arc
	for _, st := range d.streets {
		arcs = append(arcs, parts.Arc{st.From, st.To})
		if !st.oneWay {
			arcs = append(arcs, parts.Arc{st.To, st.From})
		}
	}
	return markLargest(split(len(d.Vertices), arcs))
}

func markLargest(part []int, count int) (inLargest []bool, size int) {
	sizes := make([]int, count)
	for _, p := range part {
		sizes[p]++
	}
	size = slices.Max(sizes)
	largest := part[slices.IndexFunc(part, func(p int) bool { return sizes[p] == size })]
	for _, p := range part {
		inLargest = append(inLargest, p == largest)
	}
	return inLargest, size
}

// shareOutside returns the share of the street length that is not within a part.
func (d *draft) shareOutside(inPart []bool) float64 {
	outside, total := 0.0, math.SmallestNonzeroFloat64
	for _, st := range d.streets {
		total += st.Length.Float64()
		if !inPart[st.From] || !inPart[st.To] {
			outside += st.Length.Float64()
		}
	}
	return outside / total
}

// causeOfLoss words why a map falls apart.
func (d *draft) causeOfLoss(loss float64) string {
	joined, _ := d.largestPart(parts.Weak)
	if d.shareOutside(joined) <= loss/2 {
		return "one-way streets lead into the rest and not back, or only out of it, so check their directions"
	}
	cause := "no street joins it to the rest"
	if !slices.ContainsFunc(d.Vertices, func(v sector.Vertex) bool { return !v.HasCoordinates }) {
		cause = d.describeGap(joined)
	}
	if d.leftOutWays > 0 {
		cause += fmt.Sprintf("; what --roads has left out (%s) may join them", counted(d.leftOutWays, "way"))
	}
	return cause
}

// segment is a straight piece of a street.
type segment [2]sector.Point

// describeGap words where a part comes nearest to the rest.
func (d *draft) describeGap(inPart []bool) string {
	measure, unit := straightBetween, ""
	if d.CRS == degrees {
		measure, unit = metresBetween, " m"
	}
	inside, outside := d.segmentsBy(inPart)
	if inside == nil || outside == nil {
		return "no street joins it to the rest"
	}
	const mostPairs = 10_000_000
	stride := 1 + len(inside)*len(outside)/mostPairs
	scale := scaleAt(crs.PointOf(d.Vertices[0]), measure)
	gap, place := math.Inf(1), sector.Point{}
	var crossing *sector.Point
	for i := 0; i < len(outside); i += stride {
		for _, kept := range inside {
			distance, at := gapBetween(outside[i], kept, scale)
			if distance < gap {
				gap, place = distance, at
			}
			if crossing == nil {
				crossing = crossingOf(outside[i], kept)
			}
		}
	}
	const slip = 20 * DefaultSnap
	switch {
	case crossing != nil && gap > slip:
		return fmt.Sprintf("lines cross without a shared point, as at %s, so split them where they are junctions", describePoint(*crossing))
	case gap > slip || !d.hasLines:
		return fmt.Sprintf("no street joins it to the rest, which is %.4g%s away at %s", gap, unit, describePoint(place))
	}
	return fmt.Sprintf("lines do not quite meet, as by a gap of %.2f%s at %s, and --snap %v joins gaps of that size",
		gap, unit, describePoint(place), math.Floor(gap*10+1)/10)
}

func describePoint(p sector.Point) string { return fmt.Sprintf("(%.9g, %.9g)", p.X, p.Y) }

func (d *draft) segmentsBy(inPart []bool) (inside, outside []segment) {
	for _, st := range d.streets {
		side := &outside
		if inPart[st.From] {
			side = &inside
		}
		from := crs.PointOf(d.Vertices[st.From])
		for _, to := range append(slices.Clip(st.Via), crs.PointOf(d.Vertices[st.To])) {
			*side = append(*side, segment{from, to})
			from = to
		}
	}
	return inside, outside
}

// gapBetween returns the least distance from an end of either segment to the other, and that end.
func gapBetween(a, b segment, scale [2]float64) (gap float64, place sector.Point) {
	least := math.Inf(1)
	for _, pair := range [2][2]segment{{a, b}, {b, a}} {
		for _, end := range pair[0] {
			near := nearestOnSegment(end, pair[1][0], pair[1][1], scale)
			x, y := (near.X-end.X)*scale[0], (near.Y-end.Y)*scale[1]
			if x*x+y*y < least {
				least, place = x*x+y*y, end
			}
		}
	}
	return math.Sqrt(least), place
}

// crossingOf returns nil unless two segments cross.
func crossingOf(a, b segment) *sector.Point {
	side := func(s segment, p sector.Point) float64 {
		return (s[1].X-s[0].X)*(p.Y-s[0].Y) - (s[1].Y-s[0].Y)*(p.X-s[0].X)
	}
	before, after := side(b, a[0]), side(b, a[1])
	if before*after >= 0 || side(a, b[0])*side(a, b[1]) >= 0 {
		return nil
	}
	share := before / (before - after)
	return &sector.Point{X: a[0].X + share*(a[1].X-a[0].X), Y: a[0].Y + share*(a[1].Y-a[0].Y)}
}

// keepOnly returns the demand of the vertices and streets that it drops.
func (d *draft) keepOnly(wanted []bool) (lost []sector.Decimal) {
	lost = make([]sector.Decimal, len(d.Resources))
	d.keepStretches(wanted)
	index, all := make([]int, len(d.Vertices)), d.Vertices
	d.Vertices = nil
	for v, vertex := range all {
		index[v] = len(d.Vertices)
		if wanted[v] {
			d.Vertices = append(d.Vertices, vertex)
		} else {
			d.dropped = append(d.dropped, vertex)
			addTo(lost, vertex.Demand)
		}
	}
	kept := d.streets[:0]
	for _, st := range d.streets {
		if wanted[st.From] && wanted[st.To] {
			st.From, st.To = index[st.From], index[st.To]
			kept = append(kept, st)
		} else {
			addTo(lost, st.demand)
		}
	}
	d.streets = kept
	for k := range d.stretches {
		st := &d.stretches[k]
		st.From, st.To = index[st.From], index[st.To]
	}
	return lost
}

// keepStretches drops those that have an end which is not wanted.
func (d *draft) keepStretches(wanted []bool) {
	d.stretches = slices.DeleteFunc(d.stretches, func(st stretch) bool {
		if wanted[st.From] && wanted[st.To] {
			return false
		}
		vertex, _ := d.vertexOf(st)
		d.droppedStreets = append(d.droppedStreets, vertex)
		return true
	})
}
