package result

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/framework"
)

// figureTolerance lets another program sum in floats.
const figureTolerance = 1e-9

// CheckClaims refuses the figures and the status that the result's own solution refutes, given that solution's true value.
// The noun is the problem's word for a solution.
func (r *File) CheckClaims(value float64, maximize bool, noun string) error {
	sign, has := 1.0, "the "+noun+" costs"
	hasOnly := has + " only"
	if maximize {
		sign, has = -1, "the "+noun+" is worth"
		hasOnly = has
	}
	slack := (framework.OptimalityGap + figureTolerance) * math.Abs(value)
	beyond := func(bound *float64) bool { return bound != nil && sign*(*bound-value) > slack }
	switch status := framework.Status(r.Status); {
	case r.Value != nil && math.Abs(*r.Value-value) > figureTolerance*math.Abs(value):
		return fmt.Errorf("value is %v, but %s %v", *r.Value, has, value)
	case beyond(r.Bound):
		return fmt.Errorf("bound is %v, but %s %v", *r.Bound, hasOnly, value)
	case beyond(r.RootBound):
		return fmt.Errorf("root_bound is %v, but %s %v", *r.RootBound, hasOnly, value)
	case status == framework.Infeasible || status == framework.Unknown:
		return fmt.Errorf("status is %s, but it holds %s", status, report.WithArticle(noun))
	case status == framework.Optimal && r.Bound != nil && sign*(value-*r.Bound) > slack:
		return fmt.Errorf("status is optimal, but bound is %v and %s %v", *r.Bound, has, value)
	}
	return nil
}
