package sector

import (
	"context"
	"math"
	"math/big"
)

// planeGeometry is that of an instance with a metric of the plane.
func planeGeometry(_ context.Context, in *Instance, net *Network) (geometry, error) {
	p, err := newPlane(in.Vertices)
	if err != nil {
		return nil, err
	}
	s := newStars(in, net, scale{unit: p.unit}, p.distance)
	stretch := 1.0
	if in.Metric != Euclidean {
		nearest := in.Metric == EuclideanRound
		s.known = scale{unit: big.NewRat(1, 1), whole: true}
		s.distance = func(j, v int) (float64, bool) { return p.wholeDistance(j, v, nearest), true }
		stretch = p.floatUnit
	}
	places := make([][3]float64, len(p.x))
	for v := range places {
		places[v] = [3]float64{stretch * p.x[v].high, stretch * p.y[v].high}
	}
	s.known.limit = s.place(places)
	return s, nil
}

// coordinate is a whole number of the plane's unit. As high + low it has twice
// a float's digits, so that the difference of two near points keeps enough of its own.
type coordinate struct {
	exact     *big.Int
	high, low float64
}

func newCoordinate(exact *big.Int) coordinate {
	high, _ := exact.Float64()
	rest, _ := big.NewFloat(high).Int(nil)
	low, _ := rest.Sub(exact, rest).Float64()
	return coordinate{exact, high, low}
}

func (a coordinate) minus(b coordinate) float64 { return (a.high - b.high) + (a.low - b.low) }

// plane holds the vertices' coordinates in the greatest unit that they have in common.
type plane struct {
	x, y      []coordinate
	unit      *big.Rat
	floatUnit float64
}

func newPlane(vertices []Vertex) (*plane, error) {
	var unit measure
	for _, v := range vertices {
		unit.include(v.X)
		unit.include(v.Y)
	}
	p := &plane{unit: unit.rat()}
	p.floatUnit, _ = p.unit.Float64()
	for _, v := range vertices {
		for _, d := range [2]Decimal{v.X, v.Y} {
			if _, err := unit.floatCount(d, "coordinates"); err != nil {
				return nil, err
			}
		}
		p.x = append(p.x, newCoordinate(unit.count(v.X)))
		p.y = append(p.y, newCoordinate(unit.count(v.Y)))
	}
	return p, nil
}

// distance returns the straight-line distance in units, and whether it is known to be exactly a whole number of them.
func (p *plane) distance(j, v int) (distance float64, whole bool) {
	dx, dy := p.x[j].minus(p.x[v]), p.y[j].minus(p.y[v])
	// The conversions forbid a fused multiply-add, which only some processors would use.
	square := float64(dx*dx) + float64(dy*dy)
	distance = math.Sqrt(square)
	return distance, square < exactFloats && distance == math.Trunc(distance) && distance*distance == square
}

// wholeDistance returns the distance in the instance's lengths, rounded down or to the nearest.
func (p *plane) wholeDistance(j, v int, nearest bool) float64 {
	units, whole := p.distance(j, v)
	length := units * p.floatUnit
	if whole && p.unit.IsInt() && length < exactFloats {
		return length
	}
	if nearest {
		length += 0.5
	}
	const doubt = 1e-11 // far above the relative error of length
	if floor := math.Floor(length * (1 - doubt)); floor == math.Floor(length*(1+doubt)) {
		return floor
	}

	// With h = ⌊2 × distance⌋, the floor is ⌊h / 2⌋ and the nearest is ⌊(h + 1) / 2⌋.
	dx, dy := new(big.Int).Sub(p.x[j].exact, p.x[v].exact), new(big.Int).Sub(p.y[j].exact, p.y[v].exact)
	halves := dx.Add(dx.Mul(dx, dx), dy.Mul(dy, dy))
	halves.Lsh(halves, 2).Mul(halves, p.unit.Num()).Mul(halves, p.unit.Num())
	halves.Quo(halves, p.unit.Denom()).Quo(halves, p.unit.Denom()).Sqrt(halves)
	if nearest {
		halves.Add(halves, big.NewInt(1))
	}
	length, _ = halves.Rsh(halves, 1).Float64()
	return length
}
