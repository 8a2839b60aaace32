// Package baseline works on the plan that a user brings: it supplies what a table leaves out, and compares the plan with a new one.
package baseline

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// none stands for a centre or a sector that there is not.
const none = -1

// maxCandidates is the most members of one sector that are tried as its centre. Each takes a search for shortest paths.
const maxCandidates = 2000

// completion is the state of a call of Complete.
type completion struct {
	in        *sector.Instance
	objective sector.Objective
	// trees are those of the bare network, which no capacity or rule cuts short.
	trees    *sector.Model
	isCenter []bool
	// isPlanned marks the vertices that some sector holds.
	isPlanned []bool
	partial   bool
}

// Complete gives each sector whose Center is −1 the centre that breaks the fewest rules, and among those the one that costs least.
// If the plan is partial, each sector also gains the paths to its members, and each vertex that is left joins the nearest sector.
// The sectors must not be empty, and their vertices must ascend.
func Complete(ctx context.Context, in *sector.Instance, objective sector.Objective, plan []sector.Sector, partial bool) ([]sector.Sector, error) {
	trees, err := sector.ModelOf(ctx, bare(in), sector.Median)
	if err != nil {
		return nil, err
	}
	n := len(in.Vertices)
	c := &completion{in: in, objective: objective, trees: trees, isCenter: make([]bool, n), isPlanned: make([]bool, n), partial: partial}
	for _, s := range plan {
		if s.Center != none {
			c.isCenter[s.Center] = true
		}
		c.mark(s.Vertices)
	}
	plan = slices.Clone(plan)
	for k := range plan {
		s := &plan[k]
		if s.Center == none {
			s.Center = c.bestCenter(s.Vertices)
		}
		if partial {
			c.connect(s)
		}
		c.isCenter[s.Center] = true
	}
	if partial {
		c.spread(plan)
	}
	return plan, nil
}

// bare returns an instance's network alone.
func bare(in *sector.Instance) *sector.Instance {
	network := &sector.Instance{MaxSectors: 1, Directed: in.Directed, Arcs: in.Arcs, Distances: in.Distances, Metric: in.Metric}
	for _, v := range in.Vertices {
		network.Vertices = append(network.Vertices, sector.Vertex{ID: v.ID, X: v.X, Y: v.Y, HasCoordinates: v.HasCoordinates})
	}
	return network
}

func (c *completion) mark(vertices []int) {
	for _, v := range vertices {
		c.isPlanned[v] = true
	}
}

// merit ranks a centre. Less is better, in the order of the fields.
type merit struct {
	// misuse is −1 for a required centre, and above 0 for one that is forbidden or taken.
	misuse int
	// faults counts the members without their path or too far away.
	faults int
	cost   float64
}

func (m merit) beats(other merit) bool {
	return cmp.Or(cmp.Compare(m.misuse, other.misuse), cmp.Compare(m.faults, other.faults), cmp.Compare(m.cost, other.cost)) < 0
}

func (c *completion) bestCenter(members []int) (best int) {
	bestMerit := merit{misuse: math.MaxInt}
	stride := 1 + (len(members)-1)/maxCandidates
	for i, center := range members {
		misuse := c.misuse(center)
		if misuse > bestMerit.misuse || i%stride != 0 && misuse == bestMerit.misuse {
			continue
		}
		m := c.meritOf(center, members)
		m.misuse = misuse
		if m.beats(bestMerit) {
			best, bestMerit = center, m
		}
	}
	return best
}

func (c *completion) misuse(center int) int {
	switch rule := c.in.Vertices[center].Center; {
	case c.isCenter[center]:
		return 2
	case rule == sector.CenterNever:
		return 1
	case rule == sector.CenterRequired:
		return -1
	}
	return 0
}

