package frameworktest

import (
	"context"
	"errors"
	"slices"

	"github.com/branchprice/bp/framework"
)

// guard puts a watcher before and after the stabilizers. Wrapping them would hide their optional interfaces.
func guard(stabilizers []framework.Component[framework.Stabilizer]) []framework.Component[framework.Stabilizer] {
	if len(stabilizers) == 0 {
		return nil
	}
	watch := []framework.Component[framework.Stabilizer]{
		framework.Define("frameworktest", "see that a round stays as it is", func() framework.Stabilizer { return &watcher{} }),
	}
	return slices.Concat(watch, stabilizers, watch)
}

// watcher is a stabilizer that changes nothing, and fails if a round changes between two of its calls.
type watcher struct {
	round *framework.Round
	duals []float64
	rows  []framework.Range
}

func (*watcher) Reset()                                      {}
func (*watcher) Priced(*framework.Round, *framework.Pricing) {}

func (w *watcher) Duals(_ context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	return duals, w.watch(round)
}

func (w *watcher) Select(_ context.Context, round *framework.Round, _ []framework.Offer) ([]int, error) {
	return nil, w.watch(round)
}

func (w *watcher) watch(round *framework.Round) error {
	if round != w.round {
		w.round = round
		w.duals = slices.Clone(round.Duals)
		w.rows = slices.Clone(round.Rows)
	}
	if !slices.Equal(w.duals, round.Duals) || !slices.Equal(w.rows, round.Rows) {
		return errors.New("another stabilizer changed Round.Duals or Round.Rows in place")
	}
	return nil
}
