package depthfirst_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/oracles/internal/depthfirst"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
)

var thorough = flag.Int("thorough", 1, "a factor on the number of seeds")

func seeds(n int) uint64 {
	n *= *thorough
	if testing.Short() {
		n /= 4
	}
	return uint64(n)
}

// weights are drawn from least up to least + spread.
type weights struct{ least, spread int64 }

// Few distinct weights leave dp-all few labels. Large ones are rounded in a front.
var (
	smallWeights = []weights{{1, 6}, {4, 3}, {9, 2}}
	anyWeights   = []weights{{1, 20}, {4, 3}, {1, 100_000}, {1 << 40, 1 << 41}}
)

// hard returns problems of one centre that are nearly subset sums, so that multipliers alone close little.
func hard(seed uint64, vertices int, kinds []weights) (problems []*sector.Problem) {
	random := rand.New(rand.NewPCG(seed, 7))
	tree := oracletest.Generate(seed, vertices)[0][0].Tree
	if seed%2 == 0 { // a star has the most sectors
		for k := 1; k < tree.Len(); k++ {
			tree.Parent[k], tree.End[k] = 0, int32(k+1)
		}
	}
	demand, capacity := make([][]int64, 1+seed/2%3), []int64{}
	for r := range demand {
		kind := kinds[random.IntN(len(kinds))]
		total := int64(0)
		for range vertices {
			weight := 2 * (kind.least + random.Int64N(kind.spread))
			demand[r], total = append(demand[r], weight), total+weight
		}
		capacity = append(capacity, total/int64(2+random.IntN(2))|1) // odd, so never filled
	}
	for round := range 3 {
		p := &sector.Problem{Tree: tree, Demand: demand, Capacity: capacity}
		noise := []float64{0.1, 0.001, 0.01}[round]
		for k, v := range tree.Vertex {
			profit := noise * random.NormFloat64()
			for r := range demand {
				profit += 10 * float64(demand[r][v]) / float64(capacity[r])
			}
			p.Profit = append(p.Profit, profit)
			if seed%5 < 2 {
				p.Penalty = append(p.Penalty, 0.01*tree.Distance[k])
			}
		}
		if round > 0 {
			p.Forced, p.Forbidden = []int{random.IntN(min(3, tree.Len()))}, []int{tree.Len() - 1}
		}
		if nodes := random.Perm(tree.Len()); round == 2 && len(nodes) > 2 {
			p.Triples = []sector.Triple{{Nodes: [3]int32{int32(nodes[0]), int32(nodes[1]), int32(nodes[2])}, Penalty: 0.3}}
		}
		problems = append(problems, p)
	}
	return problems
}

const tolerance = 1e-9

// optimum is that of dp-all, or −Inf. A sector either pays for a triple, or lacks two of its nodes.
func optimum(t *testing.T, p sector.Problem) float64 {
	t.Helper()
	if len(p.Triples) > 0 {
		triple, forbidden := p.Triples[0], slices.Clip(p.Forbidden)
		p.Triples = p.Triples[1:]
		best := optimum(t, p) - triple.Penalty
		for i, k := range triple.Nodes {
			p.Forbidden = append(forbidden, int(k), int(triple.Nodes[(i+1)%3])) //nolint:gocritic // each try starts from the problem's own list
			best = max(best, optimum(t, p))
		}
		return best
	}
	reference, err := oracles.DPAll().New()
	if err != nil {
		t.Fatal(err)
	}
	p.Hasty = false
	answer, err := reference.Price(t.Context(), &p)
	if _, proved := answer.Proof.Bound(); err != nil || !proved {
		t.Fatalf("dp-all gave no proof: %v", err)
	}
	return bestOf(t, &p, answer.Columns)
}

func bestOf(t *testing.T, p *sector.Problem, columns []sector.Sector) float64 {
	t.Helper()
	best := math.Inf(-1)
	for _, column := range columns {
		profit, err := p.Value(column)
		if err != nil {
			t.Fatal(err)
		}
		best = max(best, profit)
	}
	return best
}

func TestHardProblemsAgreeWithDynamicProgramming(t *testing.T) {
	seen := map[string]int{}
	for seed := range seeds(120) {
		oracle := depthfirst.New()
		problems := hard(seed, 15+int(seed%5), anyWeights)
		if seed%6 == 2 { // a star with two resources
			problems = hard(seed, 32, smallWeights)
		}
		for round, p := range problems {
			want := optimum(t, *p)
			for _, cutoff := range []float64{0, max(0, want-1e-6), max(0, want+1e-6)} {
				p.Cutoff = cutoff
				for _, hasty := range []bool{true, false} {
					p.Hasty = hasty
					answer, err := oracle.Price(t.Context(), p)
					if err != nil {
						t.Fatal(err)
					}
					bound, proved := answer.Proof.Bound()
					got := bestOf(t, p, answer.Columns)
					exact := proved && bound <= max(want, p.Cutoff)+tolerance && (got >= want-tolerance || want <= p.Cutoff)
					if proved && bound < want-1e-13 || got > want+tolerance || !exact && !p.Hasty {
						t.Fatalf("seed %d, round %d, cutoff %v, hasty %v: profit %v and proof %v, but dp-all finds %v", seed, round, p.Cutoff, p.Hasty, got, answer.Proof, want)
					}
					for _, aid := range oracle.LastSearchUsed() {
						seen[aid]++
					}
					if !exact {
						seen["more attempts than haste allows"]++
					}
				}
			}
		}
	}
	t.Log(seen)
	for _, what := range []string{"a front", "a second mix", "a beam", "more attempts than haste allows"} {
		if seen[what] == 0 {
			t.Errorf("no problem needed %s", what)
		}
	}
}

