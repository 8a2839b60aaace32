package lpbench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/framework/lp/simplex"
	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/internal/testenv"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	os.Exit(m.Run())
}

var objectives = []sector.Objective{sector.Median, sector.Radius}

// engines opens the built-in engine and HiGHS, in that order.
var engines = [...]func() (lp.Solver, error){func() (lp.Solver, error) { return simplex.New(), nil }, highs.New}

// workload is a run of the thesis preset on a generated instance, up to a number of solves; 0 is no limit.
type workload struct {
	objective sector.Objective
	vertices  int
	solves    int
	// large runs only the root, with the default preset and no heuristics, as the thesis's preset would take too long.
	large bool
}

// record makes a tape with each engine in turn. A tape suits the engine that
// made it, whose bases it restores and whose idle columns it deletes.
func (w workload) record(tb testing.TB) []tape {
	tb.Helper()
	in, err := generate.Thesis(tb.Context(), w.vertices, generate.Options{Seed: 1, Resources: 2})
	if err != nil {
		tb.Fatal(err)
	}
	var tapes []tape
	for _, open := range engines {
		ctx, stop := context.WithCancel(tb.Context())
		r := &recorder{limit: w.solves, full: stop}
		settings := presets.Thesis(w.objective)
		if w.large {
			settings = presets.Default()
			settings.RootOnly = true
			settings.Heuristics = nil
		}
		settings.LP.Build = func([]framework.Parameter) (_ lp.Solver, err error) {
			r.engine, err = open()
			return r, err
		}
		_, err := sector.Solve(ctx, in, w.objective, settings)
		stop()
		if err != nil {
			tb.Fatal(err)
		}
		tapes = append(tapes, r.tape)
	}
	return tapes
}

type work struct {
	time           time.Duration
	solves, pivots int
}

func (w *work) replay(ctx context.Context, t tape, open func() (lp.Solver, error)) error {
	engine, err := open()
	if err != nil {
		return err
	}
	started := time.Now()
	pivots, err := t.play(ctx, engine)
	w.time, w.solves, w.pivots = w.time+time.Since(started), w.solves+len(t), w.pivots+pivots
	return errors.Join(err, engine.Close())
}

// replay adds each engine's work on all the tapes to its total.
func replay(tb testing.TB, tapes []tape, totals *[len(engines)]work) {
	tb.Helper()
	for _, t := range tapes {
		for e, open := range engines {
			if err := totals[e].replay(tb.Context(), t, open); err != nil {
				tb.Fatal(err)
			}
		}
	}
}

func (w workload) benchmark(b *testing.B) {
	tapes := w.record(b)
	var totals [len(engines)]work
	for b.Loop() {
		replay(b, tapes, &totals)
	}
	for e, name := range []string{"builtin", "highs"} {
		solves := float64(totals[e].solves)
		b.ReportMetric(float64(totals[e].time.Microseconds())/solves, name+"-µs/solve")
		b.ReportMetric(float64(totals[e].pivots)/solves, name+"-pivots/solve")
	}
	b.ReportMetric(totals[0].time.Seconds()/totals[1].time.Seconds(), "ratio")
	b.ReportMetric(float64(totals[0].solves/b.N), "solves")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkSearch replays the start of a search. Its ratio is the built-in engine's time over that of HiGHS.
func BenchmarkSearch(b *testing.B) {
	for _, objective := range objectives {
		for _, vertices := range []int{33, 51, 76, 101} {
			b.Run(fmt.Sprintf("%v/%d", objective, vertices), workload{objective: objective, vertices: vertices, solves: 400}.benchmark)
		}
	}
}

// BenchmarkLargeRoot shows how the ratio changes with the size of the master, from the dense inverse to the sparse factors.
func BenchmarkLargeRoot(b *testing.B) {
	for _, vertices := range []int{262, 800, 2000} {
		b.Run(fmt.Sprint(vertices), workload{objective: sector.Median, vertices: vertices, solves: 20, large: true}.benchmark)
	}
}

func TestEnginesAgreeOnEachOthersMasters(t *testing.T) {
	for _, objective := range objectives {
		var totals [len(engines)]work
		replay(t, workload{objective: objective, vertices: 22, solves: 60}.record(t), &totals)
		for e, total := range totals {
			if total.solves < 20 || total.pivots == 0 {
				t.Errorf("%v: engine %d replayed only %d solves with %d pivots", objective, e, total.solves, total.pivots)
			}
		}
	}
}

func TestReplayNoticesAnotherOptimum(t *testing.T) {
	recorded := workload{objective: sector.Median, vertices: 12, solves: 1}.record(t)[0]
	recorded[0].objective = 2*recorded[0].objective + 1
	if _, err := recorded.play(t.Context(), simplex.New()); err == nil {
		t.Error("the replay accepted an optimum that the tape does not hold")
	}
}
