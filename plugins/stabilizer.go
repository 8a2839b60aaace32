package plugins

import (
	"context"
	"errors"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// Stabilizer offers a stabilizer. In a plugin, RestrictedMaster.NewLP gives the built-in engine, and a
// Tallier can add only to Stats.Aggregation. It may not be a [framework.MasterReducer], as the master stays in the host.
func Stabilizer(stabilizer framework.Component[framework.Stabilizer]) Component {
	return offer(wire.Kind_KIND_STABILIZER, stabilizer, func(instance framework.Stabilizer, host *conversation) (handler, error) {
		if is[framework.MasterReducer](instance) {
			return nil, errors.New("a MasterReducer stands in for the LP engine, so it cannot run in a plugin")
		}
		return &stabilizerHandler{stabilizer: instance, master: remoteMaster{host: host, ids: map[*int]int64{}}}, nil
	})
}

func is[T any](instance any) bool {
	_, ok := instance.(T)
	return ok
}

type stabilizerHandler struct {
	stabilizer framework.Stabilizer
	master     remoteMaster
	// round stays the same pointer while the host's does.
	round  *framework.Round
	serial uint64
}

func (h *stabilizerHandler) opened() *wire.Opened {
	return &wire.Opened{Capabilities: capabilities(map[wire.Capability]bool{
		wire.Capability_CAPABILITY_DUALS:  is[framework.DualStabilizer](h.stabilizer),
		wire.Capability_CAPABILITY_SELECT: is[framework.ColumnSelector](h.stabilizer),
		wire.Capability_CAPABILITY_BOX:    is[framework.DualBox](h.stabilizer),
		wire.Capability_CAPABILITY_START:  is[framework.WarmStarter](h.stabilizer),
		wire.Capability_CAPABILITY_TALLY:  is[framework.Tallier](h.stabilizer),
	})}
}

func (h *stabilizerHandler) handle(ctx context.Context, call *wire.Call) (*wire.Reply, error) {
	switch call := call.Call.(type) {
	case *wire.Call_NewMaster:
		h.stabilizer.Reset()
		return done(), nil
	case *wire.Call_Duals:
		duals, err := h.stabilizer.(framework.DualStabilizer).Duals(ctx, h.enter(call.Duals.Round), call.Duals.Duals)
		return &wire.Reply{Reply: &wire.Reply_Duals{Duals: &wire.Numbers{Values: duals}}}, err
	case *wire.Call_Priced:
		h.stabilizer.(framework.DualStabilizer).Priced(h.enter(call.Priced.Round), call.Priced.Pricing.Native(h.master.offer))
		return done(), nil
	case *wire.Call_Select:
		chosen, err := h.stabilizer.(framework.ColumnSelector).Select(ctx, h.enter(call.Select.Round), wire.Map(call.Select.Offers, h.master.offer))
		return &wire.Reply{Reply: &wire.Reply_Chosen{Chosen: &wire.Indices{Values: wire.Integers[int64](chosen)}}}, err
	case *wire.Call_Wanted:
		return &wire.Reply{Reply: &wire.Reply_Yes{Yes: h.stabilizer.(framework.DualBox).Wanted(int(call.Wanted))}}, nil
	case *wire.Call_Box:
		box := h.stabilizer.(framework.DualBox).Box(h.enter(call.Box.Round), call.Box.Stalled)
		return &wire.Reply{Reply: &wire.Reply_Box{Box: wire.RangesOf(box)}}, nil
	case *wire.Call_Start:
		return h.start(ctx, call.Start)
	case *wire.Call_Tally:
		var stats framework.Stats
		h.stabilizer.(framework.Tallier).Tally(&stats)
		return &wire.Reply{Reply: &wire.Reply_Tallied{Tallied: wire.AggregationOf(stats.Aggregation)}}, nil
	}
	return nil, errUnknownCall
}

func (h *stabilizerHandler) enter(round *wire.Round) *framework.Round {
	if h.round == nil || round.Serial != h.serial {
		h.round, h.serial = &framework.Round{}, round.Serial
		clear(h.master.ids)
	}
	*h.round = round.Native(h.master)
	return h.round
}

func (h *stabilizerHandler) start(ctx context.Context, m *wire.Opening) (*wire.Reply, error) {
	clear(h.master.ids)
	opened, err := h.stabilizer.(framework.WarmStarter).Start(ctx, &framework.Opening{
		Rows: m.Rows.Native(), Linking: int(m.Linking), Duals: m.Duals, Scale: m.Scale, Abandoned: m.Abandoned,
		Price: h.master.Price, Target: h.master.target,
	})
	return &wire.Reply{Reply: &wire.Reply_Started{Started: &wire.Started{
		Columns: wire.Map(opened.Columns, h.master.id), Weights: opened.Weights, Settled: opened.Settled, Patience: opened.Patience,
	}}}, err
}

// remoteMaster is the host's RestrictedMaster. Its methods without an error fail only when the host has given up the call.
type remoteMaster struct {
	host *conversation
	// ids knows each offer by the memory of its rows, which a copy of the offer shares.
	ids map[*int]int64
}

func (r remoteMaster) offer(m *wire.Offer) framework.Offer {
	offer := m.Native()
	if len(offer.Rows.Index) == 0 {
		offer.Rows.Index = make([]int, 0, 1)
	}
	r.ids[&offer.Rows.Index[:1][0]] = m.Id
	return offer
}

// id returns −1 for an offer that is not the host's.
func (r remoteMaster) id(offer framework.Offer) int64 {
	if cap(offer.Rows.Index) > 0 {
		if id, known := r.ids[&offer.Rows.Index[:1][0]]; known {
			return id
		}
	}
	return -1
}

func (r remoteMaster) Price(ctx context.Context, duals []float64) (*framework.Pricing, error) {
	returned, err := r.host.ask(&wire.Callback{Callback: &wire.Callback_Price{Price: &wire.Numbers{Values: duals}}})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return returned.GetPricing().Native(r.offer), err
}

func (r remoteMaster) Variables() []framework.VariableReport {
	returned, _ := r.host.ask(&wire.Callback{Callback: &wire.Callback_Variables{Variables: &wire.Nothing{}}})
	return wire.Map(returned.GetVariables(), (*wire.Variable).Native)
}

func (r remoteMaster) Enter(offer framework.Offer) {
	_, _ = r.host.ask(&wire.Callback{Callback: &wire.Callback_Enter{Enter: r.id(offer)}})
}

func (remoteMaster) NewLP() (lp.Solver, error) { return framework.BuiltinLP().New() }

func (r remoteMaster) target() float64 {
	returned, err := r.host.ask(&wire.Callback{Callback: &wire.Callback_Target{Target: &wire.Nothing{}}})
	if err != nil {
		return math.Inf(1)
	}
	return returned.GetTarget()
}