// Each node's best sector, and the best without it, must survive both fixing and listing if it is above the cutoff.
func TestFixingAndListingAgreeWithDynamicProgramming(t *testing.T) {
	fixed, listed := 0, 0
	for seed := range seeds(40) {
		oracle := depthfirst.New()
		for round, p := range hard(seed, 18+int(seed%4), anyWeights) {
			p.Cutoff = optimum(t, *p) - []float64{0.02, 0.1, -1e-6}[(int(seed)+round)%3]
			if math.IsInf(p.Cutoff, -1) {
				continue
			}
			fixing, err := oracle.Fix(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			list, complete, err := oracle.Enumerate(t.Context(), p, 5000)
			if err != nil {
				t.Fatal(err)
			}
			fixed, listed = fixed+len(fixing.Zero), listed+len(list.Columns)
			for k, v := range p.Tree.Vertex {
				for _, held := range []bool{true, false} {
					part := *p
					if held {
						part.Forced = append(slices.Clip(p.Forced), k)
					} else {
						part.Forbidden = append(slices.Clip(p.Forbidden), k)
					}
					want := optimum(t, part)
					if want <= p.Cutoff+tolerance {
						continue
					}
					if fixing.NoColumn || held && slices.Contains(fixing.Zero, int(v)) {
						t.Fatalf("seed %d, round %d: %+v, but vertex %d is in a sector above the cutoff", seed, round, fixing, v)
					}
					others := func(s sector.Sector) bool { return slices.Contains(s.Vertices, int(v)) != held }
					if got := bestOf(t, p, slices.DeleteFunc(slices.Clone(list.Columns), others)); complete && math.Abs(got-want) > tolerance {
						t.Fatalf("seed %d, round %d, vertex %d held %v: the list's best earns %v, not %v", seed, round, v, held, got, want)
					}
				}
			}
		}
	}
	if fixed == 0 || listed == 0 {
		t.Errorf("%d vertices were fixed and %d sectors listed", fixed, listed)
	}
}

func TestAListMayBeOfAnyLength(t *testing.T) {
	p := &sector.Problem{Tree: &sector.Tree{Vertex: []int32{0, 1}, Parent: []int32{-1, 0}, End: []int32{2, 2}, Distance: []float64{0, 1}}, Profit: []float64{1, 1}}
	for limit, want := range map[int]bool{0: false, 1: false, 2: true, math.MaxInt: true} {
		if list, complete, err := depthfirst.New().Enumerate(t.Context(), p, limit); err != nil || complete != want || complete && len(list.Columns) != 2 {
			t.Errorf("up to %d of 2 sectors: got %v, complete %v, %v", limit, list.Columns, complete, err)
		}
	}
}

// addMinimums leaves a narrow range of loads. The profits then follow each demand up or down, so that either end may bind.
func addMinimums(p *sector.Problem, random *rand.Rand) {
	p.Cutoff = []float64{math.Inf(-1), -30}[random.IntN(2)]
	for r, capacity := range p.Capacity {
		p.Minimum = append(p.Minimum, capacity-capacity/int64(2+random.IntN(20)))
		slope := []float64{0, -10, -20, -20}[random.IntN(4)]
		for k, v := range p.Tree.Vertex {
			p.Profit[k] += slope * float64(p.Demand[r][v]) / float64(capacity)
		}
	}
}

func TestEveryAidAgreesWithBruteForce(t *testing.T) {
	depthfirst.AidEverySearch(t)
	if err := oracletest.Check(oracles.Auto(), oracletest.Trials(int(seeds(100)))); err != nil {
		t.Fatal(err)
	}
	seen := map[string]int{}
	for seed := range seeds(160) {
		random := rand.New(rand.NewPCG(seed, 11))
		depthfirst.LimitBeams(t, []int{1 << 20, 1 << 20, 20}[seed%3])
		oracle := depthfirst.New()
		for round, p := range hard(seed, 11+int(seed%5), anyWeights) {
			p.Triples = nil
			if seed%7 < 3 {
				addMinimums(p, random)
			}
			for range []int{3, 12, 80}[random.IntN(3)] {
				if nodes := random.Perm(p.Tree.Len()); len(nodes) > 2 {
					penalty := 0.2 * random.ExpFloat64()
					p.Triples = append(p.Triples, sector.Triple{Nodes: [3]int32{int32(nodes[0]), int32(nodes[1]), int32(nodes[2])}, Penalty: penalty})
					for _, k := range nodes[:3] {
						p.Profit[k] += penalty / 2
					}
				}
			}
			reference, err := oracletest.BruteForce(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			want := bestOf(t, p, reference.Columns)
			for _, mode := range []string{"rough", "hasty", "exact"} {
				p.Rough, p.Hasty = mode == "rough", mode != "exact"
				answer, err := oracle.Price(t.Context(), p)
				if err != nil {
					t.Fatal(err)
				}
				bound, proved := answer.Proof.Bound()
				got := bestOf(t, p, answer.Columns)
				if proved && bound < want-1e-13 || !p.Hasty && (got < want-tolerance || bound > max(want, p.Cutoff)+tolerance) {
					t.Fatalf("seed %d, round %d, %s: profit %v and proof %v, but brute force finds %v", seed, round, mode, got, answer.Proof, want)
				}
				for _, aid := range oracle.LastSearchUsed() {
					seen[aid]++
				}
			}
		}
	}
	t.Log(seen)
	for _, what := range []string{"a front", "a beam", "an unfolding", "a beam with triples", "a full beam", "a front on a minimum", "a beam with minimums"} {
		if seen[what] == 0 {
			t.Errorf("no problem needed %s", what)
		}
	}
}
