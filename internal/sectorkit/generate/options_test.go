package generate

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
)

type maker func(vertices int, o Options) (*sector.Instance, error)

func makers(t *testing.T) map[string]maker {
	return map[string]maker{
		"thesis": func(n int, o Options) (*sector.Instance, error) { return Thesis(t.Context(), n, o) },
		"roads":  func(n int, o Options) (*sector.Instance, error) { return Roads(n, 0.2, o) },
	}
}

// valid takes what a generator returns.
func valid(t *testing.T) func(*sector.Instance, error) *sector.Instance {
	return func(in *sector.Instance, err error) *sector.Instance {
		t.Helper()
		if err == nil {
			err = in.Validate()
		}
		if err != nil {
			t.Fatal(err)
		}
		return in
	}
}

func TestTwoSeedsGiveTwoInstances(t *testing.T) {
	for kind, generate := range makers(t) {
		in := valid(t)(generate(60, Options{Seed: 1, Resources: 2}))
		if other := valid(t)(generate(60, Options{Seed: 2, Resources: 2})); reflect.DeepEqual(other.Arcs, in.Arcs) {
			t.Errorf("%s: two seeds give the same arcs", kind)
		}
	}
}

func TestLimitsFollowTheOptionsAndLeaveTheNetworkAlone(t *testing.T) {
	for kind, generate := range makers(t) {
		plain := valid(t)(generate(40, Options{}))
		in := valid(t)(generate(40, Options{Resources: 3, Sectors: 5, Slack: new(0.25)}))
		if len(plain.Resources) != 0 || len(in.Resources) != 3 || in.MaxSectors != 5 || !reflect.DeepEqual(in.Arcs, plain.Arcs) {
			t.Fatalf("%s: got %+v\nand %+v", kind, plain, in)
		}
		for r, resource := range in.Resources {
			total := 0.0
			for _, vertex := range in.Vertices {
				total += vertex.Demand[r].Float64()
			}
			if resource.Capacity.Float64() != math.Floor(total/4) {
				t.Errorf("%s: capacity %v for a total of %v", kind, resource.Capacity, total)
			}
		}
	}
}

func TestTheDefaultsSuitEverySmallSize(t *testing.T) {
	for kind, generate := range makers(t) {
		for n := 1; n <= 30; n++ {
			if in := valid(t)(generate(n, Options{Seed: uint64(n), Resources: 2})); len(in.Vertices) != n {
				t.Errorf("%s: %d vertices, want %d", kind, len(in.Vertices), n)
			}
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for kind, generate := range makers(t) {
		for _, c := range []struct {
			vertices int
			options  Options
			want     string
		}{
			{0, Options{}, "the number of vertices must be from 1"},
			{1 << 30, Options{}, "the number of vertices must be from 1"},
			{9, Options{Resources: -1}, "the number of resources"},
			{9, Options{Resources: 65}, "the number of resources"},
			{9, Options{Sectors: -1}, "the number of sectors"},
			{9, Options{Sectors: 10}, "the number of sectors"},
			{9, Options{Slack: new(-0.1)}, "the slack is negative"},
			{9, Options{Slack: new(math.NaN())}, "the slack is not a finite number"},
			{20, Options{Resources: 1, Sectors: 20}, "above the capacity"},
			{50, Options{Resources: 4, Sectors: 7, Slack: new(0.0)}, "cannot hold the total demand"},
		} {
			if _, err := generate(c.vertices, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s, %+v: got %v", kind, c, err)
			}
		}
	}
	for _, share := range []float64{-0.1, 1.5, math.NaN()} {
		if _, err := Roads(9, share, Options{}); err == nil || !strings.Contains(err.Error(), "one-way") {
			t.Errorf("a share of %v: got %v", share, err)
		}
	}
}
