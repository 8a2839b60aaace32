package oracles_test

import (
	"flag"
	"os"
	"testing"

	"github.com/branchprice/bp/internal/testenv"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/oracles/oracletest"
)

var mipTrials = flag.Int("mip-trials", 0, "check the mip oracle on this many random instances")

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	os.Exit(m.Run())
}

func TestMIPAgainstBruteForce(t *testing.T) {
	if err := oracletest.Check(oracles.MIP(), oracletest.Trials(max(*mipTrials, effort(60, 5)))); err != nil {
		t.Error(err)
	}
}
