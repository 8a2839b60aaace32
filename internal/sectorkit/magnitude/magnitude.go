// Package magnitude gives the checks of an oracle's answers their common scale.
package magnitude

import (
	"math"

	"github.com/branchprice/bp/sector"
)

// Of returns the scale of a problem's values, which tolerances follow.
func Of(p *sector.Problem) (sum float64) {
	for _, penalty := range p.Penalty {
		sum = max(sum, math.Abs(penalty))
	}
	for _, profit := range p.Profit {
		sum += math.Abs(profit)
	}
	for _, triple := range p.Triples {
		sum += triple.Penalty
	}
	for _, pair := range p.Pairs {
		sum += pair.Penalty
	}
	if p.Span != nil {
		farthest, spans := 0.0, p.Span[p.Tree.Center()]
		for _, v := range p.Tree.Vertex {
			if !math.IsInf(spans[v], 1) {
				farthest = max(farthest, spans[v])
			}
		}
		sum += p.SpanWeight * farthest
	}
	return sum
}
