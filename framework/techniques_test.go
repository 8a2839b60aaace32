package framework_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/heuristics"
	"github.com/branchprice/bp/stabilizers"
)

// The bits of [frameworktest.Accelerate].
const (
	partial = 1 << iota
	fixing
	enumeration
	cuts
	everyTechnique = 1<<iota - 1
)

func with[T any](c framework.Component[T], values map[string]any) framework.Component[T] {
	c, err := c.With(values)
	if err != nil {
		panic(err)
	}
	return c
}

// shortStart is a warm start for a thread's first few nodes. Estimates alone make large trees even of tiny models.
func shortStart(starter framework.Component[framework.Stabilizer], patience float64) framework.Component[framework.Stabilizer] {
	c := with(starter, map[string]any{"min-rows": 0, "patience": patience, "steps": 25})
	build := c.Build
	c.Build = func(parameters []framework.Parameter) (framework.Stabilizer, error) {
		built, err := build(parameters)
		nodes := 0
		return startFunc(func(ctx context.Context, opening *framework.Opening) (framework.WarmStart, error) {
			nodes++
			if nodes > 8 {
				return framework.WarmStart{Patience: math.Inf(1)}, nil
			}
			return built.(framework.WarmStarter).Start(ctx, opening)
		}), err
	}
	return c
}

// everything turns on all that there is, even for tiny models.
func everything(patience float64, threads int) settings {
	s := tuned(settings{Branching: branching.Strong(), Threads: threads, Stabilizers: []framework.Component[framework.Stabilizer]{
		shortStart(stabilizers.Volume(), patience),
		with(stabilizers.Box(), map[string]any{"min-rows": 0}),
	}})
	return frameworktest.Accelerate(s, everyTechnique)
}

// offset returns a cost that is worse than the optimum by a share of it, or better for a negative share.
func offset(m *model, optimum, share float64) *float64 {
	if m.Fixed.Maximize {
		share = -share
	}
	return new(optimum + share*max(math.Abs(optimum), 1))
}

// Fixing has the least room, and so the most to get wrong, when the cutoff is the optimum.
func TestEachChoiceOfTechniquesFindsTheOptimum(t *testing.T) {
	for choice := range uint64(everyTechnique + 1) {
		t.Run(fmt.Sprintf("%04b", choice), func(t *testing.T) {
			var total framework.Stats
			eachModel(t, 96, func(m *model) {
				optimum := m.Optimum()
				cutoffs := []*float64{nil}
				if !math.IsNaN(optimum) {
					cutoffs = append(cutoffs, &optimum, offset(m, optimum, 0.2))
				}
				for _, cutoff := range cutoffs {
					s := settings{Cutoff: cutoff, Heuristics: []framework.Component[framework.Heuristic[problem, int]]{heuristics.Dive[problem, int]()}}
					r := solve(t, m, frameworktest.Accelerate(s, choice))
					total.Add(r.Stats)
					if !proved(r) {
						t.Errorf("%s for %s, with the value %g and the bound %g", r.Status, r.Stop, r.Value, r.Bound)
					}
				}
			})
			for bit, count := range map[uint64]int{fixing: total.Fixed, enumeration: total.Enumerations, cuts: total.Cuts} {
				if (choice&bit != 0) != (count > 0) {
					t.Errorf("technique %04b was used %d times", bit, count)
				}
			}
		})
	}
}

func TestEverythingAtOnce(t *testing.T) {
	for _, patience := range []float64{-1, 0, 0.5} {
		for _, threads := range []int{1, 3} {
			t.Run(fmt.Sprintf("patience %g, %d threads", patience, threads), func(t *testing.T) {
				check(t, everything(patience, threads), 80, frameworktest.Seed(uint64(1000*float64(threads)*(2+patience))))
			})
		}
	}
}

func TestEverythingWithRoughPricings(t *testing.T) {
	framework.PriceRoughly(t)
	for k, patience := range []float64{-1, 0, 0.5} {
		s := everything(patience, 1+k%2)
		s.Stabilizers = slices.Clone(s.Stabilizers)
		at := slices.IndexFunc(s.Stabilizers, func(c framework.Component[framework.Stabilizer]) bool { return c.Name == "volume" })
		s.Stabilizers[at] = shortStart(stabilizers.Adam(), patience)
		check(t, s, 160, frameworktest.Seed(uint64(7000+1000*k)))
	}
}

