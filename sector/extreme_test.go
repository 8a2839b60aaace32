package sector_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

var (
	extremes     = flag.Int("extremes", 36, "how many instances each test of extreme numbers solves")
	firstExtreme = flag.Int("first-extreme", 0, "the seed of the first of them")
)

// stallEffort is about a hundred times what these instances usually take.
const stallEffort = 5e9

// eachExtreme gives a test tiny instances, half of them with lengths over twelve orders of magnitude, and their optimum.
// For the long run: go test ./sector -run Extreme -extremes 5000 -timeout 0
func eachExtreme(t *testing.T, test func(t *testing.T, seed int, in *sector.Instance, objective sector.Objective, cost float64, feasible bool)) {
	t.Helper()
	count := *extremes
	if testing.Short() {
		count = 6
	}
	for seed := *firstExtreme; seed < *firstExtreme+count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			in, objective := tiny(seed), sector.Objectives()[seed%3]
			if seed/12%2 == 0 {
				sectortest.Widen(in, seed)
			}
			cost, feasible := sectortest.Optimum(in, objective)
			test(t, seed, in, objective, cost, feasible)
		})
	}
}

// solveWithoutStall interrupts a search that takes far too much work, or far too many nodes.
func solveWithoutStall(t *testing.T, in *sector.Instance, objective sector.Objective, settings sector.Settings) *sector.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	watch := func(p framework.Progress) {
		if p.Stats.Effort > stallEffort {
			cancel()
		}
	}
	settings.NodeLimit = 2000
	settings.Observers = list(framework.Observer{AfterStep: watch, AfterRound: func(_ framework.RoundReport, p framework.Progress) { watch(p) }})
	result, err := sector.Solve(ctx, in, objective, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func extremeSettings(t *testing.T, seed int) sector.Settings {
	t.Helper()
	settings := presets.Default()
	switch seed % 7 {
	case 1, 2:
		settings.Heuristics = nil
	case 3:
		settings.Threads = 2
	case 4:
		var err error
		settings.LP, err = presets.Registry().Engines.Get("highs")
		if err != nil {
			t.Fatal(err)
		}
	}
	return settings
}

// The volume algorithm and the box run only on masters that are beyond the reach of brute force, unless they are padded.
func TestExtremePaddingChangesNoOptimum(t *testing.T) {
	eachExtreme(t, func(t *testing.T, seed int, in *sector.Instance, objective sector.Objective, cost float64, feasible bool) {
		padded := sectortest.Pad(in, seed, 160, cost, feasible)
		result := solveWithoutStall(t, padded, objective, extremeSettings(t, seed))
		requireOptimum(t, fmt.Sprintf("%s, %s %s", objective, result.Stop, result.Reason), result, cost, feasible)
	})
}

func TestExtremeCutoffsAreDecided(t *testing.T) {
	eachExtreme(t, func(t *testing.T, seed int, in *sector.Instance, objective sector.Objective, cost float64, feasible bool) {
		if seed%5 == 0 {
			in = sectortest.Pad(in, seed, 160, cost, feasible)
		}
		settings := extremeSettings(t, seed)
		settings.Cutoff = &cost
		result := solveWithoutStall(t, in, objective, settings)
		requireOptimum(t, fmt.Sprintf("%s at the optimum, %s %s", objective, result.Stop, result.Reason), result, cost, feasible)

		below := math.Min(cost*(1-math.Pow10(-7-seed%6)), cost-1e-300)
		settings.Cutoff = &below
		result = solveWithoutStall(t, in, objective, settings)
		requireOptimum(t, fmt.Sprintf("%s at %v, below %v, %s %s", objective, below, cost, result.Stop, result.Reason), result, 0, false)
	})
}
