package sector

import (
	"context"
	"fmt"
	"math"
	"math/big"
)

// MaxVertices is the most vertices that Compile accepts. The whole trees of n vertices take up to 20 n² bytes,
// which is 2.9 GB at this limit. [Solve] accepts more, with an oracle that supports [BallRequirement].
const MaxVertices = 12000

// Network is an instance made ready for the search, with every tie decided.
// It is read-only, and its trees may share slices.
type Network struct {
	// Trees[j] is the tree of centre j, with children nearest first. It lacks the
	// vertices whose path from j alone exceeds a capacity, and those beyond the instance's MaxRadius.
	// It is nil if j itself exceeds a capacity, or may not be a centre.
	Trees []*Tree
	// Demand[r][v] and Capacity[r] are whole numbers of resource r's own unit.
	// The demands of a resource add up to less than 2^61, and to no less than its capacity.
	// Large numbers that lie close to multiples of one step give way to smaller ones that the same sets fit.
	Demand   [][]int64
	Capacity []int64
	// Minimum[r] is the least load of a sector, in the unit of Demand[r]. It is nil if no resource has a minimum.
	Minimum []int64
	// Rounded says that Demand, Capacity and Minimum could not hold every digit. A set that
	// truly fits still fits them, but so may one that just fails to: Fits and Suffices decide.
	Rounded bool
	// MaxSectors is the instance's, or the number of vertices if that is less.
	MaxSectors int
	// MinSectors and Partition are the instance's.
	MinSectors int
	Partition  bool
	// MaxRadius is the instance's, in the network's Unit, or nil. The Trees already keep to it exactly.
	MaxRadius *float64
	// Center holds the rule of each vertex. It is nil if every vertex is merely allowed to be a centre.
	Center []CenterRule
	// Weight[v] multiplies the distance of vertex v under [Median]. It is nil if all weights are 1.
	// Weights have a unit of their own, which the Unit of the model's master includes.
	Weight []float64

	// Unit is the length for which a Tree.Distance of 1 stands.
	Unit float64
	// Integral says that distances are whole numbers with no common divisor, and that every
	// cover costs less than 2^53. Weights are then whole too. Otherwise the largest distance is between 512 and 1024.
	Integral bool

	// in is the instance that was compiled, or nil.
	in *Instance
	// weightUnit is the weight for which a Weight of 1 stands. It is nil if there are no weights.
	unit, weightUnit *big.Rat
	// short holds, for each minimum that admits more than it should, the exact constraint on the sets that fall short of it.
	short []inequality
	// rounded holds the exact constraints of the resources whose Demand and Capacity admit more than they do.
	rounded []inequality
	// geometry grows the trees of a network that has no Trees. Its distances are divisor times those of the network.
	geometry geometry
	divisor  float64
	vertices int
	// small says that whole trees cost too little to be worth growing in parts.
	small bool
}

// leastLarge is the number of vertices from which a network is not small. Tests lower it.
var leastLarge = 160

// geometry knows the distances of an instance. Only a sharedGeometry is safe for concurrent use.
type geometry interface {
	// ball returns the nodes of a centre's tree that lie within a radius, and at least the count nearest nodes.
	// It also returns the distance up to which the tree is complete, or +Inf. The centre alone must fit.
	ball(center int, radius float64, count int) (tree *Tree, complete float64)
	// skeleton returns the nodes that are within their reach, as all their ancestors are. None lies beyond the radius.
	// Here and in bestMean, a reach or a reward of 1 stands for a distance of divisor.
	skeleton(center int, radius float64, reach []float64, divisor float64) *Tree
	// bestMean returns the best mean of reward less depth over the subtrees of a vertex, if that mean exceeds the reach of the vertex.
	// It looks only at the nodes whose reach exceeds that of the vertex by their depth. It also returns how many vertices it visited.
	bestMean(vertex int, rewards, reach []float64, divisor float64) (mean float64, visited int)
	// distances appends the distances of a centre's whole tree, in any order, and reports whether all are exact whole numbers.
	distances(center int, into []float64) (_ []float64, whole bool)
	// servers yields every centre that has a vertex within a radius, and may yield others.
	servers(vertex int, radius float64, yield func(center int32, distance float64))
	scale() scale
	// clone returns a geometry with working memory of its own. Several goroutines may clone a geometry that is not in use.
	clone() geometry
}

// scale is what a geometry knows of its distances without growing a tree.
type scale struct {
	unit *big.Rat
	// limit is at least the greatest distance.
	limit float64
	// whole says that all distances are whole numbers of the unit.
	whole bool
}

// Compile validates an instance and builds its network. Multiplying every
// distance by one number changes only the Unit.
func Compile(ctx context.Context, in *Instance) (*Network, error) {
	net, err := outline(ctx, in)
	if err != nil {
		return nil, err
	}
	if err := checkWholeTrees(net.size()); err != nil {
		return nil, err
	}
	return net.within(ctx, math.Inf(1))
}

