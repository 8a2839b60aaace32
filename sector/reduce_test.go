package sector

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func (q inequality) holds(set int) bool {
	sum := new(big.Int)
	for i, weight := range q.weights {
		if set>>i&1 == 1 {
			sum.Add(sum, weight)
		}
	}
	return sum.Cmp(q.limit) <= 0
}

func TestAReducedInequalityHoldsForTheSameSets(t *testing.T) {
	const trials, items = 3000, 7
	shrunk := 0
	for seed := range uint64(trials) {
		random := rand.New(rand.NewPCG(seed, 3))
		steps := []int64{[]int64{10, 37, 100, 1000, 3333333, 1e9}[random.IntN(6)], []int64{7, 10, 1e6, 1e18}[random.IntN(4)]}
		factor := 1 + random.Int64N(3)
		draw := func(most int64) *big.Int {
			x := big.NewInt(factor * random.Int64N(most))
			for _, step := range steps {
				x.Mul(x, big.NewInt(step))
				x.Add(x, big.NewInt(random.Int64N(5)-2))
			}
			return x.Abs(x)
		}
		q := inequality{limit: draw(15)}
		for range items {
			q.weights = append(q.weights, draw(5))
		}
		reduced := q.reduced()
		for set := range 1 << items {
			if q.holds(set) != reduced.holds(set) {
				t.Fatalf("%v and its reduction %v differ on the set %b", q, reduced, set)
			}
		}
		for i, weight := range reduced.weights {
			if weight.Sign() < 0 || weight.Cmp(q.weights[i]) > 0 {
				t.Fatalf("%v is reduced to %v", q, reduced)
			}
		}
		if reduced.limit.BitLen() < q.limit.BitLen()/2 {
			shrunk++
		}
	}
	if shrunk < trials/4 {
		t.Errorf("only %d of %d inequalities lost half of their digits", shrunk, trials)
	}
}
