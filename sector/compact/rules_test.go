package compact_test

import (
	"math"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

func TestRulesAgainstBruteForce(t *testing.T) {
	t.Parallel()
	count := map[framework.Status]int{}
	for seed := range seeds(24) {
		for _, c := range trials(t, sectortest.RandomRuled(seed)) {
			count[c.prove(compact.Settings{Seed: uint64(seed)}).Status]++
			if seed%4 == 0 && !math.IsInf(c.optimum, 1) {
				c.prove(compact.Settings{Cutoff: &c.optimum})
				c.prove(compact.Settings{Cutoff: new(math.Nextafter(c.optimum, -1))})
			}
		}
	}
	if count[framework.Optimal] == 0 || count[framework.Infeasible] == 0 {
		t.Errorf("the instances are too alike: %v", count)
	}
}

// Whether a sector reaches a minimum may hang on the last of many digits.
func TestMinimumsOfManyDigits(t *testing.T) {
	t.Parallel()
	for seed := range seeds(4) {
		in := sectortest.RandomGraph(seed, 6)
		in.MaxSectors, in.MinSectors, in.Partition = 2, 2, seed%2 == 0
		zeros := strings.Repeat("0", (13*seed+3)%17)
		for v := range in.Vertices {
			in.Vertices[v].Demand = []sector.Decimal{decimal(t, "1.%s%d", zeros, (v*v+seed/16)%7)}
		}
		in.Resources = []sector.Resource{{Capacity: decimal(t, "5"), Minimum: decimal(t, "3.%s%d", zeros, 3+seed%7)}}
		trials(t, in)[0].prove(compact.Settings{})
	}
}

func TestFilesHaveTheOptimumUnderRules(t *testing.T) {
	t.Parallel()
	for seed := range seeds(7) {
		in := sectortest.WithRules(sectortest.RandomGraph(seed, 6), sectortest.RandomRules(seed), seed)
		for _, c := range trials(t, in) {
			c.checkFiles()
		}
	}
}
