package stabilizers

import (
	"context"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers/internal/aggregation"
)

// disaggregator is what [DCA], [DCAExact] and [IPS] share (section 2.6.5). After a degenerate iteration it searches
// for better duals. If those duals misprice, it passes on the duals that it is given.
type disaggregator struct {
	search func(ctx context.Context, round *framework.Round, duals []float64) (aggregation.Outcome, error)
	// ignoresChain says that the search starts from the master's duals, whatever duals the stabilizer is given.
	ignoresChain bool

	// The round's last search started at the duals from, and ended at the duals to.
	from, to []float64
	// priced says that the duals to have been priced.
	priced bool
	work   framework.Aggregation
}

func (d *disaggregator) Reset() { d.from, d.to = nil, nil }

func (d *disaggregator) Duals(ctx context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	if round.Mispricings == 0 {
		d.Reset()
	}
	from := duals
	if d.ignoresChain {
		from = round.Duals
	}
	searched := slices.Equal(from, d.from)
	switch {
	case !round.Degenerate || searched && d.priced:
		return duals, nil
	case searched: // A later stabilizer is still on its way to these duals.
		return d.to, nil
	case round.Mispricings > 0 && !slices.Equal(from, round.Duals): // An earlier stabilizer is still on its way to the master's duals.
		return duals, nil
	}
	started := time.Now()
	outcome, err := d.search(ctx, round, from)
	d.work.Time += time.Since(started)
	if outcome.Steps > 0 {
		d.work.Calls++
		d.work.Steps += outcome.Steps
	}
	d.from = slices.Clone(from)
	d.to = outcome.Duals
	d.priced = false
	return d.to, err
}

func (d *disaggregator) Priced(round *framework.Round, pricing *framework.Pricing) {
	if d.to != nil && slices.Equal(pricing.Duals[:round.Linking], d.to[:round.Linking]) {
		d.priced = true
	}
}

func (d *disaggregator) Tally(stats *framework.Stats) {
	stats.Add(framework.Stats{Aggregation: d.work})
}
