package highs

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/internal/lptest"
)

var inf = math.Inf(1)

func allInteger(p *lptest.Program) MIP {
	return MIP{Rows: p.Rows, Columns: p.Columns, Integer: slices.Repeat([]bool{true}, len(p.Columns))}
}

// tinyMIP has few enough points to enumerate.
func tinyMIP(r *rand.Rand) MIP {
	p := lptest.Solvable(r, r.IntN(5), r.IntN(7))
	for j, column := range p.Columns {
		p.SetColumnBounds(j, min(2, max(-2, column.Lower)), max(-2, min(2, column.Upper)))
	}
	mip := allInteger(p)
	mip.Offset = float64(r.IntN(20) - 10)
	return mip
}

// marketSplit has easy solutions, and a proof that takes hours: it minimises the shortfall of some knapsacks.
func marketSplit(rows int) MIP {
	r := lptest.Seeded(1)
	mip := MIP{Rows: make([]lp.Row, rows), Offset: 1000}
	for range 10 * (rows - 1) {
		column := lp.Column{Upper: 1}
		for i := range rows {
			weight := float64(r.IntN(100))
			column.Entries.Index, column.Entries.Value = append(column.Entries.Index, i), append(column.Entries.Value, weight)
			column.Cost -= weight
			mip.Rows[i].Upper += weight / 2
		}
		mip.Columns, mip.Integer = append(mip.Columns, column), append(mip.Integer, true)
	}
	return mip
}

// evaluate returns the objective of a point, or +Inf if it is no solution.
func evaluate(mip MIP, values []float64) float64 {
	const slack = 1e-5
	objective, activities := mip.Offset, make([]float64, len(mip.Rows))
	for j, column := range mip.Columns {
		x := values[j]
		if x < column.Lower-slack || x > column.Upper+slack || mip.Integer[j] && math.Abs(x-math.Round(x)) > slack {
			return inf
		}
		objective += column.Cost * x
		column.Entries.AddTo(activities, x)
	}
	for i, row := range mip.Rows {
		if activities[i] < row.Lower-slack || activities[i] > row.Upper+slack {
			return inf
		}
	}
	return objective
}

func bruteForce(mip MIP, values []float64) float64 {
	if len(values) == len(mip.Columns) {
		return evaluate(mip, values)
	}
	best, column := inf, mip.Columns[len(values)]
	for x := column.Lower; x <= column.Upper; x++ {
		best = min(best, bruteForce(mip, append(values, x)))
	}
	return best
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-4 }