func TestEverythingWithApproximateMasters(t *testing.T) {
	nodes := func() (count int) {
		eachModel(t, 40, func(m *model) { count += solve(t, m, everything(-1, 1)).Stats.Nodes })
		return count
	}
	usual := nodes()
	framework.ApproximateAtOnce(t)
	if nodes() == usual {
		t.Error("no master was approximated")
	}
	for threads := 1; threads <= 2; threads++ {
		check(t, everything(-1, threads), 48, frameworktest.Seed(uint64(9000+1000*threads)))
	}
}

// HiGHS is no lp.Prober, so probes take their other way.
func TestEverythingWithHiGHS(t *testing.T) {
	s := everything(-1, 2)
	s.LP = framework.Component[lp.Solver]{Name: "highs", Build: func([]framework.Parameter) (lp.Solver, error) { return highs.New() }}
	check(t, s, 24)
}

func TestEveryNodeOrder(t *testing.T) {
	for _, order := range branching.Orders() {
		for _, threads := range []int{1, 3} {
			check(t, settings{NodeOrder: order, Threads: threads}, 80, frameworktest.Accelerated())
		}
	}
}

func TestDepthFirstGoesOnWithAChild(t *testing.T) {
	dives := 0
	eachModel(t, 80, func(m *model) {
		var last framework.NodeReport
		solve(t, m, settings{NodeOrder: branching.DepthFirst(), Observers: []framework.Observer{{AfterNode: func(n framework.NodeReport, _ framework.Progress) {
			if last.Fate == framework.Branched {
				dives++
				if n.Parent != last.ID {
					t.Errorf("%+v follows %+v", n, last)
				}
			}
			last = n
		}}}})
	})
	if dives == 0 {
		t.Error("no node branched")
	}
}

func TestCutsCloseTheTriangleButLeaveItsRootBound(t *testing.T) {
	r := solve(t, triangle(), frameworktest.Accelerate(settings{}, cuts))
	if r.Status != framework.Optimal || r.Stats.Cuts == 0 || r.Stats.Nodes != 1 || r.RootBound != 3 {
		t.Errorf("%s after %d nodes and %d cuts, with the root bound %g", r.Status, r.Stats.Nodes, r.Stats.Cuts, r.RootBound)
	}
}

type separatorFunc struct {
	requirement string
	separate    func(framework.CutState) ([]framework.Decision, error)
}

func (s separatorFunc) Requirement() string { return s.requirement }
func (s separatorFunc) Separate(_ context.Context, _ framework.Model[problem, int], _ framework.Solution[int], state framework.CutState) ([]framework.Decision, error) {
	return s.separate(state)
}

func giving(requirement string, cuts ...framework.Decision) []framework.Component[framework.Separator[problem, int]] {
	return only[framework.Separator[problem, int]](separatorFunc{requirement, func(framework.CutState) ([]framework.Decision, error) { return cuts, nil }})
}

// The triangle takes two columns.
var twoColumns = framework.Decision{Quantity: framework.Quantity{Family: "halved", I: 0b111}, Bound: 2}

type capableOracle struct{ frameworktest.Oracle }

func (capableOracle) Supports(requirement string) bool { return requirement == "magic" }

func TestWhatTheOraclesCannotSupportIsTurnedOffAloud(t *testing.T) {
	plain, capable := only[oracle](framework.OracleFunc[problem, int](frameworktest.Price)), only[oracle](capableOracle{})
	cutsOff := "the cuts mine are off: the oracle plain does not support them"
	plain[0].Name = "plain"
	for name, c := range map[string]struct {
		oracles []framework.Component[oracle]
		want    []string
	}{
		"plain":                {plain, []string{cutsOff, "reduced-cost fixing is off: no oracle supports it", "enumeration is off: no oracle supports it"}},
		"capable":              {capable, nil},
		"a plain stage last":   {slices.Concat(capable, plain), []string{cutsOff}},
		"a plain stage before": {slices.Concat(plain, capable), []string{cutsOff}}, // whose proofs count as much
	} {
		var notices []string
		r := solve(t, triangle(), settings{
			Oracles: c.oracles, Fixing: true, Enumeration: true, Separators: giving("magic", twoColumns), Threads: 2,
			Observers: []framework.Observer{{AfterNotice: func(message string) { notices = append(notices, message) }}},
		})
		if !slices.Equal(notices, c.want) || r.Status != framework.Optimal || (r.Stats.Cuts > 0) != (c.want == nil) {
			t.Errorf("%s: %s with %d cuts, and the notices %q", name, r.Status, r.Stats.Cuts, notices)
		}
	}
}

