package stabilizers_test

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/internal/testenv"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/stabilizers"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	m.Run()
}

type component = framework.Component[framework.Stabilizer]

func scaled(seeds int) int {
	if testing.Short() {
		return seeds / 8
	}
	return seeds
}

func near(a, b float64) bool {
	return math.Abs(a-b) <= 1e-6*max(math.Abs(a), math.Abs(b))+1e-12 || math.IsNaN(a) && math.IsNaN(b)
}

// briefDCA is dca with few steps, as it would otherwise take most of the tests' time.
func briefDCA() component {
	c, err := stabilizers.DCA().With(map[string]any{"patience": 5, "max-steps": 20})
	if err != nil {
		panic(err)
	}
	return c
}

// chains returns each aggregation stabilizer alone, before wentges and multi, and after them; and then all together.
func chains() (all [][]component) {
	wentges, multi := stabilizers.Wentges(), stabilizers.Multi()
	four := []component{briefDCA(), stabilizers.DCAExact(), stabilizers.DCAReduced(), stabilizers.IPS()}
	for _, c := range four {
		all = append(all, []component{c}, []component{c, wentges, multi}, []component{multi, wentges, c})
	}
	return append(all, append(four, wentges, multi))
}

func nameOf(chain []component) string {
	var names []string
	for _, c := range chain {
		names = append(names, c.Name)
	}
	return strings.Join(names, ",")
}

func solve(t *testing.T, in *sector.Instance, objective sector.Objective, settings sector.Settings, chain ...component) *sector.Result {
	t.Helper()
	settings.Stabilizers = chain
	result, err := sector.Solve(t.Context(), in, objective, settings)
	if err != nil {
		t.Fatalf("%s, %s, %s: %v", in.Name, objective, nameOf(chain), err)
	}
	return result
}

// solveRoots solves the roots of some graphs that are large enough to be degenerate, and adds up the work.
func solveRoots(t *testing.T, chain ...component) (total framework.Stats) {
	t.Helper()
	settings := presets.Default()
	settings.RootOnly = true
	for seed := range 2 + scaled(4) {
		in := sectortest.RandomGraph(seed, rootVertices)
		result, plain := solve(t, in, sector.Median, settings, chain...), solve(t, in, sector.Median, settings)
		if !near(result.RootBound, plain.RootBound) {
			t.Errorf("%s: the root bound is %v, want %v", in.Name, result.RootBound, plain.RootBound)
		}
		total.Add(result.Stats)
	}
	return total
}

const rootVertices = 20

func TestAggregationAgreesWithBruteForceOnSectors(t *testing.T) {
	highs, err := presets.Registry().Engines.Get("highs")
	if err != nil {
		t.Fatal(err)
	}
	for _, objective := range []sector.Objective{sector.Median, sector.Radius} {
		work := make([]framework.Stats, len(chains()))
		for seed := range scaled(64) {
			in, settings := sectortest.RandomInstance(seed), presets.Default()
			if seed%2 == 0 {
				in = sectortest.RandomGraph(seed, 9+seed%3)
			}
			if seed%3 == 0 {
				settings = presets.Thesis(objective)
			}
			if seed == 10 {
				settings.LP = highs
			}
			cost, feasible := sectortest.Optimum(in, objective)
			plain := solve(t, in, objective, settings, stabilizers.None())
			for k, chain := range chains() {
				got := solve(t, in, objective, settings, chain...)
				if feasible && (got.Status != framework.Optimal || !near(got.Value, cost) || !near(got.RootBound, plain.RootBound)) ||
					!feasible && got.Status != framework.Infeasible {
					t.Fatalf("seed %d, %s, %s: %s at %v with a root bound of %v; want %v (feasible: %v) and %v",
						seed, objective, nameOf(chain), got.Status, got.Value, got.RootBound, cost, feasible, plain.RootBound)
				}
				work[k].Add(got.Stats)
			}
		}
		for k, chain := range chains() {
			if work[k].Aggregation.Calls == 0 {
				t.Errorf("%s, %s never disaggregated", objective, nameOf(chain))
			}
		}
	}
}

