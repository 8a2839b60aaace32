package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// summaryDigits shows every digit that matters at the optimality gap, and none of a float's noise.
const summaryDigits = 10

// Summary returns the result of a run, for people.
func Summary(in *sector.Instance, objective sector.Objective, result *sector.Result) string {
	var text strings.Builder
	line := func(label, value string) {
		if value != absent {
			fmt.Fprintf(&text, "%-11s %s\n", label, value)
		}
	}
	line("status", fmt.Sprintf("%s (%s)", result.Status, Escape(Why(result))))
	line("objective", string(objective))
	line("value", number(result.Value, summaryDigits))
	line("bound", number(result.Bound, summaryDigits))
	line("gap", percent(result.Gap))
	line("root bound", number(result.RootBound, summaryDigits))
	line("time", duration(result.Elapsed, 2))
	line("nodes", strconv.Itoa(result.Stats.Nodes))
	if result.Cover != nil {
		text.WriteString("\n" + sectorTable(in, result.Cover) + overlap(in, result.Cover))
	}
	return text.String()
}

// Why says what a status rests on, or what stopped the search.
func Why(result *sector.Result) string {
	switch result.Status {
	case framework.Optimal:
		return "proved: no cover costs less"
	case framework.Infeasible:
		if result.Reason != "" {
			return "proved: " + result.Reason
		}
		return "proved: no cover exists"
	case framework.Unknown:
		return stopWords(result) + "; no cover was found"
	default:
		return stopWords(result)
	}
}

func stopWords(result *sector.Result) string {
	switch result.Stop {
	case framework.TimeLimit:
		return "stopped at the time limit"
	case framework.MemoryLimit:
		return "stopped at the memory limit"
	case framework.Interrupted:
		return "interrupted"
	case framework.NodeLimit:
		return "stopped at the node limit"
	case framework.GapLimit:
		return "stopped within the gap asked for"
	case framework.RootSolved:
		return "stopped after the root, as asked"
	case framework.NoProof:
		return cmp.Or(result.Reason, "no proof was found")
	case framework.Failed:
		return "stopped by an error"
	default:
		return string(result.Stop)
	}
}

func sectorTable(in *sector.Instance, cover *sector.Cover) string {
	// The numbers are those of the maps and files.
	numbered := func(number, name string) string {
		return fmt.Sprintf("%*s  %s", len(strconv.Itoa(len(cover.Sectors))), number, name)
	}
	header := []string{numbered("#", "centre"), "size", "cost"}
	for r := range in.Resources {
		header = append(header, resourceName(in, r))
	}
	rows := [][]string{header}
	for i, s := range cover.Sectors {
		row := []string{numbered(strconv.Itoa(i+1), Escape(in.Vertices[s.Center].ID)), strconv.Itoa(len(s.Vertices)), number(s.Cost, summaryDigits)}
		for r, load := range s.Load {
			row = append(row, loadCell(load, in.Resources[r].Capacity))
		}
		rows = append(rows, row)
	}
	return table(rows)
}

// overlap explains why the sizes add up to more than there are vertices.
func overlap(in *sector.Instance, cover *sector.Cover) string {
	holders, shared := make([]int, len(in.Vertices)), 0
	for _, s := range cover.Sectors {
		for _, v := range s.Vertices {
			if holders[v]++; holders[v] == 2 {
				shared++
			}
		}
	}
	if shared == 0 {
		return ""
	}
	return fmt.Sprintf("\n%s in more than one sector, and in the size, cost and load of each\n", count(shared, "vertex is", "vertices are"))
}

func loadCell(load float64, capacity sector.Decimal) string {
	return fmt.Sprintf("%s / %s %4d%%", sector.DecimalOf(load), capacity, Fullness(load, capacity))
}

// Verified says that a cover was found right, under overrides that are given as flags.
func Verified(objective sector.Objective, cover *sector.Cover, overrides string) string {
	if overrides != "" {
		overrides = ", with " + overrides
	}
	return fmt.Sprintf("valid: %s at a %s cost of %s%s\n",
		count(len(cover.Sectors), "sector", "sectors"), objective, number(cover.Cost, summaryDigits), overrides)
}
