// A stabilizer for bp: dual smoothing with a fixed weight (Wentges, 1997).
package main

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"
)

func main() { plugins.Serve(plugins.Stabilizer(component())) }

func component() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("PLUGIN_NAME", "price between the master's duals and those of the best bound", smoothing{Alpha: 0.7},
		func(s smoothing) (framework.Stabilizer, error) {
			if s.Alpha < 0 || s.Alpha >= 1 {
				return nil, fmt.Errorf("alpha is %g; it must be at least 0 and below 1", s.Alpha)
			}
			return s, nil
		})
}

// smoothing holds the parameters, which --set and configuration files reach.
type smoothing struct {
	Alpha float64 `param:"alpha" help:"the weight of the best bound's duals"`
}

var _ framework.DualStabilizer = smoothing{}

// Reset is called when column generation starts on a new master.
func (smoothing) Reset() {}

// Duals returns the duals to price. Each must keep the sign of its row, as a mix of valid duals does.
func (s smoothing) Duals(_ context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	// After a pricing that finds no improving column this is called again, and should then move toward the master's duals.
	alpha := 1 - float64(round.Mispricings+1)*(1-s.Alpha)
	if len(round.Center) == 0 || alpha <= 0 {
		return duals, nil
	}
	mixed := make([]float64, len(duals))
	for i, dual := range duals {
		mixed[i] = alpha*round.Center[i] + (1-alpha)*dual
	}
	return mixed, nil
}

// Priced hears the outcome, with its bound and subgradient.
func (smoothing) Priced(*framework.Round, *framework.Pricing) {}
