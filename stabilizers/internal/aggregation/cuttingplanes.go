package aggregation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// problem is what (DDP) and (CP) have in common. It looks for the move δ of some duals that solves
//
//	max μ  subject to  μ ≤ 0,
//	                   μ ≤ the reduced cost of each column at start + δ,   (2.17)
//	                   v·δ = 0 for each vector v that is kept,
//	                   start + δ has the right signs.
//
// The engine holds its dual, (1.56) to (1.59), in which a cut is a new column: the cheapest convex
// combination of columns that the kept vectors make up for. Row 0 is (1.57), and its dual is μ.
type problem struct {
	round     *framework.Round
	variables []framework.VariableReport
	start     []float64
	// scale turns costs into the engine's, so that its tolerance is well below the round's.
	scale float64

	// moving holds the duals that may move. They are the engine's rows from 1 on.
	moving []move
	// rowOf holds the engine's row for each dual, or 0 if the dual does not move.
	rowOf []int
	// pending holds the columns that the engine is yet to get.
	pending []lp.Column

	// cuts holds the columns that pricing found, and mu is the last optimum.
	cuts []cut
	mu   float64
}

type move struct {
	row  int
	sign sign
}

// sign is the side of 0 on which a dual must stay.
type sign float64

const (
	nonPositive sign = iota - 1
	anySign
	nonNegative
)

type cut struct {
	framework.Offer
	// weight is the column's share of the cheapest combination.
	weight float64
}

// scaledTolerance is the round's tolerance as the engine sees it.
const scaledTolerance = 1e-7

func newProblem(round *framework.Round, start []float64) *problem {
	return &problem{
		round: round, variables: round.Master.Variables(), start: start,
		scale: scaledTolerance / round.Tolerance, rowOf: make([]int, len(start)),
	}
}

// release lets the dual of a row move.
func (p *problem) release(row int, s sign) {
	p.moving = append(p.moving, move{row, s})
	p.rowOf[row] = len(p.moving)
	if s != anySign {
		p.limit(lp.Vector{Index: []int{row}}, -float64(s), float64(s)*p.start[row])
	}
}

// keep holds the product of v and the duals where it is. The rows of v must have been released, or stay.
func (p *problem) keep(v lp.Vector) {
	p.pending = append(p.pending, lp.Column{Lower: math.Inf(-1), Upper: math.Inf(1), Entries: p.entries(v, 1)})
}

// limit lets the product of factor·v and the duals rise by no more than room.
func (p *problem) limit(v lp.Vector, factor, room float64) {
	p.pending = append(p.pending, lp.Column{Cost: p.scale * max(room, 0), Upper: math.Inf(1), Entries: p.entries(v, factor)})
}

// bound adds the constraint (2.17) of a column.
func (p *problem) bound(cost float64, v lp.Vector) {
	entries := p.entries(v, 1)
	entries.Index = append(entries.Index, 0)
	entries.Value = append(entries.Value, 1)
	p.pending = append(p.pending, lp.Column{Cost: p.scale * (cost - v.Dot(p.start)), Upper: math.Inf(1), Entries: entries})
}

func (p *problem) entries(v lp.Vector, factor float64) (entries lp.Vector) {
	for k, i := range v.Index {
		if row := p.rowOf[i]; row > 0 {
			entries.Index = append(entries.Index, row)
			entries.Value = append(entries.Value, factor*v.At(k))
		}
	}
	return entries
}

// boundByMaster adds what the master already knows. No oracle finds a static or
// artificial variable, so those variables must stay unattractive whatever μ is.
func (p *problem) boundByMaster() {
	p.bound(0, lp.Vector{}) // μ ≤ 0
	for _, v := range p.variables {
		canRise := v.Value < v.Upper-zero
		canFall := v.Value > v.Lower+zero
		reduced := v.Cost - v.Entries.Dot(p.start)
		switch {
		case canRise == canFall: // The variable is fixed, or its reduced cost is kept.
		case canFall:
			p.limit(v.Entries, -1, -reduced)
		case v.Block < 0:
			p.limit(v.Entries, 1, reduced)
		default:
			p.bound(v.Cost, v.Entries)
		}
	}
}

// solve prices at the optimum under the known cuts, until no column falls below its μ.
func (p *problem) solve(ctx context.Context, maxSteps int) (outcome Outcome, err error) {
	outcome.Duals = slices.Clone(p.start)
	if len(p.moving) == 0 {
		return outcome, nil
	}
	engine, err := p.round.Master.NewLP()
	if err != nil {
		return outcome, err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	rows := make([]lp.Row, 1+len(p.moving))
	rows[0] = lp.Row{Lower: 1, Upper: 1}
	engine.AddRows(rows)
	p.boundByMaster()

	// The first cuts are found at the given duals, before anything is known of μ.
	for maxSteps == 0 || outcome.Steps < maxSteps {
		pricing, err := p.round.Master.Price(ctx, outcome.Duals)
		if err != nil {
			return outcome, err
		}
		outcome.Steps++
		if provesOptimal(p.round, pricing) {
			p.mu = 0
			break
		}
		if !p.separate(pricing) {
			break
		}
		if err := p.optimize(ctx, engine, outcome.Duals); err != nil {
			return outcome, err
		}
	}
	return outcome, nil
}

// separate keeps the new columns at or below μ, and reports whether any of them is below μ.
func (p *problem) separate(pricing *framework.Pricing) (violated bool) {
	for _, offer := range pricing.Found {
		if offer.PricedCost > p.mu+p.round.Tolerance {
			break
		}
		// An engine's error could make a cut look violated for ever.
		if !slices.ContainsFunc(p.cuts, func(c cut) bool { return sameColumn(c.Offer, offer) }) {
			p.cuts = append(p.cuts, cut{Offer: offer})
			p.bound(offer.Cost, offer.Rows)
			violated = violated || offer.PricedCost < p.mu-p.round.Tolerance
		}
	}
	return violated
}

func sameColumn(a, b framework.Offer) bool {
	return a.Cost == b.Cost && slices.Equal(a.Rows.Index, b.Rows.Index) && slices.Equal(a.Rows.Value, b.Rows.Value)
}

// optimize writes the best duals under the known cuts.
func (p *problem) optimize(ctx context.Context, engine lp.Solver, duals []float64) error {
	engine.AddColumns(p.pending)
	p.pending = p.pending[:0]
	solution, err := engine.Solve(ctx)
	if err != nil {
		return fmt.Errorf("LP engine: %w", err)
	}
	if solution.Status != lp.Optimal {
		return fmt.Errorf("LP engine: it calls a feasible and bounded program %v", solution.Status)
	}
	p.mu = solution.Duals[0] / p.scale
	for k, m := range p.moving {
		duals[m.row] = p.start[m.row] + solution.Duals[1+k]/p.scale
		if float64(m.sign)*duals[m.row] < 0 {
			duals[m.row] = 0
		}
	}
	for k, weight := range solution.Values[len(solution.Values)-len(p.cuts):] {
		p.cuts[k].weight = weight
	}
	return nil
}
