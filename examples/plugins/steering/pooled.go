package main

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework"
)

// Pooled branches by pseudo-costs that all the quantities of a family and a block share. Few quantities recur in
// a search, so their own history stays empty; that of their pool does not. A pool without a history is probed.
func Pooled() framework.Component[framework.BranchingRule] {
	return framework.Define("pooled", "pseudo-costs that a block's quantities share",
		func() framework.BranchingRule { return pooled{} })
}

// pool is the decisions of one sense on the quantities that differ in I alone.
type pool struct {
	family string
	j      int
	sense  framework.Sense
}

// history sums how far decisions have moved their quantities, and what that has gained.
type history struct{ distance, gain float64 }

type pooled map[pool]history

func (p pooled) Learn(d framework.Decision, distance, gain float64) {
	key := pool{d.Quantity.Family, d.Quantity.J, d.Sense}
	if !math.IsInf(gain, 0) {
		p[key] = history{p[key].distance + distance, p[key].gain + gain}
	}
}

func (p pooled) Branch(ctx context.Context, node *framework.Node) (framework.Split, error) {
	if err := p.probeNewPools(ctx, node); err != nil {
		return framework.Split{}, err
	}
	best, bestScore := node.Candidates[0], 0.0
	for _, c := range node.Candidates {
		down := c.Value - math.Floor(c.Value)
		// The product prefers a split that gains in both children.
		if score := down * p.rate(c.Quantity, framework.AtMost) * (1 - down) * p.rate(c.Quantity, framework.AtLeast); score > bestScore {
			best, bestScore = c, score
		}
	}
	return best.Split(), nil
}

// rate is never 0, so that fractions decide while nothing is known.
func (p pooled) rate(q framework.Quantity, sense framework.Sense) float64 {
	const least = 1e-9
	h := p[pool{q.Family, q.J, sense}]
	return max(least, h.gain/max(least, h.distance))
}

// probeNewPools tries one candidate of each, all in one call to the host.
func (p pooled) probeNewPools(ctx context.Context, node *framework.Node) error {
	const mostProbes, pivots = 20, 50
	var (
		probed []framework.Candidate
		splits []framework.Split
	)
	for _, c := range node.Candidates {
		key := pool{c.Quantity.Family, c.Quantity.J, framework.AtMost}
		if _, known := p[key]; !known && node.Probe != nil && len(splits) < mostProbes {
			p[key], probed, splits = history{}, append(probed, c), append(splits, c.Split())
		}
	}
	if splits == nil {
		return nil
	}
	gains, err := node.Probe(ctx, splits, pivots)
	for k, g := range gains {
		q, down := probed[k].Quantity, probed[k].Value-math.Floor(probed[k].Value)
		p.Learn(framework.Decision{Quantity: q, Sense: framework.AtMost}, down, g.Down)
		p.Learn(framework.Decision{Quantity: q, Sense: framework.AtLeast}, 1-down, g.Up)
	}
	return err
}
