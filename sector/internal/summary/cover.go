package summary

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// Cover returns a table of the sectors, for people.
func Cover(in *sector.Instance, cover *sector.Cover, names Names) string {
	text := sectorTable(in, cover, names) + overlap(in, cover)
	if rules := Rules(in); rules != "" {
		text += "\nrules: " + rules + "\n"
	}
	return text
}

func sectorTable(in *sector.Instance, cover *sector.Cover, names Names) string {
	width := 1
	for k := range cover.Sectors {
		width = max(width, human.Width(names.Sector(k)))
	}
	numbered := func(label, name string) string {
		return strings.Repeat(" ", width-human.Width(label)) + label + "  " + name
	}
	header := []string{numbered("#", "centre"), "size", "cost"}
	for r := range in.Resources {
		header = append(header, resourceName(in, r))
	}
	rows := [][]string{header}
	for i, s := range cover.Sectors {
		row := []string{numbered(names.Sector(i), human.Escape(in.Vertices[s.Center].ID)+names.aside(in, s.Center)), strconv.Itoa(len(s.Vertices)), human.Number(s.Cost, human.ResultDigits)}
		for r, load := range s.Load {
			row = append(row, loadCell(load, in.Resources[r]))
		}
		rows = append(rows, row)
	}
	return human.Table(rows)
}

// overlap explains why the sizes add up to more than there are vertices.
func overlap(in *sector.Instance, cover *sector.Cover) string {
	holders, shared := make([]int, len(in.Vertices)), 0
	for _, s := range cover.Sectors {
		for _, v := range s.Vertices {
			holders[v]++
			if holders[v] == 2 {
				shared++
			}
		}
	}
	if shared == 0 {
		return ""
	}
	return fmt.Sprintf("\n%s in more than one sector, and in the size, cost and load of each\n", human.Count(shared, "vertex is", "vertices are"))
}

func loadCell(load float64, resource sector.Resource) string {
	if resource.CapacityMissing {
		return sector.DecimalOf(load).String()
	}
	return fmt.Sprintf("%s / %s %4d%%", sector.DecimalOf(load), resource.Capacity, Fullness(load, resource.Capacity))
}

// Verified describes a cover that was found right, under overrides that are given as flags.
func Verified(objective sector.Objective, cover *sector.Cover, overrides string) string {
	if overrides != "" {
		overrides = ", with " + overrides
	}
	return fmt.Sprintf("%s at a %s cost of %s%s",
		human.Count(len(cover.Sectors), "sector", "sectors"), objective, human.Number(cover.Cost, human.ResultDigits), overrides)
}

// Fullness returns a load in percent of its capacity. It rounds down, so that 100 means full.
func Fullness(load float64, capacity sector.Decimal) int {
	if capacity.Sign() == 0 {
		return 100
	}
	const floatNoise = 1e-9
	return int(math.Floor(100*(load/capacity.Float64()) + floatNoise))
}

// Headline says in a line what a run found. why explains a status without a cover.
func Headline(in *sector.Instance, units atlas.Units, objective sector.Objective, result *framework.Result[sector.Sector], why string) string {
	sectors := len(result.Solution.Columns)
	if sectors == 0 {
		return fmt.Sprintf("No cover: %s (%s)", result.Status, why)
	}
	verdict := "no bound"
	switch {
	case result.Status == framework.Optimal:
		verdict = "proved optimal"
	case !math.IsNaN(result.Gap):
		verdict = "gap " + human.Percent(result.Gap)
	}
	one, many := "vertex", "vertices"
	if units == atlas.Streets || units == atlas.Areas {
		one, many = strings.TrimSuffix(string(units), "s"), string(units)
	}
	return fmt.Sprintf("%s in %s · cost %s (%s) · %s", human.Counted(len(in.Vertices), one, many),
		human.Counted(sectors, "sector", "sectors"), human.Grouped(result.Value), objective, verdict)
}
