package sector

import (
	"math/big"
	"slices"
)

// inequality says which sets fit: those whose weights add up to at most the limit. Its numbers may have any sign.
type inequality struct {
	weights []*big.Int
	limit   *big.Int
}

// reduced returns an inequality that the same sets satisfy, in numbers that are no larger. No weight changes its sign, but to 0.
//
// It gains where the weights lie close to multiples of one step, as 3 and 4.000000000000000002 do. A set then fits by
// its number of steps, and only a tie is decided by the remainders, so the step can shrink until it is just above their sum.
// Those are the weights on which a search would otherwise meet countless sets that just fail to fit.
func (q inequality) reduced() inequality {
	q = q.dividedByGCD()
	for _, step := range q.likelySteps() {
		steps, remainders, ok := q.split(step)
		if ok {
			return join(steps, remainders)
		}
	}
	return q
}

// span returns the least and the greatest sum of a set.
func (q inequality) span() (least, greatest *big.Int) {
	least, greatest = new(big.Int), new(big.Int)
	for _, weight := range q.weights {
		if weight.Sign() < 0 {
			least.Add(least, weight)
		} else {
			greatest.Add(greatest, weight)
		}
	}
	return least, greatest
}

func (q inequality) gcd() *big.Int {
	divisor := new(big.Int)
	for _, weight := range q.weights {
		divisor.GCD(nil, nil, divisor, weight)
	}
	return divisor
}

func (q inequality) dividedByGCD() inequality {
	divisor := q.gcd()
	if divisor.BitLen() <= 1 {
		return q
	}
	divided := inequality{limit: new(big.Int).Div(q.limit, divisor)}
	for _, weight := range q.weights {
		divided.weights = append(divided.weights, new(big.Int).Div(weight, divisor))
	}
	return divided
}

// split writes each number as a multiple of a step and a remainder. It fails if the remainders can add up to a whole step.
// Otherwise a set fits if it has fewer steps than their limit, or as many and satisfies the remainders.
func (q inequality) split(step *big.Int) (steps, remainders inequality, ok bool) {
	spread := new(big.Int)
	for _, weight := range q.weights {
		count, remainder := nearestMultiple(weight, step)
		spread.Add(spread, new(big.Int).Abs(remainder))
		if spread.Cmp(step) >= 0 {
			return steps, remainders, false
		}
		steps.weights = append(steps.weights, count)
		remainders.weights = append(remainders.weights, remainder)
	}
	least, _ := remainders.span()
	steps.limit, remainders.limit = new(big.Int).DivMod(new(big.Int).Sub(q.limit, least), step, new(big.Int))
	remainders.limit.Add(remainders.limit, least)
	return steps, remainders, true
}

// join undoes split, with the remainders reduced and the least step that will do.
func join(steps, remainders inequality) inequality {
	coarse := steps.dividedByGCD()
	_, greatest := remainders.span()
	if remainders.limit.Cmp(greatest) >= 0 || !steps.canTie() {
		return coarse
	}
	remainders = remainders.reduced()
	least, greatest := remainders.span()
	step := new(big.Int).Sub(greatest, least)
	step.Add(step, big.NewInt(1))
	combine := func(count, remainder *big.Int) *big.Int {
		sum := new(big.Int).Mul(count, step)
		return sum.Add(sum, remainder)
	}
	joined := inequality{limit: combine(coarse.limit, remainders.limit)}
	for i, count := range coarse.weights {
		joined.weights = append(joined.weights, combine(count, remainders.weights[i]))
	}
	return joined
}

// canTie reports whether the limit is a multiple of the weights' greatest common divisor.
func (q inequality) canTie() bool {
	return new(big.Int).Mod(q.limit, q.gcd()).Sign() == 0
}

// likelySteps returns steps from 2 up to the largest weight, the largest first: those that
// continued fractions find, which suit thirds and sevenths, and powers of ten.
func (q inequality) likelySteps() []*big.Int {
	largest := new(big.Int).Abs(slices.MaxFunc(q.weights, (*big.Int).CmpAbs))
	var steps []*big.Int
	for precision := uint(8); precision <= 32 && largest.Sign() > 0; precision += 8 {
		steps = append(steps, q.approximateGCD(largest, precision))
	}
	for step := big.NewInt(10); step.Cmp(largest) <= 0; step = new(big.Int).Mul(step, big.NewInt(10)) {
		steps = append(steps, step)
	}
	steps = slices.DeleteFunc(steps, func(step *big.Int) bool { return step.BitLen() <= 1 })
	slices.SortFunc(steps, func(a, b *big.Int) int { return b.Cmp(a) })
	return steps
}

// approximateGCD returns a whole fraction of the largest weight, such that each weight in its turn lay
// within 2^-precision steps of a multiple.
func (q inequality) approximateGCD(largest *big.Int, precision uint) *big.Int {
	tolerance := new(big.Int).Rsh(largest, precision)
	parts := big.NewInt(1)
	for _, weight := range q.weights {
		// Euclid's algorithm on weight × parts / largest gives the denominators of its convergents.
		a, b := new(big.Int).Set(largest), new(big.Int).Mul(weight, parts)
		b.Mod(b, largest)
		previous, denominator := big.NewInt(0), big.NewInt(1)
		for b.Cmp(tolerance) > 0 {
			quotient, rest := new(big.Int).DivMod(a, b, new(big.Int))
			a, b = b, rest
			previous, denominator = denominator, quotient.Add(previous, quotient.Mul(quotient, denominator))
		}
		parts.Mul(parts, denominator)
		if parts.BitLen() > loadBits {
			return new(big.Int)
		}
	}
	step, _ := nearestMultiple(largest, parts)
	return step
}

// nearestMultiple returns count and the least remainder such that x is count × step + remainder.
func nearestMultiple(x, step *big.Int) (count, remainder *big.Int) {
	half := new(big.Int).Rsh(step, 1)
	count, remainder = new(big.Int).DivMod(new(big.Int).Add(x, half), step, new(big.Int))
	return count, remainder.Sub(remainder, half)
}
