package compensated

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestLargeProductsThatCancelLeaveTheSmallTerms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		var sum Sum
		want := new(big.Rat)
		a, b := 1e8*random.Float64(), 1e6*random.Float64()
		for _, pair := range [][2]float64{{random.Float64(), 3}, {a, b}, {0.1, random.Float64()}, {-a, math.Nextafter(b, 0)}} {
			sum.AddProduct(pair[0], pair[1])
			product := new(big.Rat).SetFloat64(pair[0])
			want.Add(want, product.Mul(product, new(big.Rat).SetFloat64(pair[1])))
		}
		if exact, _ := want.Float64(); math.Abs(sum.Value()-exact) > 1e-15*(1+math.Abs(exact)) {
			t.Fatalf("got %v, want %v", sum.Value(), exact)
		}
	}
}

func TestAnInfiniteTermGivesAnInfiniteSum(t *testing.T) {
	var sum Sum
	sum.AddProduct(2, math.Inf(-1))
	sum.Add(1)
	if !math.IsInf(sum.Value(), -1) {
		t.Errorf("got %v", sum.Value())
	}
}
