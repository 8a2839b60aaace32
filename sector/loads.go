package sector

import "math/big"

// loadBits leaves the oracles room to add a few loads without overflow.
const loadBits = 61

// exactResource holds a resource's amounts as whole numbers of its unit, at any size.
type exactResource struct {
	demand   []*big.Int
	capacity *big.Int
}

// addResource appends resource r to Demand and Capacity.
func (n *Network) addResource(in *Instance, r int) {
	var unit measure
	for _, v := range in.Vertices {
		unit.include(v.Demand[r])
	}
	exact, total := exactResource{demand: make([]*big.Int, len(in.Vertices))}, new(big.Int)
	for v, vertex := range in.Vertices {
		exact.demand[v] = unit.count(vertex.Demand[r])
		total.Add(total, exact.demand[v])
	}
	capacity := in.Resources[r].Capacity.Rat()
	capacity.Quo(capacity, unit.rat())
	exact.capacity = new(big.Int).Quo(capacity.Num(), capacity.Denom())
	if exact.capacity.Cmp(total) > 0 {
		exact.capacity = total
	}

	// Rounding all down keeps what fits: a sum of floors is at most the floor of the sum.
	shift := uint(max(0, total.BitLen()-loadBits))
	demand, sum := make([]int64, len(in.Vertices)), int64(0)
	for v := range demand {
		demand[v] = new(big.Int).Rsh(exact.demand[v], shift).Int64()
		sum += demand[v]
	}
	n.Demand = append(n.Demand, demand)
	n.Capacity = append(n.Capacity, min(sum, new(big.Int).Rsh(exact.capacity, shift).Int64()))
	if shift > 0 && exact.capacity.Cmp(total) < 0 {
		n.Rounded = true
		n.rounded = append(n.rounded, exact)
	}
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
		load := new(big.Int)
		for _, v := range vertices {
			load.Add(load, exact.demand[v])
		}
		if load.Cmp(exact.capacity) > 0 {
			return false
		}
	}
	return true
}

// inDoubt says whether rounding may hide that the load of so many vertices exceeds capacity r.
func (n *Network) inDoubt(r int, load int64, vertices int) bool {
	return n.Rounded && load+int64(vertices) > n.Capacity[r]
}
