//go:build !noasm

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func axpyAVX2(y, x []float64, a float64)

//go:noescape
func addSquaresAVX2(y, x []float64)

//go:noescape
func combineAVX2(sum, matrix []float64, columns []int32, factors []float64)

//go:noescape
func eliminateAVX2(matrix, alpha []float64, row int, pairs []float64)

//go:noescape
func productsAVX2(first, second []float64, spans []Span, index []uint32, pairs []float64)

//go:noescape
func stepAVX2(value, weight, a, t []float64, step, cross, square, floor float64)

//go:noescape
func devexStepAVX2(value, weight, a []float64, step, square float64)

//go:noescape
func mostViolatedAVX2(r *Ranges, tolerance float64, best *lanes)

//go:noescape
func longestStepAVX2(r *Ranges, rate []float64, sign, tolerance, minRate float64) float64

//go:noescape
func largestRateAVX2(r *Ranges, rate []float64, sign, longest, minRate float64, best *lanes)

//go:noescape
func eliminateKnownAVX2(matrix, alpha []float64, row int, rho, product []float64)
