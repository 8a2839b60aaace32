package sector

import (
	"math/big"
	"slices"
)

// loadBits leaves the oracles room to add a few loads without overflow.
const loadBits = 61

// plainBits is the width up to which a capacity is left as it is: the oracles' tables hold it exactly.
const plainBits = 20

// demandUnit returns the greatest number of which all demands for resource r are whole multiples.
func (in *Instance) demandUnit(r int) (unit measure) {
	for _, v := range in.Vertices {
		unit.include(v.Demand[r])
	}
	return unit
}

// capacityOf returns the constraint of resource r in whole numbers of its unit, with a limit of at most the total demand.
func capacityOf(in *Instance, r int) (q inequality, binds bool) {
	unit := in.demandUnit(r)
	for _, v := range in.Vertices {
		q.weights = append(q.weights, unit.count(v.Demand[r]))
	}
	capacity := in.Resources[r].Capacity.Rat()
	capacity.Quo(capacity, unit.rat())
	q.limit = new(big.Int).Quo(capacity.Num(), capacity.Denom())
	_, total := q.span()
	if q.limit.Cmp(total) >= 0 {
		q.limit = total
		return q, false
	}
	return q, true
}

// excessBits returns the number of bits by which the total weight is too wide for the oracles.
func (q inequality) excessBits() uint {
	_, total := q.span()
	return uint(max(0, total.BitLen()-loadBits))
}

// addResource appends resource r to Demand and Capacity, and sets its Minimum.
func (n *Network) addResource(in *Instance, r int) {
	exact, binds := capacityOf(in, r)
	if binds && exact.excessBits() > 0 {
		n.Rounded = true
	}
	// A reduction keeps the sets that fit the capacity, but not those that reach a minimum.
	hasMinimum := in.Resources[r].Minimum.Sign() > 0
	if binds && !hasMinimum && (exact.limit.BitLen() > plainBits || exact.excessBits() > 0) {
		exact = exact.reduced()
	}

	// Rounding all down keeps what fits: a sum of floors is at most the floor of the sum.
	shift := exact.excessBits()
	demand, sum := make([]int64, len(in.Vertices)), int64(0)
	for v := range demand {
		demand[v] = new(big.Int).Rsh(exact.weights[v], shift).Int64()
		sum += demand[v]
	}
	n.Demand = append(n.Demand, demand)
	n.Capacity = append(n.Capacity, min(sum, new(big.Int).Rsh(exact.limit, shift).Int64()))
	if binds && shift > 0 {
		n.rounded = append(n.rounded, exact)
	}
	if hasMinimum {
		n.addMinimum(in, r, exact, shift)
	}
}

// addMinimum sets the Minimum of resource r, whose Demand lacks so many last bits of the exact weights.
// A minimum that not even all vertices reach becomes one more than their total.
func (n *Network) addMinimum(in *Instance, r int, exact inequality, shift uint) {
	unit := in.demandUnit(r)
	least := ceiling(new(big.Rat).Quo(in.Resources[r].Minimum.Rat(), unit.rat()))
	if _, total := exact.span(); least.Cmp(total) > 0 {
		least.Add(total, big.NewInt(1))
	}
	if n.Minimum == nil {
		n.Minimum = make([]int64, len(in.Resources))
	}
	n.Minimum[r] = new(big.Int).Rsh(least, shift).Int64()
	if shift > 0 { // Each demand has lost less than 1.
		n.Minimum[r] = max(0, n.Minimum[r]-int64(len(in.Vertices)))
		n.Rounded = true
		n.short = append(n.short, inequality{exact.weights, least.Sub(least, big.NewInt(1))})
	}
}

// Suffices says whether distinct vertices together reach every minimum. It is exact even if n is Rounded.
func (n *Network) Suffices(vertices []int) bool {
	for r, minimum := range n.Minimum {
		load := int64(0)
		for _, v := range vertices {
			load += n.Demand[r][v]
		}
		if load < minimum {
			return false
		}
	}
	return !slices.ContainsFunc(n.short, func(short inequality) bool { return short.admits(vertices) })
}

// admits reports whether the weights of distinct vertices add up to at most the limit.
func (q inequality) admits(vertices []int) bool {
	load := new(big.Int)
	for _, v := range vertices {
		load.Add(load, q.weights[v])
	}
	return load.Cmp(q.limit) <= 0
}

// Fits says whether distinct vertices together stay within every capacity. It is exact even if n is Rounded.
func (n *Network) Fits(vertices []int) bool {
	doubt := false
	for r, demand := range n.Demand {
		load := int64(0)
		for _, v := range vertices {
			load += demand[v]
		}
		if load > n.Capacity[r] {
			return false
		}
		doubt = doubt || n.inDoubt(r, load, len(vertices))
	}
	if !doubt {
		return true
	}
	for _, exact := range n.rounded {
		if !exact.admits(vertices) {
			return false
		}
	}
	return true
}

// MinimalOverload returns a part of some vertices that do not fit, which needs every member to exceed a capacity.
func (n *Network) MinimalOverload(vertices []int) []int {
	for i := len(vertices) - 1; i >= 0; i-- {
		fewer := slices.Concat(vertices[:i], vertices[i+1:])
		if !n.Fits(fewer) {
			vertices = fewer
		}
	}
	return vertices
}

// inDoubt says whether rounding may hide that the load of so many vertices exceeds capacity r.
func (n *Network) inDoubt(r int, load int64, vertices int) bool {
	return len(n.rounded) > 0 && load+int64(vertices) > n.Capacity[r]
}
