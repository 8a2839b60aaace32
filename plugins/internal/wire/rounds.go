package wire

import (
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// RangesOf converts ranges.
func RangesOf(ranges []framework.Range) *Ranges {
	return &Ranges{
		Lower: Map(ranges, func(r framework.Range) float64 { return r.Lower }),
		Upper: Map(ranges, func(r framework.Range) float64 { return r.Upper }),
	}
}

// Native converts the ranges that have both their ends.
func (m *Ranges) Native() (ranges []framework.Range) {
	for i := range min(len(m.GetLower()), len(m.GetUpper())) {
		ranges = append(ranges, framework.Range{Lower: m.Lower[i], Upper: m.Upper[i]})
	}
	return ranges
}

// RoundOf converts a round.
func RoundOf(r *framework.Round, serial uint64) *Round {
	return &Round{
		Serial: serial, Value: r.Value, Duals: r.Duals, Rows: RangesOf(r.Rows), Model: int64(r.Model), Linking: int64(r.Linking),
		Tolerance: r.Tolerance, Degenerate: r.Degenerate, Mispricings: int64(r.Mispricings), Center: r.Center, Settled: r.Settled,
	}
}

// Native converts a round.
func (m *Round) Native(master framework.RestrictedMaster) framework.Round {
	return framework.Round{
		Value: m.Value, Duals: m.Duals, Rows: m.Rows.Native(), Model: int(m.Model), Linking: int(m.Linking), Tolerance: m.Tolerance,
		Degenerate: m.Degenerate, Mispricings: int(m.Mispricings), Center: m.Center, Settled: m.Settled, Master: master,
	}
}

// OfferOf converts an offer.
func OfferOf(o framework.Offer, id int) *Offer {
	return &Offer{Id: int64(id), Block: int64(o.Block), Cost: o.Cost, Rows: vectorOf(o.Rows), ReducedCost: o.ReducedCost, PricedCost: o.PricedCost}
}

// Native converts an offer.
func (m *Offer) Native() framework.Offer {
	return framework.Offer{Block: int(m.Block), Cost: m.Cost, Rows: m.Rows.native(), ReducedCost: m.ReducedCost, PricedCost: m.PricedCost}
}

// PricingOf converts a pricing, which may be nil.
func PricingOf(p *framework.Pricing, offer func(framework.Offer) *Offer) *Pricing {
	if p == nil {
		return nil
	}
	return &Pricing{
		Duals: p.Duals, Bound: p.Bound, Estimate: p.Estimate, Subgradient: p.Subgradient, Activity: p.Activity,
		Used: Map(p.Used, offer), Found: Map(p.Found, offer), Effort: p.Effort, Improving: int64(p.Improving),
	}
}

// Native converts a pricing, which may be nil.
func (m *Pricing) Native(offer func(*Offer) framework.Offer) *framework.Pricing {
	if m == nil {
		return nil
	}
	return &framework.Pricing{
		Duals: m.Duals, Bound: m.Bound, Estimate: m.Estimate, Subgradient: m.Subgradient, Activity: m.Activity,
		Used: Map(m.Used, offer), Found: Map(m.Found, offer), Effort: m.Effort, Improving: int(m.Improving),
	}
}

// VariableOf converts a variable of the master.
func VariableOf(v framework.VariableReport) *Variable {
	return &Variable{
		Name: v.Name, Block: int64(v.Block), Cost: v.Cost, Lower: v.Lower, Upper: v.Upper,
		Rows: vectorOf(v.Entries), Value: v.Value, ReducedCost: v.ReducedCost,
	}
}

// Native converts a variable of the master.
func (m *Variable) Native() framework.VariableReport {
	return framework.VariableReport{
		Name: m.Name, Block: int(m.Block), Value: m.Value, ReducedCost: m.ReducedCost,
		Column: lp.Column{Cost: m.Cost, Lower: m.Lower, Upper: m.Upper, Entries: m.Rows.native()},
	}
}

// AggregationOf converts a stabilizer's statistics.
func AggregationOf(a framework.Aggregation) *Aggregation {
	return &Aggregation{Calls: int64(a.Calls), Steps: int64(a.Steps), Nanoseconds: int64(a.Time), Solves: int64(a.Solves), Rows: int64(a.Rows)}
}

// Native converts a stabilizer's statistics.
func (m *Aggregation) Native() framework.Aggregation {
	return framework.Aggregation{
		Calls: int(m.GetCalls()), Steps: int(m.GetSteps()), Time: time.Duration(m.GetNanoseconds()), Solves: int(m.GetSolves()), Rows: int(m.GetRows()),
	}
}
