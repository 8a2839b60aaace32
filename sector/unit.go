package sector

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// exactFloats is where a float64 stops holding every whole number.
const exactFloats = 1 << 53

// survey is what the distances of all trees have in common.
type survey struct {
	// whole says that all are whole numbers, and common is then their greatest common divisor.
	whole   bool
	common  uint64
	largest float64
	// dearest is at least the cost of any cover.
	dearest float64
}

// settleUnit chooses the divisor of all distances: their greatest common divisor if costs
// are then exact, and else a power of two. Neither adds a rounding.
func (n *Network) settleUnit(ctx context.Context) error {
	s, err := n.survey(ctx)
	if err != nil {
		return err
	}
	n.divisor = float64(max(s.common, 1))
	n.Integral = s.largest == 0 || s.whole && s.largest < exactFloats && s.dearest/n.divisor*n.heaviestWeight() < exactFloats
	if !n.Integral {
		n.divisor = math.Ldexp(1, exponentOf(s.largest)-10)
		n.shrinkWeights()
	}
	n.unit = new(big.Rat).SetFloat64(n.divisor)
	n.Unit, _ = n.unit.Mul(n.unit, n.geometry.scale().unit).Float64()
	return ctx.Err()
}

// survey looks at trees until the others can no longer change the unit, on which the numbers in a checkpoint depend.
// A network too large for whole trees is judged by its scale alone.
func (n *Network) survey(ctx context.Context) (survey, error) {
	scale := n.geometry.scale()
	assumed := survey{whole: scale.whole, common: 1, largest: scale.limit}
	assumed.dearest = scale.limit * float64(n.size()) * float64(n.MaxSectors)
	if n.size() > MaxVertices {
		return assumed, nil
	}
	s := survey{whole: true}
	var distances, costs []float64
	for center := range n.size() {
		if err := ctx.Err(); err != nil {
			return s, err
		}
		if !n.hasTree(center) {
			continue
		}
		var whole bool
		distances, whole = n.geometry.distances(center, distances[:0])
		s.whole = s.whole && whole
		costs = append(costs, s.include(distances))
		surelyIntegral := scale.whole && s.common == 1 && assumed.dearest*n.heaviestWeight() < exactFloats
		surelyScaled := !s.whole && exponentOf(s.largest) == exponentOf(scale.limit)
		if surelyIntegral || surelyScaled {
			return assumed, nil
		}
	}
	slices.Sort(costs)
	for _, cost := range costs[max(0, len(costs)-n.MaxSectors):] {
		s.dearest += cost
	}
	return s, nil
}

// include takes account of the distances of one tree, and returns their sum.
func (s *survey) include(distances []float64) (sum float64) {
	for _, distance := range distances {
		sum += distance
		if distance > s.largest {
			s.largest = distance
		}
		if s.common != 1 && s.largest < exactFloats {
			s.common = gcd(uint64(distance), s.common)
		}
	}
	return sum
}

func exponentOf(x float64) int {
	_, exponent := math.Frexp(x)
	return exponent
}
