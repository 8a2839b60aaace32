package pairwise

import (
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/depthfirst"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
)

// The tests of package oracles cover the small trees, whose pairs of ends are enumerated.
func TestTheSearchOfLargeTreesAgreesWithBruteForce(t *testing.T) {
	usual := maxEnumeratedNodes
	t.Cleanup(func() { maxEnumeratedNodes = usual })
	maxEnumeratedNodes = 0
	trials := 400
	if testing.Short() {
		trials = 20
	}
	oracle := framework.Define("pairwise", "", func() sector.Oracle { return New(depthfirst.New()) })
	if err := oracletest.Check(oracle, oracletest.Trials(trials), oracletest.Tolerance(1e-11)); err != nil {
		t.Error(err)
	}
}
