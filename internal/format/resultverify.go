package format

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// figureTolerance lets another program sum in floats.
const figureTolerance = 1e-9

// Verify checks that the result's sectors are a cover of the instance, and that its figures agree with that cover.
func (r *Result) Verify(in *sector.Instance) (*sector.Cover, error) {
	if len(r.Sectors) == 0 {
		return nil, errors.New("it holds no cover to check")
	}
	sectors, err := r.SectorsIn(in)
	if err != nil {
		return nil, err
	}
	cover, err := sector.Verify(in, r.Objective, sectors)
	if err != nil {
		return nil, err
	}
	for i, claimed := range r.Sectors {
		actual := cover.Sectors[i]
		if claimed.Cost != nil && !sameFigure(*claimed.Cost, actual.Cost) {
			return nil, fmt.Errorf("sectors[%d].cost is %v, but the sector costs %v", i, *claimed.Cost, actual.Cost)
		}
		if claimed.Load != nil && !slices.EqualFunc(claimed.Load, actual.Load, sameFigure) {
			return nil, fmt.Errorf("sectors[%d].load is %v, but the sector's load is %v", i, claimed.Load, actual.Load)
		}
	}
	if err := r.checkClaims(cover.Cost); err != nil {
		return nil, err
	}
	return cover, nil
}

// checkClaims refuses what a cover of that cost refutes.
func (r *Result) checkClaims(cost float64) error {
	slack := (framework.OptimalityGap + figureTolerance) * cost
	switch status := framework.Status(r.Status); {
	case r.Value != nil && !sameFigure(*r.Value, cost):
		return fmt.Errorf("value is %v, but the cover costs %v", *r.Value, cost)
	case r.Bound != nil && *r.Bound > cost+slack:
		return fmt.Errorf("bound is %v, but the cover costs only %v", *r.Bound, cost)
	case r.RootBound != nil && *r.RootBound > cost+slack:
		return fmt.Errorf("root_bound is %v, but the cover costs only %v", *r.RootBound, cost)
	case status == framework.Infeasible || status == framework.Unknown:
		return fmt.Errorf("status is %s, but it holds a cover", status)
	case status == framework.Optimal && r.Bound != nil && *r.Bound < cost-slack:
		return fmt.Errorf("status is optimal, but bound is %v and the cover costs %v", *r.Bound, cost)
	}
	return nil
}

func sameFigure(claimed, actual float64) bool {
	return math.Abs(claimed-actual) <= figureTolerance*math.Abs(actual)
}
