//go:build !amd64 || noasm

package depthfirst

func maxPlusFast(_, _, _ []float64, _ float64) int { return 0 }
