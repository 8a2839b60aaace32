package stabilizers

import (
	"context"
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
)

// starter is what the methods that start the duals share. It decides at which nodes its method runs, and how long the master may take afterwards.
type starter struct {
	startSettings
	method startMethod
	// budget is the effort that the master was last given, and spent is the effort of the method since then.
	budget, spent float64
	// solvable says that some master has been solved within its budget.
	solvable bool
}

// startMethod takes up to so many steps. It returns what it found, apart from the Patience, and its effort.
type startMethod func(ctx context.Context, opening *framework.Opening, steps int) (found framework.WarmStart, effort float64, err error)

type startSettings struct {
	Steps    int     `param:"steps" help:"the most steps at a node"`
	MinRows  int     `param:"min-rows" help:"a master with fewer rows starts without it"`
	Patience float64 `param:"patience" help:"give up the root's master after this multiple of the start's effort; negative for never"`
}

func starterOf(method startMethod) func(startSettings) (framework.Stabilizer, error) {
	return func(s startSettings) (framework.Stabilizer, error) {
		if s.Steps < 1 || s.MinRows < 0 {
			return nil, fmt.Errorf("steps is %d and min-rows %d; they must be at least 1 and 0", s.Steps, s.MinRows)
		}
		return &starter{startSettings: s, method: method}, nil
	}
}

const (
	// leastBudget is an effort so small that no master is worth abandoning to save it.
	leastBudget = 3e7
	// retryRatio is the multiple of the master's last budget that the method spends before the master gets a budget twice as large.
	retryRatio = 8
	// The method takes less for a node than a master does that exceeds both heavyEffort and heavyRatio times its pricing.
	heavyEffort, heavyRatio = 3e8, 2
)

func (*starter) Reset() {}

func (s *starter) Start(ctx context.Context, opening *framework.Opening) (framework.WarmStart, error) {
	isRoot := opening.Duals == nil
	if opening.Linking < s.MinRows {
		return framework.WarmStart{Patience: math.Inf(1)}, nil
	}
	if !isRoot && !opening.Abandoned {
		s.solvable = !s.outweighs(opening)
		if s.solvable {
			return framework.WarmStart{Patience: math.Inf(1)}, nil
		}
	}
	found, effort, err := s.method(ctx, opening, s.Steps)
	found.Patience = math.Inf(1)
	if found.Settled && s.Patience >= 0 {
		found.Patience = s.grantBudget(effort, isRoot) / max(effort, 1)
	}
	return found, err
}

// outweighs reports whether the parent's master took so much longer than its pricing that the method would be quicker.
// Only a master can find cuts, so a node with cuts keeps its master.
func (s *starter) outweighs(opening *framework.Opening) bool {
	return s.Patience >= 0 && opening.Cuts == 0 && opening.MasterEffort > max(heavyEffort, heavyRatio*opening.PricingEffort)
}

// grantBudget returns the effort that the master gets after a run of the method. A tree of estimates can be
// far larger than a tree of solved masters, so the master gets further tries as the tree grows.
func (s *starter) grantBudget(effort float64, isRoot bool) float64 {
	s.spent += effort
	switch {
	case s.Patience == 0:
		return 0
	case isRoot || s.budget == 0:
		s.budget = max(s.Patience*effort, leastBudget)
	case s.spent >= retryRatio*s.budget:
		s.budget *= 2
	case s.solvable:
		return s.budget
	default:
		return 0
	}
	s.spent = 0
	return s.budget
}

// requireColumns lowers the cutoff of each block that must be used, to well below the block's last profit.
// At a cutoff of 0 the block would give no column that makes a loss, and the bound would miss that loss.
func requireColumns(opening *framework.Opening, duals, last []float64, value float64) {
	for i := opening.Linking + 1; i < len(duals); i++ {
		if opening.Rows[i].Lower <= 0 {
			continue
		}
		duals[i] = max(math.Abs(value), opening.Scale)
		if last != nil {
			duals[i] += max(0, last[i])
		}
	}
}

// hasValue reports whether a pricing gives a finite value to go on from.
func hasValue(pricing *framework.Pricing) bool {
	return !math.IsInf(pricing.Estimate, 0) && !math.IsNaN(pricing.Estimate) && !math.IsInf(pricing.Bound, 1)
}

// diverged reports whether a gain has left all costs behind, as it does where the relaxation has no solution.
func diverged(opening *framework.Opening, gain float64) bool {
	const typicalCostsPerRow = 1e6
	return gain > typicalCostsPerRow*float64(opening.Linking)*opening.Scale
}

// signed returns the nearest dual that a row allows.
func signed(row framework.Range, dual float64) float64 {
	if dual > 0 && math.IsInf(row.Lower, -1) || dual < 0 && math.IsInf(row.Upper, 1) {
		return 0
	}
	return dual
}