func TestAggregationSolvesOtherModels(t *testing.T) {
	for _, chain := range chains() {
		t.Run(nameOf(chain), func(t *testing.T) {
			if err := frameworktest.Check(frameworktest.Settings{Stabilizers: chain}, frameworktest.Trials(scaled(80))); err != nil {
				t.Fatal(err)
			}
		})
	}
}

// partitioning returns a model in which three agents share seven jobs, each job going to exactly one.
func partitioning(seed uint64) *frameworktest.Model {
	const jobs, agents, most = 7, 3, 3
	r := rand.New(rand.NewPCG(seed, 0))
	m := &frameworktest.Model{Columns: make([][]framework.Description, agents)}
	m.Fixed.Rows = slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, jobs)
	m.Fixed.Blocks = slices.Repeat([]framework.Block{{Max: 1}}, agents)
	for agent := range agents {
		for set := uint(1); set < 1<<jobs; set++ {
			if bits.OnesCount(set) > most || r.IntN(3) > 0 {
				continue
			}
			var taken lp.Vector
			for job := range jobs {
				if set>>job&1 == 1 {
					taken.Index = append(taken.Index, job)
				}
			}
			m.Columns[agent] = append(m.Columns[agent], framework.Description{Cost: float64(r.IntN(20)), Rows: taken, Variables: taken})
		}
	}
	return m
}

func TestAggregationWorksOnPartitioningRows(t *testing.T) {
	work := make([]framework.Stats, len(chains()))
	for seed := range scaled(40) {
		model := partitioning(uint64(seed))
		optimum := model.Optimum()
		relaxation, err := model.Relaxation()
		if err != nil {
			t.Fatal(err)
		}
		for k, chain := range chains() {
			got, err := framework.Solve(t.Context(), model, frameworktest.Complete(frameworktest.Settings{Stabilizers: chain}))
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, nameOf(chain), err)
			}
			if got.Status != framework.Optimal || !near(got.Value, optimum) || !near(got.RootBound, relaxation) {
				t.Fatalf("seed %d, %s: %s at %v with a root bound of %v; want %v and %v",
					seed, nameOf(chain), got.Status, got.Value, got.RootBound, optimum, relaxation)
			}
			work[k].Add(got.Stats)
		}
	}
	for k, chain := range chains() {
		if work[k].Aggregation.Calls == 0 {
			t.Errorf("%s never disaggregated", nameOf(chain))
		}
	}
}

// spy stands last in a chain, and shows a test the duals of each degenerate round's first pricing.
type spy func(round *framework.Round, duals []float64)

func (s spy) component() component {
	return framework.Define("spy", "", func() framework.Stabilizer { return s })
}

func (spy) Reset()                                      {}
func (spy) Priced(*framework.Round, *framework.Pricing) {}

func (s spy) Duals(_ context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	if round.Degenerate && round.Mispricings == 0 {
		s(round, duals)
	}
	return duals, nil
}

// leastReducedCost is μ.
func leastReducedCost(t *testing.T, round *framework.Round, duals []float64) float64 {
	t.Helper()
	pricing, err := round.Master.Price(t.Context(), duals)
	if err != nil {
		t.Fatal(err)
	}
	if len(pricing.Found) == 0 {
		return 0
	}
	return pricing.Found[0].PricedCost
}

// disaggregate runs a stabilizer on its own, within another's round.
func disaggregate(t *testing.T, c component, round *framework.Round) []float64 {
	t.Helper()
	s, err := c.New()
	if err != nil {
		t.Fatal(err)
	}
	duals, err := s.(framework.DualStabilizer).Duals(t.Context(), round, round.Duals)
	if err != nil {
		t.Fatal(err)
	}
	return duals
}

// moveByGroup adds up the change in the duals over the linking rows that the same variables in use cover.
func moveByGroup(round *framework.Round, duals []float64) map[string]float64 {
	keys := make([]string, len(duals))
	for _, v := range round.Master.Variables() {
		for _, i := range v.Entries.Index {
			if v.Value > 1e-9 {
				keys[i] += v.Name
			}
		}
	}
	moves := map[string]float64{}
	for i, key := range keys[:round.Linking] {
		moves[key] += duals[i] - round.Duals[i]
	}
	return moves
}

