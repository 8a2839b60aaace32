package reduced

import (
	"cmp"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

const (
	// tolerance is the engines' tolerance on values and on reduced costs.
	tolerance = 1e-9
	// overshoot carries a step past the duals at which its column has a reduced cost of 0. Steps that
	// stop there only approach the duals that suit all columns, and longer ones reach them.
	overshoot = 1.8
)

// disaggregate shares each group's dual among its rows, and returns the incompatible columns that still have a
// negative reduced cost, least first. As in section 1.2.3, the problem (DDP) is left to a fast heuristic. Here
// it is the relaxation method: from the last duals, step away from each such column in turn, and project.
func (e *Engine) disaggregate(sums []float64) []int {
	if len(e.groups.Members) == len(e.rows) {
		e.groups.Project(e.duals, sums)
		return nil
	}
	defer func(started time.Time) { e.Work.Time += time.Since(started) }(time.Now())
	e.Work.Calls++
	e.groups.Project(e.duals, sums)
	gradient := make([]float64, len(e.duals))
	stepped := true
	for sweep := 0; stepped && sweep < e.settings.Sweeps; sweep++ {
		e.Work.Steps++
		stepped = false
		for _, j := range e.incompatible {
			if !e.improves(j) {
				continue
			}
			e.groups.Gradient(gradient, e.columns[j].Entries, sums)
			if length := floats.Dot(gradient, gradient); length > tolerance {
				floats.AddScaled(e.duals, overshoot*e.reducedCost(j)/length, gradient)
				e.groups.Project(e.duals, sums)
				stepped = true
			}
		}
	}
	improving := slices.DeleteFunc(slices.Clone(e.incompatible), func(j int) bool { return !e.improves(j) })
	slices.SortStableFunc(improving, func(a, b int) int { return cmp.Compare(e.reducedCost(a), e.reducedCost(b)) })
	return improving
}

func (e *Engine) reducedCost(j int) float64 {
	return e.columns[j].Cost - e.columns[j].Entries.Dot(e.duals)
}

// improves reports whether a column at 0 would lower the cost by rising.
func (e *Engine) improves(j int) bool { return e.columns[j].Upper > 0 && e.reducedCost(j) < -tolerance }
