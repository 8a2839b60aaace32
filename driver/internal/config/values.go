package config

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/branchprice/bp/internal/parse"
)

// none lifts a limit, or empties a list of components.
const none = "none"

// maxThreads keeps a slip of the finger from making millions of oracles.
const maxThreads = 1024

// parseCount reads how often a Counter was given; true is once.
func parseCount(text string) (int, error) {
	if on, err := parse.Bool(text); err == nil {
		if on {
			return 1, nil
		}
		return 0, nil
	}
	count, err := strconv.Atoi(text)
	if err != nil || count < 0 {
		return 0, parse.Expected("0, 1 or 2", text)
	}
	return count, nil
}

func parseThreads(text string) (int, error) {
	n, err := parse.Positive(text)
	if err != nil || n > maxThreads {
		return 0, parse.Expected(fmt.Sprintf("a whole number from 1 to %d", maxThreads), text)
	}
	return n, nil
}

func parseNodeLimit(text string) (int, error) {
	if text == none {
		return 0, nil
	}
	limit, err := parse.Positive(text)
	if err != nil {
		return 0, parse.Expected("a whole number above zero, or none", text)
	}
	return limit, nil
}

func parseTimeLimit(text string) (time.Duration, error) {
	if text == none {
		return 0, nil
	}
	limit, err := time.ParseDuration(text)
	if seconds, notPlain := parse.Number(strings.TrimSuffix(text, "s")); notPlain == nil && seconds > 0 {
		// Scripts pass 1e20 for "no limit", which a Duration cannot hold.
		const century = 100 * 365 * 24 * time.Hour
		limit, err = time.Duration(math.Round(min(seconds*float64(time.Second), float64(century)))), nil
	}
	if err != nil || limit <= 0 {
		return 0, parse.Expected("a time above zero (90s, 2h, 1h30m or plain seconds), or none", text)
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

func parseGap(text string) (float64, error) {
	gap, err := parse.Share(text)
	if gap > 1 {
		return 0, parse.Expected("a gap of at most 100%", text)
	}
	return gap, err
}

func recordGap(gap float64) any {
	if gap == 1 {
		return "100%" // a bare 1 would be refused as ambiguous
	}
	return gap
}

func (l *Library) parseCutoff(text string) (*float64, error) {
	if text == none {
		return nil, nil
	}
	cutoff, err := parse.Number(text)
	if l.NonNegative && (err != nil || cutoff < 0) {
		return nil, parse.Expected("a cost of zero or more, or none", text)
	}
	if err != nil {
		return nil, parse.Expected("a number, or none", text)
	}
	return &cutoff, nil
}

func recordCutoff(cutoff *float64) any {
	if cutoff == nil {
		return none
	}
	return *cutoff
}
