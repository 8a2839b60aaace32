package primal

import (
	"cmp"
	"context"
	"slices"

	"github.com/branchprice/bp/sector"
)

// terrain is what the local searches know of a model. Its size is in proportion to the vertices.
type terrain struct {
	model *sector.Model
	net   *sector.Network
	*rules
	// objective is the model's, unless a plan is being repaired. costUnit is the value for which a cost of 1 stands.
	objective sector.Objective
	costUnit  float64
	// home is nil, or holds each vertex's sector in a plan that is being repaired. Any other sector pays a fee to hold the vertex.
	home []int32
	fee  float64
	// scales holds about the load of a full sector, for each resource.
	scales []float64
	// near[v] lists the vertices nearest to v, and those to which v is among the nearest.
	near [][]int32
	// demands holds the demands of one vertex after another.
	demands []int64
	// size[v] is the part of an average sector that v fills, by its demands and as one of the vertices.
	size []float64
	// ballSize is the least number of nodes that a sector sees of its tree.
	ballSize int
}

// neighbors is the number of nearest vertices that each vertex lists.
const neighbors = 6

// leastBall is the fewest nodes that a sector sees. Tests lower it, so that small networks have partial trees too.
var leastBall = 64

// newTerrain returns nil if ctx ends first, or if it is plain that there is no cover.
func newTerrain(ctx context.Context, model *sector.Model) *terrain {
	n := model.Size()
	net := model.Outline()
	t := &terrain{model: model, net: net, rules: newRules(ctx, model), objective: model.Objective(), near: make([][]int32, n)}
	if t.rules == nil {
		return nil
	}
	t.costUnit = model.Master().Unit
	t.ballSize = max(leastBall, 3*n/t.sectorCount)
	var nodes []int32
	for v := range int32(n) {
		if ctx.Err() != nil {
			return nil
		}
		ball := t.trees.BallOf(int(v), neighbors+1)
		if ball == nil {
			return nil
		}
		nodes = nearestNodes(ball.Tree, neighbors, nodes[:0])
		for _, k := range nodes {
			if u := ball.Vertex[k]; !slices.Contains(t.near[v], u) {
				t.near[v] = append(t.near[v], u)
				t.near[u] = append(t.near[u], v)
			}
		}
		for _, demand := range net.Demand {
			t.demands = append(t.demands, demand[v])
		}
	}
	t.measureSizes()
	if net.Center != nil {
		t.findCandidates()
	}
	return t
}

// nearestNodes appends up to count nodes other than the centre, nearest first.
func nearestNodes(t *sector.Tree, count int, nodes []int32) []int32 {
	for k := int32(1); int(k) < t.Len(); {
		if len(nodes) == count && t.Distance[k] >= t.Distance[nodes[count-1]] {
			k = t.End[k]
			continue
		}
		at := len(nodes)
		for at > 0 && t.Distance[nodes[at-1]] > t.Distance[k] {
			at--
		}
		nodes = slices.Insert(nodes, at, k)
		nodes = nodes[:min(count, len(nodes))]
		k++
	}
	return nodes
}

// measureSizes lets the demands count for as much as the capacities are used.
func (t *terrain) measureSizes() {
	n := float64(len(t.near))
	sectors := float64(t.sectorCount)
	t.size = make([]float64, len(t.near))
	rest := sectors
	for r, demand := range t.net.Demand {
		scale := float64(t.net.Capacity[r] + 1)
		if t.net.Minimum != nil && t.net.Minimum[r] > 0 { // The capacity may be far above any load.
			scale = min(scale, 2*float64(max(sumOf(demand)/int64(t.sectorCount), t.net.Minimum[r])))
		}
		t.scales = append(t.scales, scale)
		for v, d := range demand {
			share := float64(d) / scale / float64(len(t.net.Demand))
			t.size[v] += share
			rest -= share
		}
	}
	for v := range t.size {
		t.size[v] += max(rest, 0) / n
	}
}

func (t *terrain) demand(v int32) []int64 {
	resources := len(t.net.Capacity)
	return t.demands[int(v)*resources:][:resources]
}

// usualRadius returns the distance within which a ball holds as much as an average sector.
func (t *terrain) usualRadius(ball *sector.Ball) float64 {
	nodes := make([]int32, ball.Len())
	for k := range nodes {
		nodes[k] = int32(k)
	}
	slices.SortFunc(nodes, func(a, b int32) int { return cmp.Compare(ball.Distance[a], ball.Distance[b]) })
	size := 0.0
	for _, k := range nodes {
		size += t.size[ball.Vertex[k]]
		if size > 1 && ball.Distance[k] > 0 {
			return ball.Distance[k]
		}
	}
	return ball.Distance[nodes[len(nodes)-1]]
}