func TestCutsThatCutNothingAreIgnored(t *testing.T) {
	slack := twoColumns
	slack.Bound = 1
	if r := solve(t, triangle(), settings{Separators: giving("", slack, twoColumns, twoColumns)}); r.Status != framework.Optimal || r.Stats.Cuts != 1 {
		t.Errorf("%s with %d cuts", r.Status, r.Stats.Cuts)
	}
}

type (
	startFunc func(ctx context.Context, opening *framework.Opening) (framework.WarmStart, error)
	boxFunc   func(round *framework.Round) []framework.Range
	fixFunc   struct {
		frameworktest.Oracle
		fix func() (framework.Fixing, error)
	}
	listFunc struct {
		frameworktest.Oracle
		list func() (answer, bool, error)
	}
)

func (startFunc) Reset() {}
func (f startFunc) Start(ctx context.Context, opening *framework.Opening) (framework.WarmStart, error) {
	return f(ctx, opening)
}

func (boxFunc) Reset()                                                 {}
func (boxFunc) Wanted(int) bool                                        { return true }
func (f boxFunc) Box(round *framework.Round, _ bool) []framework.Range { return f(round) }

func (f fixFunc) Fix(context.Context, *problem) (framework.Fixing, error) { return f.fix() }
func (f listFunc) Enumerate(context.Context, *problem, int) (answer, bool, error) {
	return f.list()
}

func TestFaultyTechniques(t *testing.T) {
	failure := errors.New("out of luck")
	tooMany := twoColumns
	tooMany.Bound = 3
	knowing := withHeuristic(func(_ context.Context, s scope, _ framework.Relaxation[int]) error {
		return s.Submit(framework.Solution[int]{Columns: []framework.Use[int]{{Block: 0, Weight: 1}, {Block: 1, Weight: 1}}})
	})
	knowing.Separators = giving("", tooMany)
	fixer := func(f framework.Fixing, err error) settings {
		return settings{Fixing: true, Oracles: only[oracle](fixFunc{fix: func() (framework.Fixing, error) { return f, err }})}
	}
	lister := func(a answer, err error) settings {
		return settings{Enumeration: true, Oracles: only[oracle](listFunc{list: func() (answer, bool, error) { return a, true, err }})}
	}
	for want, s := range map[string]settings{
		"separator mine: the cut halved(7,0) >= 3 is not valid":           knowing,
		"separator mine: the cut block(0,0) >= 1 is not on a quantity of": {Separators: giving("", framework.Decision{Quantity: framework.Quantity{Family: framework.BlockFamily}, Bound: 1})},
		"separator mine: out of luck": {Separators: only[framework.Separator[problem, int]](separatorFunc{"", func(framework.CutState) ([]framework.Decision, error) {
			return nil, failure
		}})},
		"oracle mine: out of luck":         fixer(framework.Fixing{NoColumn: true}, failure),
		"oracle mine: it fixes a variable": fixer(framework.Fixing{Zero: []int{-1}}, nil),
		"mine: out of luck":                lister(answer{}, failure),
		"oracle mine: invalid column":      lister(answer{Columns: []int{5}}, nil),
		"stabilizer mine: it gave 1 weights for 0 columns": withStabilizer(startFunc(func(context.Context, *framework.Opening) (framework.WarmStart, error) {
			return framework.WarmStart{Weights: []float64{1}}, nil
		})),
		"stabilizer mine: it gave the dual -1": withStabilizer(startFunc(func(ctx context.Context, o *framework.Opening) (framework.WarmStart, error) {
			_, err := o.Price(ctx, slices.Repeat([]float64{-1}, len(o.Rows)))
			return framework.WarmStart{}, err
		})),
		"stabilizer mine: its box needs a range": withStabilizer(boxFunc(func(*framework.Round) []framework.Range { return make([]framework.Range, 1) })),
		"a range, from low to high": withStabilizer(boxFunc(func(r *framework.Round) []framework.Range {
			return slices.Repeat([]framework.Range{{Lower: 1}}, r.Linking)
		})),
	} {
		for _, threads := range []int{1, 3} {
			s.Threads = threads
			s.Cutoff = new(100.0)
			r, err := framework.Solve(t.Context(), triangle(), frameworktest.Complete(s))
			wantError(t, err, want)
			if proved(r) || r.Stop != framework.Failed {
				t.Errorf("%s: %s for %s", want, r.Status, r.Stop)
			}
		}
	}
}

