package stabilizers

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers/internal/aggregation"
)

// DCAExact solves the problem of [DCA] to its optimum by cutting planes,
// and lets all the columns of least reduced cost enter (sections 2.4.3 and 2.6.5).
func DCAExact() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("dca-exact", "dca by cutting planes; all columns of least reduced cost enter",
		cuttingPlaneSettings{},
		func(s cuttingPlaneSettings) (framework.Stabilizer, error) {
			if err := s.validate(); err != nil {
				return nil, err
			}
			return &disaggregator{search: func(ctx context.Context, round *framework.Round, duals []float64) (aggregation.Outcome, error) {
				return aggregation.Disaggregate(ctx, round, duals, s.MaxSteps)
			}}, nil
		}).In(framework.Variant)
}

type cuttingPlaneSettings struct {
	MaxSteps int `param:"max-steps" help:"the most pricings in one search; 0 is no limit"`
}

func (s cuttingPlaneSettings) validate() error {
	if s.MaxSteps < 0 {
		return fmt.Errorf("max-steps is %d; it must not be negative", s.MaxSteps)
	}
	return nil
}
