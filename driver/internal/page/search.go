package page

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
)

// This file tells how the search went.

// Course is the chart of the bound and the best solution over time.
func (c content) Course() chart {
	// The result has the last word: a bound that closes the search is not announced.
	moments := append(slices.Clone(c.History.Course), report.Moment{Time: c.Result.Elapsed, Bound: c.Result.Bound, Value: c.Result.Value})
	unit, name := time.Second, "seconds"
	switch elapsed := c.Result.Elapsed; {
	case elapsed < time.Second:
		unit, name = time.Millisecond, "milliseconds"
	case elapsed > 5*time.Hour:
		unit, name = time.Hour, "hours"
	case elapsed > 10*time.Minute:
		unit, name = time.Minute, "minutes"
	}
	solution := c.Result.Words.Solution
	p := plot{across: name, steps: true, lines: []line{{name: "best " + solution, color: palette.Vermilion}, {name: "bound", color: palette.Blue}}}
	for _, m := range moments {
		p.add(float64(m.Time)/float64(unit), "after "+human.Time(m.Time), m.Value, m.Bound)
	}
	return p.chart("course", "Bound and "+solution+" over time", "The search found neither "+report.WithArticle(solution)+" nor a bound.")
}

// Root is the chart of column generation at the root.
func (c content) Root() chart {
	p := plot{across: "rounds of column generation", whole: true, lines: []line{
		{name: "master LP", color: palette.Vermilion}, {name: "best bound", color: palette.Blue}, {name: "round's bound", color: palette.Sky, faint: true},
	}}
	missing := cmp.Or(c.Drawing.NoRoot, "The search ran no round of column generation at the root.")
	if c.Drawing.NoRoot == "" {
		for _, r := range c.History.Root {
			p.add(float64(r.Round), fmt.Sprintf("round %d", r.Round), r.Master, r.Best, r.Bound)
		}
	}
	root := p.chart("root", "Convergence of the root", missing)
	if root.Missing == "" && !math.IsNaN(c.Result.RootBound) {
		root.Remarks = append(root.Remarks, "The root bound, without cuts, is "+human.Grouped(c.Result.RootBound)+".")
	}
	return root
}

// share is a part of the run's time.
type share struct {
	Name, Time, Color string
	Percent           float64
}

// Shares adds the threads' times up, so with several they can come to more than the run took.
func (c content) Shares() []share {
	stats, setup := c.Result.Stats, min(c.History.Setup, c.Result.Elapsed)
	if setup == 0 {
		setup = c.Result.Elapsed
	}
	type part struct {
		name  string
		time  time.Duration
		color palette.Color
	}
	parts := []part{
		{"reading and preparing", setup, palette.Green},
		{"master LP", stats.MasterTime, palette.Blue},
		{"pricing", stats.PricingTime, palette.Orange},
	}
	var total time.Duration
	for _, p := range parts {
		total += p.time
	}
	parts = append(parts, part{"the rest of the search", max(0, c.Result.Elapsed-total), palette.Violet})
	total = max(total, c.Result.Elapsed, 1)

	var shares []share
	for _, p := range parts {
		if p.time > 0 {
			shares = append(shares, share{p.name, human.Time(p.time), p.color.String(), 100 * float64(p.time) / float64(total)})
		}
	}
	return shares
}

// Work counts what the search did.
func (c content) Work() (counts []pair) {
	stats := c.Result.Stats
	for _, count := range []struct {
		name string
		n    float64
	}{
		{"nodes", float64(stats.Nodes)}, {"rounds", float64(stats.Iterations)}, {"columns", float64(stats.Columns)},
		{"pivots", float64(stats.Pivots)}, {"cuts", float64(stats.Cuts)}, {"mispricings", float64(stats.Mispricings)},
	} {
		counts = append(counts, pair{count.name, human.Grouped(count.n)})
	}
	for _, name := range slices.Sorted(maps.Keys(c.Result.Counters)) {
		counts = append(counts, pair{name, human.Grouped(c.Result.Counters[name])})
	}
	return counts
}

// Options lists the settings by their flags' names, and Parameters those of the components as --set names them.
func (c content) Options() []pair { return pairsOf(c.Settings, "") }

func (c content) Parameters() (parameters []pair) {
	for _, component := range slices.Sorted(maps.Keys(c.Settings)) {
		if table, isTable := c.Settings[component].(map[string]any); isTable {
			parameters = append(parameters, pairsOf(table, component+".")...)
		}
	}
	return parameters
}

// pairsOf leaves out the tables within a table.
func pairsOf(table map[string]any, prefix string) (pairs []pair) {
	for _, name := range slices.Sorted(maps.Keys(table)) {
		switch value := table[name].(type) {
		case map[string]any:
		case []string:
			if len(value) == 0 {
				value = []string{"none"}
			}
			pairs = append(pairs, pair{prefix + name, strings.Join(value, ", ")})
		default:
			pairs = append(pairs, pair{prefix + name, fmt.Sprint(value)})
		}
	}
	return pairs
}