// checkWholeTrees refuses a number of vertices that is too large to have every tree whole.
func checkWholeTrees(size int) error {
	if size <= MaxVertices {
		return nil
	}
	return fmt.Errorf("the instance has %d vertices; the limit is %d, as a whole tree for each would take up to %.1f GB of memory",
		size, MaxVertices, 20e-9*float64(size)*float64(size))
}

// outline is Compile without the Trees.
func outline(ctx context.Context, in *Instance) (*Network, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	n := len(in.Vertices)
	net := &Network{MaxSectors: min(in.MaxSectors, n), vertices: n, small: n < leastLarge, in: in}
	for r := range in.Resources {
		net.addResource(in, r)
	}
	net.addRules(in)
	original, err := newGeometry(ctx, in, net)
	if err != nil {
		return nil, err
	}
	net.geometry = &sharedGeometry{original: original}
	if err := net.settleUnit(ctx); err != nil {
		return nil, err
	}
	if in.MaxRadius != nil {
		radius, _ := new(big.Rat).Quo(in.MaxRadius.Rat(), net.unit).Float64()
		net.MaxRadius = &radius
	}
	return net, nil
}

// newGeometry returns the geometry of an instance, whose trees keep to the capacities of a network.
func newGeometry(ctx context.Context, in *Instance, net *Network) (geometry, error) {
	measure := graphGeometry
	switch {
	case in.Distances != nil:
		measure = matrixGeometry
	case in.Metric == GreatCircle:
		measure = greatCircleGeometry
	case in.Metric != "":
		measure = planeGeometry
	}
	return measure(ctx, in, net)
}

// size is the number of vertices.
func (n *Network) size() int {
	if n.geometry == nil {
		return len(n.Trees)
	}
	return n.vertices
}

// hasTree reports whether a vertex can be a centre.
func (n *Network) hasTree(center int) bool {
	if n.geometry == nil {
		return n.Trees[center] != nil
	}
	return n.centerRule(center) != CenterNever && n.Fits([]int{center})
}

// ball returns at least the nodes of a centre's tree that lie within a radius, and at least the count nearest. It is nil if there is no tree.
func (n *Network) ball(center int, radius float64, count int) *Ball {
	switch {
	case !n.hasTree(center):
		return nil
	case n.geometry == nil:
		return &Ball{Tree: n.Trees[center], Radius: math.Inf(1), vertices: n.size()}
	}
	tree, complete := n.geometry.ball(center, math.Nextafter(radius*n.divisor, math.Inf(1)), count)
	n.divide(tree)
	if !math.IsInf(complete, 1) {
		complete = max(radius, math.Nextafter(complete/n.divisor, -1))
	}
	return &Ball{Tree: tree, Radius: complete, vertices: n.size()}
}

// skeleton is that of the geometry, in the network's Unit.
func (n *Network) skeleton(center int, radius float64, reach []float64) *Tree {
	tree := n.geometry.skeleton(center, math.Nextafter(radius*n.divisor, math.Inf(1)), reach, n.divisor)
	n.divide(tree)
	return tree
}

func (n *Network) divide(t *Tree) {
	for k := range t.Distance {
		t.Distance[k] /= n.divisor
	}
}

// servers yields every centre that has a vertex within a radius, and may yield others. The network must have a geometry.
func (n *Network) servers(vertex int, radius float64, yield func(center int32, distance float64)) {
	n.geometry.servers(vertex, math.Nextafter(radius*n.divisor, math.Inf(1)), func(center int32, distance float64) {
		yield(center, distance/n.divisor)
	})
}

// within returns the network with Trees that end at a distance.
func (n *Network) within(ctx context.Context, distance float64) (*Network, error) {
	cut := *n
	cut.geometry = nil
	cut.Trees = make([]*Tree, n.size())
	for center := range cut.Trees {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if ball := n.ball(center, distance, 0); ball != nil {
			cut.Trees[center] = ball.within(distance)
		}
	}
	return &cut, nil
}

// Length converts a distance or a cost from units to the instance's own lengths, with a single rounding.
func (n *Network) Length(units float64) float64 {
	return n.weightedLength(units, nil)
}

// WeightedLength is like Length, for a sum of distances that were each multiplied by a Weight.
func (n *Network) WeightedLength(units float64) float64 {
	return n.weightedLength(units, n.weightUnit)
}

// weightedLength is like Length, times a weight that may be nil for 1.
func (n *Network) weightedLength(units float64, weight *big.Rat) float64 {
	exact := new(big.Rat).SetFloat64(units)
	if exact == nil || n.unit == nil {
		return units * n.Unit
	}
	if weight != nil {
		exact.Mul(exact, weight)
	}
	length, _ := exact.Mul(exact, n.unit).Float64()
	return length
}
