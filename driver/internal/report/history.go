package report

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
)

// History is the course of a search, thinned out so that a run of days leaves no more than one of seconds.
type History struct {
	// Setup is the time from the start of the process to that of the search, if the search reported anything.
	Setup time.Duration
	// Course holds the moments at which the bound or the best solution changed.
	Course []Moment
	// Root holds the rounds of the root, those with cuts too.
	Root []RootRound
	// Notes are what the run said about its input and its techniques.
	Notes []string
}

// Moment is the state of a search at a time since the start of the process. A figure that there is not is NaN.
type Moment struct {
	Time         time.Duration
	Bound, Value float64
}

// RootRound is a round of column generation, counted from 1, with its master's value, its Lagrangian bound and the best so far, or NaN.
type RootRound struct {
	Round               int
	Master, Bound, Best float64
}

const (
	mostSamples = 1000
	mostNotes   = 100
)

// samples keeps evenly spaced items of a stream, with the first and the last.
type samples[T any] struct {
	kept []T
	last T
	seen int
	// halvings counts how often every other item was dropped.
	halvings int
}

func (s *samples[T]) add(item T) {
	if s.seen%(1<<s.halvings) == 0 {
		if len(s.kept) == mostSamples {
			for i := range mostSamples / 2 {
				s.kept[i] = s.kept[2*i]
			}
			s.kept, s.halvings = s.kept[:mostSamples/2], s.halvings+1
		}
		s.kept = append(s.kept, item)
	}
	s.last = item
	s.seen++
}

func (s *samples[T]) all() []T {
	if s.seen == 0 || (s.seen-1)%(1<<s.halvings) == 0 {
		return slices.Clone(s.kept)
	}
	return append(slices.Clone(s.kept), s.last)
}

// historian keeps solutions apart from bounds, so that the many bounds do not crowd them out.
type historian struct {
	maximize          bool
	setup             time.Duration
	bounds, solutions samples[Moment]
	root              samples[RootRound]
	notes             []string
}

// progress reads the clock only if there is news, as it is called at every round.
func (h *historian) progress(before, now *framework.Progress, start time.Time) {
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	if h.setup == 0 {
		h.setup = max(time.Since(start)-now.Elapsed, 1)
	}
	switch {
	case !same(before.Value, now.Value):
		h.solutions.add(Moment{time.Since(start), now.Bound, now.Value})
	case !same(before.Bound, now.Bound):
		h.bounds.add(Moment{time.Since(start), now.Bound, now.Value})
	}
}

func (h *historian) round(r *framework.RoundReport) {
	if r.Node == 0 && !r.Diving && !r.Feasibility && !math.IsNaN(r.MasterValue) {
		best := r.Bound
		before := h.root.last.Best
		tighter := before > best
		if h.maximize {
			tighter = before < best
		}
		if h.root.seen > 0 && (math.IsNaN(best) || tighter) {
			best = before
		}
		h.root.add(RootRound{h.root.seen + 1, r.MasterValue, r.Bound, best})
	}
}

func (h *historian) note(text string) {
	if len(h.notes) < mostNotes {
		h.notes = append(h.notes, text)
	}
}

func (h *historian) history() History {
	course := slices.Concat(h.bounds.all(), h.solutions.all())
	slices.SortStableFunc(course, func(a, b Moment) int { return cmp.Compare(a.Time, b.Time) })
	return History{h.setup, course, h.root.all(), slices.Clone(h.notes)}
}
