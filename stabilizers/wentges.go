package stabilizers

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
)

// Wentges prices at a mix of the master's duals and those of the best bound so far (Wentges, 1997; section 2.5.2).
// The weight of the best bound's duals adjusts itself, and falls after a mispricing, as in Pessoa, Sadykov, Uchoa and Vanderbeck (2018).
func Wentges() framework.Component[framework.Stabilizer] {
	return smoothing("wentges", "price at a mix of the master's duals and those of the best bound", func(w *wentges) framework.Stabilizer { return w }).In(framework.Recommended)
}

// smoothing defines a component with the parameters of Wentges.
func smoothing(name, summary string, wrap func(*wentges) framework.Stabilizer) framework.Component[framework.Stabilizer] {
	return framework.DefineWith(name, summary, wentgesSettings{Alpha: 0.5, Auto: true}, func(s wentgesSettings) (framework.Stabilizer, error) {
		if s.Alpha < 0 || s.Alpha >= 1 {
			return nil, fmt.Errorf("alpha is %g; it must be at least 0 and below 1", s.Alpha)
		}
		return wrap(&wentges{wentgesSettings: s}), nil
	})
}

type wentgesSettings struct {
	Alpha float64 `param:"alpha" help:"the weight of the best bound's duals; with auto, its first value"`
	Auto  bool    `param:"auto" help:"adjust the weight after each round, by the subgradient"`
}

type wentges struct {
	wentgesSettings
	alpha float64
	// center is the stability centre, out holds the duals that the stabilizer was given, and mixed is the point between them.
	center, out, mixed []float64
}

const (
	// maxAlpha leaves the master's duals some weight, so that the stability centre keeps moving.
	maxAlpha = 0.95
	// minAlpha is the weight below which the master's own duals are priced.
	minAlpha = 1e-3
	// alphaStep is the step by which Pessoa and others adjust the weight.
	alphaStep = 0.1
)

func (w *wentges) Reset() { w.alpha = w.Alpha }

func (w *wentges) Duals(_ context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	w.center = append(w.center[:0], round.Center...)
	w.out = append(w.out[:0], duals...)
	alpha := 1 - float64(round.Mispricings+1)*(1-w.alpha)
	if len(w.center) == 0 || alpha < minAlpha {
		return duals, nil
	}
	w.mixed = w.mixed[:0]
	for i, dual := range duals {
		w.mixed = append(w.mixed, alpha*w.center[i]+(1-alpha)*dual)
	}
	return w.mixed, nil
}

func (w *wentges) Priced(round *framework.Round, pricing *framework.Pricing) {
	if w.Auto && len(w.center) > 0 && round.Mispricings == 0 {
		w.adjust(pricing.Subgradient)
	}
}

// adjust smooths less if the bound still rises toward the master's duals, and more if the bound falls.
func (w *wentges) adjust(subgradient []float64) {
	slope := 0.0
	for i, g := range subgradient {
		slope += g * (w.out[i] - w.center[i])
	}
	if slope > 0 {
		w.alpha = max(0, w.alpha-alphaStep)
	} else {
		w.alpha = min(maxAlpha, w.alpha+alphaStep*(1-w.alpha))
	}
}
