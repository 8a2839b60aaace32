package stabilizers

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/branchprice/bp/framework"
)

// Directional is [Wentges] with directional smoothing (Pessoa, Sadykov, Uchoa and Vanderbeck, 2018). The step from the
// stability centre keeps its length, but turns toward the subgradient at the centre. The smaller the angle between
// that subgradient and the direction to the master's duals, the more weight the subgradient gets.
func Directional() framework.Component[framework.Stabilizer] {
	return smoothing("directional", "as wentges, with the step turned toward the subgradient at the best duals",
		func(w *wentges) framework.Stabilizer { return &directional{wentges: w} })
}

type directional struct {
	*wentges
	// last is the subgradient of the latest pricing. best is the subgradient at the stability centre, if the centre was priced here.
	last, best slope
	step       []float64
}

// slope is a subgradient, with the linking duals at which it was taken.
type slope struct{ at, rise []float64 }

func (d *directional) Reset() {
	d.wentges.Reset()
	d.last.at = d.last.at[:0]
	d.best.at = d.best.at[:0]
}

func (d *directional) Duals(ctx context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	mixed, err := d.wentges.Duals(ctx, round, duals)
	if err != nil || round.Center == nil || round.Mispricings > 0 {
		return mixed, err
	}
	center := round.Center[:round.Linking]
	if slices.Equal(d.last.at, center) {
		// The latest pricing has become the centre. The next pricing reuses the memory of the old one.
		d.last, d.best = d.best, d.last
		d.last.at = d.last.at[:0]
	}
	if !slices.Equal(d.best.at, center) {
		return mixed, nil
	}
	d.step = append(d.step[:0], mixed...)
	step := floats.SubTo(d.step[:len(center)], duals[:len(center)], center)
	rise := d.best.rise
	stepNorm, riseNorm := floats.Norm(step, 2), floats.Norm(rise, 2)
	cosine := floats.Dot(step, rise) / (stepNorm * riseNorm)
	if !(cosine > 0) {
		return mixed, nil
	}
	floats.Scale(1-cosine, step)
	floats.AddScaled(step, cosine*stepNorm/riseNorm, rise)
	floats.Scale(floats.Distance(mixed[:len(center)], center, 2)/floats.Norm(step, 2), step)
	for i, row := range round.Rows[:len(center)] {
		step[i] = signed(row, center[i]+step[i])
	}
	return d.step, nil
}

func (d *directional) Priced(round *framework.Round, pricing *framework.Pricing) {
	d.wentges.Priced(round, pricing)
	d.last.at = append(d.last.at[:0], pricing.Duals[:round.Linking]...)
	d.last.rise = append(d.last.rise[:0], pricing.Subgradient[:round.Linking]...)
}
