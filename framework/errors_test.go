package framework_test

import (
	"context"
	"errors"
	"maps"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex"
)

// panicky is a component of every kind, which panics in one method.
type panicky struct {
	frameworktest.Oracle
	in string
}

func (p panicky) enter(method string) {
	if method == p.in {
		panic("in " + method)
	}
}

func (p panicky) Reset()                                     { p.enter("Reset") }
func (p panicky) Tally(*framework.Stats)                     { p.enter("Tally") }
func (p panicky) Learn(framework.Decision, float64, float64) { p.enter("Learn") }

func (p panicky) Wanted(int) bool {
	p.enter("Wanted")
	return true
}

func (p panicky) Box(*framework.Round, bool) []framework.Range {
	p.enter("Box")
	return nil
}

func (p panicky) Start(context.Context, *framework.Opening) (framework.WarmStart, error) {
	p.enter("Start")
	return framework.WarmStart{}, nil
}

func (p panicky) Reduce(engine lp.Solver) lp.Solver {
	p.enter("Reduce")
	return engine
}

func (p panicky) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	p.enter("Branch")
	return node.Candidates[0].Split(), nil
}

func (p panicky) Before(a, b framework.OpenNode) bool {
	p.enter("Before")
	return a.ID < b.ID
}

func (p panicky) Requirement() string {
	p.enter("Requirement")
	return ""
}

func (p panicky) Separate(context.Context, framework.Model[problem, int], framework.Solution[int], framework.CutState) ([]framework.Decision, error) {
	p.enter("Separate")
	return nil, nil
}

func (p panicky) Enumerate(context.Context, *problem, int) (answer, bool, error) {
	p.enter("Enumerate")
	return answer{}, false, nil
}

func (p panicky) Counters() map[string]float64 {
	p.enter("Counters")
	return nil
}

func (p panicky) Close() error {
	p.enter("Close")
	return nil
}

type panickyEngine struct{ lp.Solver }

func (panickyEngine) AddRows([]lp.Row) { panic("in AddRows") }

func wantCulprit(t *testing.T, s settings, text, kind string, names ...string) {
	t.Helper()
	_, err := framework.Solve(t.Context(), triangle(), frameworktest.Complete(s))
	wantError(t, err, text)
	culprit, ok := errors.AsType[*framework.ComponentError](err)
	if !ok || culprit.Kind != kind || !slices.Equal(culprit.Names, names) || culprit.Unwrap() == nil {
		t.Errorf("%s: got %#v, want %s %v", text, culprit, kind, names)
	}
}

func TestEveryPanicNamesItsComponent(t *testing.T) {
	for _, method := range []string{"Reset", "Wanted", "Box", "Start", "Reduce", "Tally", "Counters", "Close"} {
		wantCulprit(t, withStabilizer(panicky{in: method}), "in "+method, "stabilizer", "mine")
	}
	for _, method := range []string{"Branch", "Learn"} {
		wantCulprit(t, settings{Branching: only[framework.BranchingRule](panicky{in: method})[0]}, "in "+method, "branching rule", "mine")
	}
	for _, method := range []string{"Requirement", "Separate"} {
		wantCulprit(t, settings{Separators: only[framework.Separator[problem, int]](panicky{in: method})}, "in "+method, "separator", "mine")
	}
	wantCulprit(t, settings{NodeOrder: only[framework.NodeOrder](panicky{in: "Before"})[0]}, "in Before", "node order", "mine")
	wantCulprit(t, settings{LP: only[lp.Solver](panickyEngine{simplex.New()})[0]}, "in AddRows", "LP engine", "mine")
	wantCulprit(t, settings{Oracles: only[oracle](panicky{in: "Enumerate"}), Enumeration: true, Cutoff: new(9.0)}, "in Enumerate", "oracle", "mine")
}

func TestEveryFailureNamesItsComponent(t *testing.T) {
	broken := framework.Component[oracle]{Name: "mine", Build: func([]framework.Parameter) (oracle, error) { return nil, errors.New("no licence") }}
	wantCulprit(t, settings{Oracles: []framework.Component[oracle]{broken}}, "oracle mine: no licence", "oracle", "mine")
	wantCulprit(t, settings{LP: only[lp.Solver](defeatist{simplex.New()})[0]}, "LP engine: it calls", "LP engine", "mine")
	wantCulprit(t, withHeuristic(func(context.Context, scope, framework.Relaxation[int]) error { return errors.New("lost") }),
		"heuristic mine: lost", "heuristic", "mine")

	lying := altered(func(_ *problem, a *answer) {
		if len(a.Columns) == 0 {
			a.Proof = framework.NoColumn()
		}
	})
	wantCulprit(t, settings{Oracles: append(lying, frameworktest.Complete(settings{}).Oracles...)},
		"the proofs of the oracles [mine list] are wrong", "oracle", "mine", "list")
}

func TestAnOracleThatFailsInADiveIsTheCulprit(t *testing.T) {
	diving := false
	s := withHeuristic(func(ctx context.Context, _ scope, relaxation framework.Relaxation[int]) (err error) {
		if relaxation != nil {
			diving = true
			_, err = relaxation.Fix(ctx, 0)
		}
		return err
	})
	s.Oracles = altered(func(*problem, *answer) {
		if diving {
			panic("oops")
		}
	})
	wantCulprit(t, s, "heuristic mine: oracle mine: panic: oops", "oracle", "mine")
}

type counting struct{}

func (counting) Reset()                       {}
func (counting) Counters() map[string]float64 { return map[string]float64{"instances": 1} }

type countedOracle struct{ frameworktest.Oracle }

func (countedOracle) Unwrap() any { return counting{} }

type countedEngine struct {
	lp.Solver
	counting
}

func TestCountersAddUpOverThreads(t *testing.T) {
	if r := solve(t, triangle(), settings{}); r.Counters != nil {
		t.Errorf("got %v, want nil", r.Counters)
	}
	r := solve(t, triangle(), settings{
		Oracles:     []framework.Component[oracle]{framework.Define("wrapped", "", func() oracle { return countedOracle{} })},
		Stabilizers: only[framework.Stabilizer](counting{}),
		LP:          framework.Define("engine", "", func() lp.Solver { return countedEngine{Solver: simplex.New()} }),
		Threads:     3,
	})
	if want := map[string]float64{"wrapped.instances": 3, "mine.instances": 3, "engine.instances": 3}; !maps.Equal(r.Counters, want) {
		t.Errorf("got %v, want %v", r.Counters, want)
	}
}
