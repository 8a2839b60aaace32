// Package human writes names, figures and tables for people to read.
package human

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"
)

// Absent stands for a figure that there is not.
const Absent = "-"

// ResultDigits shows every digit that matters at the optimality gap, and none of a float's noise.
const ResultDigits = 10

// Escape spells out the characters that could move the cursor, recolour or reorder a terminal's text, or that XML forbids.
func Escape(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point) {
			escaped.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// Width returns the width of a text on a terminal.
func Width(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// Number writes a figure to so many significant digits, but never cuts its whole part short.
func Number(x float64, digits int) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return Absent
	case size == 0:
		return "0"
	case size < 1e-6 || size >= 1e18:
		return strconv.FormatFloat(x, 'g', digits, 64)
	default:
		decimals := max(0, digits-1-int(math.Floor(math.Log10(size))))
		text := strconv.FormatFloat(x, 'f', decimals, 64)
		if decimals > 0 {
			text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
		}
		return text
	}
}

// Percent writes a share, and never shows an open gap as closed.
func Percent(share float64) string {
	switch {
	case math.IsNaN(share) || math.IsInf(share, 0):
		return Absent
	case share == 0:
		return "0%"
	case share < 0.00005:
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}

// Duration writes a time with so many decimals of a second, or from a minute on in whole seconds.
func Duration(d time.Duration, decimals int) string {
	if d < time.Minute {
		return fmt.Sprintf("%.*fs", decimals, d.Seconds())
	}
	return d.Round(time.Second).String()
}

// Count writes a number of things, without commas between its thousands.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// Table aligns rows: the first column to the left, and the others, which are figures, to the right.
func Table(rows [][]string) string { return LabeledTable(rows, 1) }

// LabeledTable is [Table] with so many columns of names before the figures.
func LabeledTable(rows [][]string, labels int) string {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], Width(cell))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-Width(cell))
			if i > 0 {
				text.WriteString("  ")
			}
			if i < labels {
				text.WriteString(cell + padding)
			} else {
				text.WriteString(padding + cell)
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}
