package highs

import (
	"fmt"
	"os"
	"testing"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/internal/lptest"
	"github.com/branchprice/bp/internal/testenv"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	if _, err := Version(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	m.Run()
}

func mustNew() lp.Solver {
	s, err := New()
	if err != nil {
		panic(err)
	}
	return s
}

func TestContract(t *testing.T) { lptest.Run(t, mustNew) }