func TestAUselessBoxCostsOnlyTime(t *testing.T) {
	for _, box := range []framework.Range{{}, {Lower: 50, Upper: 51}, {Lower: -51, Upper: -50}, {Lower: math.Inf(-1), Upper: math.Inf(1)}} {
		check(t, withStabilizer(boxFunc(func(r *framework.Round) []framework.Range {
			return slices.Repeat([]framework.Range{box}, r.Linking)
		})), 60, frameworktest.Accelerated())
	}
}

// Its estimate ignores the rows, the decisions and the limits of the blocks, yet the search must branch on it and end.
func TestAUselessWarmStartCostsOnlyTime(t *testing.T) {
	s := withStabilizer(startFunc(func(ctx context.Context, o *framework.Opening) (opened framework.WarmStart, _ error) {
		duals := make([]float64, len(o.Rows))
		for i, row := range o.Rows[:o.Linking] {
			if !math.IsInf(row.Lower, -1) {
				duals[i] = 5 * o.Scale
			}
		}
		pricing, err := o.Price(ctx, duals)
		if pricing != nil {
			opened.Columns, opened.Weights = pricing.Found, slices.Repeat([]float64{0.3}, len(pricing.Found))
		}
		return opened, err
	}))
	if r := solve(t, triangle(), s); r.Status != framework.Optimal || !math.IsNaN(r.RootBound) {
		t.Errorf("%s, with the root bound %g", r.Status, r.RootBound)
	}
	s.NodeLimit = 40
	eachModel(t, 64, func(m *model) {
		if r := solve(t, m, frameworktest.Accelerate(s, everyTechnique)); !proved(r) && r.Stop != framework.NodeLimit {
			t.Errorf("%s for %s", r.Status, r.Stop)
		}
	})
}

func TestASettledWarmStartNeedNotPrice(t *testing.T) {
	s := withStabilizer(startFunc(func(context.Context, *framework.Opening) (framework.WarmStart, error) {
		return framework.WarmStart{Settled: true, Patience: math.Inf(1)}, nil
	}))
	s.Stabilizers = append(s.Stabilizers, with(stabilizers.Box(), map[string]any{"min-rows": 0}))
	check(t, s, 16)
}

func TestProbesMeasureTheChildren(t *testing.T) {
	// Without any one pair the others must both be taken, and with it they share the third row.
	for name, engine := range map[string]func([]framework.Parameter) (lp.Solver, error){
		"builtin": framework.BuiltinLP().Build, "highs": func([]framework.Parameter) (lp.Solver, error) { return highs.New() },
	} {
		probed := 0
		s := withRule(func(node *framework.Node) (framework.Split, error) {
			var splits []framework.Split
			for _, c := range node.Candidates {
				splits = append(splits, c.Split())
			}
			gains, err := node.Probe(t.Context(), splits, math.MaxInt)
			for k, g := range gains {
				probed++
				if node.Depth == 0 && (math.Abs(g.Down-1) > 1e-4 || math.Abs(g.Up-1) > 1e-4) {
					t.Errorf("%s: %v gains %+v, want 1 on both sides", name, splits[k], g)
				}
			}
			return splits[0], err
		})
		s.LP, s.Threads = framework.Component[lp.Solver]{Name: name, Build: engine}, 2
		if r := solve(t, triangle(), s); r.Status != framework.Optimal || probed == 0 || r.Stats.Probes != 2*probed {
			t.Errorf("%s: %s, with %d probes for %d splits", name, r.Status, r.Stats.Probes, probed)
		}
	}
}
