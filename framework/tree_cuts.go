package framework

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// separator is a Separator without the model's types.
type separator struct {
	identity
	separate func(ctx context.Context, solution point, state CutState) ([]Decision, error)
}

// buildSeparators builds a worker's separators, and keeps those whose cuts every oracle supports.
func buildSeparators[P, C any](w *worker, model Model[P, C], components []Component[Separator[P, C]], oracles oracles) (usable []separator, _ error) {
	all, err := buildAll(separatorKind, components, w.search.owned)
	if err != nil {
		return nil, err
	}
	for _, s := range all {
		var requirement string
		s.run(func() { requirement = s.instance.Requirement() })
		if stage := oracles.lacking(requirement); stage >= 0 {
			if w.thread == 0 {
				w.search.reporter.notice("the cuts %s are off: the oracle %s does not support them", s.name, oracles.stage(stage).name)
			}
			continue
		}
		w.search.tree.require(requirement)
		usable = append(usable, separator{s.identity, func(ctx context.Context, solution point, state CutState) ([]Decision, error) {
			return s.instance.Separate(ctx, model, solutionOf[C](solution), state)
		}})
	}
	return usable, nil
}

// require records what the oracles must support to price the cuts that nodes may have.
func (t *tree) require(requirements ...string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.requirements = append(t.requirements, requirements...)
	slices.Sort(t.requirements)
	t.requirements = slices.Compact(t.requirements)
}

const (
	// maxCutRounds ends a cycle of cuts that are dropped and found again.
	maxCutRounds = 100
	// maxCutRoom is the greatest CutState.Room, as a share of the cost.
	maxCutRoom = 0.03
)

// separate returns the different cuts that the separators find and that the relaxation's solution breaks.
func (w *worker) separate(ctx context.Context, r *relaxation, state CutState) (broken []Decision, _ error) {
	p := w.search.program
	if len(w.separators) == 0 || r.solution.whole(p) {
		return nil, nil
	}
	cost := min(w.generator.master.costs.magnitude, math.Abs(r.value))
	state.Room = min(w.search.incumbents.target()-r.bound, maxCutRoom*cost)
	for _, s := range w.separators {
		err := s.call(func() error {
			cuts, err := s.separate(ctx, r.solution, state)
			if err != nil {
				return err
			}
			for _, cut := range cuts {
				if err := w.search.checkCut(cut); err != nil {
					return err
				}
				if p.breaks(r.solution, cut) && !slices.Contains(broken, cut) {
					broken = append(broken, cut)
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if state.Round >= maxCutRounds {
		return nil, nil
	}
	return broken, nil
}

// checkCut requires a cut to bound a quantity of the Measurer, and to hold for the best solution.
func (s *search) checkCut(cut Decision) error {
	builtIn := slices.Contains([]string{StaticFamily, VariableFamily, BlockFamily, PairFamily}, cut.Quantity.Family)
	if builtIn || s.program.measure == nil {
		return fmt.Errorf("the cut %v is not on a quantity of the model", cut)
	}
	if s.incumbents.exists() && s.program.breaks(s.incumbents.solution(), cut) {
		return fmt.Errorf("the cut %v is not valid: the best solution breaks it", cut)
	}
	return nil
}

func (p *program) breaks(pt point, cut Decision) bool {
	value := p.valueOf(cut.Quantity, pt)
	allowed := cut.bounds()
	return value < allowed.Lower-wholeTolerance || value > allowed.Upper+wholeTolerance
}

// bindingCuts returns the cuts whose slack is outside the basis, or whose dual a box held.
func (r *relaxation) bindingCuts() (cuts []Decision) {
	for k, cut := range r.region.restrictions.cuts {
		row := r.region.firstCut() + k
		if r.start.rows[row] != lp.Basic || r.start.boxSides != nil && r.start.center != nil && r.start.center[row] != 0 {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}
