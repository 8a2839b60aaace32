package sector_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

var instances = flag.Int("instances", 6, "how many instances TestTechniquesOnAndOffAgree solves")

// medium returns an instance of 15 to 35 vertices, of one of three kinds. The first seeds are the smallest.
func medium(t *testing.T, seed int) *sector.Instance {
	t.Helper()
	var (
		in  *sector.Instance
		err error
	)
	n := 15 + (seed+seed/21)%21
	options := generate.Options{Seed: uint64(seed), Resources: 1 + seed/9%3, Sectors: 2 + n/8, Slack: new(0.08 + 0.04*float64(seed%4))}
	switch seed / 3 % 3 {
	case 0:
		in = sectortest.RandomGraph(seed, n)
	case 1:
		in, err = generate.Thesis(t.Context(), n, options)
	default:
		in, err = generate.Roads(n, 0.2, options)
	}
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// claim is the range in which a result puts the optimum. +Inf stands for no cover.
func claim(r *sector.Result) (low, high float64) {
	switch {
	case r.Status == framework.Infeasible:
		return math.Inf(1), math.Inf(1)
	case r.Cover == nil:
		return r.Bound, math.Inf(1)
	}
	return r.Bound, r.Value
}

// The thesis's settings share with the others neither an oracle nor a technique.
// For a few hundred instances: go test ./sector -run OnAndOff -instances 210 -timeout 0 -v
func TestTechniquesOnAndOffAgree(t *testing.T) {
	count, compared := *instances, 0
	if testing.Short() {
		count = 1
	}
	seen := &tally{maxEffort: 5e8} // some instances take far more; their bounds must still agree
	for seed := range count {
		in, objective := medium(t, seed), sector.Objectives()[seed%3]
		threaded, unaided, estimated := presets.Default(), everything(-1, 1), everything(0, 3)
		threaded.Threads, unaided.Heuristics = 2, nil
		names := list("thesis", "default", "default on threads", "everything but heuristics", "everything on threads")
		var results []*sector.Result
		for i, settings := range list(presets.Thesis(objective), presets.Default(), threaded, unaided, estimated) {
			results = append(results, seen.solve(t, fmt.Sprintf("seed %d, %s", seed, names[i]), in, objective, settings))
		}
		proofs := 0
		for i, a := range results {
			if a.Stop == framework.Finished && (a.Status == framework.Optimal || a.Status == framework.Infeasible) {
				proofs++
			} else if a.Stop != framework.Interrupted {
				t.Errorf("seed %d, %s, %s: %s for %s", seed, objective, names[i], a.Status, a.Stop)
			}
			for j, b := range results {
				low, _ := claim(a)
				if _, high := claim(b); low > high*(1+1e-9) {
					t.Errorf("seed %d, %s: %s proves a bound of %g, but %s has a cover of %g", seed, objective, names[i], low, names[j], high)
				}
				if math.Abs(a.RootBound-b.RootBound) > 1e-6*a.RootBound {
					t.Errorf("seed %d, %s: the root bound of %s is %g, and of %s %g", seed, objective, names[i], a.RootBound, names[j], b.RootBound)
				}
			}
		}
		t.Logf("seed %d, %s, %s: %s at %g; %d of %d settings gave a proof", seed, in.Name, objective, results[1].Status, results[1].Value, proofs, len(results))
		seen.add(string(results[1].Status), 1)
		if proofs == len(results) {
			compared++
		}
	}
	t.Logf("all settings proved %d of %d instances; %v", compared, count, seen.counts)
	if 4*compared < count {
		t.Errorf("only %d of %d instances were proved by all settings", compared, count)
	}
}

func TestOneThreadAndOneSeedGiveOneRun(t *testing.T) {
	for seed := range scaled(6) {
		in, objective := sectortest.RandomGraph(seed, 22), sector.Objectives()[seed%3]
		for _, settings := range list(presets.Default(), everything(0, 1)) {
			var runs [2]string
			for i := range runs {
				settings.Seed, settings.NodeLimit = uint64(seed), 20
				r := solve(t, in.Name, in, objective, settings)
				r.Stats.MasterTime, r.Stats.PricingTime, r.Stats.HeuristicTime = 0, 0, 0
				runs[i] = fmt.Sprintf("%v %v %+v", r.Cover, r.Bound, r.Stats)
			}
			if runs[0] != runs[1] {
				t.Errorf("%s, %s:\n%s\n%s", in.Name, objective, runs[0], runs[1])
			}
		}
	}
}
