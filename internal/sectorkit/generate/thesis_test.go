package generate

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

func TestNoiseIsUniformUpToThePowerOneAndAHalf(t *testing.T) {
	const seeds, c, most = 300, 100, 1000
	base := &sector.Instance{Vertices: verticesAt([]point{{0, 0}, {c, 0}}), Metric: sector.Euclidean}
	var quarters [4]int
	symmetric := 0
	for seed := range uint64(seeds) {
		arcs := valid(t)(ThesisFrom(t.Context(), base, Options{Seed: seed})).Arcs
		if arcs[0].Length == arcs[1].Length {
			symmetric++
		}
		for _, arc := range arcs {
			noise := arc.Length.Float64() - c
			if noise < 0 || noise > most {
				t.Fatalf("seed %d: noise %v", seed, noise)
			}
			quarters[min(3, int(4*noise/most))]++
		}
	}
	if slices.Min(quarters[:]) < 2*seeds/5 || symmetric > 1 {
		t.Errorf("by quarter of the range: %v; the same both ways: %d", quarters, symmetric)
	}
}

func TestThesisFromAnyInstance(t *testing.T) {
	for seed := range 100 {
		base := sectortest.RandomInstance(seed)
		in := valid(t)(ThesisFrom(t.Context(), base, Options{Resources: 2, Sectors: 1, Slack: new(0.0)}))
		if !reflect.DeepEqual(base, sectortest.RandomInstance(seed)) {
			t.Fatalf("seed %d: the base was changed", seed)
		}
		for from := range in.Vertices {
			before, after := sectortest.Paths(base, from), sectortest.Paths(in, from)
			for to := range before {
				if (before[to].Length == nil) != (after[to].Length == nil) {
					t.Fatalf("seed %d: from %d to %d was %v, and is %v", seed, from, to, before[to], after[to])
				}
			}
			for _, arc := range in.Arcs {
				if arc.From != from {
					continue
				}
				c, _ := before[arc.To].Length.Float64()
				if got := arc.Length.Float64(); got < 0.9*c || got > 1.1*(c+math.Pow(c, 1.5)) || after[arc.To].Arcs != 1 {
					t.Fatalf("seed %d: arc %v for a distance of %v, on a path of %d arcs", seed, arc, c, after[arc.To].Arcs)
				}
			}
		}
	}
}

func TestDroppingArcsChangesNoTree(t *testing.T) {
	in := sectortest.RandomGraph(1, 40)
	net, err := wholeTrees(t.Context(), *in)
	if err == nil {
		in.Directed = true
		in.Arcs, err = noisyArcs(net, Options{})
	}
	complete, errBefore := wholeTrees(t.Context(), *in)
	errDrop := dropUnusedArcs(t.Context(), in)
	thin, errAfter := wholeTrees(t.Context(), *in)
	if err := cmp.Or(err, errBefore, errDrop, errAfter); err != nil || !reflect.DeepEqual(complete.Trees, thin.Trees) || len(in.Arcs) > 40*39/2 {
		t.Errorf("%d arcs are left; error %v", len(in.Arcs), err)
	}
}

func TestFurtherResourcesShuffleTheFirst(t *testing.T) {
	base := sectortest.RandomGraph(2, 20)
	base.MaxSectors = 0
	in := valid(t)(ThesisFrom(t.Context(), base, Options{Resources: 3}))
	column := func(in *sector.Instance, r int) (demands []float64) {
		for _, vertex := range in.Vertices {
			demands = append(demands, vertex.Demand[r].Float64())
		}
		return demands
	}
	first, capacity, total := column(base, 0), base.Resources[0].Capacity, 0.0
	for r, resource := range in.Resources {
		got := column(in, r)
		if slices.Equal(got, first) != (r == 0) || !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(first))) || resource.Capacity != capacity {
			t.Errorf("resource %d has %v within %v; the base has %v within %v", r, got, resource.Capacity, first, capacity)
		}
	}
	for _, demand := range first {
		total += demand
	}
	if want := int(math.Ceil(total / capacity.Float64())); in.MaxSectors != want {
		t.Errorf("%d sectors, want %d", in.MaxSectors, want)
	}
}
