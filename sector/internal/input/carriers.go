package input

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/areas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// spreadOverAreas gives each row that is a polygon the units within it. A row that holds none keeps its nearest unit.
func (l *locator) spreadOverAreas(t *table, rows []placedRow) {
	var carriers []int
	var shapes []areas.Shape
	for i, r := range rows {
		if r.Shape != nil {
			carriers, shapes = append(carriers, i), append(shapes, r.Shape)
		}
	}
	if carriers == nil {
		return
	}
	var empty []string
	for k, among := range l.unitsWithin(shapes) {
		r := &rows[carriers[k]]
		if among == nil {
			empty = append(empty, r.ID)
			continue
		}
		r.among = among
	}
	if empty != nil {
		t.warnf("no %s lies within %d of its %s, whose demand goes to the nearest: %s; remove those that lie outside the map",
			l.unitNoun(), len(empty), counted(len(carriers), "polygon"), quotedList(empty))
	}
}

// unitsWithin returns the shares of each shape: streets by their length within it, areas by their overlap, and other vertices alike.
func (l *locator) unitsWithin(shapes []areas.Shape) [][]share {
	within := make([][]share, len(shapes))
	if l.units == atlas.Areas {
		m := l.unitAreas()
		for k, shape := range shapes {
			for _, part := range m.Overlaps(areas.Moved(shape, m.to)) {
				within[k] = append(within[k], share{part.Shape, part.Size})
			}
		}
		return within
	}
	m := l.newAreaMap(shapes, nil)
	if l.units == atlas.Streets && l.hasStreetLines() {
		for _, st := range l.atlas.Streets {
			line := make([]sector.Point, len(st.Line))
			for i, p := range st.Line {
				line[i] = m.to(p)
			}
			for _, part := range m.Lengths(line) {
				within[part.Shape] = append(within[part.Shape], share{st.Vertex, part.Size})
			}
		}
		return within
	}
	for v, vertex := range l.Vertices {
		for _, k := range m.Holding(m.to(crs.PointOf(vertex)), true) {
			within[k] = append(within[k], share{v, 1})
		}
	}
	return within
}

// unitAreas indexes the areas that are the units, when they are first needed.
func (l *locator) unitAreas() *areaMap {
	if l.areas == nil {
		shapes := make([]areas.Shape, len(l.atlas.Places))
		for v, place := range l.atlas.Places {
			shapes[v] = place.Shape
		}
		l.areas = l.newAreaMap(shapes, nil)
	}
	return l.areas
}

// nearestArea returns the area that holds a point, or else the one whose border is nearest.
func (l *locator) nearestArea(p sector.Point) (v int, distance float64) {
	m := l.unitAreas()
	if holding := m.Holding(m.to(p), false); holding != nil {
		return holding[0], 0
	}
	return m.Nearest(m.to(p))
}

// streetsAlong returns the streets that some lines run along, each with the length that they have in common.
// It leaves out those that the lines only cross or graze.
func (l *locator) streetsAlong(lines [][]sector.Point) (among []share) {
	const samples = 200
	total := 0.0
	for _, line := range lines {
		total += l.lengthOf(line)
	}
	common := map[int]float64{}
	for _, line := range lines {
		for i := 1; i < len(line) && total > 0; i++ {
			from, to := line[i-1], line[i]
			length := l.measure(from, to)
			steps := math.Ceil(samples * length / total)
			for step := 0.5; step < steps; step++ {
				street, _ := l.nearestStreet(sector.Point{X: from.X + (to.X-from.X)*step/steps, Y: from.Y + (to.Y-from.Y)*step/steps})
				common[street] += length / steps
			}
		}
	}
	for _, street := range slices.Sorted(maps.Keys(common)) {
		if 2*common[street] >= min(total/2, l.lengthOf(l.atlas.Streets[street].Line)) {
			among = append(among, share{street, common[street]})
		}
	}
	return among
}

// share is the part that a vertex takes of some demand, in proportion to its weight among the others.
type share struct {
	vertex int
	weight float64
}

func wholly(vertex int) []share { return []share{{vertex, 1}} }

func greatest(among []share) share {
	return slices.MaxFunc(among, func(a, b share) int { return cmp.Compare(a.weight, b.weight) })
}

// spread adds a demand to some vertices. Their parts add up to it exactly.
func (d *draft) spread(demand []sector.Decimal, among []share) {
	if len(among) == 1 {
		addTo(d.Vertices[among[0].vertex].Demand, demand)
		return
	}
	for r, amount := range demand {
		if amount.Sign() == 0 {
			continue
		}
		for i, part := range apportion(amount, among) {
			total := &d.Vertices[among[i].vertex].Demand[r]
			*total = sum(*total, part)
		}
	}
}

// apportion splits an amount into parts that have two more decimals. It rounds their running sum, so that no error grows with their number.
func apportion(amount sector.Decimal, among []share) []sector.Decimal {
	const mostDigits = 12
	whole, rest := amount.Float64(), amount.Rat()
	decimals, _ := rest.FloatPrec()
	decimals = min(decimals+2, mostDigits-int(math.Ceil(math.Log10(whole))))
	total := math.SmallestNonzeroFloat64
	for _, sh := range among {
		total += sh.weight
	}
	split, largest := make([]sector.Decimal, len(among)), 0
	weight, given := 0.0, 0.0
	for i, sh := range among {
		weight += sh.weight
		upTo := roundTo(whole*(weight/total), decimals)
		split[i], given = rounded(upTo-given, decimals), upTo
		rest.Sub(rest, split[i].Rat())
		if split[i].Float64() > split[largest].Float64() {
			largest = i
		}
	}
	split[largest] = decimalOf(rest.Add(rest, split[largest].Rat()))
	return split
}
