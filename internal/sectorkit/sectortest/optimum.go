package sectortest

import (
	"math/big"

	"github.com/branchprice/bp/sector"
)

// Optimum returns the least cost of a cover, in the instance's own lengths.
// It takes 3^n steps for each centre and number of sectors, which suits up to about 12 vertices.
func Optimum(in *sector.Instance, objective sector.Objective) (cost float64, feasible bool) {
	n := len(in.Vertices)
	all, sectors := 1<<n-1, min(in.MaxSectors, n)
	denominator := commonDenominator(in)

	// best[k][set] is the least cost of holding the set with exactly k of the centres so far; nil if they cannot.
	best := make([][]*big.Int, sectors+1)
	for k := range best {
		best[k] = make([]*big.Int, all+1)
	}
	best[0][0] = new(big.Int)
	for center, vertex := range in.Vertices {
		price := cheapestHolding(in, objective, center, denominator)
		for k := sectors; k >= 0; k-- {
			if vertex.Center == sector.CenterRequired {
				clear(best[k])
			}
			if k > 0 {
				addSector(best[k], best[k-1], price, objective)
			}
		}
	}
	var least *big.Int
	for k := in.MinSectors; k <= sectors; k++ {
		if cheaper(best[k][all], least) {
			least = best[k][all]
		}
	}
	if least == nil {
		return 0, false
	}
	cost, _ = new(big.Rat).SetFrac(least, denominator).Float64()
	return cost, true
}

// addSector improves best with each way to hold one set at its price, and another as in fewer.
func addSector(best, fewer, price []*big.Int, objective sector.Objective) {
	total := new(big.Int)
	for held, cost := range fewer {
		if cost == nil {
			continue
		}
		rest := (len(fewer) - 1) &^ held
		// The empty part comes last. A sector that adds no vertex may still be required, or make up the number.
		for part, more := rest, true; more; part, more = (part-1)&rest, part > 0 {
			switch {
			case price[part] == nil:
				continue
			case objective != sector.Center:
				total.Add(cost, price[part])
			case cost.Cmp(price[part]) > 0:
				total.Set(cost)
			default:
				total.Set(price[part])
			}
			if cheaper(total, best[held|part]) {
				best[held|part], total = total, new(big.Int)
			}
		}
	}
}

// cheapestHolding returns, for each set of vertices, the least cost of a sector of the centre that holds it.
// Under Partition the sector must hold nothing else.
func cheapestHolding(in *sector.Instance, objective sector.Objective, center int, denominator *big.Int) []*big.Int {
	price := make([]*big.Int, 1<<len(in.Vertices))
	eachSector(in, objective, center, func(s partial) {
		set := 0
		for _, v := range s.members {
			set |= 1 << v
		}
		cost := new(big.Int).Mul(s.cost.Num(), denominator)
		price[set] = cost.Quo(cost, s.cost.Denom())
	})
	if in.Partition {
		return price
	}
	for v := range in.Vertices {
		for set := range price {
			if larger := price[set|1<<v]; cheaper(larger, price[set]) {
				price[set] = larger
			}
		}
	}
	return price
}

// cheaper takes nil for infinity.
func cheaper(a, b *big.Int) bool { return a != nil && (b == nil || a.Cmp(b) < 0) }

// commonDenominator returns a number that makes every distance whole, with or without any weight.
func commonDenominator(in *sector.Instance) *big.Int {
	lengths, weights := big.NewInt(1), big.NewInt(1)
	include := func(common *big.Int, x *big.Rat) {
		shared := new(big.Int).GCD(nil, nil, common, x.Denom())
		common.Mul(common, x.Denom()).Quo(common, shared)
	}
	for center, vertex := range in.Vertices {
		for _, path := range Paths(in, center) {
			if path.Length != nil {
				include(lengths, path.Length)
			}
		}
		if vertex.Weight != nil {
			include(weights, vertex.Weight.Rat())
		}
	}
	return lengths.Mul(lengths, weights)
}
