package sector

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
)

// maxSpan is the most digits that a length may have as a multiple of the
// common unit. Sums of such lengths fit the widest integers of the path search.
const maxSpan = 65

// measure is the positive number rest × 2^twos × 5^fives, where neither 2 nor 5
// divides rest. In this form the greatest common divisor of decimals needs no
// big arithmetic, however far apart they are. The zero value measures nothing yet.
type measure struct {
	rest        uint64
	twos, fives int
}

func factor(d Decimal) measure {
	twos := bits.TrailingZeros64(d.digits)
	m := measure{d.digits >> twos, twos + int(d.exponent), int(d.exponent)}
	for m.rest%5 == 0 {
		m.rest /= 5
		m.fives++
	}
	return m
}

// include makes m the greatest number of which both it and d are whole multiples.
func (m *measure) include(d Decimal) {
	switch {
	case d.digits == 0:
	case m.rest == 0:
		*m = factor(d)
	default:
		f := factor(d)
		*m = measure{gcd(f.rest, m.rest), min(f.twos, m.twos), min(f.fives, m.fives)}
	}
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// rat returns m, or 1 if it has included only zeros.
func (m *measure) rat() *big.Rat {
	numerator := new(big.Int).SetUint64(max(m.rest, 1))
	numerator.Mul(numerator, power(5, max(m.fives, 0))).Lsh(numerator, uint(max(m.twos, 0)))
	denominator := power(5, max(-m.fives, 0))
	return new(big.Rat).SetFrac(numerator, denominator.Lsh(denominator, uint(max(-m.twos, 0))))
}

// count returns d / m, for a d that m has included.
func (m *measure) count(d Decimal) *big.Int {
	if d.digits == 0 {
		return new(big.Int)
	}
	f := factor(d)
	count := new(big.Int).SetUint64(f.rest / m.rest)
	if f.fives > m.fives {
		count.Mul(count, power(5, f.fives-m.fives))
	}
	if d.negative {
		count.Neg(count)
	}
	return count.Lsh(count, uint(f.twos-m.twos))
}

// floatCount returns |d| / m: exact below 2^53, and else within a few roundings.
// It refuses a count of more than maxSpan digits; what names the numbers for that.
func (m *measure) floatCount(d Decimal, what string) (float64, error) {
	if d.digits == 0 {
		return 0, nil
	}
	f := factor(d)
	count := math.Ldexp(float64(f.rest/m.rest), f.twos-m.twos)
	for range f.fives - m.fives {
		count *= 5
	}
	if count >= math.Pow10(maxSpan) {
		unit, _ := m.rat().Float64()
		return 0, fmt.Errorf("the %s span more than %d digits: one is %v, yet they are given to within %.1g; round the small ones or lower the large ones",
			what, maxSpan, d, unit)
	}
	return count, nil
}
