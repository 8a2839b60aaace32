package stabilizers

import (
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/stabilizers/internal/reduced"
)

// DCAReduced is dynamic constraint aggregation as in section 1.2.3 and the conclusions: the LP engine holds one row
// for each group of covering or partitioning rows, and only the compatible columns. Groups split when an
// incompatible column would improve the master, and merge when the master's solution is degenerate.
func DCAReduced() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("dca-reduced", "solve a master with one row for each group, and the compatible columns",
		dcaReducedSettings{Merge: 0.1, Split: 3, Sweeps: 3},
		func(s dcaReducedSettings) (framework.Stabilizer, error) {
			switch {
			case s.Merge < 0 || s.Merge > 1:
				return nil, fmt.Errorf("merge is %g; it must be from 0 to 1", s.Merge)
			case s.Split < 1:
				return nil, fmt.Errorf("split is %d; it must be at least 1", s.Split)
			case s.Sweeps < 0 || s.Sweeps > maxSweeps:
				return nil, fmt.Errorf("sweeps is %d; it must be from 0 to %d", s.Sweeps, maxSweeps)
			}
			return &dcaReduced{settings: reduced.Settings(s)}, nil
		}).In(framework.Experimental)
}

type dcaReducedSettings struct {
	Merge  float64 `param:"merge" help:"merge groups when that removes more than this share of the rows"`
	Split  int     `param:"split" help:"the most incompatible columns that split groups at a time"`
	Sweeps int     `param:"sweeps" help:"passes over the incompatible columns, moving duals within groups, before a split"`
}

const maxSweeps = 1000

type dcaReduced struct {
	settings reduced.Settings
	engines  []*reduced.Engine
}

func (*dcaReduced) Reset() {}

func (d *dcaReduced) Reduce(engine lp.Solver) lp.Solver {
	e := reduced.New(engine, d.settings)
	d.engines = append(d.engines, e)
	return e
}

func (d *dcaReduced) Tally(stats *framework.Stats) {
	for _, e := range d.engines {
		stats.Add(framework.Stats{Aggregation: e.Work})
	}
}
