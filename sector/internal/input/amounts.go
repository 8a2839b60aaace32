package input

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// parseDecimal reads a number with a decimal point. It rounds only one that has more digits than a Decimal holds.
func parseDecimal(word string) (sector.Decimal, error) {
	d, err := sector.ParseDecimal(word)
	if err == nil && len(word) < 100 && !strings.ContainsAny(word, "eE") {
		return d, nil
	}
	x, floatErr := strconv.ParseFloat(word, 64)
	switch size := math.Abs(x); {
	case strings.Trim(word, "+-.0123456789eE") != "" || floatErr != nil && size == 0:
		return d, fmt.Errorf("%s is not a number", format.Quoted(word))
	case size > 1e100 || size < 1e-100 && (size > 0 || err != nil):
		return sector.Decimal{}, fmt.Errorf("%s is neither 0 nor between 1e-100 and 1e100 in size", format.Quoted(word))
	case err != nil:
		return sector.DecimalOf(x), nil //nolint:nilerr // too many digits, so it is rounded
	}
	return d, nil
}

// decimalOf is exact if a Decimal has the digits.
func decimalOf(x *big.Rat) sector.Decimal {
	decimals, _ := x.FloatPrec()
	d, err := sector.ParseDecimal(x.FloatString(decimals))
	if err != nil {
		rounded, _ := x.Float64()
		return sector.DecimalOf(rounded)
	}
	return d
}

func sum(a, b sector.Decimal) sector.Decimal {
	switch {
	case a.Sign() == 0:
		return b
	case b.Sign() == 0:
		return a
	}
	x := a.Rat()
	return decimalOf(x.Add(x, b.Rat()))
}

func half(a sector.Decimal) sector.Decimal {
	if a.Sign() == 0 {
		return a
	}
	x := a.Rat()
	return decimalOf(x.Mul(x, big.NewRat(1, 2)))
}

// addTo adds amounts to totals, one by one.
func addTo(totals, amounts []sector.Decimal) {
	for r, amount := range amounts {
		totals[r] = sum(totals[r], amount)
	}
}

// rounded keeps so many decimals.
func rounded(x float64, decimals int) sector.Decimal { return sector.DecimalOf(roundTo(x, decimals)) }

func roundTo(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}

// LeastSectors returns how many sectors the total demand fills, or 0 if there is no capacity to tell by.
func LeastSectors(in *sector.Instance) (least int) {
	for r, resource := range in.Resources {
		if resource.CapacityMissing || resource.Capacity.Sign() <= 0 {
			continue
		}
		total := new(big.Rat)
		for _, v := range in.Vertices {
			total.Add(total, v.Demand[r].Rat())
		}
		filled, _ := total.Quo(total, resource.Capacity.Rat()).Float64()
		least = max(least, 1, int(min(math.Ceil(filled), float64(len(in.Vertices)))))
	}
	return least
}
