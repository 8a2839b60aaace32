package oracles

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/labeling"
	"github.com/branchprice/bp/oracles/internal/race"
	"github.com/branchprice/bp/sector"
)

// Race runs [BBSteepBR] and [DPAll] on two goroutines, and gives the first answer with a proof.
// Which of two equally good columns it returns depends on timing.
func Race() framework.Component[sector.Oracle] {
	return withMemoryLimit("race", "bb-steep-br against dp-all; the first proof wins", func(bytes int64) sector.Oracle {
		return race.New(newBBSteepBR(), labeling.New(allOptions(), bytes))
	}).In(framework.Experimental)
}
