// Package trace writes down what a search does: its rounds, its tree and its last master.
//
// The observers ignore failed writes, which are no reason to stop a search. Give them a writer that keeps its errors.
package trace

import (
	"encoding/json"
	"io"

	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
)

// roundsFormat stands in every line, so that each line is an iteration.
const roundsFormat = "bp-trace/1"

type round struct {
	Format          string   `json:"format"`
	Iteration       int      `json:"iteration"`
	Node            int      `json:"node"`
	Diving          bool     `json:"diving"`
	Feasibility     bool     `json:"feasibility"`
	MasterValue     *float64 `json:"master_value"`
	LagrangianBound *float64 `json:"lagrangian_bound"`
	DualDistance    *float64 `json:"dual_distance"`
	Entered         int      `json:"entered"`
	Mispricings     int      `json:"mispricings"`
	Columns         int      `json:"columns"`
	Value           *float64 `json:"value"`
	Bound           *float64 `json:"bound"`
	Seconds         float64  `json:"seconds"`
	MasterSeconds   float64  `json:"master_seconds"`
	PricingSeconds  float64  `json:"pricing_seconds"`
}

// Rounds returns the observer that writes a line of JSON for each round of column generation.
func Rounds(out io.Writer) framework.Observer {
	encoder := json.NewEncoder(out)
	return framework.Observer{AfterRound: func(r framework.RoundReport, p framework.Progress) {
		_ = encoder.Encode(round{
			Format: roundsFormat, Iteration: p.Stats.Iterations, Node: r.Node, Diving: r.Diving, Feasibility: r.Feasibility,
			MasterValue: result.Figure(r.MasterValue), LagrangianBound: result.Figure(r.Bound), DualDistance: result.Figure(r.DualDistance),
			Entered: r.Entered, Mispricings: r.Mispricings, Columns: p.Stats.Columns,
			Value: result.Figure(p.Value), Bound: result.Figure(p.Bound),
			Seconds: p.Elapsed.Seconds(), MasterSeconds: p.Stats.MasterTime.Seconds(), PricingSeconds: p.Stats.PricingTime.Seconds(),
		})
	}}
}
