// Package parse reads the values of settings, and words their refusal.
package parse

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Expected words the refusal of a value.
func Expected(what, text string) error {
	return fmt.Errorf("expected %s, not %.64q", what, text)
}

// Bool reads on, off, true or false.
func Bool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "on":
		return true, nil
	case "false", "off":
		return false, nil
	}
	return false, Expected("on or off, or true or false", text)
}

// Number reads a finite number.
func Number(text string) (float64, error) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, Expected("a number", text)
	}
	return number, nil
}

// Positive reads a whole number above zero.
func Positive(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, Expected("a whole number above zero", text)
	}
	return n, nil
}

// Seed reads the seed of random choices.
func Seed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, Expected("a whole number from 0 to 2^64 - 1", text)
	}
	return seed, nil
}

// Share reads 0.3 or 30%. A bare number of 1 or more could be meant as either.
func Share(text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	digits = strings.TrimSpace(digits)
	share, err := Number(digits)
	switch {
	case err != nil || share < 0:
		return 0, Expected("a share of zero or more, such as 0.05 or 5%", text)
	case percent:
		return ShiftPoint(share, -2), nil
	case share >= 1:
		return 0, fmt.Errorf("%s is ambiguous; for %[1]s percent write %[1]s%% or %v", digits, ShiftPoint(share, -2))
	}
	return math.Abs(share), nil
}

// ShiftPoint multiplies by a power of ten in decimal, so that 0.7% is exactly the float 0.007.
func ShiftPoint(number float64, places int) float64 {
	// The text is always a number; beyond the range of a float it reads as infinite.
	shifted, _ := strconv.ParseFloat(fmt.Sprintf("%se%d", strconv.FormatFloat(number, 'f', -1, 64), places), 64)
	return shifted
}
