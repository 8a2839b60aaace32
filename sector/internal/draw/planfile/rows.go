// Package planfile writes a plan for other programs: as tables and workbooks for a spreadsheet, and as layers for a GIS.
package planfile

import (
	"slices"

	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// About is what a file says of the run.
type About struct {
	Instance, Objective, Status string
	// Headline says in a line what the run found.
	Headline string
	// Value and Bound are nil where there is none.
	Value, Bound *float64
	// Unaudited says that the bound or the status rests on a plugin that nothing checked.
	Unaudited bool
}

// role says whether a sector serves what it holds, given the sector that does.
func role(sector, owner int) string {
	if owner == sector {
		return "owner"
	}
	return "passing"
}

// fieldNames returns a name for each resource that is unique in any letter case, as a GIS needs.
// The prefix keeps it apart from the fixed fields, and from being read as a formula.
func fieldNames(p *plan.Plan, prefix string) []string {
	names, taken := p.ResourceNames(), headings{}
	for r, name := range names {
		names[r] = prefix + taken.claim(name)
	}
	return names
}

// hasNames says whether any vertex, street or bin has a name beside its id.
func hasNames(p *plan.Plan) bool {
	return slices.ContainsFunc(p.Streets, func(s plan.Street) bool { return s.Name != "" }) ||
		slices.ContainsFunc(p.Bins, func(b plan.Bin) bool { return b.Name != "" }) ||
		slices.ContainsFunc(p.Atlas.Places, func(place atlas.Place) bool { return place.Name != "" })
}

// SectorsOfRows returns the sector of each row of the table of demands, or else of the instance's own table, by
// the row's number. It is empty for a row that has none. A line that was cut into streets may have several.
func SectorsOfRows(p *plan.Plan) map[int]string {
	sectors := map[int][]int{}
	switch {
	case p.Atlas.Demands != nil:
		for _, bin := range p.Bins {
			sectors[bin.Line] = []int{bin.Sector}
		}
	case len(p.Atlas.Streets) > 0:
		for _, street := range p.Streets {
			for _, row := range append([]int{street.Row}, street.OtherRows...) {
				sectors[row] = append(sectors[row], street.Sector)
			}
		}
	default:
		for v, place := range p.Atlas.Places {
			sectors[place.Row] = []int{p.Owner[v]}
		}
	}
	delete(sectors, 0)
	texts := make(map[int]string, len(sectors))
	for row, all := range sectors {
		slices.Sort(all)
		texts[row] = numbers(slices.DeleteFunc(slices.Compact(all), func(i int) bool { return i == plan.None }))
	}
	return texts
}
