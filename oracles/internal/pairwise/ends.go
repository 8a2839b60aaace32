package pairwise

import (
	"context"
	"math"

	"github.com/branchprice/bp/sector"
)

// maxEnumeratedNodes is the size of a tree up to which it pays to try every pair of nodes as the ends of the diameter. Tests lower it.
var maxEnumeratedNodes = 120

// search visits the relaxations of the problem at hand, whose leaves together hold every sector.
func (o *Oracle) search(ctx context.Context, visit visitor) error {
	if triesEnds(o.whole) {
		return o.walkEnds(ctx, visit)
	}
	return o.walk(ctx, visit)
}

// triesEnds reports whether a problem is solved by walkEnds. In the smallest trees, that is hardly slower than a rough walk, and finds better sectors.
func triesEnds(p *sector.Problem) bool {
	most := maxEnumeratedNodes
	if p.Rough {
		most /= 3
	}
	return p.Span != nil && p.SpanWeight > 0 && p.Tree.Len() <= most
}

// walkEnds walks once for each two nodes that can be the farthest apart in a sector. The diameter is then known, and most
// nodes are too far from one of its ends, so that the relaxations are small and have no penalties. A sector with ties is in several parts.
func (o *Oracle) walkEnds(ctx context.Context, visit visitor) error {
	p, t := o.whole, o.whole.Tree
	ceiling, err := o.bestWithoutSpans(ctx)
	if err != nil {
		return err
	}
	o.relaxed.Rough = false
	fromCenter, given := p.Span[t.Center()], len(o.forced)
	for a, u := range t.Vertex {
		for b, v := range t.Vertex[:max(a, 1)] { // The centre with itself stands for a diameter of 0.
			diameter := p.Span[u][v]
			if fromCenter[u] > diameter || fromCenter[v] > diameter || math.IsInf(diameter, 1) || ceiling-p.SpanWeight*diameter < o.relaxed.Cutoff {
				continue
			}
			o.forced, o.diameter = append(o.forced[:given], a, b), diameter
			o.budget++
			if err := o.walk(ctx, visit); err != nil {
				return err
			}
		}
	}
	return nil
}

// bestWithoutSpans bounds the profit of every sector, before it pays for its diameter.
func (o *Oracle) bestWithoutSpans(ctx context.Context) (float64, error) {
	const rounding = 1e-9
	free := o.relaxed
	free.Rough, free.Hasty = true, true
	answer, err := o.inner.Price(ctx, &free)
	o.work += answer.Work
	bound, _ := answer.Proof.Bound()
	if math.IsInf(bound, -1) {
		return bound, err
	}
	return bound + rounding*math.Abs(bound), err
}
