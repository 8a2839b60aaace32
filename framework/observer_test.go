package framework_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
)

// scaleOf returns the factor that makes a model a minimisation, and the size of a rounding error in its results.
func scaleOf(m *model) (sign, tolerance float64) {
	for _, c := range slices.Concat(m.Columns...) {
		tolerance = max(tolerance, math.Abs(c.Cost))
	}
	for _, s := range m.Fixed.Statics {
		tolerance = max(tolerance, math.Abs(s.Cost))
	}
	sign = 1
	if m.Fixed.Maximize {
		sign = -1
	}
	return sign, 1e-6 * cmp.Or(tolerance, 1) * cmp.Or(m.Fixed.Unit, 1)
}

func TestProgressIsValidThroughout(t *testing.T) {
	eachModel(t, 200, func(m *model) {
		sign, tolerance := scaleOf(m)
		optimum, last := m.Optimum(), framework.Progress{Value: math.NaN(), Bound: math.NaN()}
		see := func(p framework.Progress) {
			for _, ascending := range [][2]float64{{last.Bound, p.Bound}, {p.Bound, optimum}, {optimum, p.Value}, {p.Value, last.Value}} {
				if sign*(ascending[0]-ascending[1]) > tolerance {
					t.Errorf("bound and value went from %g and %g to %g and %g; the optimum is %g", last.Bound, last.Value, p.Bound, p.Value, optimum)
				}
			}
			last = p
		}
		rounds, mispricings := 0, 0
		r := solve(t, m, tuned(settings{Observers: []framework.Observer{{}, {
			AfterRound: func(round framework.RoundReport, p framework.Progress) {
				rounds, mispricings = rounds+1, mispricings+round.Mispricings
				see(p)
			},
			AfterNode:     func(_ framework.NodeReport, p framework.Progress) { see(p) },
			AfterSolution: func(_ string, p framework.Progress) { see(p) },
		}}}))
		if rounds != r.Stats.Iterations || mispricings != r.Stats.Mispricings || r.Open != 0 {
			t.Errorf("saw %d rounds and %d mispricings; %d nodes are open, and the statistics are %+v", rounds, mispricings, r.Open, r.Stats)
		}
	})
}

func TestNodeReportsFormATree(t *testing.T) {
	eachModel(t, 200, func(m *model) {
		nodes, children := map[int]framework.NodeReport{}, map[int][]framework.Decision{}
		solve(t, m, settings{Observers: []framework.Observer{{AfterNode: func(n framework.NodeReport, _ framework.Progress) {
			_, again := nodes[n.ID]
			if parent := nodes[n.Parent]; again || n.ID > 0 && (parent.Fate != framework.Branched || n.Depth != parent.Depth+1) {
				t.Errorf("%+v is reported again, or is no child of %+v", n, parent)
			}
			nodes[n.ID], children[n.Parent] = n, append(children[n.Parent], n.Decision)
		}}}})
		for id, n := range nodes {
			d := children[id]
			slices.SortFunc(d, func(a, b framework.Decision) int { return a.Bound - b.Bound })
			if n.Fate == framework.Branched && (len(d) != 2 || d[0].Sense != framework.AtMost ||
				d[1] != framework.Decision{Quantity: d[0].Quantity, Sense: framework.AtLeast, Bound: d[0].Bound + 1}) {
				t.Errorf("the children of %+v are %v", n, d)
			}
		}
		if len(children[-1]) != 1 {
			t.Errorf("there are %d roots", len(children[-1]))
		}
	})
}

func TestMasterReportsHoldAnOptimum(t *testing.T) {
	eachModel(t, 120, func(m *model) {
		var reports []*framework.MasterReport // read after the search, as they must be copies
		solve(t, m, settings{Observers: []framework.Observer{{AfterMaster: func(r *framework.MasterReport) { reports = append(reports, r) }}}})
		for _, r := range reports {
			sign, tolerance := scaleOf(m)
			if r.Feasibility {
				sign, tolerance = 1, 1e-6
			}
			value, activity, duals := 0.0, make([]float64, len(r.Rows)), make([]float64, len(r.Rows))
			for i, row := range r.Rows {
				duals[i] = row.Dual
			}
			for _, v := range r.Variables {
				value += v.Cost * v.Value
				v.Entries.AddTo(activity, v.Value)
				tolerance := tolerance + 1e-6*math.Abs(r.Value)
				if math.Abs(v.Cost-v.Entries.Dot(duals)-v.ReducedCost) > tolerance || sign*v.ReducedCost < -tolerance && v.Value < v.Upper-1e-6 {
					t.Errorf("%+v at the duals %v", v, duals)
				}
			}
			for i, row := range r.Rows {
				if activity[i] < row.Lower-1e-6 || activity[i] > row.Upper+1e-6 {
					t.Errorf("%+v is at %g", row, activity[i])
				}
			}
			if math.Abs(value-r.Value) > tolerance || r.Maximize != (sign < 0) {
				t.Errorf("the variables cost %g in %+v", value, r)
			}
		}
	})
}
