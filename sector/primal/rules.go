package primal

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// rules is what the local searches know of the planning rules. A layout always keeps the rules on centres and
// on the number of sectors. It may break the others, as it may a capacity, and then has an excess.
type rules struct {
	// trees has the balls of all vertices, also of those that may not be centres, and beyond the greatest radius.
	trees     *sector.Model
	maxRadius float64
	// weights multiplies the distance of each vertex, and spans is nil unless the objective is Diameter.
	weights []float64
	spans   [][]float64
	// required lists the vertices that must be centres. candidates holds each vertex's nearestCandidate, or is nil.
	required, candidates []int32
	// sectorCount is the most sectors that a cover can have.
	sectorCount int
	// intricate says that the effect of a move is known only by trying it, as trial.go does.
	intricate bool
}

// newRules returns nil if ctx ends first, or if no centres keep the rules.
func newRules(ctx context.Context, model *sector.Model) *rules {
	trees, err := model.Unruled(ctx)
	if err != nil {
		return nil // The instance has been compiled before, so ctx has ended.
	}
	net := model.Outline()
	r := &rules{trees: trees, maxRadius: maxRadiusOf(model, trees), weights: weightsOf(model)}
	if model.Objective() == sector.Diameter {
		r.spans = model.Spans()
	}
	candidates := model.Size()
	for v, rule := range net.Center {
		switch rule {
		case sector.CenterNever:
			candidates--
		case sector.CenterRequired:
			r.required = append(r.required, int32(v))
		}
	}
	least := max(1, net.MinSectors, len(r.required))
	r.sectorCount = min(net.MaxSectors, candidates, max(least, fillableSectors(net)))
	if r.sectorCount < least {
		return nil
	}
	r.intricate = net.Partition || net.Minimum != nil || r.spans != nil || !math.IsInf(r.maxRadius, 1)
	return r
}

// maxRadiusOf returns the distance at which the model cuts the given trees, or +Inf.
func maxRadiusOf(model, trees *sector.Model) float64 {
	net := model.Outline()
	switch {
	case trees == model:
		return math.Inf(1)
	case model.Objective() == sector.Center && net.Trees != nil: // They end at the distance that the bisection tries.
		radius := 0.0
		for _, t := range net.Trees {
			if t != nil {
				radius = max(radius, slices.Max(t.Distance))
			}
		}
		return radius
	case net.MaxRadius != nil:
		return *net.MaxRadius
	}
	return math.Inf(1)
}

func weightsOf(model *sector.Model) []float64 {
	if weights := model.Outline().Weight; weights != nil && model.Objective() == sector.Median {
		return weights
	}
	return slices.Repeat([]float64{1}, model.Size())
}

// fillableSectors returns the most sectors that can reach their minimum loads.
func fillableSectors(net *sector.Network) int {
	count := int64(net.MaxSectors)
	for r, minimum := range net.Minimum {
		if net.Partition && minimum > 0 {
			count = min(count, sumOf(net.Demand[r])/minimum)
		}
	}
	return int(count)
}

func sumOf(demands []int64) (sum int64) {
	for _, demand := range demands {
		sum += demand
	}
	return sum
}

func (t *terrain) mayBeCenter(v int32) bool {
	return t.net.Center == nil || t.net.Center[v] != sector.CenterNever
}

// nearestCandidate returns a vertex that may be a centre, and that few steps between neighbours separate from the given one.
func (t *terrain) nearestCandidate(v int32) int32 {
	if t.candidates == nil {
		return v
	}
	return t.candidates[v]
}

// findCandidates searches breadth first from all vertices that may be centres. A vertex that it does not reach gets the first of them.
func (t *terrain) findCandidates() {
	t.candidates = slices.Repeat([]int32{-1}, len(t.near))
	var queue []int32
	for v := range int32(len(t.near)) {
		if t.mayBeCenter(v) {
			t.candidates[v] = v
			queue = append(queue, v)
		}
	}
	for next := 0; next < len(queue); next++ {
		for _, u := range t.near[queue[next]] {
			if t.candidates[u] < 0 {
				t.candidates[u] = t.candidates[queue[next]]
				queue = append(queue, u)
			}
		}
	}
	for v, candidate := range t.candidates {
		if candidate < 0 {
			t.candidates[v] = queue[0]
		}
	}
}

// isPinned reports whether a sector has a required centre.
func (t *terrain) isPinned(p *part) bool { return p.center >= 0 && isRequired(t.net, p.center) }

func isRequired(net *sector.Network, v int32) bool {
	return net.Center != nil && net.Center[v] == sector.CenterRequired
}

// leastOfRegion returns the number of the region's sectors that make up the least number of sectors.
func (w *walk) leastOfRegion() (count int) {
	for _, s := range w.region {
		if int(s) < w.net.MinSectors {
			count++
		}
	}
	return count
}

// mustStay reports whether a sector counts even if it owns nothing. The first sectors make up the least number.
func (t *terrain) mustStay(p *part) bool { return int(p.index) < t.net.MinSectors || t.isPinned(p) }

// isIdle reports whether a sector is left out of the cover.
func (t *terrain) isIdle(p *part) bool { return len(p.owned) == 0 && !t.mustStay(p) }

// mayPad reports whether a sector may hold vertices of others just to reach its minimum loads.
func (t *terrain) mayPad() bool { return t.net.Minimum != nil && !t.net.Partition }

// breach returns the amount of a resource by which a sector is above its capacity, or below its minimum.
func (t *terrain) breach(p *part, r int, load int64) int64 {
	switch {
	case load > t.net.Capacity[r]:
		return load - t.net.Capacity[r]
	case t.net.Minimum == nil || load >= t.net.Minimum[r]:
		return 0
	case t.mustStay(p):
		return t.net.Minimum[r] - load
	case len(p.owned) == 0:
		return 0
	}
	// A small sector is nearer to being given up than to being filled.
	return min(t.net.Minimum[r]-load, load+1)
}

// overlap counts the vertices that a sector holds, although a partition gives them to others.
func (t *terrain) overlap(p *part) int {
	if !t.net.Partition || t.isIdle(p) {
		return 0
	}
	return p.held - len(p.owned)
}

// overreach measures the vertices that a sector holds although they are too far away.
// The farthest counts most, which draws the centre towards it.
func (l *layout) overreach(p *part) float64 {
	if p.far == 0 {
		return 0
	}
	const steepness = 20
	radius := l.radiusOf(p)
	if radius <= l.maxRadius {
		return float64(p.far)
	}
	return float64(p.far) + steepness*(1-l.maxRadius/radius)
}

// feeFor returns what a sector pays to hold a vertex, besides the distance.
func (t *terrain) feeFor(v, s int32) float64 {
	if t.home == nil || t.home[v] == s {
		return 0
	}
	return t.fee
}

// tally counts a node that a sector begins to hold, for a sign of 1, or ceases to hold, for −1.
func (l *layout) tally(p *part, k int32, sign int) {
	v := p.ball.Vertex[k]
	p.held += sign
	if p.ball.Distance[k] > l.maxRadius || l.spans != nil && math.IsInf(l.spans[p.center][v], 1) {
		p.far += sign
	}
	p.sum += float64(sign) * l.feeFor(v, p.index)
	if l.objective == sector.Diameter && sign > 0 {
		p.diameter.add(v, len(p.needs))
	}
}
