package framework

import (
	"context"
	"errors"
	"testing"
)

func SetDetailBytes(t *testing.T, size int) {
	usual := detailBytes
	t.Cleanup(func() { detailBytes = usual })
	detailBytes = size
}

// PriceRoughly makes rough pricings seem to pay for every model, until the test ends.
func PriceRoughly(t *testing.T) {
	usualEffort, usualShare := leastRoughEffort, roughShare
	t.Cleanup(func() { leastRoughEffort, roughShare = usualEffort, usualShare })
	leastRoughEffort, roughShare = 0, 1e9
}

// ApproximateAtOnce makes the search branch on any master that uses its box, wherever the gap is wide, until the test ends.
func ApproximateAtOnce(t *testing.T) {
	rounds, share, shortfall := patientRounds, approximateShare, maxShortfall
	t.Cleanup(func() { patientRounds, approximateShare, maxShortfall = rounds, share, shortfall })
	patientRounds, approximateShare, maxShortfall = 0, 1e9, 1e9
}

// SolveShedding is Solve with memory that is short after every node.
func SolveShedding[P, C any](ctx context.Context, model Model[P, C], settings Settings[P, C]) (*Result[C], error) {
	var (
		s     *search
		owned instances
	)
	settings.Observers = []Observer{{AfterNode: func(NodeReport, Progress) { s.tree.shedLocked() }}}
	s, err := newSearch(model, &settings, &owned)
	if err != nil {
		return nil, err
	}
	result, err := solveWith(ctx, s, model, &settings)
	return result, errors.Join(err, owned.close())
}
