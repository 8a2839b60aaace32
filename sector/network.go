package sector

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// MaxVertices is the most vertices that Compile accepts. The trees of n
// vertices take up to 20 n² bytes, which is 2.9 GB at this limit.
const MaxVertices = 12000

// exactFloats is where a float64 stops holding every whole number.
const exactFloats = 1 << 53

// Network is an instance made ready for the search, with every tie decided.
// It is read-only, and its trees may share slices.
type Network struct {
	// Trees[j] is the tree of centre j, with children nearest first. It lacks the
	// vertices whose path from j alone exceeds a capacity, and is nil if j itself does.
	Trees []*Tree
	// Demand[r][v] and Capacity[r] are whole numbers of resource r's own unit.
	// The demands of a resource add up to less than 2^61, and to no less than its capacity.
	// Large numbers that lie close to multiples of one step give way to smaller ones that the same sets fit.
	Demand   [][]int64
	Capacity []int64
	// Rounded says that Demand and Capacity could not hold every digit. A set that
	// truly fits still fits them, but so may one that just fails to: Fits decides.
	Rounded bool
	// MaxSectors is the instance's, or the number of vertices if that is less.
	MaxSectors int

	// Unit is the length for which a Tree.Distance of 1 stands.
	Unit float64
	// Integral says that distances are whole numbers with no common divisor, and that every
	// cover costs less than 2^53. Otherwise the largest distance is between 512 and 1024.
	Integral bool

	unit *big.Rat
	// rounded holds the exact constraints of the resources whose Demand and Capacity admit more than they do.
	rounded []inequality
}

// forest is a tree for each centre, before the unit is settled.
type forest struct {
	trees []*Tree
	unit  *big.Rat
	// whole says that the true distances are whole numbers of the unit.
	whole bool
}

// Compile validates an instance and builds its network. Multiplying every
// distance by one number changes only the Unit.
func Compile(ctx context.Context, in *Instance) (*Network, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	n := len(in.Vertices)
	if n > MaxVertices {
		return nil, fmt.Errorf("the instance has %d vertices; the limit is %d, as a tree for each would take up to %.1f GB of memory",
			n, MaxVertices, 20e-9*float64(n)*float64(n))
	}
	net := &Network{MaxSectors: min(in.MaxSectors, n)}
	for r := range in.Resources {
		net.addResource(in, r)
	}
	grow := graphForest
	switch {
	case in.Distances != nil:
		grow = matrixForest
	case in.Metric == GreatCircle:
		grow = greatCircleForest
	case in.Metric != "":
		grow = metricForest
	}
	f, err := grow(ctx, in, net)
	if err != nil {
		return nil, err
	}
	net.Trees = f.trees
	if err := net.settleUnit(ctx, f); err != nil {
		return nil, err
	}
	return net, nil
}

// Length converts a distance or a cost from units to the instance's own lengths, with a single rounding.
func (n *Network) Length(units float64) float64 {
	exact := new(big.Rat).SetFloat64(units)
	if exact == nil || n.unit == nil {
		return units * n.Unit
	}
	length, _ := exact.Mul(exact, n.unit).Float64()
	return length
}

// settleUnit divides all distances by their greatest common divisor if costs
// are then exact, and else by a power of two. Neither adds a rounding.
func (n *Network) settleUnit(ctx context.Context, f forest) error {
	trees := slices.DeleteFunc(slices.Clone(f.trees), func(t *Tree) bool { return t == nil })
	largest, common := 0.0, uint64(0)
	for _, t := range trees {
		if err := ctx.Err(); err != nil {
			return err
		}
		largest = max(largest, slices.Max(t.Distance))
		for k := 0; k < t.Len() && common != 1 && largest < exactFloats; k++ {
			common = gcd(uint64(t.Distance[k]), common)
		}
	}
	divisor := float64(max(common, 1))
	n.Integral = largest == 0 || f.whole && largest < exactFloats && dearestCover(trees, n.MaxSectors, divisor) < exactFloats
	if !n.Integral {
		_, exponent := math.Frexp(largest)
		divisor = math.Ldexp(1, exponent-10)
	}
	for _, t := range trees {
		for k := range t.Distance {
			t.Distance[k] /= divisor
		}
	}
	n.unit = new(big.Rat).SetFloat64(divisor)
	n.Unit, _ = n.unit.Mul(n.unit, f.unit).Float64()
	return ctx.Err()
}

// dearestCover bounds the cost of any cover by that of the dearest whole trees.
func dearestCover(trees []*Tree, sectors int, divisor float64) float64 {
	costs := make([]float64, len(trees))
	for j, t := range trees {
		for _, distance := range t.Distance {
			costs[j] += distance / divisor
		}
	}
	slices.Sort(costs)
	total := 0.0
	for _, cost := range costs[max(0, len(costs)-sectors):] {
		total += cost
	}
	return total
}
