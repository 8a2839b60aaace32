package report

import (
	"fmt"
	"html"
	"math"
	"strings"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// This file writes names and figures for maps and pages.

// Markup returns a name as text of HTML or XML, also within an attribute's quotes.
func Markup(name string) string { return html.EscapeString(Escape(name)) }

// Width returns that of a text in narrow letters.
func Width(text string) int { return columns(text) }

// Shorten escapes a name, and cuts it to a width in narrow letters.
func Shorten(name string, width int) string {
	name = Escape(name)
	if columns(name) <= width {
		return name
	}
	used := 0
	for at, r := range name {
		if used += columns(string(r)); used >= width {
			return name[:at] + "…"
		}
	}
	return name
}

// Grouped writes a figure to seven significant digits or as a whole number, with commas between its thousands.
func Grouped(x float64) string {
	text := number(x, 7)
	whole := strings.IndexAny(text+".", ".e")
	for at := whole - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Counted writes a number of things.
func Counted(n int, one, many string) string {
	if n == 1 {
		return count(n, one, many)
	}
	return Grouped(float64(n)) + " " + many
}

// Percent writes a share, and never an open gap as closed.
func Percent(share float64) string { return percent(share) }

// Time writes a duration to about three digits.
func Time(d time.Duration) string {
	switch {
	case d < time.Second:
		return number(float64(d.Microseconds())/1000, 2) + " ms"
	case d < time.Minute:
		return number(d.Seconds(), 3) + " s"
	}
	return d.Round(time.Second).String()
}

// Fullness returns a load in percent of its capacity. It rounds down, so that 100 means full.
func Fullness(load float64, capacity sector.Decimal) int {
	if capacity.Sign() == 0 {
		return 100
	}
	const floatNoise = 1e-9
	return int(math.Floor(100*(load/capacity.Float64()) + floatNoise))
}

// Headline says in a line what a run found.
func Headline(in *sector.Instance, objective sector.Objective, result *sector.Result) string {
	if result.Cover == nil {
		return fmt.Sprintf("No cover: %s (%s)", result.Status, Why(result))
	}
	verdict := "no bound"
	switch {
	case result.Status == framework.Optimal:
		verdict = "proved optimal"
	case !math.IsNaN(result.Gap):
		verdict = "gap " + percent(result.Gap)
	}
	return fmt.Sprintf("%s in %s · cost %s (%s) · %s", Counted(len(in.Vertices), "vertex", "vertices"),
		Counted(len(result.Cover.Sectors), "sector", "sectors"), Grouped(result.Value), objective, verdict)
}

// RoundBelow returns the greatest of 1, 2 and 5 times a power of ten that is at most x.
func RoundBelow(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, first := range []float64{5, 2} {
		if first*power <= x {
			return first * power
		}
	}
	return power
}
