package stabilizers

import (
	"context"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers/internal/aggregation"
)

// disaggregator is what [DCA], [DCAExact] and [IPS] share (section 2.6.5): after a degenerate
// iteration it searches for better duals, and if those misprice it gives way to the true ones.
type disaggregator struct {
	search func(ctx context.Context, round *framework.Round, duals []float64) (aggregation.Outcome, error)
	// ignoresChain says that the search starts from the master's duals, whatever it is given.
	ignoresChain bool

	// The round's last search went from from to to; spent says that to has been priced.
	from, to []float64
	spent    bool
	work     framework.Aggregation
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
	switch searched := slices.Equal(from, d.from); {
	case !round.Degenerate, searched && d.spent:
		return duals, nil
	case searched: // a later stabilizer is still on its way to these duals
		return d.to, nil
	case round.Mispricings > 0 && !slices.Equal(from, round.Duals): // an earlier one is on its way to the master's
		return duals, nil
	}
	started := time.Now()
	outcome, err := d.search(ctx, round, from)
	if d.work.Time += time.Since(started); outcome.Steps > 0 {
		d.work.Calls, d.work.Steps = d.work.Calls+1, d.work.Steps+outcome.Steps
	}
	d.from, d.to, d.spent = slices.Clone(from), outcome.Duals, false
	return d.to, err
}

func (d *disaggregator) Priced(round *framework.Round, pricing *framework.Pricing) {
	d.spent = d.spent || d.to != nil && slices.Equal(pricing.Duals[:round.Linking], d.to[:round.Linking])
}

func (d *disaggregator) Tally(stats *framework.Stats) {
	stats.Add(framework.Stats{Aggregation: d.work})
}
