package stabilizers

import (
	"context"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers/internal/aggregation"
)

// IPS solves the complementary problem of the improved primal simplex after a degenerate iteration (sections 1.2.4
// and 2.4.2). Unlike in [DCAExact], the duals of the cardinality and convexity rows move too, so the method either proves
// the master optimal or finds columns that together lower the master's value.
func IPS() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("ips", "after a degenerate iteration, solve the full complementary problem",
		cuttingPlaneSettings{},
		func(s cuttingPlaneSettings) (framework.Stabilizer, error) {
			if err := s.validate(); err != nil {
				return nil, err
			}
			return &disaggregator{ignoresChain: true, search: func(ctx context.Context, round *framework.Round, _ []float64) (aggregation.Outcome, error) {
				return aggregation.Complement(ctx, round, s.MaxSteps)
			}}, nil
		}).In(framework.Experimental)
}