func solveMIP(ctx context.Context, t *testing.T, mip MIP, options MIPOptions) MIPResult {
	t.Helper()
	result, err := SolveMIP(ctx, mip, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func expect(t *testing.T, name string, got MIPResult, status MIPStatus, objective, bound float64) {
	t.Helper()
	if got.Status != status || !near(got.Objective, objective) || !near(got.Bound, bound) || (got.Values == nil) != math.IsInf(objective, 0) {
		t.Errorf("%s: got %+v, want %v with objective %v and bound %v", name, got, status, objective, bound)
	}
}

// expectOpen requires the result of an unfinished search to have a true solution and a bound below it.
func expectOpen(t *testing.T, mip MIP, got MIPResult, status MIPStatus) {
	t.Helper()
	if got.Status != status || got.Values == nil || !near(evaluate(mip, got.Values), got.Objective) || got.Bound >= got.Objective || got.Bound == -inf {
		t.Errorf("got %+v, want %v with a solution and a bound", got, status)
	}
}

// waitUntil polls for something that another goroutine is sure to bring about.
func waitUntil(t *testing.T, what string, done func() bool) {
	t.Helper()
	start := time.Now()
	for ; !done(); time.Sleep(time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("gave up waiting until " + what)
		}
	}
}

func liveInstances() (count int) {
	for range listeners.Range {
		count++
	}
	return count
}

func TestMIPAgainstBruteForce(t *testing.T) {
	seeds := 200
	if testing.Short() {
		seeds = 20
	}
	for seed := range seeds {
		name := fmt.Sprint("seed ", seed)
		mip := tinyMIP(lptest.Seeded(seed))
		optimum := bruteForce(mip, nil)
		got := solveMIP(t.Context(), t, mip, MIPOptions{Seed: seed})
		if optimum == inf {
			expect(t, name, got, MIPInfeasible, inf, inf)
			expect(t, name, solveMIP(t.Context(), t, mip, MIPOptions{Cutoff: new(3.0)}), MIPCutOff, inf, 3)
			continue
		}
		expect(t, name, got, MIPOptimal, optimum, optimum)
		if !near(evaluate(mip, got.Values), optimum) {
			t.Errorf("%s: %v is not optimal", name, got.Values)
		}
		expect(t, name, solveMIP(t.Context(), t, mip, MIPOptions{Cutoff: new(optimum + 0.01)}), MIPOptimal, optimum, optimum)
		expect(t, name, solveMIP(t.Context(), t, mip, MIPOptions{Cutoff: new(optimum - 0.01)}), MIPCutOff, inf, optimum-0.01)

		mip.Maximize, mip.Offset = true, -mip.Offset
		for j := range mip.Columns {
			mip.Columns[j].Cost *= -1
		}
		expect(t, name, solveMIP(t.Context(), t, mip, MIPOptions{Cutoff: new(-optimum - 0.01)}), MIPOptimal, -optimum, -optimum)
	}
}

// The tiny programs above mostly fall to presolve; this one needs a tree.
func TestMIPCutoffInATree(t *testing.T) {
	mip := marketSplit(2)
	optimum := bruteForce(mip, nil)
	expect(t, "above", solveMIP(t.Context(), t, mip, MIPOptions{Cutoff: new(optimum + 0.5)}), MIPOptimal, optimum, optimum)
	expect(t, "below", solveMIP(t.Context(), t, mip, MIPOptions{Cutoff: new(optimum - 0.5)}), MIPCutOff, inf, optimum-0.5)
}

func TestMIPCornerCases(t *testing.T) {
	twice := lp.Vector{Index: []int{0}, Value: []float64{2}}
	ray := lp.Column{Cost: -1, Upper: inf}
	half := []lp.Column{{Cost: 1, Upper: 5, Entries: twice}}
	for name, test := range map[string]struct {
		mip              MIP
		status           MIPStatus
		objective, bound float64
	}{
		"empty":                  {MIP{Offset: 2}, MIPOptimal, 2, 2},
		"no columns, infeasible": {MIP{Rows: []lp.Row{{Lower: 1, Upper: 2}}}, MIPInfeasible, inf, inf},
		"no integers":            {MIP{Rows: []lp.Row{{Lower: 1, Upper: 9}}, Columns: half}, MIPOptimal, 0.5, 0.5},
		"no integers, unbounded": {MIP{Columns: []lp.Column{ray}}, MIPUnbounded, inf, -inf},
		"by rows": {MIP{
			Rows: []lp.Row{{Lower: 1, Upper: 9, Entries: twice}}, Columns: []lp.Column{{Cost: 1, Upper: 5}}, Integer: []bool{true},
		}, MIPOptimal, 1, 1},
		"unbounded": {MIP{
			Rows: []lp.Row{{Lower: 1, Upper: 9}}, Columns: []lp.Column{ray, half[0]}, Integer: []bool{true, true},
		}, MIPUnbounded, inf, -inf},
		"infeasible with a ray": {MIP{
			Rows: []lp.Row{{Lower: 3, Upper: 3}}, Columns: []lp.Column{ray, half[0], half[0]}, Integer: []bool{false, true, true},
		}, MIPInfeasible, inf, inf},
	} {
		expect(t, name, solveMIP(t.Context(), t, test.mip, MIPOptions{}), test.status, test.objective, test.bound)
	}
}

func TestMIPRefusesFaultyInput(t *testing.T) {
	first := lp.Vector{Index: []int{0}}
	for want, test := range map[string]struct {
		mip     MIP
		options MIPOptions
	}{
		"entries in Integer": {mip: MIP{Integer: []bool{true}}},
		"offset":             {mip: MIP{Offset: inf}},
		"out of range":       {mip: MIP{Rows: []lp.Row{{Entries: first}}}},
		"both":               {mip: MIP{Rows: []lp.Row{{Entries: first}}, Columns: []lp.Column{{Entries: first}}}},
		"too large":          {mip: MIP{Rows: []lp.Row{{}}, Columns: []lp.Column{{Entries: lp.Vector{Index: []int{0}, Value: []float64{1e30}}}}}},
		"gaps":               {options: MIPOptions{RelativeGap: -1}},
		"cutoff":             {options: MIPOptions{Cutoff: new(math.NaN())}},
		"set no_such":        {options: MIPOptions{Tuning: map[string]any{"no_such": 1}}},
		"node limit":         {options: MIPOptions{NodeLimit: -1}},
	} {
		if _, err := SolveMIP(t.Context(), test.mip, test.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}

func TestOptionalTuningThatHiGHSLacksIsLeftOut(t *testing.T) {
	mip := MIP{Maximize: true}
	mip.AddColumn(lp.Column{Cost: 2, Upper: 3.5}, true)
	result, err := SolveMIP(t.Context(), mip, MIPOptions{OptionalTuning: map[string]any{"no_such": 1, "presolve": "off"}})
	if err != nil || result.Status != MIPOptimal || result.Objective != 6 {
		t.Errorf("got %+v and the error %v, want an optimum of 6", result, err)
	}
}

// A large offset makes any solution optimal within HiGHS's own default gap of 1e-4.
func TestMIPGaps(t *testing.T) {
	mip := marketSplit(2)
	mip.Offset = 1e7
	optimum := bruteForce(mip, nil)
	expect(t, "no gap", solveMIP(t.Context(), t, mip, MIPOptions{}), MIPOptimal, optimum, optimum)
	for _, options := range []MIPOptions{{RelativeGap: 1e-4}, {AbsoluteGap: 1000}} {
		got := solveMIP(t.Context(), t, mip, options)
		expectOpen(t, mip, got, MIPOptimal)
		if got.Bound > optimum+1e-6 || got.Objective-got.Bound > 1000 {
			t.Errorf("%+v: got %+v, but the optimum is %v", options, got, optimum)
		}
	}
}

func TestMIPNodeLimitIsRepeatable(t *testing.T) {
	mip, options := marketSplit(5), MIPOptions{NodeLimit: 20, Seed: 7}
	got := solveMIP(t.Context(), t, mip, options)
	expectOpen(t, mip, got, MIPNodeLimit)
	if got.Nodes == 0 || got.Nodes > 20 {
		t.Errorf("%d nodes under a limit of 20", got.Nodes)
	}
	if again := solveMIP(t.Context(), t, mip, options); !reflect.DeepEqual(got, again) {
		t.Errorf("one seed gave %+v and %+v", got, again)
	}
}

func TestMIPWatch(t *testing.T) {
	mip := marketSplit(5)
	objective, bound, nodes := inf, -inf, 0
	got := solveMIP(t.Context(), t, mip, MIPOptions{NodeLimit: 20, Watch: func(news MIPResult) {
		if news.Values != nil {
			if news.Objective >= objective || !near(evaluate(mip, news.Values), news.Objective) {
				t.Errorf("after %v came the solution %+v", objective, news)
			}
			objective = news.Objective
		}
		bound, nodes = news.Bound, news.Nodes
	}})
	if !near(objective, got.Objective) || bound == -inf || bound > got.Bound+1e-6 || nodes == 0 {
		t.Errorf("heard of %v, the bound %v and %d nodes, but got %+v", objective, bound, nodes, got)
	}
}

func TestMIPStopsAtTheDeadline(t *testing.T) {
	for _, limit := range []time.Duration{0, time.Millisecond, 200 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		got := solveMIP(ctx, t, marketSplit(7), MIPOptions{Threads: 2})
		cancel()
		if got.Status != MIPStopped || got.Bound >= got.Objective {
			t.Errorf("after %v: got %+v", limit, got)
		}
	}
	waitUntil(t, "HiGHS is freed", func() bool { return liveInstances() == 0 })
}

// Holding HiGHS inside a callback stands for the phases in which it listens to nobody.
func TestMIPAnswersWhileHiGHSIsDeaf(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	release := make(chan struct{})
	go func() {
		for liveInstances() == 0 {
			time.Sleep(time.Millisecond)
		}
		for h, value := range listeners.Range {
			events := 0
			listeners.Store(h, listener(func(event int32, out uintptr) bool {
				events++
				if events == 200 {
					cancel()
					<-release
				}
				return value.(listener)(event, out)
			}))
		}
	}()
	mip := marketSplit(7)
	expectOpen(t, mip, solveMIP(ctx, t, mip, MIPOptions{}), MIPStopped)
	if liveInstances() != 1 {
		t.Error("HiGHS was freed while it ran")
	}
	close(release)
	waitUntil(t, "HiGHS is freed", func() bool { return liveInstances() == 0 })
}

func TestMIPsAndLPsRunConcurrently(t *testing.T) {
	mip := marketSplit(2)
	optimum := bruteForce(mip, nil)
	var group sync.WaitGroup
	for worker := range 4 {
		group.Go(func() {
			solver := mustNew()
			for round := range 3 {
				p := lptest.Covering(lptest.Seeded(round), 20, 50)
				if _, err := solveAndVerify(t.Context(), solver, p); err != nil {
					t.Error(err)
				}
				got, err := SolveMIP(t.Context(), mip, MIPOptions{Threads: 1 + (worker+round)%3})
				if err != nil {
					t.Error(err)
				}
				expect(t, "MIP", got, MIPOptimal, optimum, optimum)
			}
			if err := solver.Close(); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}
