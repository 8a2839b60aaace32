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
	seconds := func(key string, usual float64) float64 {
		text := t.text(key)
		if text == "" {
			return usual
		}
		// A time is written as a time limit is.
		settings, err := l.Library.Resolve([]config.Entry{{Key: "time-limit", Values: []string{text}, Origin: t.origin(key)}}, nil)
		if err != nil {
			t.keep(err)
			return usual
		}
		return settings.TimeLimit.Seconds()
	}
	known := append(StatNames(), "seconds", "peak_megabytes", "root_gap")
	measures := func(key string) []string {
		names := t.list(key)
		for _, name := range names {
			for _, part := range strings.SplitN(name, "/", 2) {
				if !slices.Contains(known, part) {
					t.check(key, fmt.Errorf("unknown measure %.64q; did you mean %q?", part, suggest.Nearest(part, known)))
				}
			}
		}
		return names
	}
	r := Report{
		Shift: seconds("shift", 1), Slow: seconds("slow", 0), CPU: t.choice("clock", "wall", "cpu") == "cpu",
		Ratios: measures("ratios"), Means: measures("means"),
	}
	t.refuseRest()
	return r
}
