package sector

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// decimalDigits is the most significant digits that always fit a uint64.
const decimalDigits = 19

// A Decimal's first digit stands between these powers of ten, as a float64's does.
const (
	minMagnitude = -324
	maxMagnitude = 308
)

// Decimal is an exact decimal number of up to 19 significant digits, so that
// 0.1 + 0.2 ties with 0.3. Its zero value is 0, and equal numbers are ==.
type Decimal struct {
	digits    uint64 // without trailing zeros
	exponent  int16
	negative  bool
	notFinite bool
}

// ParseDecimal reads a number such as "12", "-0.25" or "1.5e-3". It never rounds.
func ParseDecimal(s string) (Decimal, error) {
	mantissa, exponent := s, int64(0)
	if at := strings.IndexAny(s, "eE"); at >= 0 {
		var err error
		mantissa = s[:at]
		// An overlong exponent comes back clamped, and is refused below.
		exponent, err = strconv.ParseInt(s[at+1:], 10, 48)
		if errors.Is(err, strconv.ErrSyntax) {
			return Decimal{}, notANumber(s)
		}
	}
	mantissa, negative := strings.CutPrefix(mantissa, "-")
	if !negative {
		mantissa = strings.TrimPrefix(mantissa, "+")
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	if whole+fraction == "" {
		return Decimal{}, notANumber(s)
	}
	d := Decimal{negative: negative}
	count, zeros := 0, 0 // zeros wait until another digit shows that they are significant
	for _, c := range whole + fraction {
		switch {
		case c < '0' || c > '9':
			return Decimal{}, notANumber(s)
		case c != '0':
			count += zeros + 1
			for ; zeros > 0; zeros-- {
				d.digits *= 10
			}
			d.digits = d.digits*10 + uint64(c-'0')
		case count > 0:
			zeros++
		}
	}
	if count == 0 {
		return Decimal{}, nil
	}
	if count > decimalDigits {
		return Decimal{}, fmt.Errorf("%s has %d significant digits; round it to at most %d", shortened(s), count, decimalDigits)
	}
	exponent += int64(zeros - len(fraction))
	magnitude := exponent + int64(count) - 1
	d.exponent = int16(exponent)
	if magnitude < minMagnitude || magnitude > maxMagnitude || magnitude == maxMagnitude && math.IsInf(d.Float64(), 0) {
		return Decimal{}, fmt.Errorf("%s is beyond the range of numbers, about 1e%d to 1e%d", shortened(s), minMagnitude, maxMagnitude)
	}
	return d, nil
}

func notANumber(s string) error { return fmt.Errorf("%q is not a number", shortened(s)) }

// shortened keeps a huge word of the user's from flooding a message.
func shortened(s string) string {
	if short := fmt.Sprintf("%.60s", s); len(short) < len(s) {
		return short + "..."
	}
	return s
}

// DecimalOf returns the shortest decimal that reads back as x. NaN and the
// infinities give a Decimal that prints as NaN, and that Instance.Validate refuses.
func DecimalOf(x float64) Decimal {
	d, err := ParseDecimal(strconv.FormatFloat(x, 'e', -1, 64))
	if err != nil {
		return Decimal{notFinite: true}
	}
	return d
}

// Sign returns −1, 0 or 1.
func (d Decimal) Sign() int {
	switch {
	case d.digits == 0:
		return 0
	case d.negative:
		return -1
	}
	return 1
}

// Float64 returns the nearest float64.
func (d Decimal) Float64() float64 {
	x, _ := strconv.ParseFloat(d.String(), 64) // String always parses
	return x
}

// Rat returns the exact value, as a new number.
func (d Decimal) Rat() *big.Rat {
	digits := new(big.Int).SetUint64(d.digits)
	if d.negative {
		digits.Neg(digits)
	}
	if d.exponent < 0 {
		return new(big.Rat).SetFrac(digits, power(10, -int(d.exponent)))
	}
	return new(big.Rat).SetInt(digits.Mul(digits, power(10, int(d.exponent))))
}

func power(base int64, exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(exponent)), nil)
}

// magnitude returns the power of ten of the first digit.
func (d Decimal) magnitude() int {
	magnitude := int(d.exponent)
	for rest := d.digits; rest >= 10; rest /= 10 {
		magnitude++
	}
	return magnitude
}

// String returns every digit, with an exponent only for very large and very small numbers.
func (d Decimal) String() string {
	if d.notFinite {
		return "NaN"
	}
	s := strconv.FormatUint(d.digits, 10)
	switch magnitude := d.magnitude(); {
	case magnitude < -6 || magnitude > 20:
		s = strings.TrimSuffix(s[:1]+"."+s[1:], ".") + "e" + strconv.Itoa(magnitude)
	case d.exponent >= 0:
		s += strings.Repeat("0", int(d.exponent))
	case magnitude >= 0:
		s = s[:magnitude+1] + "." + s[magnitude+1:]
	default:
		s = "0." + strings.Repeat("0", -magnitude-1) + s
	}
	if d.negative {
		return "-" + s
	}
	return s
}

// MarshalJSON writes d as a JSON number.
func (d Decimal) MarshalJSON() ([]byte, error) {
	if d.notFinite {
		return nil, errNotFinite
	}
	return []byte(d.String()), nil
}

// UnmarshalJSON reads a JSON number.
func (d *Decimal) UnmarshalJSON(data []byte) error {
	parsed, err := ParseDecimal(string(data))
	if err == nil {
		*d = parsed
	}
	return err
}