func TestDisaggregationMovesDualsOnlyWithinGroups(t *testing.T) {
	for _, c := range []component{briefDCA(), stabilizers.DCAExact()} {
		gains := 0
		stats := solveRoots(t, c, spy(func(round *framework.Round, duals []float64) {
			for group, move := range moveByGroup(round, duals) {
				if math.Abs(move) > round.Tolerance {
					t.Errorf("%s changed the sum of the rows of %s by %g", c.Name, group, move)
				}
			}
			if !slices.Equal(duals[round.Linking:], round.Duals[round.Linking:]) {
				t.Errorf("%s changed a dual of the cardinality or convexity rows", c.Name)
			}
			if leastReducedCost(t, round, duals) > leastReducedCost(t, round, round.Duals)+round.Tolerance {
				gains++
			}
		}).component())
		if work := stats.Aggregation; 3*gains < work.Calls || gains == 0 || work.Steps <= work.Calls {
			t.Errorf("%s raised the least reduced cost %d times in %+v", c.Name, gains, work)
		}
	}
}

// The three methods maximise the same μ: the first roughly, the second exactly, and the third with more freedom.
func TestEachDisaggregationDoesAsWellAsTheLast(t *testing.T) {
	methods := []component{briefDCA(), stabilizers.DCAExact(), stabilizers.IPS()}
	wins := make([]int, len(methods))
	solveRoots(t, spy(func(round *framework.Round, duals []float64) {
		last := leastReducedCost(t, round, duals)
		for k, c := range methods {
			duals := disaggregate(t, c, round)
			pricing, err := round.Master.Price(t.Context(), duals)
			if err != nil {
				t.Fatal(err)
			}
			mu := leastReducedCost(t, round, duals)
			if pricing.Bound >= round.Value-round.Tolerance { // the search stops there
				mu = 0
			}
			if mu < last-10*round.Tolerance {
				t.Errorf("%s reaches %g, after %g", c.Name, mu, last)
			} else if mu > last+10*round.Tolerance {
				wins[k]++
			}
			last = mu
		}
	}).component())
	if slices.Contains(wins, 0) {
		t.Errorf("dca, dca-exact and ips beat the one before %v times", wins)
	}
}

func TestIPSNeverLeavesTwoDegenerateIterationsInARow(t *testing.T) {
	plain, ips := solveRoots(t, stabilizers.None()), solveRoots(t, stabilizers.IPS())
	if plain.Degeneracy.LongestRun < 3 || ips.Degeneracy.LongestRun != 1 {
		t.Errorf("the longest run is %d, and %d without ips", ips.Degeneracy.LongestRun, plain.Degeneracy.LongestRun)
	}
}

// counterexample is the problem of section 2.4.2.3: one sector must cover two vertices.
func counterexample() *frameworktest.Model {
	column := func(cost float64, vertices ...int) framework.Description {
		return framework.Description{Cost: cost, Rows: lp.Vector{Index: vertices}, Variables: lp.Vector{Index: vertices}}
	}
	cover := framework.Row{Sense: framework.AtLeast, RHS: 1}
	return &frameworktest.Model{
		Fixed:   framework.Master{Rows: []framework.Row{cover, cover}, Blocks: []framework.Block{{Max: 1}, {Max: 1}}, MaxColumns: 1},
		Columns: [][]framework.Description{{column(1, 0, 1), column(0, 0)}, {column(0, 1)}},
	}
}

// withPair starts from the optimal sector, as the thesis does.
type withPair struct{ *frameworktest.Model }

func (withPair) FirstColumns(block int) []int { return []int{0}[block:] }

