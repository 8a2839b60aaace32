package sectortest

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/branchprice/bp/sector"
)

// Rules is a set of planning rules.
type Rules uint

// The planning rules, as sets of one.
const (
	Partition Rules = 1 << iota
	MinSectors
	MaxRadius
	Minimum
	NeverCenters
	RequiredCenters
	Weights

	AllRules = Weights<<1 - 1
)

// RandomRules returns a single rule for an even seed, and a mixture for an odd one.
func RandomRules(seed int) Rules {
	d := newDice(seed, 1003)
	one := Rules(1) << d.IntN(7)
	if seed%2 == 0 {
		return one
	}
	return one | Rules(d.Uint())&AllRules
}

// RandomRuled returns [RandomInstance] with [RandomRules]. About half have a cover.
func RandomRuled(seed int) *sector.Instance {
	return WithRules(RandomInstance(seed), RandomRules(seed), seed)
}

// WithRules gives an instance some rules, with random figures that often bind and often tie. It changes and returns the instance.
func WithRules(in *sector.Instance, rules Rules, seed int) *sector.Instance {
	d, n := newDice(seed, 1004), len(in.Vertices)
	in.Name += fmt.Sprintf("-rules-%07b", rules)
	in.Partition = rules&Partition != 0
	sectors := min(in.MaxSectors, n)
	if rules&MinSectors != 0 {
		in.MinSectors = d.pick(sectors, sectors, sectors, sectors, max(1, sectors-1), in.MaxSectors)
	}
	if rules&MaxRadius != 0 {
		in.MaxRadius = d.radius(in)
	}
	for r := range in.Resources {
		if rules&Minimum != 0 && (r == 0 || d.oneIn(2)) {
			in.Resources[r].Minimum = d.minimum(in, r)
		}
	}
	for v := range in.Vertices {
		if rules&NeverCenters != 0 && d.oneIn(3) {
			in.Vertices[v].Center = sector.CenterNever
		}
	}
	if rules&RequiredCenters != 0 {
		for range d.pick(1, 1, 1, 2, sectors) {
			in.Vertices[d.IntN(n)].Center = sector.CenterRequired
		}
	}
	if rules&Weights != 0 {
		spread, exponent := d.pick(2, 4, 4, 10, 1000), d.pick(0, 0, -1, -3, 4)
		for v := range in.Vertices {
			if !d.oneIn(8) {
				in.Vertices[v].Weight = new(decimal(d.IntN(spread), exponent))
			}
		}
	}
	return in
}

// radius returns one of the instance's distances, so that some vertex lies just at the limit.
func (d dice) radius(in *sector.Instance) *sector.Decimal {
	var distances []float64
	for range 4 {
		for _, path := range Paths(in, d.IntN(len(in.Vertices))) {
			if path.Length != nil {
				distance, _ := path.Length.Float64()
				distances = append(distances, distance)
			}
		}
	}
	slices.Sort(distances)
	return new(sector.DecimalOf(distances[len(distances)*(35+d.IntN(60))/100]))
}

// minimum returns a part of a resource's even share, or the load of a few vertices.
func (d dice) minimum(in *sector.Instance, r int) sector.Decimal {
	share := new(big.Rat)
	for _, v := range in.Vertices {
		share.Add(share, v.Demand[r].Rat())
	}
	share.Mul(share, big.NewRat(int64(d.pick(40, 60, 80, 90, 100, 110)), int64(100*min(in.MaxSectors, len(in.Vertices)))))
	load := new(big.Rat)
	for _, v := range d.Perm(len(in.Vertices)) {
		if more := new(big.Rat).Add(load, in.Vertices[v].Demand[r].Rat()); more.Cmp(share) <= 0 {
			load = more
		}
	}
	if load.Sign() == 0 || d.oneIn(3) {
		load = share
	}
	minimum, _ := load.Float64()
	return sector.DecimalOf(minimum)
}
