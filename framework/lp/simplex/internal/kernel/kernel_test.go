package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// draw gives vectors of multiples of 1/8, on which every kernel is exact whatever the order of its sums.
type draw struct{ *rand.Rand }

func (d draw) vector(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		if d.IntN(3) > 0 {
			v[i] = float64(d.IntN(65)-32) / 8
		}
	}
	return v
}

func (d draw) ranges(n int) *Ranges {
	r := &Ranges{Value: d.vector(n), Lower: d.vector(n), Upper: d.vector(n), Weight: d.vector(n)}
	unbounded := d.Float64() * 1.2
	for i := range n {
		r.Upper[i] = r.Lower[i] + math.Abs(r.Upper[i])
		r.Weight[i] = 1 + math.Abs(r.Weight[i])
		if d.Float64() < unbounded {
			r.Lower[i] = math.Inf(-1)
		}
		if d.Float64() < unbounded {
			r.Upper[i] = math.Inf(1)
		}
	}
	return r
}

func TestChosenKernelsMatchPortable(t *testing.T) {
	t.Log("AVX2:", useAVX2)
	for seed := range uint64(2000) {
		d := draw{rand.New(rand.NewPCG(seed, 0))}
		m := 1 + d.IntN(90)
		n := Padded(m)
		same := func(name string, got, want []float64) {
			t.Helper()
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d: %s gives %v, the portable version %v", seed, name, got, want)
			}
		}
		x, y := d.vector(n), d.vector(n)
		same("Dot", []float64{Dot(x, y)}, []float64{dotPortable(x, y)})

		got, want := slices.Clone(y), slices.Clone(y)
		Axpy(got, x, -1.5)
		axpyPortable(want, x, -1.5)
		same("Axpy", got, want)
		AddSquares(got, x)
		addSquaresPortable(want, x)
		same("AddSquares", got, want)

		matrix := d.vector(m * n)
		columns := make([]int32, d.IntN(m+1))
		for i := range columns {
			columns[i] = int32(d.IntN(m))
		}
		Combine(got, matrix, columns, x)
		combinePortable(want, matrix, columns, x)
		same("Combine", got, want)

		alpha, rho, pivotRow := d.vector(n), d.vector(m), d.IntN(m)
		alpha[pivotRow] = 2
		one, other := slices.Clone(matrix), slices.Clone(matrix)
		EliminateKnown(one, alpha, pivotRow, rho, got)
		clear(want)
		eliminateKnownPortable(other, alpha, pivotRow, rho, want)
		same("EliminateKnown's product", got, want)
		same("EliminateKnown", one, other)

		row := d.IntN(m)
		x[row] = -0.5
		other, pairs, otherPairs := slices.Clone(matrix), make([]float64, 2*m), make([]float64, 2*m)
		Eliminate(matrix, x, row, pairs)
		eliminatePortable(other, x, row, otherPairs)
		same("Eliminate", matrix, other)
		same("Eliminate's pairs", pairs, otherPairs)

		var index []uint32
		spans := make([]Span, d.IntN(n+1))
		for j := range spans {
			spans[j] = Span{Start: int32(len(index)), Groups: 1 + d.Int32N(5)}
			for range Group * spans[j].Groups {
				index = append(index, uint32(2*d.IntN(m)))
			}
		}
		second, otherSecond := make([]float64, n), make([]float64, n)
		Products(got, second, spans, index, pairs)
		productsPortable(want, otherSecond, spans, index, pairs)
		same("Products", slices.Concat(got, second), slices.Concat(want, otherSecond))

		r, sign := d.ranges(n), float64(2*d.IntN(2)-1)
		same("MostViolated", []float64{float64(r.MostViolated(0.25))}, []float64{float64(mostViolatedPortable(r, 0.25))})
		same("Blocking", []float64{float64(r.Blocking(y, sign, 0.25, 0.125))}, []float64{float64(blockingPortable(r, y, sign, 0.25, 0.125))})

		value, weight := slices.Clone(r.Value), slices.Clone(r.Weight)
		r.Step(x, y, 0.5, -2, 0.25, 1)
		stepPortable(value, weight, x, y, 0.5, -2, 0.25, 1)
		same("Step", slices.Concat(r.Value, r.Weight), slices.Concat(value, weight))
		r.DevexStep(y, 0.5, 0.75)
		devexStepPortable(value, weight, y, 0.5, 0.75)
		same("DevexStep", slices.Concat(r.Value, r.Weight), slices.Concat(value, weight))
	}
}
