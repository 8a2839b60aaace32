//go:build !noasm

package depthfirst

import "golang.org/x/sys/cpu"

//go:noescape
func maxPlusAVX2(into, skip, take *float64, profit float64, n int)

// maxPlusFast does the part of maxPlus that fills whole vector registers, and returns its length.
func maxPlusFast(into, skip, take []float64, profit float64) int {
	n := len(into) &^ 3
	if n == 0 || !cpu.X86.HasAVX2 {
		return 0
	}
	maxPlusAVX2(&into[0], &skip[0], &take[0], profit, n)
	return n
}
