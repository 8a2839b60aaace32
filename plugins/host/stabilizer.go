package host

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// stabilizer stands for a plugin's. It is always a DualStabilizer and a ColumnSelector, which do no harm by doing nothing.
type stabilizer struct {
	*instance
	// ready is the link whose instance has had its Reset, and asked the one that was last asked for Duals.
	ready, asked *link

	round  *framework.Round
	serial uint64
	// offers holds those of the round or the opening, by id.
	offers []framework.Offer
}

// newStabilizer gives the other interfaces only to a stabilizer that has them, as a search uses the first that does.
func newStabilizer(i *instance) framework.Stabilizer {
	s := &stabilizer{instance: i}
	switch boxes, starts := i.can(wire.Capability_CAPABILITY_BOX), i.can(wire.Capability_CAPABILITY_START); {
	case boxes && starts:
		return struct {
			*stabilizer
			dualBox
			warmStarter
		}{s, dualBox{s}, warmStarter{s}}
	case boxes:
		return struct {
			*stabilizer
			dualBox
		}{s, dualBox{s}}
	case starts:
		return struct {
			*stabilizer
			warmStarter
		}{s, warmStarter{s}}
	}
	return s
}

func (s *stabilizer) Reset() {
	s.ready = nil
	s.quietly(s.prepare)
}

// prepare also resets an instance that replaces a crashed one.
func (s *stabilizer) prepare(l *link) error {
	if s.ready == l {
		return nil
	}
	s.ready = l
	_, err := call[*wire.Reply_Done](l, &wire.Call{Call: &wire.Call_NewMaster{NewMaster: &wire.Nothing{}}}, nil)
	return err
}

// callInRound makes a call about a round, and lets the plugin reach its master.
func callInRound[R any](ctx context.Context, s *stabilizer, l *link, round *framework.Round, request func(*wire.Round) *wire.Call) (none R, _ error) {
	if err := s.prepare(l); err != nil {
		return none, err
	}
	if round != s.round {
		s.round, s.serial, s.offers = round, s.serial+1, s.offers[:0]
	}
	return call[R](l, request(wire.RoundOf(round, s.serial)), func(m *wire.Callback) (*wire.Returned, error) {
		if round.Master == nil {
			return nil, errWrongCallback
		}
		switch m := m.Callback.(type) {
		case *wire.Callback_Price:
			pricing, err := round.Master.Price(ctx, m.Price.GetValues())
			return &wire.Returned{Pricing: wire.PricingOf(pricing, s.remember)}, err
		case *wire.Callback_Variables:
			return &wire.Returned{Variables: wire.Map(round.Master.Variables(), wire.VariableOf)}, nil
		case *wire.Callback_Enter:
			round.Master.Enter(s.recall(m.Enter))
			return &wire.Returned{}, nil
		}
		return nil, errWrongCallback
	})
}

func (s *stabilizer) remember(offer framework.Offer) *wire.Offer {
	s.offers = append(s.offers, offer)
	return wire.OfferOf(offer, len(s.offers)-1)
}

// recall returns, for an unknown id, an offer that the search ignores.
func (s *stabilizer) recall(id int64) framework.Offer {
	if id < 0 || id >= int64(len(s.offers)) {
		return framework.Offer{}
	}
	return s.offers[id]
}

func (s *stabilizer) Duals(ctx context.Context, round *framework.Round, duals []float64) (changed []float64, err error) {
	if !s.can(wire.Capability_CAPABILITY_DUALS) && s.unreported == nil {
		return duals, nil
	}
	err = s.do(ctx, func(l *link) error {
		reply, err := callInRound[*wire.Reply_Duals](ctx, s, l, round, func(m *wire.Round) *wire.Call {
			return &wire.Call{Call: &wire.Call_Duals{Duals: &wire.DualsCall{Round: m, Duals: duals}}}
		})
		s.asked = l
		if err == nil {
			changed = reply.Duals.GetValues()
		}
		return err
	})
	return changed, err
}

