package plugins_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

// BenchmarkSearch runs the default search with its oracle in process and in a plugin, by turns. The plugin's start counts.
func BenchmarkSearch(b *testing.B) {
	for _, vertices := range []int{50, 100, 200} {
		for _, objective := range list(sector.Median, sector.Radius) {
			b.Run(fmt.Sprintf("%d/%s", vertices, objective), func(b *testing.B) {
				var inProcess, served time.Duration
				for b.Loop() {
					for seed := range uint64(3) {
						in := thesis(vertices, seed)
						solve := func(total *time.Duration, oracle func() framework.Component[sector.Oracle]) string {
							start, settings := time.Now(), presets.Default()
							settings.Oracles, settings.NodeLimit = list(oracle()), 2000/vertices
							result := must(sector.Solve(b.Context(), in, objective, settings))
							*total += time.Since(start)
							return course(result)
						}
						want := solve(&inProcess, oracles.Auto)
						if got := solve(&served, func() framework.Component[sector.Oracle] { return must(builtins(b).Oracles.Get("auto")) }); got != want {
							b.Fatalf("%s, but in process %s", got, want)
						}
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(inProcess.Seconds()/float64(3*b.N), "s/search-in-process")
				b.ReportMetric(served.Seconds()/inProcess.Seconds(), "ratio")
			})
		}
	}
}

// BenchmarkCall prices every centre, at new duals, with an oracle that does nothing.
func BenchmarkCall(b *testing.B) {
	for _, language := range []struct {
		name string
		load func(testing.TB) *sector.Registry
	}{{"go", builtins}, {"python", python}} {
		for _, vertices := range []int{1, 50, 200, 1000} {
			b.Run(fmt.Sprintf("%s/%d", language.name, vertices), func(b *testing.B) {
				oracle := must(must(language.load(b).Oracles.Get("idle")).New()).(framework.Sweeper[sector.Problem, sector.Sector])
				sweep := stars(vertices)
				call := func() {
					b.StopTimer()
					v := rand.IntN(vertices)
					sweep.Duals[v]++
					for center, p := range sweep.Problems {
						k := (v - center + vertices) % vertices
						p.Profit[k] = sweep.Duals[v] - p.Tree.Distance[k]
					}
					b.StartTimer()
					must(oracle.PriceSweep(b.Context(), sweep))
				}
				call() // the trees cross
				for b.Loop() {
					call()
				}
			})
		}
	}
}

// stars returns a problem for each centre, whose tree has every vertex.
func stars(vertices int) *framework.Sweep[sector.Problem] {
	sweep := &framework.Sweep[sector.Problem]{Duals: make([]float64, vertices)}
	demand := [][]int64{make([]int64, vertices)}
	for center := range vertices {
		t, profit := &sector.Tree{}, make([]float64, vertices)
		for k := range int32(vertices) {
			t.Vertex, t.Parent = append(t.Vertex, (int32(center)+k)%int32(vertices)), append(t.Parent, min(k-1, 0))
			t.End, t.Distance, profit[k] = append(t.End, k+1), append(t.Distance, float64(k)), -float64(k)
		}
		t.End[0] = int32(vertices)
		sweep.Problems = append(sweep.Problems, &sector.Problem{Tree: t, Demand: demand, Capacity: []int64{1}, Profit: profit})
	}
	return sweep
}
