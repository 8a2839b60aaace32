package sector

// This file fits components that know nothing of the planning rules to a model that has some.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/branchprice/bp/framework"
)

func supports(oracle Oracle, requirement string) bool {
	capable, ok := framework.As[framework.Capable](oracle)
	return ok && capable.Supports(requirement)
}

func closeIfCloser(instance any) error {
	if closer, ok := instance.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// adapt refuses a last stage that cannot solve the model's problems, and gives such an earlier stage their relaxations.
// It also lets the search branch on pairs, unless a stage does not support them. Such a stage is refused if there are branches on pairs already.
func (m *Model) adapt(oracles []framework.Component[Oracle], hasPairs bool) []framework.Component[Oracle] {
	if len(oracles) == 0 || m.net.Minimum == nil && !m.branchesOnPairs() {
		return oracles
	}
	m.pricesPairs.Store(m.branchesOnPairs())
	adapter := func(isLast bool) func(Oracle) (Oracle, error) {
		return func(oracle Oracle) (Oracle, error) {
			if !supports(oracle, PairRequirement) || !supports(oracle, TripleRequirement) {
				if hasPairs {
					refusal := fmt.Errorf("%w: the search that made it branched on pairs of vertices, which this oracle does not support; resume it with auto", framework.ErrCheckpoint)
					return nil, errors.Join(refusal, closeIfCloser(oracle))
				}
				m.pricesPairs.Store(false)
			}
			lacking := "the minimum loads"
			switch {
			case m.objective == Diameter && !supports(oracle, SpanRequirement):
				lacking = "the objective diameter"
			case m.net.Minimum == nil || supports(oracle, MinimumRequirement):
				return oracle, nil
			}
			if !isLast {
				return relaxing{oracle}, nil
			}
			refusal := fmt.Errorf("%w: it does not support %s; use the oracle auto, alone or as a stage after this one", ErrInstance, lacking)
			return nil, errors.Join(refusal, closeIfCloser(oracle))
		}
	}
	last := len(oracles) - 1
	return slices.Concat(wrapBuilt(oracles[:last], adapter(false)), wrapBuilt(oracles[last:], adapter(true)))
}

// relaxing gives an oracle each problem without its minimums, and with the radius in place of the diameter, which is no less.
// The oracle's proofs then hold for the whole problem, and those of its sectors that solve the whole problem are kept.
type relaxing struct{ oracle Oracle }

func (r relaxing) Price(ctx context.Context, p *Problem) (Answer, error) {
	relaxed := *p
	relaxed.Minimum, relaxed.Span, relaxed.SpanWeight = nil, nil, 0
	if p.Span != nil {
		relaxed.Penalty = make([]float64, p.Tree.Len())
		for k, distance := range p.Tree.Distance {
			relaxed.Penalty[k] = p.SpanWeight * distance
		}
	}
	answer, err := r.oracle.Price(ctx, &relaxed)
	answer.Columns = slices.DeleteFunc(answer.Columns, func(s Sector) bool {
		if _, invalid := relaxed.Value(s); invalid != nil {
			return false // The framework reports that.
		}
		profit, invalid := p.Value(s)
		return invalid != nil || profit <= p.Cutoff
	})
	return answer, err
}

func (r relaxing) Supports(requirement string) bool { return supports(r.oracle, requirement) }
func (r relaxing) Counters() map[string]float64     { return countersOf(r.oracle) }
func (r relaxing) Close() error                     { return closeIfCloser(r.oracle) }

func countersOf(instance any) map[string]float64 {
	if counter, ok := framework.As[framework.Counter](instance); ok {
		return counter.Counters()
	}
	return nil
}

// screen makes the search pass over a heuristic's plans that break a rule, where it would take them for an error.
func (m *Model) screen(heuristics []framework.Component[Heuristic]) []framework.Component[Heuristic] {
	return wrapBuilt(heuristics, func(heuristic Heuristic) (Heuristic, error) { return screened{m, heuristic}, nil })
}

type screened struct {
	model     *Model
	heuristic Heuristic
}

func (s screened) Search(ctx context.Context, scope framework.Scope[Problem, Sector], relaxation framework.Relaxation[Sector]) error {
	return s.heuristic.Search(ctx, screenedScope{scope, s.model}, relaxation)
}

func (s screened) Counters() map[string]float64 { return countersOf(s.heuristic) }
func (s screened) Close() error                 { return closeIfCloser(s.heuristic) }

type screenedScope struct {
	framework.Scope[Problem, Sector]
	model *Model
}

func (s screenedScope) Submit(solution framework.Solution[Sector]) error {
	if !s.model.keepsRules(sectorsOf(solution)) {
		return nil
	}
	return s.Scope.Submit(solution)
}

// keepsRules reports whether a plan's sectors are valid, and keep the rules that bind them together.
func (m *Model) keepsRules(sectors []Sector) bool {
	held, isCenter := make([]bool, m.Size()), make([]bool, m.Size())
	for _, s := range sectors {
		if s.Center < 0 || s.Center >= m.Size() {
			return false
		}
		if _, err := m.cost(s.Center, s); err != nil {
			return false
		}
		isCenter[s.Center] = true
		for _, v := range s.Vertices {
			if held[v] && m.net.Partition {
				return false
			}
			held[v] = true
		}
	}
	for v, rule := range m.net.Center {
		if rule == CenterRequired && !isCenter[v] {
			return false
		}
	}
	return len(sectors) >= m.net.MinSectors
}