func (s *stabilizer) Priced(round *framework.Round, pricing *framework.Pricing) {
	if !s.can(wire.Capability_CAPABILITY_DUALS) {
		return
	}
	s.quietly(func(l *link) error {
		if l != s.asked { // a new instance has not given the duals that were priced
			return nil
		}
		_, err := callInRound[*wire.Reply_Done](s.plugin.life, s, l, round, func(m *wire.Round) *wire.Call {
			return &wire.Call{Call: &wire.Call_Priced{Priced: &wire.PricedCall{Round: m, Pricing: wire.PricingOf(pricing, s.remember)}}}
		})
		return err
	})
}

func (s *stabilizer) Select(ctx context.Context, round *framework.Round, offers []framework.Offer) (chosen []int, err error) {
	if !s.can(wire.Capability_CAPABILITY_SELECT) {
		return nil, nil
	}
	err = s.do(ctx, func(l *link) error {
		reply, err := callInRound[*wire.Reply_Chosen](ctx, s, l, round, func(m *wire.Round) *wire.Call {
			return &wire.Call{Call: &wire.Call_Select{Select: &wire.SelectCall{Round: m, Offers: wire.Map(offers, s.remember)}}}
		})
		if err == nil {
			chosen = wire.Integers[int](reply.Chosen.GetValues())
		}
		return err
	})
	return chosen, err
}

func (s *stabilizer) Tally(stats *framework.Stats) {
	if !s.can(wire.Capability_CAPABILITY_TALLY) || s.link == nil {
		return
	}
	s.quietly(func(l *link) error {
		reply, err := call[*wire.Reply_Tallied](l, &wire.Call{Call: &wire.Call_Tally{Tally: &wire.Nothing{}}}, nil)
		if err == nil {
			stats.Add(framework.Stats{Aggregation: reply.Tallied.Native()})
		}
		return err
	})
}

type dualBox struct{ s *stabilizer }

func (b dualBox) Wanted(rows int) (wanted bool) {
	b.s.quietly(func(l *link) error {
		reply, err := call[*wire.Reply_Yes](l, &wire.Call{Call: &wire.Call_Wanted{Wanted: int64(rows)}}, nil)
		wanted = err == nil && reply.Yes
		return err
	})
	return wanted
}

func (b dualBox) Box(round *framework.Round, stalled bool) (box []framework.Range) {
	b.s.quietly(func(l *link) error {
		reply, err := callInRound[*wire.Reply_Box](b.s.plugin.life, b.s, l, round, func(m *wire.Round) *wire.Call {
			return &wire.Call{Call: &wire.Call_Box{Box: &wire.BoxCall{Round: m, Stalled: stalled}}}
		})
		if err != nil {
			return err
		}
		if lower, upper := len(reply.Box.GetLower()), len(reply.Box.GetUpper()); lower != upper {
			return fmt.Errorf("its box has %d lower and %d upper ends", lower, upper)
		}
		box = reply.Box.Native()
		return nil
	})
	return box
}

type warmStarter struct{ s *stabilizer }

func (w warmStarter) Start(ctx context.Context, opening *framework.Opening) (opened framework.WarmStart, err error) {
	s := w.s
	err = s.do(ctx, func(l *link) error {
		s.round, s.offers = nil, s.offers[:0]
		reply, err := call[*wire.Reply_Started](l, &wire.Call{Call: &wire.Call_Start{Start: &wire.Opening{
			Rows: wire.RangesOf(opening.Rows), Linking: int64(opening.Linking), Duals: opening.Duals, Scale: opening.Scale, Abandoned: opening.Abandoned,
		}}}, func(m *wire.Callback) (*wire.Returned, error) {
			switch m := m.Callback.(type) {
			case *wire.Callback_Price:
				pricing, err := opening.Price(ctx, m.Price.GetValues())
				return &wire.Returned{Pricing: wire.PricingOf(pricing, s.remember)}, err
			case *wire.Callback_Target:
				return &wire.Returned{Target: opening.Target()}, nil
			}
			return nil, errWrongCallback
		})
		if err == nil {
			m := reply.Started
			opened = framework.WarmStart{Columns: wire.Map(m.Columns, s.recall), Weights: m.Weights, Settled: m.Settled, Patience: m.Patience}
		}
		return err
	})
	return opened, err
}
