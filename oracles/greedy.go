package oracles

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/greedy"
	"github.com/branchprice/bp/sector"
)

// Greedy fills a sector by decreasing ratio of profit to demand, within each of a few radii.
// It never proves anything, so it is a first stage before an exact oracle.
func Greedy() framework.Component[sector.Oracle] {
	return framework.Define("greedy", "a heuristic stage: fills by ratio of profit to demand, and proves nothing",
		func() sector.Oracle { return &greedy.Oracle{} })
}
