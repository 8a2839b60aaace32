package results

import (
	"math"
	"slices"

	"github.com/branchprice/bp/driver/internal/campaign/plots"
)

// leastSeconds keeps a run that was too quick for the clock on a logarithmic axis.
const leastSeconds = 1e-3

// SolvedOverTime plots how many runs of each setting have a proof within a time.
func (r *Results) SolvedOverTime() plots.Steps {
	trials := r.Trials()
	return plots.Steps{
		XLabel: "seconds", YLabel: "runs proved", End: r.Plan.Limits.Seconds, Top: float64(len(trials)), Height: 1,
		Curves: r.curves(trials, func(Trial) float64 { return 1 }),
	}
}

// Profile is the performance profile of Dolan and Moré (2002): the share of the instances that a setting proves
// within a factor of the fastest setting's time.
func (r *Results) Profile() plots.Steps {
	trials := r.Trials()
	fastest := func(trial Trial) float64 {
		least := math.Inf(1)
		for _, row := range trial {
			if row.Proved() {
				least = min(least, max(r.Seconds(row), leastSeconds))
			}
		}
		return least
	}
	return plots.Steps{
		XLabel: "time as a multiple of the fastest setting's", YLabel: "% of the runs proved", Start: 1, Top: 100,
		Height: 100 / float64(max(len(trials), 1)), Curves: r.curves(trials, fastest),
	}
}

// curves gives each setting a step for each of its proofs, at its time in the trial's unit.
func (r *Results) curves(trials []Trial, unit func(Trial) float64) (curves []plots.Curve) {
	for k, setting := range r.Plan.Settings {
		curve := plots.Curve{Name: setting.Name}
		for _, trial := range trials {
			if trial[k].Proved() {
				curve.At = append(curve.At, max(r.Seconds(trial[k]), leastSeconds)/unit(trial))
			}
		}
		slices.Sort(curve.At)
		curves = append(curves, curve)
	}
	return curves
}
