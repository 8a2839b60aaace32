// Package compensated adds floating-point numbers as if in twice the precision (Ogita, Rump and Oishi, 2005),
// so that large terms which cancel leave the small ones intact.
package compensated

import "math"

// Sum is a running sum. The zero value is 0.
type Sum struct {
	rounded float64
	// lost is what the roundings of the additions and products have left out.
	lost float64
}

// Add adds a term.
func (s *Sum) Add(term float64) {
	sum := s.rounded + term
	kept := sum - s.rounded
	s.lost += (s.rounded - (sum - kept)) + (term - kept)
	s.rounded = sum
}

// AddProduct adds a times b.
func (s *Sum) AddProduct(a, b float64) {
	product := float64(a * b) // The conversion keeps the compiler from fusing this with an addition.
	s.Add(product)
	s.lost += math.FMA(a, b, -product)
}

// AddMultiple adds another sum times a factor.
func (s *Sum) AddMultiple(other Sum, factor float64) {
	if math.IsInf(factor, 0) {
		s.Add(other.Value() * factor)
		return
	}
	s.AddProduct(other.rounded, factor)
	s.AddProduct(other.lost, factor)
}

// Value returns the sum, rounded once. It is infinite or NaN where a plain sum would be.
func (s Sum) Value() float64 {
	if math.IsInf(s.rounded, 0) {
		return s.rounded
	}
	return s.rounded + s.lost
}
