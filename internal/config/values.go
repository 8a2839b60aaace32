package config

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// none lifts a limit, or empties a list of components.
const none = "none"

// maxThreads keeps a slip of the finger from making millions of oracles.
const maxThreads = 1024

// expected words the refusal of a value.
func expected(what, text string) error {
	return fmt.Errorf("expected %s, not %.64q", what, text)
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "on":
		return true, nil
	case "false", "off":
		return false, nil
	}
	return false, expected("on or off, or true or false", text)
}

// parseCount reads how often a Counter was given; true is once.
func parseCount(text string) (int, error) {
	if on, err := parseBool(text); err == nil {
		if on {
			return 1, nil
		}
		return 0, nil
	}
	count, err := strconv.Atoi(text)
	if err != nil || count < 0 {
		return 0, expected("0, 1 or 2", text)
	}
	return count, nil
}

func parseNumber(text string) (float64, error) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, expected("a number", text)
	}
	return number, nil
}

func parsePositive(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, expected("a whole number above zero", text)
	}
	return n, nil
}

func parseThreads(text string) (int, error) {
	n, err := parsePositive(text)
	if err != nil || n > maxThreads {
		return 0, expected(fmt.Sprintf("a whole number from 1 to %d", maxThreads), text)
	}
	return n, nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, expected("a whole number from 0 to 2^64 - 1", text)
	}
	return seed, nil
}

func parseNodeLimit(text string) (int, error) {
	if text == none {
		return 0, nil
	}
	limit, err := parsePositive(text)
	if err != nil {
		return 0, expected("a whole number above zero, or none", text)
	}
	return limit, nil
}

func parseTimeLimit(text string) (time.Duration, error) {
	if text == none {
		return 0, nil
	}
	limit, err := time.ParseDuration(text)
	if seconds, notPlain := parseNumber(strings.TrimSuffix(text, "s")); notPlain == nil && seconds > 0 {
		// Scripts pass 1e20 for "no limit", which a Duration cannot hold.
		const century = 100 * 365 * 24 * time.Hour
		limit, err = time.Duration(math.Round(min(seconds*float64(time.Second), float64(century)))), nil
	}
	if err != nil || limit <= 0 {
		return 0, expected("a time above zero (90s, 2h, 1h30m or plain seconds), or none", text)
	}
	return limit, nil
}

// orNone records a limit, of which zero means that there is none.
func orNone[T int | int64 | time.Duration](limit T, value any) any {
	if limit == 0 {
		return none
	}
	return value
}

// parseShare reads 0.3 or 30%. A bare number of 1 or more could be meant as either.
func parseShare(text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	digits = strings.TrimSpace(digits)
	share, err := parseNumber(digits)
	switch {
	case err != nil || share < 0:
		return 0, expected("a share of zero or more, such as 0.05 or 5%", text)
	case percent:
		return shiftPoint(share, -2), nil
	case share >= 1:
		return 0, fmt.Errorf("%s is ambiguous; for %[1]s percent write %[1]s%% or %v", digits, shiftPoint(share, -2))
	}
	return math.Abs(share), nil
}

// shiftPoint multiplies by a power of ten in decimal, so that 0.7% is exactly the float 0.007.
func shiftPoint(number float64, places int) float64 {
	// The text is always a number; beyond the range of a float it reads as infinite.
	shifted, _ := strconv.ParseFloat(fmt.Sprintf("%se%d", strconv.FormatFloat(number, 'f', -1, 64), places), 64)
	return shifted
}

func parseGap(text string) (float64, error) {
	gap, err := parseShare(text)
	if gap > 1 {
		return 0, expected("a gap of at most 100%", text)
	}
	return gap, err
}

func recordGap(gap float64) any {
	if gap == 1 {
		return "100%" // a bare 1 would be refused as ambiguous
	}
	return gap
}

func parseCutoff(text string) (*float64, error) {
	if text == none {
		return nil, nil
	}
	cutoff, err := parseNumber(text)
	if err != nil || cutoff < 0 {
		return nil, expected("a cost of zero or more, or none", text)
	}
	return &cutoff, nil
}

func recordCutoff(cutoff *float64) any {
	if cutoff == nil {
		return none
	}
	return *cutoff
}