func (c *completion) meritOf(center int, members []int) (m merit) {
	ball := c.ballHolding(center, members)
	for _, v := range members {
		k := ball.Node(v)
		if k < 0 {
			m.faults++
			continue
		}
		distance := c.trees.Outline().Unit * ball.Distance[k]
		if limit := c.in.MaxRadius; limit != nil && distance > limit.Float64()*(1+1e-12) {
			m.faults++
		}
		if c.lacksPath(ball, k, members) {
			m.faults++
		}
		switch weight := c.in.Vertices[v].Weight; {
		case c.objective == sector.Radius || c.objective == sector.Center:
			m.cost = max(m.cost, distance)
		case weight != nil:
			m.cost += weight.Float64() * distance
		default:
			m.cost += distance
		}
	}
	return m
}

// lacksPath reports whether the way back from a node leaves the members. In a partial plan it may lead through vertices that have no sector.
func (c *completion) lacksPath(ball *sector.Ball, k int, members []int) bool {
	for k > 0 {
		k = int(ball.Parent[k])
		v := int(ball.Vertex[k])
		if _, held := slices.BinarySearch(members, v); held {
			return false
		}
		if !c.partial || c.isPlanned[v] {
			return true
		}
	}
	return false
}

// ballHolding returns enough of a centre's tree to hold all of some vertices that it reaches.
func (c *completion) ballHolding(center int, vertices []int) *sector.Ball {
	for count := 2 * len(vertices); ; count *= 2 {
		ball := c.trees.BallOf(center, count)
		if math.IsInf(ball.Radius, 1) || count >= len(c.in.Vertices) || !slices.ContainsFunc(vertices, func(v int) bool { return ball.Node(v) < 0 }) {
			return ball
		}
	}
}

// withPaths returns some vertices with all that lie on the way to them from a centre, in ascending order.
func (c *completion) withPaths(center int, vertices []int) []int {
	ball := c.ballHolding(center, vertices)
	all, onPath := append(slices.Clone(vertices), center), make([]bool, ball.Len())
	for _, v := range vertices {
		for k := ball.Node(v); k > 0 && !onPath[k]; k = int(ball.Parent[k]) {
			onPath[k] = true
			all = append(all, int(ball.Vertex[k]))
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// connect adds the paths to a sector. A vertex on them that had no sector may make a better centre.
func (c *completion) connect(s *sector.Sector) {
	own := slices.DeleteFunc(c.withPaths(s.Center, s.Vertices), func(v int) bool {
		_, isMember := slices.BinarySearch(s.Vertices, v)
		return c.isPlanned[v] && !isMember
	})
	s.Center = c.bestCenter(own)
	s.Vertices = c.withPaths(s.Center, s.Vertices)
	c.mark(s.Vertices)
}

// spread gives each vertex without a sector to the nearest centre whose sector holds the path to it, or else to the nearest of all.
func (c *completion) spread(plan []sector.Sector) {
	type offer struct {
		sector, vertex, parent int
		distance               float64
	}
	var offers []offer
	holds := map[[2]int]bool{}
	for k, s := range plan {
		for _, v := range s.Vertices {
			holds[[2]int{k, v}] = true
		}
		tree := c.trees.BallOf(s.Center, len(c.in.Vertices))
		for node, v := range tree.Vertex {
			if !c.isPlanned[v] {
				offers = append(offers, offer{k, int(v), int(tree.Vertex[tree.Parent[node]]), tree.Distance[node]})
			}
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.distance, b.distance) })
	for _, needsPath := range []bool{true, false} {
		for _, o := range offers {
			if !c.isPlanned[o.vertex] && (!needsPath || holds[[2]int{o.sector, o.parent}]) {
				c.isPlanned[o.vertex], holds[[2]int{o.sector, o.vertex}] = true, true
				plan[o.sector].Vertices = append(plan[o.sector].Vertices, o.vertex)
			}
		}
	}
	for k, s := range plan {
		plan[k].Vertices = c.withPaths(s.Center, s.Vertices)
	}
}
