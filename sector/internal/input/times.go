package input

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

var (
	clockPattern = regexp.MustCompile(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d))?$`)
	datePattern  = regexp.MustCompile(`^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?)([ T]\d.*)?$`)
)

// isClock recognises hours and minutes, with or without seconds, such as 8:30.
func isClock(cell string) bool { return strings.Contains(cell, ":") && clockPattern.MatchString(cell) }

// isDate recognises a date in digits, such as 2024-01-31 or 31.1.24, with or without a time.
func isDate(cell string) bool { return datePattern.MatchString(cell) }

// timesToMinutes respells a column of durations as minutes. It leaves any other column as it is.
func (t *table) timesToMinutes(column int) {
	for _, r := range t.body {
		if r.cell(column) != "" && !isClock(r.cell(column)) {
			return
		}
	}
	for _, r := range t.body {
		clock := r.cell(column)
		if clock == "" {
			continue
		}
		seconds := 0.0
		for _, part := range clockPattern.FindStringSubmatch(clock)[1:] {
			n, _ := strconv.ParseFloat(part, 64) // Seconds that are left out are 0.
			seconds = 60*seconds + n
		}
		const decimals = 4
		minutes := rounded(seconds/60, decimals)
		heading := format.Quoted(t.names[column])
		t.warnOnce("minutes of "+heading, r, "the times under %s are read as minutes, so %s is %v", heading, clock, minutes)
		t.clocks[&r.cells[column]] = clock
		r.cells[column] = typed + minutes.String()
	}
}
