package recording

import (
	"fmt"
	"math"
	"time"

	"github.com/branchprice/bp/internal/magnitude"
	"github.com/branchprice/bp/sector"
)

// tolerance is the share of a problem's magnitude within which profits are equal. It allows for a MIP solver.
const tolerance = 1e-6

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
}

// Score is how one oracle fared.
type Score struct {
	Oracle        string
	Time, Slowest time.Duration
	Work          int64
	// Best counts the problems in which no other oracle found a better sector.
	Best int
	// Proved counts those whose optimum it proved, or that no sector exceeds the cutoff.
	Proved int
	// Wins counts those that it was the fastest to prove. A tie is shared.
	Wins float64
}

func (c *Comparison) add(place string, p *sector.Problem, attempts []attempt) {
	c.Problems++
	slack := tolerance * magnitude.Of(p)
	profits, faults := make([]float64, len(attempts)), make([]error, len(attempts))
	leader := 0
	for i, a := range attempts {
		if profits[i], faults[i] = bestProfit(p, a.Answer); profits[i] > profits[leader] {
			leader = i
		}
	}
	var (
		winners []int
		fault   string
	)
	for i, a := range attempts {
		score, reached := &c.Scores[i], max(profits[i], p.Cutoff)+slack
		score.Time, score.Slowest, score.Work = score.Time+a.time, max(score.Slowest, a.time), score.Work+a.Work
		if profits[leader] <= reached {
			score.Best++
		}
		switch bound, proved := a.Proof.Bound(); {
		case faults[i] != nil:
			fault = fmt.Sprintf("%s gave an invalid sector: %v", score.Oracle, faults[i])
		case proved && !(bound+slack >= profits[leader]):
			fault = fmt.Sprintf("%s bounds the profit by %v, but %s found a sector of profit %v",
				score.Oracle, bound, c.Scores[leader].Oracle, profits[leader])
		case proved && bound <= reached:
			score.Proved++
			winners = withFastest(winners, i, attempts)
		}
	}
	for _, i := range winners {
		c.Scores[i].Wins += 1 / float64(len(winners))
	}
	if fault != "" {
		if c.Disagreements++; len(c.Examples) < maxExamples {
			c.Examples = append(c.Examples, place+": "+fault)
		}
	}
}

// bestProfit prices an answer's sectors afresh. Without any it is −Inf.
func bestProfit(p *sector.Problem, answer sector.Answer) (float64, error) {
	best := math.Inf(-1)
	for _, s := range answer.Columns {
		profit, err := p.Value(s)
		if err != nil {
			return math.Inf(-1), err
		}
		best = max(best, profit)
	}
	return best, nil
}

func withFastest(fastest []int, i int, attempts []attempt) []int {
	switch {
	case fastest == nil || attempts[i].time < attempts[fastest[0]].time:
		return []int{i}
	case attempts[i].time == attempts[fastest[0]].time:
		return append(fastest, i)
	}
	return fastest
}
