package results

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/campaign"
)

// measurer gives the measures of a run that a report may name. Some of them depend on the other runs.
type measurer struct {
	*Results
	// optima holds, by instance, a run that has proved its solution optimal.
	optima map[int]Row
	// reported holds the counters that some run of a setting has.
	reported map[settingCounter]bool
}

type settingCounter struct {
	setting int
	name    string
}

func (r *Results) measurer() measurer {
	m := measurer{Results: r, optima: map[int]Row{}, reported: map[settingCounter]bool{}}
	for _, row := range r.Rows {
		if row.Proved() && row.solved() {
			m.optima[row.Instance] = row
		}
		for name := range row.Result.Counters {
			m.reported[settingCounter{row.Setting, name}] = true
		}
	}
	return m
}

// measure is NaN or infinite if the run has no such figure.
func (m measurer) measure(row Row, name string) float64 {
	if dividend, divisor, isQuotient := strings.Cut(name, "/"); isQuotient {
		return m.measure(row, dividend) / m.measure(row, divisor)
	}
	switch {
	case name == campaign.MeasureSeconds:
		return m.spent(row)
	case name == campaign.MeasureMemory:
		return row.megabytes()
	case name == campaign.MeasureRootGap:
		return m.rootGap(row)
	case campaign.IsCounter(name):
		return m.counter(row, name)
	}
	return campaign.StatsByName(row.Result.Stats)[name]
}

// rootGap is the distance from the root bound to the optimum, in percent of the size of the root bound.
func (m measurer) rootGap(row Row) float64 {
	optimum, known := m.optima[row.Instance]
	if !known {
		return math.NaN()
	}
	bound := figure(row.Result.RootBound)
	if bound == optimum.value() {
		return 0
	}
	return 100 * optimum.sign() * (optimum.value() - bound) / math.Abs(bound)
}

// counter is 0 for a run that lacks a counter which other runs of its setting have,
// since a component need not report an event that never happened.
func (m measurer) counter(row Row, name string) float64 {
	if count, has := row.Result.Counters[name]; has {
		return count
	}
	if row.Record.Failure == "" && m.reported[settingCounter{row.Setting, name}] {
		return 0
	}
	return math.NaN()
}

// counterNames returns the counters that any run has, in alphabetical order.
func (r *Results) counterNames() []string {
	names := map[string]bool{}
	for _, row := range r.Rows {
		for name := range row.Result.Counters {
			names[name] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// megabytes is NaN for a run that ended before its memory was first looked at.
func (row Row) megabytes() float64 {
	if row.Record.PeakMemory == 0 {
		return math.NaN()
	}
	return float64(row.Record.PeakMemory) / (1 << 20)
}
