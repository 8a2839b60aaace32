package planfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// UnitsFormat is the version of the table of units, which bp reads back as a plan. It stands in the last column.
const (
	UnitsFormat  = "bp-units/1"
	formatColumn = "bp_format"
)

// addSector adds the number of each row's sector, which may be none.
func (t *table) addSector(sector func(row int) int) {
	t.add(atlas.SectorColumn, wholeKind, func(row int) any {
		if i := sector(row); i != plan.None {
			return int64(i + 1)
		}
		return nil
	})
}

func (t *table) addDemands(p *plan.Plan, demand func(row, resource int) float64) {
	for r, name := range fieldNames(p, "demand_") {
		t.addReal(name, func(row int) float64 { return demand(row, r) })
	}
}

// numbers writes sectors as people count them.
func numbers(sectors []int) string {
	texts := make([]string, len(sectors))
	for k, i := range sectors {
		texts[k] = strconv.Itoa(i + 1)
	}
	return strings.Join(texts, " ")
}

// idOf returns the id of a vertex, which may be none.
func idOf(p *plan.Plan, v int) string {
	if v == plan.None {
		return ""
	}
	return p.Instance.Vertices[v].ID
}

// unitTable has a row for each vertex.
func unitTable(p *plan.Plan) *table {
	vertices := p.Instance.Vertices
	passing, distance := make([][]int, len(vertices)), slices.Repeat([]float64{math.NaN()}, len(vertices))
	for i, s := range p.Sectors {
		for _, m := range s.Members {
			if p.Owner[m.Vertex] == i {
				distance[m.Vertex] = m.Distance
			} else {
				passing[m.Vertex] = append(passing[m.Vertex], i)
			}
		}
	}
	t := newTable(len(vertices))
	t.addText("id", func(v int) string { return vertices[v].ID })
	t.addText("name", p.GivenName)
	t.addSector(func(v int) int { return p.Owner[v] })
	t.addText("center", func(v int) string {
		if p.Owner[v] == plan.None {
			return ""
		}
		return vertices[p.Sectors[p.Owner[v]].Center].ID
	})
	t.addText("also_in", func(v int) string { return numbers(passing[v]) })
	t.addReal("distance", func(v int) float64 { return distance[v] })
	t.addCoordinates(func(v int) (sector.Point, bool) { return crs.PointOf(vertices[v]), vertices[v].HasCoordinates })
	t.addDemands(p, func(v, r int) float64 { return vertices[v].Demand[r].Float64() })
	if p.Atlas.Units == atlas.Streets {
		t.addStreetFacts(p, func(v int) plan.Street { return p.Streets[p.StreetOf(v)] })
	} else if len(p.Atlas.Places) > 0 {
		t.addOwn(p.Atlas.PlaceColumns, func(v int) []atlas.Cell { return p.Atlas.Places[v].Cells })
	}
	t.columns = append(t.columns, column{formatColumn, textKind, func(int) any { return UnitsFormat }})
	return t
}

func (t *table) addCoordinates(position func(row int) (at sector.Point, known bool)) {
	for axis, name := range []string{"x", "y"} {
		t.addReal(name, func(row int) float64 {
			at, known := position(row)
			if !known {
				return math.NaN()
			}
			return [2]float64{at.X, at.Y}[axis]
		})
	}
}

func (t *table) addStreetFacts(p *plan.Plan, street func(row int) plan.Street) {
	t.addReal("length", func(row int) float64 { return street(row).Length })
	if hasBins(p) {
		t.addWhole("bins", func(row int) int { return len(street(row).Bins) })
	}
	t.addOwn(p.Atlas.StreetColumns, func(row int) []atlas.Cell { return street(row).Cells })
}

// hasBins says whether the demands are points, and not areas.
func hasBins(p *plan.Plan) bool { return len(p.Bins) > 0 && p.Bins[0].Shape == nil }

// streetTable has a row for each street of a plan whose units are junctions.
func streetTable(p *plan.Plan) *table {
	t := newTable(len(p.Streets))
	t.addText("street", func(s int) string { return p.Streets[s].ID })
	t.addText("name", func(s int) string { return p.Streets[s].Name })
	t.addSector(func(s int) int { return p.Streets[s].Sector })
	t.addText("from", func(s int) string { return p.Instance.Vertices[p.Streets[s].From].ID })
	t.addText("to", func(s int) string { return p.Instance.Vertices[p.Streets[s].To].ID })
	t.addDemands(p, func(s, r int) float64 { return tidy(p.Streets[s].Demand[r]) })
	t.addStreetFacts(p, func(s int) plan.Street { return p.Streets[s] })
	return t
}

// binTable has a row for each row of the table of demands.
func binTable(p *plan.Plan) *table {
	t := newTable(len(p.Bins))
	t.addText("id", func(b int) string { return p.Bins[b].ID })
	t.addText("name", func(b int) string { return p.Bins[b].Name })
	t.addSector(func(b int) int { return p.Bins[b].Sector })
	t.addText("unit", func(b int) string { return idOf(p, p.Bins[b].Vertex) })
	if len(p.Streets) > 0 && hasBins(p) {
		t.addText("on_street", func(b int) string {
			if p.Bins[b].Street == plan.None {
				return ""
			}
			return p.Streets[p.Bins[b].Street].Name
		})
	}
	t.addOwn(p.Atlas.Demands.Columns, func(b int) []atlas.Cell { return p.Bins[b].Cells })
	return t
}

// total is what a sector serves.
type total struct {
	bins   int
	length float64
}

func totalsOf(p *plan.Plan) []total {
	totals := make([]total, len(p.Sectors))
	for _, street := range p.Streets {
		if street.Sector != plan.None {
			totals[street.Sector].length += street.Length
		}
	}
	for _, bin := range p.Bins {
		if bin.Sector != plan.None {
			totals[bin.Sector].bins++
		}
	}
	return totals
}

// sectorTable has a row for each sector.
func sectorTable(p *plan.Plan, colors []palette.Color) *table {
	t, totals := newTable(len(p.Sectors)), totalsOf(p)
	t.addSector(func(i int) int { return i })
	t.addText("center", func(i int) string { return p.Instance.Vertices[p.Sectors[i].Center].ID })
	t.addText("center_name", func(i int) string { return p.GivenName(p.Sectors[i].Center) })
	t.addText("color", func(i int) string { return colors[i].String() })
	t.addWhole("size", func(i int) int { return len(p.Sectors[i].Members) })
	t.addReal("cost", func(i int) float64 { return p.Sectors[i].Cost })
	if len(p.Streets) > 0 {
		t.addReal("length", func(i int) float64 { return tidy(totals[i].length) })
	}
	if hasBins(p) {
		t.addWhole("bins", func(i int) int { return totals[i].bins })
	}
	loads, minimums, capacities := fieldNames(p, "load_"), fieldNames(p, "minimum_"), fieldNames(p, "capacity_")
	for r, limit := range p.Limits() {
		t.addReal(loads[r], func(i int) float64 { return p.Sectors[i].Load[r] })
		t.addReal(minimums[r], func(int) float64 { return limit.Minimum })
		t.addReal(capacities[r], func(int) float64 { return limit.Capacity })
	}
	return t
}
