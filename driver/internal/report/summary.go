// Package report shows a run to people: its progress while it lasts, and a summary at its end.
package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
)

// Words are what a problem calls its parts, in messages.
type Words struct {
	Solution, Column, Block, Row, Variable string
}

// WithArticle puts "a" or "an" before a noun. It goes by the first letter, and takes a "u" to sound as in "unit".
func WithArticle(noun string) string {
	if strings.IndexAny(noun, "aeioAEIO") == 0 {
		return "an " + noun
	}
	return "a " + noun
}

// Outcome is a result without its solution.
type Outcome struct {
	Status framework.Status
	Stop   framework.Stop
	Reason string
	framework.Progress
	Counters map[string]float64
	// Objective is the name of the objective, if the problem has several.
	Objective string
	Maximize  bool
	// Unread says that the run was stopped before the instance was read, so that the sense is not known.
	Unread bool
	Words  Words
}

// Solved reports whether there is a solution.
func (o Outcome) Solved() bool {
	return o.Status == framework.Optimal || o.Status == framework.Feasible
}

// Sense names the direction of the objective. It is empty if that is not known.
func (o Outcome) Sense() string {
	if o.Unread {
		return ""
	}
	if o.Maximize {
		return "maximize"
	}
	return "minimize"
}

// Summary returns the figures of a run, for people.
func (o Outcome) Summary() string {
	var text strings.Builder
	line := func(label, value string) {
		if value != human.Absent {
			fmt.Fprintf(&text, "%-11s %s\n", label, value)
		}
	}
	line("status", fmt.Sprintf("%s (%s)", o.Status, human.Escape(o.Why())))
	line("objective", cmp.Or(o.Objective, o.Sense(), human.Absent))
	line("value", human.Number(o.Value, human.ResultDigits))
	line("bound", human.Number(o.Bound, human.ResultDigits))
	line("gap", human.Percent(o.Gap))
	line("root bound", human.Number(o.RootBound, human.ResultDigits))
	line("time", human.Duration(o.Elapsed, 2))
	line("nodes", strconv.Itoa(o.Stats.Nodes))
	if len(o.Counters) > 0 {
		var counters []string
		for _, name := range slices.Sorted(maps.Keys(o.Counters)) {
			counters = append(counters, human.Escape(name)+" "+human.Number(o.Counters[name], human.ResultDigits))
		}
		line("counters", strings.Join(counters, ", "))
	}
	return text.String()
}

// Why says what the status rests on, or what stopped the search.
func (o Outcome) Why() string {
	solution := o.Words.Solution
	switch {
	case o.Status == framework.Optimal && o.Maximize:
		return "proved: no " + solution + " is worth more"
	case o.Status == framework.Optimal:
		return "proved: no " + solution + " costs less"
	case o.Status == framework.Infeasible:
		return "proved: " + cmp.Or(o.Reason, "no "+solution+" exists")
	case o.Status == framework.Unknown:
		return o.whyStopped() + "; no " + solution + " was found"
	}
	return o.whyStopped()
}

// NoneWithinCutoff is the reason of a search that proved no more than that nothing is as good as its cutoff.
func NoneWithinCutoff(words Words, maximize bool, cutoff float64) string {
	if maximize {
		return fmt.Sprintf("no %s is worth at least the cutoff, %v", words.Solution, cutoff)
	}
	return fmt.Sprintf("no %s costs at most the cutoff, %v", words.Solution, cutoff)
}

func (o Outcome) whyStopped() string {
	switch o.Stop {
	case framework.TimeLimit:
		return "stopped at the time limit"
	case framework.MemoryLimit:
		return "stopped at the memory limit"
	case framework.Interrupted:
		return "interrupted"
	case framework.NodeLimit:
		return "stopped at the node limit"
	case framework.GapLimit:
		return "stopped within the gap asked for"
	case framework.RootSolved:
		return "stopped after the root, as asked"
	case framework.NoProof:
		return cmp.Or(o.Reason, "no proof was found")
	case framework.Failed:
		return "stopped by an error"
	default:
		return string(o.Stop)
	}
}
