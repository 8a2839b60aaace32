//go:build !amd64 || noasm

package kernel

const useAVX2 = false

// These are never called; they let dispatch.go compile.
var (
	dotAVX2            = dotPortable
	axpyAVX2           = axpyPortable
	addSquaresAVX2     = addSquaresPortable
	combineAVX2        = combinePortable
	eliminateAVX2      = eliminatePortable
	eliminateKnownAVX2 = eliminateKnownPortable
	productsAVX2       = productsPortable
	stepAVX2           = stepPortable
	devexStepAVX2      = devexStepPortable
	mostViolatedAVX2   func(*Ranges, float64, *lanes)
	longestStepAVX2    func(*Ranges, []float64, float64, float64, float64) float64
	largestRateAVX2    func(*Ranges, []float64, float64, float64, float64, *lanes)
)
