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

	// best[k][set] is the least cost of holding the set with at most k of the centres so far; nil if they cannot.
	best := make([][]*big.Int, sectors+1)
	for k := range best {
		best[k] = make([]*big.Int, all+1)
		best[k][0] = new(big.Int)
	}
	for center := range n {
		price := cheapestHolding(in, objective, center, denominator)
		for k := sectors; k > 0; k-- {
			addSector(best[k], best[k-1], price, objective)
		}
	}
	if best[sectors][all] == nil {
		return 0, false
	}
	cost, _ = new(big.Rat).SetFrac(best[sectors][all], denominator).Float64()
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
		for part := rest; part > 0; part = (part - 1) & rest {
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

// commonDenominator returns a number that makes every distance whole.
func commonDenominator(in *sector.Instance) *big.Int {
	common := big.NewInt(1)
	for center := range in.Vertices {
		for _, path := range Paths(in, center) {
			if path.Length != nil {
				shared := new(big.Int).GCD(nil, nil, common, path.Length.Denom())
				common.Mul(common, path.Length.Denom()).Quo(common, shared)
			}
		}
	}
	return common
}
