// Package suggest mends the letter case of a name, and words the error for a misspelt one.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longest keeps a huge name from costing time or flooding the terminal.
const longest = 64

// Nearest returns the valid name that is the fewest edits away, ignoring case; "" if there is none.
func Nearest(name string, valid []string) string {
	name = strings.ToLower(name[:min(len(name), longest)])
	best, least := "", 0
	for _, v := range valid {
		// Half edits, so that a name that was only cut short or run on wins a tie.
		distance := 2 * levenshtein.ComputeDistance(name, strings.ToLower(v))
		if name != "" && (strings.HasPrefix(v, name) || strings.HasPrefix(name, v)) {
			distance = min(distance-1, 3)
		}
		if best == "" || distance < least {
			best, least = v, distance
		}
	}
	return best
}

// Spelt returns a name in the letter case of the valid one that it stands for, or as it is if there is none.
func Spelt(name string, valid []string) string {
	i := slices.IndexFunc(valid, func(v string) bool { return strings.EqualFold(v, name) })
	if i < 0 || slices.Contains(valid, name) {
		return name
	}
	return valid[i]
}

// Unknown returns the error for a name that is not among the valid ones of its kind.
func Unknown(kind, name string, valid []string) error {
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %.*q; there are none", kind, longest, name)
	}
	return fmt.Errorf("unknown %s %.*q; did you mean %q?", kind, longest, name, Nearest(name, valid))
}
