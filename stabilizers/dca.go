package stabilizers

import (
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers/internal/aggregation"
)

// DCA is the thesis's dynamic constraint aggregation (sections 2.4.1, 2.4.3 and 2.6.5). After a degenerate
// iteration it groups the covering and partitioning rows that the solution's columns cover alike, and shares each
// group's dual anew by a projected volume algorithm, so as to raise the least reduced cost.
func DCA() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("dca", "after a degenerate iteration, share each group's dual by the volume algorithm",
		dcaSettings{Tau: 1, Patience: 50, MaxSteps: 500},
		func(s dcaSettings) (framework.Stabilizer, error) {
			switch {
			case s.Tau <= 0 || s.Tau > maxTau:
				return nil, fmt.Errorf("tau is %g; it must be above 0 and at most %d", s.Tau, maxTau)
			case s.Patience < 1:
				return nil, fmt.Errorf("patience is %d; it must be at least 1", s.Patience)
			case s.MaxSteps < 1:
				return nil, fmt.Errorf("max-steps is %d; it must be at least 1", s.MaxSteps)
			}
			return &disaggregator{search: aggregation.Volume(s).Disaggregate}, nil
		}).In(framework.Variant)
}

type dcaSettings struct {
	Tau      float64 `param:"tau" help:"the first step factor; at 1, a step is a tenth as long as the least reduced cost"`
	Patience int     `param:"patience" help:"stop after this many steps in a row without a gain"`
	MaxSteps int     `param:"max-steps" help:"the most pricings in one disaggregation"`
}

const maxTau = 1000
