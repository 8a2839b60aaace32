package oracles_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
)

func totalWork(t *testing.T, c component, rounds [][]*sector.Problem) (work int64) {
	oracle := build(t, c)
	for _, round := range rounds {
		work += priceRound(t, oracle, round)
	}
	return work
}

func TestEachRefinementSavesWork(t *testing.T) {
	median, radius := workload(t, 50, 6, sector.Median), workload(t, 50, 6, sector.Radius)
	for _, test := range []struct {
		with, without component
		rounds        [][]*sector.Problem
	}{
		{oracles.BBSteep(), oracles.BBProp(), median},
		{oracles.BBSteepBC(), oracles.BBSteep(), median},
		{oracles.BBSteepBR(), oracles.BBSteep(), radius},
		{oracles.DP(), oracles.DPBase(), median[:1]},
		{oracles.DPAll(), withoutGreedyStart(t, oracles.DPAll()), radius},
		{oracles.DPAll(), oracles.DPNoDom(), radius},
		{oracles.DPAll(), oracles.DPNoFilt(), radius},
		{oracles.DPAll(), oracles.DPNoSort(), radius},
		{oracles.DPAll(), oracles.DPNoSgCB(), radius},
		{oracles.DPAll(), oracles.DPNoStCB(), radius},
	} {
		with, without := totalWork(t, test.with, test.rounds), totalWork(t, test.without, test.rounds)
		t.Logf("%s: %d, %s: %d", test.with.Name, with, test.without.Name, without)
		if with >= without {
			t.Errorf("%s does no less work than %s", test.with.Name, test.without.Name)
		}
	}
}

func withoutGreedyStart(t *testing.T, c component) component {
	t.Helper()
	c, err := c.With(map[string]any{"greedy-start": false})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestLabelsWithoutAGreedyStartAgreeWithBruteForce(t *testing.T) {
	for _, c := range []component{oracles.DP(), oracles.DPAll()} {
		if err := oracletest.Check(withoutGreedyStart(t, c), oracletest.Trials(200)); err != nil {
			t.Error(err)
		}
	}
}

func TestHistorySavesWork(t *testing.T) {
	round := workload(t, 50, 1, sector.Radius)[0]
	for _, c := range []component{oracles.BBSteepBC(), oracles.BBSteepBR()} {
		oracle := build(t, c)
		if first, second := priceRound(t, oracle, round), priceRound(t, oracle, round); second >= first {
			t.Errorf("%s: %d nodes for a round, and %d for the same again", c.Name, first, second)
		}
	}
}

func TestRadiusOptionsLeaveMedianAlone(t *testing.T) {
	rounds := workload(t, 40, 2, sector.Median)
	for _, pair := range [][2]component{
		{oracles.BBSteepBR(), oracles.BBSteep()}, {oracles.DPAll(), oracles.DPNoDom()}, {oracles.DPAll(), oracles.DPNoSort()},
	} {
		if a, b := totalWork(t, pair[0], rounds), totalWork(t, pair[1], rounds); a != b {
			t.Errorf("%s works %d, and %s %d", pair[0].Name, a, pair[1].Name, b)
		}
	}
}

// subsetSum is a star on which no label dominates another, and no bound prunes.
func subsetSum(nodes int) *sector.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	p := &sector.Problem{Tree: &sector.Tree{}, Demand: make([][]int64, 1), Capacity: []int64{1 + int64(nodes)<<28}}
	for k := range int32(nodes) {
		t, demand := p.Tree, 2*random.Int64N(1<<29)
		t.Vertex, t.Parent, t.End = append(t.Vertex, k), append(t.Parent, min(k-1, 0)), append(t.End, k+1)
		t.Distance = append(t.Distance, float64(k))
		p.Demand[0], p.Profit = append(p.Demand[0], demand), append(p.Profit, float64(demand))
	}
	p.Tree.End[0] = int32(nodes)
	return p
}

func withMemory(t *testing.T, c component, megabytes int) component {
	t.Helper()
	c, err := c.With(map[string]any{"memory-mb": megabytes})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheMemoryLimitGivesAColumnAndNoProof(t *testing.T) {
	manyLabels, largeTables := subsetSum(60), subsetSum(1000)
	largeTables.Penalty = largeTables.Tree.Distance
	for _, c := range oracles.All() {
		if !strings.HasPrefix(c.Name, "dp") {
			continue
		}
		oracle := build(t, withMemory(t, c, 1))
		for _, p := range []*sector.Problem{manyLabels, largeTables} {
			answer := price(t, oracle, p)
			if _, proved := answer.Proof.Bound(); proved || bestProfit(t, p, answer) <= p.Cutoff {
				t.Errorf("%s on %d nodes: got %+v, want a column and no proof", c.Name, p.Tree.Len(), answer)
			}
		}
		if _, proved := price(t, oracle, subsetSum(8)).Proof.Bound(); !proved {
			t.Errorf("%s proves nothing after running out of memory", c.Name)
		}
	}
}

func TestABadMemoryLimitIsRefused(t *testing.T) {
	for _, megabytes := range []int{0, -1, math.MaxInt32} {
		if _, err := withMemory(t, oracles.DPAll(), megabytes).New(); err == nil || !strings.Contains(err.Error(), "memory-mb") {
			t.Errorf("%d MB: got %v, want an error that names the parameter", megabytes, err)
		}
	}
}

func TestOnlyAnswersAreAllocated(t *testing.T) {
	problems := slices.Concat(workload(t, 30, 1, sector.Median)[0], workload(t, 30, 1, sector.Radius)[0])
	for _, c := range combinatorial() {
		if c.Name == "race" {
			continue
		}
		oracle := build(t, c)
		priceRound(t, oracle, problems)
		const perAnswer = 2 // the list of columns, and the vertices
		if got := testing.AllocsPerRun(2, func() { priceRound(t, oracle, problems) }); got > float64(perAnswer*len(problems)) {
			t.Errorf("%s: %v allocations for %d problems", c.Name, got, len(problems))
		}
	}
}

func TestGreedyComesCloseAndProvesNothing(t *testing.T) {
	greedy, exact := build(t, oracles.Greedy()), build(t, oracles.DPAll())
	for _, objective := range []sector.Objective{sector.Median, sector.Radius} {
		var found, best float64
		for _, p := range slices.Concat(workload(t, 50, 3, objective)...) {
			p.Cutoff = math.Inf(-1)
			answer := price(t, greedy, p)
			if _, proved := answer.Proof.Bound(); proved {
				t.Fatal("greedy gave a proof")
			}
			found, best = found+bestProfit(t, p, answer), best+bestProfit(t, p, price(t, exact, p))
		}
		if found < 0.9*best {
			t.Errorf("%s: greedy finds %v of %v", objective, found, best)
		}
	}
}
