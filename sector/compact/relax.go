package compact

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/mipscale"
)

// relax solves the linear relaxation of the whole model, whatever the cutoff.
func (r *run) relax(ctx context.Context) error {
	least, ceiling := r.chargeRange()
	for {
		m, err := r.buildScaled(ctx, ceiling)
		if err != nil {
			return err
		}
		m.Integer = nil
		result, err := highs.SolveMIP(ctx, m.MIP, highs.MIPOptions{})
		switch {
		case err != nil:
			return err
		case result.Status == highs.MIPStopped:
			return ctx.Err()
		case result.Status == highs.MIPInfeasible:
			r.proveNoCover()
			return nil
		case result.Status != highs.MIPOptimal:
			return fmt.Errorf("HiGHS found the relaxation of the compact model %v", result.Status)
		}
		r.raise(m.sure(result.Objective))
		if m.paysBeyond(ceiling, result.Values) {
			return nil // the lower ceiling changed the optimum, so the last one stands
		}
		r.rootBound = max(0, result.Objective) / m.factor
		r.reportProgress()
		if m.isWhole(result.Values) {
			if _, err := r.offer(m.model, result.Values); err != nil {
				return err
			}
		}
		if result.Objective >= 100 || least*m.factor >= 1 {
			return nil
		}
		ceiling = 128 * max(result.Objective, mipscale.Margin) / m.factor
	}
}
