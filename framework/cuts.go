package framework

import (
	"context"
	"fmt"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// Separator finds cuts: bounds on a [Measurer]'s quantities that every solution respects and the relaxation's
// does not. Like an oracle's proof, a cut is taken on trust, except that the best solution is checked against it.
// A cut is handed down the tree for as long as it binds.
type Separator[P, C any] interface {
	// Separate is called at each fractional node, again after every round of cuts, until it returns none.
	Separate(ctx context.Context, model Model[P, C], solution Solution[C], state CutState) ([]Decision, error)
	// Requirement names what every oracle must support for these cuts (see [Capable]), or is empty.
	Requirement() string
}

// CutState is what a [Separator] needs to decide whether more cuts will pay.
type CutState struct {
	Depth int
	// Round counts the rounds of cuts at this node, and Active the cuts that bind.
	Round, Active int
	// Gain is by how much the last round moved the bound, and Room is as in [Node], but at most 3% of the cost,
	// so that a poor best solution, or none, does not make every gain look small.
	Gain, Room float64
}

// bindSeparators makes a worker's separators, and returns a function that runs them all, or nil.
func bindSeparators[P, C any](w *worker, model Model[P, C], components []Component[Separator[P, C]], owned *instances) (func(context.Context, *relaxation, CutState) ([]Decision, error), error) {
	separators, err := buildAll(separatorKind, components, owned)
	separators = slices.DeleteFunc(separators, func(s named[Separator[P, C]]) bool {
		defer s.blamePanic()
		stage := w.pricer.lacking(s.instance.Requirement())
		if stage >= 0 && len(w.workers) == 0 {
			w.notice("the cuts %s are off: the oracle %s does not support them", s.name, w.pricer.stageName(stage))
		}
		if stage < 0 {
			w.require(s.instance.Requirement())
		}
		return stage >= 0
	})
	if len(separators) == 0 {
		return nil, err
	}
	return func(ctx context.Context, r *relaxation, state CutState) (all []Decision, _ error) {
		for _, s := range separators {
			cuts, err := guarded(func() ([]Decision, error) { return s.instance.Separate(ctx, model, solutionOf[C](r.point), state) })
			for k := 0; k < len(cuts) && err == nil; k++ {
				if err = w.checkCut(cuts[k]); err == nil && w.breaks(r.point, cuts[k]) && !slices.Contains(all, cuts[k]) {
					all = append(all, cuts[k])
				}
			}
			if err != nil {
				return nil, s.blame(err)
			}
		}
		if state.Round >= maxCutRounds {
			return nil, nil
		}
		return all, nil
	}, nil
}

// maxCutRounds ends a cycle of cuts that are dropped and found again.
const maxCutRounds = 100

func (s *search) checkCut(cut Decision) error {
	switch family := cut.Quantity.Family; {
	case s.measure == nil || family == StaticFamily || family == VariableFamily || family == BlockFamily || family == PairFamily:
		return fmt.Errorf("the cut %v is not on a quantity of the model", cut)
	case finite(s.best.Load().cost) && s.breaks(s.best.Load().point, cut):
		return fmt.Errorf("the cut %v is not valid: the best solution breaks it", cut)
	}
	return nil
}

func (p *program) breaks(pt point, cut Decision) bool {
	value, allowed := p.valueOf(cut.Quantity, pt), cut.bounds()
	return value < allowed.Lower-wholeTolerance || value > allowed.Upper+wholeTolerance
}

// bindingCuts returns the cuts whose slack is outside the basis.
func (r *relaxation) bindingCuts() (cuts []Decision) {
	first := r.region.linking() - len(r.region.cuts)
	for k, cut := range r.region.cuts {
		if r.start.rows[first+k] != lp.Basic {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}
