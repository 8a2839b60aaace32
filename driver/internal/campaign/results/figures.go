package results

import (
	"math"
	"strconv"
)

// figure returns NaN for a figure that a result lacks.
func figure(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// mean leaves out the figures that do not exist. It is NaN if none does.
func mean[T any](items []T, of func(T) float64) float64 {
	var sum, count float64
	for _, item := range items {
		if x := of(item); finite(x) {
			sum += x
			count++
		}
	}
	return sum / count
}

// digits writes a figure to three significant digits or as a whole number, and one that does not exist as nothing.
func digits(x float64) string {
	switch {
	case !finite(x):
		return ""
	case math.Abs(x) < 1e-9:
		return "0"
	}
	magnitude := int(math.Floor(math.Log10(math.Abs(x))))
	return strconv.FormatFloat(x, 'f', max(0, 2-magnitude), 64)
}

// exact keeps twelve digits, since solutions that tie may differ in the last digits of a float.
func exact(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'g', 12, 64)
}
