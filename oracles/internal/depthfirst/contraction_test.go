package depthfirst_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/oracles/internal/depthfirst"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
)

// lightened returns hard problems in which most vertices weigh at most so much, and earn or lose little.
// The heavy ones often fill a capacity to within that weight.
func lightened(seed uint64, vertices int, most int64) []*sector.Problem {
	const step = 1 << 24
	random := rand.New(rand.NewPCG(seed, 9))
	problems := hard(seed, vertices, []weights{{1, 4}})
	demand, capacity := problems[0].Demand, problems[0].Capacity
	light := make([]bool, vertices)
	for v := range light {
		light[v] = random.IntN(3) > 0
	}
	for r := range demand {
		for v := range demand[r] {
			demand[r][v] *= step
			if light[v] {
				demand[r][v] = random.Int64N(most + 1)
			}
		}
		capacity[r] = (capacity[r]/2+1)*step + random.Int64N(2*most+1)
	}
	for _, p := range problems {
		for k, v := range p.Tree.Vertex {
			if light[v] {
				p.Profit[k] = 0.05 * float64(random.IntN(6)-2)
			}
		}
	}
	return problems
}

func TestLightVerticesAgreeWithBruteForce(t *testing.T) {
	for seed := range seeds(1500) {
		oracle := depthfirst.New()
		for round, p := range lightened(seed, 9+int(seed%4), int64(seed%7/3*5)) {
			p.Cutoff = math.Inf(-1)
			reference, err := oracletest.BruteForce(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			if len(reference.Columns) == 0 {
				continue
			}
			want := bestOf(t, p, reference.Columns)
			p.Cutoff = want - 0.07
			answer, err := oracle.Price(t.Context(), p)
			bound, proved := answer.Proof.Bound()
			got := bestOf(t, p, answer.Columns)
			if err != nil || !proved || bound < want-1e-13 || bound > want+tolerance || got < want-tolerance {
				t.Fatalf("seed %d, round %d: profit %v, proof %v and error %v, but the optimum is %v", seed, round, got, answer.Proof, err, want)
			}
			fixing, err := oracle.Fix(t.Context(), p)
			needed := func(v int) bool { return slices.Contains(answer.Columns[0].Vertices, v) }
			if err != nil || fixing.NoColumn || slices.ContainsFunc(fixing.Zero, needed) {
				t.Fatalf("seed %d, round %d: %+v and error %v, but the best sector is %v", seed, round, fixing, err, answer.Columns[0])
			}
		}
	}
}

// Three heavy leaves, of which only one fits, keep the Lagrangian bound far above the optimum.
// Before them come many light branches, whose subsets all lie within that gap.
func TestSubsetsOfLightVerticesAreNotTried(t *testing.T) {
	const branches, heavy, capacity = 100, 600_000_000, 1_000_000_000
	for name, c := range map[string]struct {
		weight                 int64
		profit, child, optimum float64
	}{
		"no demand":                {0, 1e-3, 1e-3, 10.2},
		"little demand":            {3, 1e-3, 1e-3, 10.2},
		"a loss that a child pays": {0, -1e-3, 2e-3, 10.1},
		"no profit":                {0, 0, 1e-3, 10.1},
	} {
		tree := &sector.Tree{Vertex: []int32{0}, Parent: []int32{-1}, End: []int32{0}, Distance: []float64{0}}
		p := &sector.Problem{Tree: tree, Profit: []float64{0}, Capacity: []int64{capacity, capacity, capacity}}
		demand := []int64{0}
		add := func(parent, size int, weight int64, profit float64) {
			tree.Parent = append(tree.Parent, int32(parent))
			tree.End = append(tree.End, int32(tree.Len()+size))
			tree.Distance = append(tree.Distance, 1)
			tree.Vertex = append(tree.Vertex, int32(tree.Len()))
			demand = append(demand, weight)
			p.Profit = append(p.Profit, profit)
		}
		for b := range int64(branches) {
			add(0, 2, c.weight*b, c.profit)
			add(tree.Len()-1, 1, c.weight*b, c.child)
		}
		// Each heavy leaf is small in another resource, so no single one shows that two never fit.
		p.Demand = [][]int64{slices.Clone(demand), slices.Clone(demand), slices.Clone(demand)}
		for small := range p.Demand {
			add(0, 1, heavy, 10)
			for r := range p.Demand {
				p.Demand[r] = append(p.Demand[r], heavy)
			}
			p.Demand[small][tree.Len()-1] = heavy / 10
		}
		tree.End[0] = int32(tree.Len())
		p.Hasty = true // so that a failure ends
		answer, err := depthfirst.New().Price(t.Context(), p)
		bound, _ := answer.Proof.Bound()
		if err != nil || bestOf(t, p, answer.Columns) < c.optimum-tolerance || bound > c.optimum+tolerance || answer.Work > 10*branches {
			t.Errorf("%s: proof %v and error %v after %d steps; the optimum is %v", name, answer.Proof, err, answer.Work, c.optimum)
		}
	}
}