func TestDisaggregationCanFailAtAnOptimalMaster(t *testing.T) {
	for _, test := range []struct {
		stabilizer component
		mu, within float64
	}{
		{stabilizers.DCA(), -0.5, 0.1},
		{stabilizers.DCAExact(), -0.5, 1e-9},
		{stabilizers.IPS(), 0, 1e-9},
	} {
		seen := false
		watch := spy(func(round *framework.Round, duals []float64) {
			if !near(round.Value, 1) || !near(round.Duals[0]+round.Duals[1], 1) || round.Duals[round.Linking] != 0 {
				return // not the thesis's Φ = 1, κ = 0
			}
			seen = true
			if mu := leastReducedCost(t, round, duals); math.Abs(mu-test.mu) > test.within {
				t.Errorf("%s reaches μ = %g at %v, want %g", test.stabilizer.Name, mu, duals, test.mu)
			}
		})
		settings := frameworktest.Complete(frameworktest.Settings{Stabilizers: []component{test.stabilizer, watch.component()}})
		result, err := framework.Solve(t.Context(), withPair{counterexample()}, settings)
		if err != nil {
			t.Fatal(err)
		}
		if !seen || result.Status != framework.Optimal || result.Value != 1 || !near(result.RootBound, 1) {
			t.Errorf("%s: %s at %v, with a root bound of %v; it met the example: %v", test.stabilizer.Name, result.Status, result.Value, result.RootBound, seen)
		}
	}
}

// rowCounter is an engine that adds up the rows of the programs that it solves.
type rowCounter struct {
	lp.Solver
	solves, rows, fewest *int
}

func (r rowCounter) Solve(ctx context.Context) (*lp.Solution, error) {
	solution, err := r.Solver.Solve(ctx)
	if err == nil && solution.Status == lp.Optimal {
		*r.solves, *r.rows, *r.fewest = *r.solves+1, *r.rows+len(solution.Duals), min(*r.fewest, len(solution.Duals))
	}
	return solution, err
}

func TestDCAReducedGivesTheEngineFewerRows(t *testing.T) {
	solves, rows, fewest := 0, 0, rootVertices
	settings := presets.Default()
	settings.RootOnly = true
	settings.LP = framework.Component[lp.Solver]{Name: "counter", Build: func([]framework.Parameter) (lp.Solver, error) {
		engine, err := framework.BuiltinLP().New()
		return rowCounter{engine, &solves, &rows, &fewest}, err
	}}
	var stats framework.Stats
	for seed := range 8 {
		stats.Add(solve(t, sectortest.RandomGraph(seed, rootVertices), sector.Median, settings, stabilizers.Multi(), stabilizers.DCAReduced()).Stats)
	}
	// The whole master has a row for each vertex, and at least one more.
	if rows >= rootVertices*solves || 2*fewest > rootVertices {
		t.Errorf("the engine solved %d rows in %d programs, and %d at the least", rows, solves, fewest)
	}
	if work := stats.Aggregation; work.Solves != solves || work.Rows != rows {
		t.Errorf("the statistics say %+v, but the engine solved %d rows in %d programs", work, rows, solves)
	}
}

func TestAggregationParameters(t *testing.T) {
	for _, test := range []struct {
		stabilizer component
		name       string
		least, bad any
	}{
		{briefDCA(), "tau", 1e-3, 0},
		{briefDCA(), "patience", 1, 0},
		{briefDCA(), "max-steps", 1, 0},
		{stabilizers.DCAExact(), "max-steps", 1, -1},
		{stabilizers.IPS(), "max-steps", 1, -1},
		{stabilizers.DCAReduced(), "merge", 0, 1.5},
		{stabilizers.DCAReduced(), "split", 1, 0},
		{stabilizers.DCAReduced(), "sweeps", 0, -1},
	} {
		t.Run(fmt.Sprint(test.stabilizer.Name, ".", test.name), func(t *testing.T) {
			with := func(value any) component {
				c, err := test.stabilizer.With(map[string]any{test.name: value})
				if err != nil {
					t.Fatal(err)
				}
				return c
			}
			if _, err := with(test.bad).New(); err == nil || !strings.Contains(err.Error(), test.name) {
				t.Errorf("%v gives the error %v", test.bad, err)
			}
			changed, usual := solveRoots(t, with(test.least)).Aggregation, solveRoots(t, test.stabilizer).Aggregation
			changed.Time, usual.Time = 0, 0
			if changed == usual {
				t.Errorf("%v changes nothing: %+v", test.least, usual)
			}
		})
	}
}
