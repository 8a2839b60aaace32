package human

import (
	"html"
	"math"
	"strings"
	"time"
)

// This file writes names and figures for maps and pages.

// Markup returns a name as text of HTML or XML, also within an attribute's quotes.
func Markup(name string) string { return html.EscapeString(Escape(name)) }

// Shorten escapes a name, and cuts it to a width in narrow letters.
func Shorten(name string, width int) string {
	name = Escape(name)
	if Width(name) <= width {
		return name
	}
	used := 0
	for at, r := range name {
		used += Width(string(r))
		if used >= width {
			return name[:at] + "…"
		}
	}
	return name
}

// Grouped writes a figure to seven significant digits or as a whole number, with commas between its thousands.
func Grouped(x float64) string {
	text := Number(x, 7)
	whole := strings.IndexAny(text+".", ".e")
	for at := whole - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Counted writes a number of things.
func Counted(n int, one, many string) string {
	if n == 1 {
		return Count(n, one, many)
	}
	return Grouped(float64(n)) + " " + many
}

// Time writes a duration to about three digits.
func Time(d time.Duration) string {
	switch {
	case d < time.Second:
		return Number(float64(d.Microseconds())/1000, 2) + " ms"
	case d < time.Minute:
		return Number(d.Seconds(), 3) + " s"
	}
	return d.Round(time.Second).String()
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
