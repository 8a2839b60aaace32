package compact

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/mipscale"
	"github.com/branchprice/bp/internal/sectorkit/sectormip"
)

// search runs HiGHS's branch-and-cut. Once is enough, unless its best solution
// fails the exact checks, or is so cheap that the margin on the bound hides the proof.
func (r *run) search(ctx context.Context) (framework.Stop, error) {
	_, greatest := r.chargeRange()
	ceiling := min(greatest, 2*r.dearest())
	for {
		status, refused, err := r.branchAndCut(ctx, ceiling)
		lower := 2 * r.dearest()
		switch {
		case err != nil:
			return "", err
		case r.settled():
			return framework.Finished, nil
		case r.progress().Gap <= r.Gap:
			return framework.GapLimit, nil
		case status == highs.MIPStopped:
			return "", ctx.Err()
		case status == highs.MIPNodeLimit || r.NodeLimit > 0 && r.nodes >= r.NodeLimit:
			return framework.NodeLimit, nil
		case !refused && lower >= ceiling:
			return framework.NoProof, nil
		}
		ceiling = min(ceiling, lower)
	}
}

// dearest returns the greatest cost that is still of interest, in the unit of costs, erring upwards.
func (r *run) dearest() float64 {
	cost := r.cutoff
	if r.cover != nil {
		cost = r.cover.Cost
	}
	units := cost / r.length(1) * (1 + 1e-12)
	if r.integral {
		return math.Floor(units)
	}
	return units
}

// branchAndCut is one run of HiGHS. It reports how that ended, and whether its best solution was refused.
func (r *run) branchAndCut(ctx context.Context, ceiling float64) (status highs.MIPStatus, refused bool, err error) {
	if ceiling == 0 {
		ceiling, _ = r.chargeRange() // only covers of no cost matter, but the scale must be finite
		ceiling = min(ceiling, 1)
	}
	m, err := r.buildScaled(ctx, ceiling)
	if err != nil {
		return 0, false, err
	}
	m.forbidBeyond(r.dearest())
	r.addCuts(m.model)

	// What the model leaves out costs more than the cutoff or than the best cover.
	limit, nodesBefore := r.dearest(), r.nodes
	var fault error
	hear := func(news highs.MIPResult) {
		r.nodes = nodesBefore + news.Nodes
		r.raise(min(m.sure(news.Bound), limit))
		if news.Values != nil {
			accepted, err := r.offer(m.model, news.Values)
			refused, fault = !accepted, cmp.Or(fault, err)
		}
		r.reportProgress()
	}
	options := highs.MIPOptions{
		RelativeGap: max(0, r.Gap-framework.OptimalityGap/2),
		Seed:        int(r.Seed & math.MaxInt32),
		Threads:     r.Threads,
		Tuning:      map[string]any{"mip_feasibility_tolerance": sectormip.Tolerance},
		Watch:       hear,
	}
	if r.integral { // the bound is rounded up
		options.AbsoluteGap = max(0, 0.99*m.factor-2*mipscale.Margin)
	}
	if r.NodeLimit > 0 {
		options.NodeLimit = r.NodeLimit - r.nodes
	}
	if cutoff := limit*m.factor*(1+1e-11) + 2*mipscale.Margin; cutoff < 1e15 {
		options.Cutoff = &cutoff
	}
	result, err := highs.SolveMIP(ctx, m.MIP, options)
	if err != nil {
		return 0, false, err
	}
	refused = false
	if result.Status != highs.MIPInfeasible && result.Status != highs.MIPCutOff {
		hear(result)
		return result.Status, refused, fault
	}
	r.nodes = nodesBefore + result.Nodes
	if r.cover != nil {
		return 0, false, errors.New("HiGHS found no solution of the compact model, although a verified cover is one")
	}
	r.proveNoCover()
	return result.Status, false, fault
}
