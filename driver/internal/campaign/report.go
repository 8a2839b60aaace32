package campaign

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/internal/suggest"
)

// Report says what the tables hold.
type Report struct {
	// Shift is that of the geometric means, in seconds.
	Shift float64 `json:"shift"`
	// CPU counts processor time in place of the time on the clock.
	CPU bool `json:"cpu"`
	// Slow, unless it is 0, asks for a second ratio: over the runs that take more seconds than this.
	Slow float64 `json:"slow"`
	// Ratios and Means name measures, or quotients of two as "a/b".
	Ratios []string `json:"ratios"`
	Means  []string `json:"means"`
}

// The measures that are neither a statistic nor a counter of a result.
const (
	MeasureSeconds = "seconds"
	MeasureMemory  = "peak_megabytes"
	MeasureRootGap = "root_gap"
)

// Counters returns the counters among the measures that the report names.
func (r Report) Counters() (names []string) {
	for _, measure := range slices.Concat(r.Ratios, r.Means) {
		for _, name := range operands(measure) {
			if IsCounter(name) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// IsCounter reports whether a measure is the counter of a component, which is written COMPONENT.NAME.
func IsCounter(measure string) bool { return strings.Contains(measure, ".") }

// operands returns the two parts of a quotient, or else the measure itself.
func operands(measure string) []string { return strings.SplitN(measure, "/", 2) }

// StatNames returns the keys of a result's "stats", in alphabetical order.
func StatNames() []string { return slices.Sorted(maps.Keys(StatsByName(result.Stats{}))) }

// StatsByName returns the statistics under their keys in a result.
func StatsByName(stats result.Stats) map[string]float64 {
	byName := map[string]float64{}
	// Stats are finite numbers, which always encode.
	data, _ := json.Marshal(stats)
	_ = json.Unmarshal(data, &byName)
	return byName
}

func (l *loader) readReport(t *table) Report {
	r := Report{
		Shift:  l.readSeconds(t, "shift", 1),
		Slow:   l.readSeconds(t, "slow", 0),
		CPU:    t.choice("clock", "wall", "cpu") == "cpu",
		Ratios: l.readMeasures(t, "ratios"),
		Means:  l.readMeasures(t, "means"),
	}
	t.refuseRest()
	return r
}

// readSeconds takes a time, which is written as a time limit is.
func (l *loader) readSeconds(t *table, key string, usual float64) float64 {
	text := t.text(key)
	if text == "" {
		return usual
	}
	entry := config.Entry{Key: "time-limit", Values: []string{text}, Origin: t.origin(key)}
	settings, err := l.Library.Resolve([]config.Entry{entry}, nil)
	if err != nil {
		t.keep(err)
		return usual
	}
	return settings.TimeLimit.Seconds()
}

func (l *loader) readMeasures(t *table, key string) []string {
	measures := t.list(key)
	for _, measure := range measures {
		for _, name := range operands(measure) {
			t.check(key, l.checkMeasure(name))
		}
	}
	return measures
}

func (l *loader) checkMeasure(name string) error {
	if IsCounter(name) {
		return l.checkCounter(name)
	}
	known := append(StatNames(), MeasureSeconds, MeasureMemory, MeasureRootGap)
	if !slices.Contains(known, name) {
		return fmt.Errorf("unknown measure %.64q; did you mean %q?", name, suggest.Nearest(name, known))
	}
	return nil
}

// checkCounter refuses the counter of a component that does not exist. Only a run shows which counters a component has.
func (l *loader) checkCounter(name string) error {
	var known []string
	for _, components := range l.Library.Registered() {
		for _, component := range components {
			known = append(known, component.Name)
		}
	}
	slices.Sort(known)
	component, _, _ := strings.Cut(name, ".")
	if !slices.Contains(known, component) {
		return fmt.Errorf("the counter %.64q belongs to no component; did you mean %q?", name, suggest.Nearest(component, known))
	}
	return nil
}
