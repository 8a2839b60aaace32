package sector_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

func TestEveryOracleAndStabilizerReachOneRootBound(t *testing.T) {
	registry, fractional := presets.Registry(), 0
	stabilizers := append(registry.Stabilizers.All(), eagerVolume(2), eagerBox())
	for seed := range scaled(3) {
		in := sectortest.RandomGraph(seed, 8+2*(seed%3))
		for _, objective := range []sector.Objective{sector.Median, sector.Radius} {
			settings := presets.Thesis(objective)
			settings.RootOnly = true
			want := solve(t, "thesis", in, objective, settings)
			if want.Status == framework.Unknown || want.Status == framework.Feasible {
				fractional++
			}
			for _, oracle := range registry.Oracles.All() {
				for k, stabilizer := range stabilizers {
					// greedy is not exact, and mip so slow that it meets one stabilizer a seed, on the smallest instances.
					if oracle.Name == "greedy" || oracle.Name == "mip" && (seed%3 != 0 || k != (2+seed/3)%len(stabilizers)) {
						continue
					}
					settings.Oracles, settings.Stabilizers = list(oracle), list(stabilizer)
					name := fmt.Sprintf("seed %d, %s, %s", seed, oracle.Name, stabilizer.Name)
					got := solve(t, name, in, objective, settings).RootBound
					if !near(got, want.RootBound) && (!math.IsNaN(got) || want.Status != framework.Infeasible) {
						t.Errorf("%s, %s: root bound %v, want %v", name, objective, got, want.RootBound)
					}
				}
			}
		}
	}
	if fractional == 0 && !testing.Short() {
		t.Error("no root was fractional")
	}
}
