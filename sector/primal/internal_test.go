package primal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/sector"
)

func roadModel(t *testing.T, seed uint64, objective sector.Objective) *sector.Model {
	t.Helper()
	slack := 0.2
	in, err := generate.Roads(40, 0.2, generate.Options{Seed: seed, Resources: 2, Sectors: 6, Slack: &slack})
	if err != nil {
		t.Fatal(err)
	}
	net, err := sector.Compile(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return sector.NewModel(net, objective)
}

func differ(a, b float64) bool { return math.Abs(a-b) > 1e-9*(1+math.Abs(b)) }

// checkPart compares what a sector of a layout has counted with its members.
func checkPart(t *testing.T, l *layout, p *part) {
	t.Helper()
	sum, radius := 0.0, 0.0
	load := make([]int64, len(p.load))
	for _, v := range p.sector().Vertices {
		distance := p.ball.Distance[p.ball.Node(v)]
		sum += distance
		radius = max(radius, distance)
		for r, d := range l.demand(int32(v)) {
			load[r] += d
		}
	}
	if differ(p.sum, sum) || l.radiusOf(p) != radius || !slices.Equal(p.load, load) {
		t.Fatalf("a sector counts %g, %g and %v, but has %g, %g and %v", p.sum, p.radius, p.load, sum, radius, load)
	}
	if slices.ContainsFunc(p.owned, func(v int32) bool { return !p.holds(v) }) {
		t.Fatal("a sector does not hold all that it owns")
	}
}

func TestATransferChangesTheEnergyAsAppraised(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 0))
		z := newSeeder(t.Context(), roadModel(t, seed, sector.Objectives()[seed%2]), random)
		if !z.follow(t.Context(), nil, 0) {
			t.Fatalf("seed %d: some vertices have no owner", seed)
		}
		z.weigh()
		move := &transfer{}
		for range 500 {
			z.recenter(pick(z.region, random.Uint64()), pick(z.vertices, random.Uint64()), z.unit)
			if !z.appraise(move, pick(z.vertices, random.Uint64()), pick(z.region, random.Uint64())) {
				continue
			}
			before := z.energyOf(move.from) + z.energyOf(move.to)
			z.apply(move, move.to)
			if after := z.energyOf(move.from) + z.energyOf(move.to); differ(before+move.change, after) {
				t.Fatalf("seed %d: the energy changed by %g, not by %g", seed, after-before, move.change)
			}
			checkPart(t, z.layout, &z.parts[move.from])
			checkPart(t, z.layout, &z.parts[move.to])
		}
	}
}

// costByBruteForce returns the cost of some centres, with each vertex at the nearest that lists it.
func (m *medians) costByBruteForce(centers []int32) (cost float64) {
	nearest := slices.Repeat([]float64{m.far}, len(m.service))
	for _, c := range centers {
		for _, client := range m.clients[c] {
			nearest[client.to] = min(nearest[client.to], client.distance)
		}
	}
	for _, distance := range nearest {
		cost += distance
	}
	return cost
}

func randomCenters(random *rand.Rand, m *medians, count int) (centers []int32) {
	for _, c := range random.Perm(len(m.service))[:count] {
		centers = append(centers, int32(c))
	}
	return centers
}

func TestBestSwapAgainstBruteForce(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := newMedians(t.Context(), newTerrain(t.Context(), roadModel(t, seed, sector.Median)))
		m.become(randomCenters(random, m, 1+int(seed%6)))
		for _, candidate := range randomCenters(random, m, 20) {
			if m.isOpen[candidate] {
				continue
			}
			least := math.Inf(1)
			for k := range m.open {
				least = min(least, m.costByBruteForce(slices.Replace(slices.Clone(m.open), k, k+1, candidate)))
			}
			out, change := m.bestSwap(candidate, m.leastMissed())
			foreseen := m.cost + change
			m.exchange([]int32{candidate}, []int32{out})
			if differ(foreseen, least) || differ(m.cost, least) {
				t.Fatalf("seed %d: a swap was to cost %g and costs %g, but the best costs %g", seed, foreseen, m.cost, least)
			}
		}
	}
}

func TestCrossoverKeepsTheCountAndNeverLoses(t *testing.T) {
	const count = 12
	gains := 0
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := newMedians(t.Context(), newTerrain(t.Context(), roadModel(t, seed, sector.Median)))
		other := randomCenters(random, m, count)
		m.become(other)
		otherService := slices.Clone(m.service)
		m.become(randomCenters(random, m, count))
		before := m.cost
		m.cross(other, otherService)
		if len(m.open) != count || m.cost > before || differ(m.cost, m.costByBruteForce(m.open)) {
			t.Fatalf("seed %d: %d centres cost %g, after %g", seed, len(m.open), m.cost, before)
		}
		if m.cost < before {
			gains++
		}
	}
	if gains == 0 {
		t.Error("no crossover gained")
	}
}

func TestTrendSettlesOnceTheBoundSlows(t *testing.T) {
	var bound trend
	for _, step := range []struct {
		effort, bound  float64
		risen, settled bool
	}{{100, 50, true, false}, {200, 90, true, false}, {220, 91, false, false}, {300, 91, false, true}, {400, 97, true, false}} {
		p := framework.Progress{Value: 100, Bound: step.bound, Stats: framework.Stats{Effort: step.effort}}
		if risen := bound.follow(p); risen != step.risen || bound.settled(p) != step.settled {
			t.Errorf("at %+v the bound has risen: %v, and settled: %v", step, risen, bound.settled(p))
		}
	}
}
