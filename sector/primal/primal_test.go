package primal_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/sector/primal"
)

type heuristic = framework.Component[sector.Heuristic]

func trials(n int) int {
	if testing.Short() {
		return n/6 + 1
	}
	return n
}

// unaided is the default without heuristics.
func unaided() sector.Settings {
	s := presets.Default()
	s.Heuristics = nil
	return s
}

// eager lets a heuristic take nearly all of the effort.
func eager(h heuristic) heuristic {
	h, err := h.With(map[string]any{"effort": 1})
	if err != nil {
		panic(err)
	}
	return h
}

// solve also counts the best covers by their source. An invalid cover is an error of the search.
func solve(t *testing.T, in *sector.Instance, objective sector.Objective, s sector.Settings, sources map[string]int) *sector.Result {
	t.Helper()
	s.Observers = append(s.Observers, framework.Observer{AfterSolution: func(source string, _ framework.Progress) { sources[source]++ }})
	var (
		result *sector.Result
		err    error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = sector.Solve(t.Context(), in, objective, s)
	}()
	select {
	case <-done:
	case <-time.After(time.Minute):
		t.Fatalf("%s, %s: the search does not end", in.Name, objective)
	}
	if err != nil {
		t.Fatalf("%s, %s: %v", in.Name, objective, err)
	}
	return result
}

var awkward = map[string]func(in *sector.Instance){
	"as drawn":               func(*sector.Instance) {},
	"one sector":             func(in *sector.Instance) { in.MaxSectors = 1; loosen(in) },
	"a sector for each":      func(in *sector.Instance) { in.MaxSectors = len(in.Vertices) },
	"more sectors than that": func(in *sector.Instance) { in.MaxSectors = 3 * len(in.Vertices) },
	"no resources": func(in *sector.Instance) {
		in.Resources = nil
		for v := range in.Vertices {
			in.Vertices[v].Demand = nil
		}
	},
	"zero lengths": func(in *sector.Instance) {
		in.Metric, in.Distances, in.Arcs = "", nil, nil
		for v := range len(in.Vertices) - 1 {
			in.Arcs = append(in.Arcs, sector.Arc{From: v, To: v + 1})
		}
	},
	"unreachable vertices": func(in *sector.Instance) {
		in.Metric, in.Distances, in.Arcs, in.Directed = "", nil, nil, true
		for v := 1; v < len(in.Vertices); v++ {
			if v%4 != 0 {
				in.Arcs = append(in.Arcs, sector.Arc{From: v, To: v - 1, Length: sector.DecimalOf(float64(v))})
			}
		}
		in.MaxSectors++
	},
	"rounded loads": func(in *sector.Instance) {
		// Two ones fill a sector, and a speck then fits only in rounded arithmetic.
		in.Resources = []sector.Resource{{Name: "r", Capacity: sector.DecimalOf(2)}}
		for v := range in.Vertices {
			in.Vertices[v].Demand = []sector.Decimal{sector.DecimalOf([]float64{1, 1e-30, 1}[v%3])}
		}
		in.MaxSectors = len(in.Vertices)/2 + 1
	},
	// Sums of such distances do not return to 0 as vertices come and go.
	"irrational lengths at a cost of 0": func(in *sector.Instance) {
		in.Metric, in.Distances, in.Arcs, in.Directed, in.MaxSectors = sector.Euclidean, nil, nil, false, len(in.Vertices)
		for v := range in.Vertices {
			vertex := &in.Vertices[v]
			vertex.X, vertex.Y, vertex.HasCoordinates = sector.DecimalOf(float64(v*v%7)), sector.DecimalOf(float64(v*len(in.Name)%11)), true
		}
	},
}

func loosen(in *sector.Instance) {
	for r := range in.Resources {
		in.Resources[r].Capacity = sector.DecimalOf(1e12)
	}
}

func TestHeuristicsOnAwkwardInstances(t *testing.T) {
	for name, change := range awkward {
		t.Run(name, func(t *testing.T) {
			sources := map[string]int{}
			for seed := range trials(36) {
				in, objective := sectortest.RandomInstance(seed), sector.Objectives()[seed%3]
				change(in)
				cost, feasible := sectortest.Optimum(in, objective)
				for _, heuristics := range [][]heuristic{
					{eager(primal.Nearest())}, {eager(primal.Swap())}, {eager(primal.Anneal())}, {eager(primal.Negotiate(oracles.Auto()))},
					{once(primal.Anneal()), eager(primal.Negotiate(oracles.Auto()))},
					{primal.Nearest(), eager(primal.Resolve(unaided())), primal.Anneal()},
				} {
					s := unaided()
					s.Heuristics, s.Seed = heuristics, uint64(seed)
					r := solve(t, in, objective, s, sources)
					if feasible && (r.Status != framework.Optimal || math.Abs(r.Value-cost) > 1e-6*cost) || !feasible && r.Status != framework.Infeasible {
						t.Errorf("%s, %s: %s at %g, want %g (feasible: %v)", in.Name, objective, r.Status, r.Value, cost, feasible)
					}
				}
			}
			if (sources["nearest"] == 0 || sources["anneal"] == 0) && !testing.Short() {
				t.Errorf("the covers came from %v", sources)
			}
		})
	}
}

