package recording

import (
	"fmt"
	"math"
	"time"

	"github.com/branchprice/bp/driver/internal/audit"
	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/pricing"
)

// maxExamples is how many disagreements are described.
const maxExamples = 5

// Comparison is the outcome of a replay.
type Comparison struct {
	Problems int
	// Skipped counts the further problems with cuts that some oracle does not support.
	Skipped int
	// Complete is false if the replay was stopped before the end of the recording.
	Complete bool
	// Disagreements counts the problems with an answer that is shown to be wrong. Examples describes the first few.
	Disagreements int
	Examples      []string
	Scores        []Score

	words report.Words
}

// Score is how one oracle fared.
type Score struct {
	Oracle        string
	Time, Slowest time.Duration
	Work          int64
	// Best counts the problems in which no other oracle found a better column.
	Best int
	// Proved counts those whose optimum it proved, or that no column exceeds the cutoff.
	Proved int
	// Wins counts those that it was the fastest to prove. A tie is shared.
	Wins float64
}

// witnessed is a case that was stored with the columns that refuted an oracle.
type witnessed[C any] interface{ Witnesses() []C }

// compare adds the oracles' answers to one problem to the comparison.
func compare[P, C any](c *Comparison, place string, p pricing.Case[P, C], attempts []attempt[C]) {
	c.Problems++
	profits, faults := make([]float64, len(attempts)), make([]error, len(attempts))
	leader := 0
	for i, a := range attempts {
		p = audit.Weighing(p, a.Columns...)
		profits[i], faults[i] = bestProfit(p, a.Columns)
		if profits[i] > profits[leader] {
			leader = i
		}
	}
	best, finder := profits[leader], c.Scores[leader].Oracle+" found"
	if stored, ok := p.(witnessed[C]); ok {
		if profit, _ := bestProfit(p, stored.Witnesses()); profit > best {
			best, finder = profit, "the recording holds"
		}
	}
	var (
		winners []int
		fault   string
	)
	for i, a := range attempts {
		score, reached := &c.Scores[i], max(profits[i], p.Cutoff())
		score.Time += a.time
		score.Slowest = max(score.Slowest, a.time)
		score.Work += a.Work
		if !audit.Exceeds(p, best, reached) {
			score.Best++
		}
		switch bound, proved := a.Proof.Bound(); {
		case faults[i] != nil:
			fault = fmt.Sprintf("%s gave an invalid %s: %v", score.Oracle, c.words.Column, faults[i])
		case proved && (math.IsNaN(bound) || audit.Exceeds(p, best, bound)):
			fault = fmt.Sprintf("%s bounds the profit by %v, but %s %s of profit %v",
				score.Oracle, audit.Unsigned(bound), finder, report.WithArticle(c.words.Column), audit.Unsigned(best))
		case proved && !math.IsInf(bound, 1) && !audit.Exceeds(p, bound, reached):
			score.Proved++
			winners = withFastest(winners, i, attempts)
		}
	}
	for _, i := range winners {
		c.Scores[i].Wins += 1 / float64(len(winners))
	}
	if fault != "" {
		c.Disagreements++
		if len(c.Examples) < maxExamples {
			c.Examples = append(c.Examples, place+": "+fault)
		}
	}
}

// bestProfit prices columns afresh. Without any it is −Inf.
func bestProfit[P, C any](p pricing.Case[P, C], columns []C) (float64, error) {
	best := math.Inf(-1)
	for _, column := range columns {
		profit, err := p.Profit(column)
		if err != nil {
			return math.Inf(-1), err
		}
		best = max(best, profit)
	}
	return best, nil
}

func withFastest[C any](fastest []int, i int, attempts []attempt[C]) []int {
	switch {
	case fastest == nil || attempts[i].time < attempts[fastest[0]].time:
		return []int{i}
	case attempts[i].time == attempts[fastest[0]].time:
		return append(fastest, i)
	}
	return fastest
}
