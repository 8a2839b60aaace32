package depthfirst

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Where the processor has AVX2, this compares it with the plain loop, at every length and alignment.
func TestMaxPlusMatchesItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(n int) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = []float64{0, 1, random.NormFloat64(), 1e300 * random.NormFloat64(), 5e-324, math.Inf(-1)}[random.IntN(6)]
		}
		return values
	}
	for n := range 40 {
		for offset := range 4 {
			memory, skip, take, profit := draw(n+8), draw(n + 4)[offset:], draw(n + 4)[3-offset:], random.NormFloat64()
			want := slices.Clone(memory)
			for c := range n {
				want[offset+c] = max(skip[c], take[c]+profit)
			}
			maxPlus(memory[offset:offset+n], skip, take, profit)
			if !slices.Equal(memory, want) {
				t.Fatalf("%d cells from %d on: got %v, want %v", n, offset, memory, want)
			}
		}
	}
}