func town(t *testing.T, seed, vertices, sectors int, slack float64) *sector.Instance {
	t.Helper()
	in, err := generate.Roads(vertices, 0.2, generate.Options{Seed: uint64(seed), Resources: 1 + seed%2, Sectors: sectors, Slack: &slack})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestACoverComesBeforeTheRootIsSolved(t *testing.T) {
	for name, c := range map[string]struct {
		heuristic heuristic
		slack     float64
	}{"nearest": {primal.Nearest(), 3}, "anneal": {primal.Anneal(), 0.4}} {
		for seed, objective := range []sector.Objective{sector.Median, sector.Radius} {
			s, sources := unaided(), map[string]int{}
			s.Heuristics, s.Gap = []heuristic{c.heuristic}, 1 // any cover will do
			if r := solve(t, town(t, seed, 60, 6, c.slack), objective, s, sources); r.Cover == nil || sources[name] != 1 || !math.IsNaN(r.RootBound) {
				t.Errorf("%s, %s: %s, with covers from %v and the root bound %g", name, objective, r.Status, sources, r.RootBound)
			}
		}
	}
}

// Other sectors share vertices and centres with those that it solves again, which it must leave to them.
func TestResolveImprovesPoorCovers(t *testing.T) {
	for _, objective := range []sector.Objective{sector.Median, sector.Radius} {
		sources := map[string]int{}
		for seed := range trials(8) {
			in, s := town(t, seed, 30, 9, 1), unaided()
			want := solve(t, in, objective, s, map[string]int{})
			s.Heuristics, s.Threads = []heuristic{once(primal.Nearest()), eager(primal.Resolve(unaided()))}, 1+seed%2
			if got := solve(t, in, objective, s, sources); got.Status != want.Status || math.Abs(got.Value-want.Value) > 1e-6*want.Value {
				t.Errorf("seed %d, %s: %s at %g, but %s at %g without", seed, objective, got.Status, got.Value, want.Status, want.Value)
			}
		}
		if sources["resolve"] == 0 {
			t.Errorf("%s: the covers came from %v", objective, sources)
		}
	}
}

func TestNegotiateCoversTightNetworksAtTheRoot(t *testing.T) {
	for _, objective := range []sector.Objective{sector.Median, sector.Radius} {
		sources := map[string]int{}
		for seed := range trials(6) {
			in, s := town(t, seed, 40, 6, 0.3), unaided()
			s.NodeLimit = 1
			want := solve(t, in, objective, s, map[string]int{})
			s.Heuristics = []heuristic{eager(primal.Negotiate([]framework.Component[sector.Oracle]{oracles.Auto(), oracles.BBSteep()}[seed%2]))}
			if got := solve(t, in, objective, s, sources); got.Value < want.Bound || want.Value < got.Bound {
				t.Errorf("%s, %s: %g to %g, but %g to %g without", in.Name, objective, got.Bound, got.Value, want.Bound, want.Value)
			}
		}
		if sources["negotiate"] == 0 && !testing.Short() {
			t.Errorf("%s: the covers came from %v", objective, sources)
		}
	}
}

// untilACover runs a heuristic for as long as there is no cover.
type untilACover struct{ sector.Heuristic }

func (h untilACover) Search(ctx context.Context, scope framework.Scope[sector.Problem, sector.Sector], relaxation framework.Relaxation[sector.Sector]) error {
	if len(scope.Best().Columns) > 0 {
		return nil
	}
	return h.Heuristic.Search(ctx, scope, relaxation)
}

func once(h heuristic) heuristic {
	return heuristic{Name: h.Name, Build: func([]framework.Parameter) (sector.Heuristic, error) {
		inner, err := eager(h).New()
		return untilACover{inner}, err
	}}
}

// cancelled gives a heuristic a context that has ended, and notes the effort that it spends all the same.
type cancelled struct {
	sector.Heuristic
	effort *float64
}

func (h cancelled) Search(ctx context.Context, scope framework.Scope[sector.Problem, sector.Sector], relaxation framework.Relaxation[sector.Sector]) error {
	ended, cancel := context.WithCancel(ctx)
	cancel()
	before := scope.Progress().Stats.Effort
	err := h.Heuristic.Search(ended, scope, relaxation)
	*h.effort += scope.Progress().Stats.Effort - before
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

func TestNoHeuristicWorksOnceItsContextHasEnded(t *testing.T) {
	for _, h := range []heuristic{primal.Nearest(), primal.Swap(), primal.Anneal(), primal.Negotiate(oracles.Auto()), primal.Resolve(unaided())} {
		effort, s := 0.0, unaided()
		s.NodeLimit = 3
		s.Heuristics = []heuristic{{Name: h.Name, Build: func([]framework.Parameter) (sector.Heuristic, error) {
			inner, err := eager(h).New()
			return cancelled{inner, &effort}, err
		}}}
		solve(t, town(t, 1, 40, 5, 0.3), sector.Median, s, map[string]int{})
		if effort > 0 {
			t.Errorf("%s spent an effort of %g", h.Name, effort)
		}
	}
}

func TestTheSeedChangesTheFirstCover(t *testing.T) {
	in, covers := town(t, 0, 40, 5, 3), map[string]bool{}
	for seed := range uint64(5) {
		s := unaided()
		s.Heuristics, s.Gap, s.Seed = []heuristic{primal.Nearest()}, 1, seed
		covers[fmt.Sprint(solve(t, in, sector.Median, s, map[string]int{}).Cover)] = true
	}
	if len(covers) == 1 {
		t.Error("five seeds gave one cover")
	}
}

func TestEffortIsAShare(t *testing.T) {
	for _, h := range []heuristic{primal.Nearest(), primal.Swap(), primal.Anneal(), primal.Negotiate(oracles.Auto()), primal.Resolve(unaided())} {
		for _, effort := range []float64{-0.1, 1.1} {
			h, err := h.With(map[string]any{"effort": effort})
			if err == nil {
				_, err = h.New()
			}
			if err == nil || !strings.Contains(err.Error(), "from 0 to 1") {
				t.Errorf("%s with an effort of %g: %v", h.Name, effort, err)
			}
		}
	}
}
