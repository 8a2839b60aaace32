// Package planfile writes a plan for other programs: as CSV for a spreadsheet, and as GeoJSON for a GIS.
package planfile

import (
	"fmt"
	"strings"

	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// role says whether a sector serves a vertex that it holds.
func role(p *plan.Plan, sector, vertex int) string {
	if p.Owner[vertex] == sector {
		return "owner"
	}
	return "passing"
}

// fieldNames returns a name for each resource that is unique in any letter case, as a GIS needs.
// The prefix keeps it apart from the fixed fields, and from being read as a formula.
func fieldNames(p *plan.Plan, prefix string) []string {
	names, taken := p.ResourceNames(), map[string]bool{}
	for r, name := range names {
		for n := 2; taken[strings.ToLower(names[r])]; n++ {
			names[r] = fmt.Sprintf("%s_%d", name, n)
		}
		taken[strings.ToLower(names[r])] = true
		names[r] = prefix + names[r]
	}
	return names
}
