package oracletest

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/sectorkit/magnitude"
	"github.com/branchprice/bp/sector"
)

// rounding is the share of a problem's magnitude by which two orders of summation may differ.
const rounding = 1e-14

// ErrInexact matches a fault that [Heuristic] would excuse.
var ErrInexact = errors.New("the oracle is not exact")

type inexactError struct{ error }

func (inexactError) Is(target error) bool { return target == ErrInexact }

// judgeCall checks the answers to one call. In a batch, the greatest margin of a profit over
// its cutoff must be found; the other problems may be cut off at that margin.
func (c *checker) judgeCall(problems []*sector.Problem, answers []sector.Answer, batch bool) error {
	optima := make([]float64, len(problems))
	margin, found, size := 0.0, 0.0, 0.0
	for j, p := range problems {
		optima[j] = optimum(p)
		best, err := judgeValidity(p, answers[j], optima[j])
		if err != nil {
			return fmt.Errorf("problem %d: %w", j+1, err)
		}
		if batch && !math.IsInf(p.Cutoff, 0) {
			margin, found = max(margin, optima[j]-p.Cutoff), max(found, best-p.Cutoff)
			size = max(size, magnitude.Of(p)+math.Abs(p.Cutoff))
		}
	}
	if c.heuristic || problems[0].Hasty { // a call is hasty as a whole
		return nil
	}
	for j, p := range problems {
		slack := c.tolerance * max(size, magnitude.Of(p))
		if err := judgeExactness(p, answers[j], optima[j], p.Cutoff+margin, slack); err != nil {
			return fmt.Errorf("problem %d: %w", j+1, inexactError{err})
		}
	}
	if found < margin-c.tolerance*size {
		return inexactError{fmt.Errorf("it missed the best column of the call, which exceeds its cutoff by %v", margin)}
	}
	return nil
}

// judgeValidity checks what even a heuristic owes, and returns the profit of the best column, or −Inf.
func judgeValidity(p *sector.Problem, answer sector.Answer, optimum float64) (float64, error) {
	best, noise := math.Inf(-1), rounding*magnitude.Of(p)
	for _, column := range answer.Columns {
		value, err := p.Value(column)
		if err != nil {
			return 0, fmt.Errorf("column %v is not valid: %w", column.Vertices, err)
		}
		if value < p.Cutoff-noise || value <= p.Cutoff && sumsAreExact(p) {
			return 0, fmt.Errorf("column %v has profit %v, which is not above the cutoff", column.Vertices, value)
		}
		best = max(best, value)
	}
	if bound, proved := answer.Proof.Bound(); proved && !(bound >= optimum-noise) {
		return 0, fmt.Errorf("false proof: it bounds the profit by %v, but the optimum is %v", bound, optimum)
	}
	if answer.Work < 0 {
		return 0, fmt.Errorf("its work is negative: %d", answer.Work)
	}
	return best, nil
}

func judgeExactness(p *sector.Problem, answer sector.Answer, optimum, cutoff, slack float64) error {
	optimal := func(column sector.Sector) bool {
		value, err := p.Value(column)
		return err == nil && value >= optimum-slack
	}
	if optimum > cutoff+slack && !slices.ContainsFunc(answer.Columns, optimal) {
		return fmt.Errorf("it missed the best column, of profit %v, and gave %v", optimum, answer.Columns)
	}
	bound, proved := answer.Proof.Bound()
	if !proved {
		return errors.New("it gave no proof (check a heuristic with the option Heuristic)")
	}
	if want := max(optimum, cutoff); bound > want+slack {
		return fmt.Errorf("weak proof: it bounds the profit by %v, where an exact oracle proves %v", bound, want)
	}
	return nil
}

// sumsAreExact says whether a tie with the cutoff is a tie in any order of summation.
func sumsAreExact(p *sector.Problem) bool {
	fractional := func(x float64) bool { return x != math.Trunc(x) }
	return len(p.Pairs) == 0 && p.Span == nil && !slices.ContainsFunc(p.Profit, fractional) && !slices.ContainsFunc(p.Penalty, fractional) &&
		!slices.ContainsFunc(p.Triples, func(t sector.Triple) bool { return fractional(t.Penalty) })
}
