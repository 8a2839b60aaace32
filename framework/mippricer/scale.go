package mippricer

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/mipscale"
)

const (
	// tolerance is HiGHS's tolerance on rows and on integrality.
	tolerance = 1e-7
	// maxCutoff is the greatest magnitude of a cutoff that HiGHS is given. It is well below what HiGHS takes for infinite.
	maxCutoff = 1e15
)

// scaledMIP is a MIP as HiGHS sees it: the true profit is offset + objective / factor.
type scaledMIP struct {
	mip            highs.MIP
	offset, factor float64
	floor          float64
	// margin is how far HiGHS's bound may err. It is 0 if no variable has a cost.
	margin float64
}

// scaleAbove scales a MIP of which only the profits above floor matter. The
// margin of a proof follows the largest cost, so the costs that decide nothing are removed first.
func scaleAbove(mip highs.MIP, floor float64) scaledMIP {
	most := mip.Offset
	for _, column := range mip.Columns {
		if column.Cost != 0 {
			most += max(column.Cost*column.Lower, column.Cost*column.Upper)
		}
	}
	// No solution above the floor can bear this loss, with ample room for rounding.
	fatalLoss := 2*max(0, most-floor) + 1e-6*math.Abs(most)

	s := scaledMIP{mip: mip, offset: mip.Offset, floor: floor}
	s.mip.Offset = 0
	s.mip.Columns = slices.Clone(mip.Columns)
	largest := 0.0
	for j := range s.mip.Columns {
		column := &s.mip.Columns[j]
		if isInteger(mip, j) && column.Lower == 0 && column.Upper > 0 && -column.Cost > fatalLoss {
			column.Upper = 0
		}
		if column.Lower == column.Upper {
			s.offset += column.Cost * column.Lower
			column.Cost = 0
		}
		largest = max(largest, math.Abs(column.Cost))
	}
	s.factor = mipscale.For(cmp.Or(largest, math.Abs(s.offset)))
	if largest > 0 {
		s.margin = mipscale.Margin
	}
	for j := range s.mip.Columns {
		s.mip.Columns[j].Cost *= s.factor
	}
	return s
}

func isInteger(mip highs.MIP, column int) bool {
	return column < len(mip.Integer) && mip.Integer[column]
}

// optimum is the outcome of HiGHS's search. No solution has a profit above both the bound and the floor.
type optimum struct {
	values []float64
	bound  float64
	nodes  int
}

func (s scaledMIP) solve(ctx context.Context) (optimum, error) {
	if math.IsNaN(s.offset) {
		return optimum{}, errors.New("mippricer: the MIP's objective is not a number")
	}
	options := highs.MIPOptions{
		Tuning:         map[string]any{"mip_feasibility_tolerance": tolerance},
		OptionalTuning: map[string]any{"mip_heuristic_run_feasibility_jump": false}, // That heuristic takes longer than a small MIP does.
	}
	// With the cutoff below the floor by the margin, finding nothing proves the floor itself.
	if cutoff := (s.floor-s.offset)*s.factor - 2*mipscale.Margin; cutoff > -maxCutoff {
		options.Cutoff = new(min(cutoff, maxCutoff))
	}
	result, err := highs.SolveMIP(ctx, s.mip, options)
	switch {
	case err != nil:
		return optimum{}, err
	case ctx.Err() != nil:
		return optimum{}, ctx.Err()
	case result.Status == highs.MIPInfeasible || result.Status == highs.MIPCutOff:
		return optimum{bound: math.Inf(-1), nodes: result.Nodes}, nil
	case result.Status != highs.MIPOptimal:
		return optimum{}, errors.New("mippricer: the MIP has no optimum: its search ended as " + result.Status.String())
	}
	for j, x := range result.Values {
		if isInteger(s.mip, j) {
			result.Values[j] = math.Round(x) + 0 // Adding 0 turns −0 into 0.
		}
	}
	return optimum{values: result.Values, bound: s.offset + (result.Bound+s.margin)/s.factor, nodes: result.Nodes}, nil
}
