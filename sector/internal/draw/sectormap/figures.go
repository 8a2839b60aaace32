package sectormap

import (
	"math"
	"strings"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// Measured writes a figure with its unit of measure, which may be empty.
func Measured(x float64, measure string) string {
	return strings.TrimSpace(human.Grouped(Rounded(x, measure)) + " " + measure)
}

// Rounded drops the centimetres from lengths of ten metres or more.
func Rounded(x float64, measure string) float64 {
	if measure == "m" && math.Abs(x) >= 10 {
		return math.Round(x)
	}
	return x
}

// Allowed writes the range of a limit.
func Allowed(limit plan.Limit) string {
	if limit.Minimum > 0 {
		return Measured(Rounded(limit.Minimum, limit.Measure), "") + " to " + Measured(limit.Capacity, limit.Measure)
	}
	return "at most " + Measured(limit.Capacity, limit.Measure)
}

// Gauge places a load and its limits on a bar, each as a percentage of the bar's length.
type Gauge struct{ Load, Minimum, Capacity float64 }

// Gauges returns that of each sector for one resource. They share a scale, which ends at the capacity or the greatest load.
func (m *Map) Gauges(resource int) []Gauge {
	limit := m.Limits()[resource]
	end := max(limit.Capacity, math.SmallestNonzeroFloat64)
	for _, s := range m.Sectors {
		end = max(end, s.Load[resource])
	}
	percent := func(x float64) float64 { return math.Round(1000*min(x/end, 1)) / 10 }
	gauges := make([]Gauge, len(m.Sectors))
	for i, s := range m.Sectors {
		gauges[i] = Gauge{percent(s.Load[resource]), percent(limit.Minimum), percent(limit.Capacity)}
	}
	return gauges
}
