package sector_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

func compiled(t testing.TB, in *sector.Instance) *sector.Network {
	t.Helper()
	net, err := sector.Compile(t.Context(), in)
	if err != nil {
		t.Fatalf("%s: %v", in.Name, err)
	}
	return net
}

// tinyInstances returns the first random instances: a fifth of them under -short.
func tinyInstances(count int) []*sector.Instance {
	if testing.Short() {
		count /= 5
	}
	instances := make([]*sector.Instance, count)
	for seed := range instances {
		instances[seed] = sectortest.RandomInstance(seed)
	}
	return instances
}

func membersOf(set uint) []int {
	var members []int
	for v := 0; set>>v > 0; v++ {
		if set>>v&1 == 1 {
			members = append(members, v)
		}
	}
	return members
}

func fitsExactly(in *sector.Instance, vertices []int) bool {
	for r, resource := range in.Resources {
		room := resource.Capacity.Rat()
		for _, v := range vertices {
			room.Sub(room, in.Vertices[v].Demand[r].Rat())
		}
		if room.Sign() < 0 {
			return false
		}
	}
	return true
}

// eachLength visits every number that distances are made from.
func eachLength(in *sector.Instance, change func(*sector.Decimal)) {
	for a := range in.Arcs {
		change(&in.Arcs[a].Length)
	}
	for _, row := range in.Distances {
		for v := range row {
			change(&row[v])
		}
	}
	for v := range in.Vertices {
		change(&in.Vertices[v].X)
		change(&in.Vertices[v].Y)
	}
}

func multiplyBy(factor string) func(*sector.Decimal) {
	return func(d *sector.Decimal) {
		*d = decimal(new(big.Rat).Mul(d.Rat(), decimal(factor).Rat()).FloatString(80))
	}
}

// checkTrees holds a network to its documentation and to the plain shortest paths.
func checkTrees(t *testing.T, in *sector.Instance) *sector.Network {
	t.Helper()
	net := compiled(t, in)
	largest, common := 0.0, new(big.Int)
	for center, tree := range net.Trees {
		paths := sectortest.Paths(in, center)
		var want, got []int
		for v, path := range paths {
			var route []int
			for u := v; path.Length != nil && u >= 0; u = paths[u].Parent {
				route = append(route, u)
			}
			if route != nil && fitsExactly(in, route) {
				want = append(want, v)
			}
		}
		for k := 0; tree != nil && k < tree.Len(); k++ {
			got = append(got, int(tree.Vertex[k]))
			if err := checkNode(net, tree, k, paths[tree.Vertex[k]]); err != nil {
				t.Fatalf("%s, centre %d, vertex %d: %v", in.Name, center, tree.Vertex[k], err)
			}
			largest = max(largest, tree.Distance[k])
			common.GCD(nil, nil, common, big.NewInt(int64(tree.Distance[k])))
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("%s: the tree of %d holds %v, want %v", in.Name, center, got, want)
		}
	}
	if net.Integral && largest > 0 && common.Int64() != 1 || !net.Integral && (largest < 512 || largest > 1024) {
		t.Fatalf("%s: integral %v, with largest distance %v and common divisor %v", in.Name, net.Integral, largest, common)
	}
	return net
}

func checkNode(net *sector.Network, tree *sector.Tree, k int, path sectortest.Path) error {
	if path.Length == nil {
		return errors.New("cannot be reached")
	}
	want, _ := path.Length.Float64()
	got := net.Length(tree.Distance[k])
	if net.Integral && (got != want || tree.Distance[k] != math.Trunc(tree.Distance[k])) || math.Abs(got-want) > 1e-12*want {
		return fmt.Errorf("distance %v (%v units), want %v", got, tree.Distance[k], want)
	}
	end := k + 1
	for end < tree.Len() && int(tree.Parent[end]) >= k {
		end++
	}
	if int(tree.End[k]) != end {
		return fmt.Errorf("its subtree ends at %d, not %d", end, tree.End[k])
	}
	switch parent := tree.Parent[k]; {
	case k == 0 && parent == -1 && path.Parent == -1:
		return nil
	case parent < 0 || int(tree.Vertex[parent]) != path.Parent || int(parent) >= k || end > int(tree.End[parent]):
		return fmt.Errorf("parent node %d, want vertex %d", parent, path.Parent)
	case tree.Distance[k] < tree.Distance[parent]:
		return errors.New("nearer than its parent")
	case end < int(tree.End[parent]) && tree.Distance[end] < tree.Distance[k]:
		return errors.New("farther than its next sibling")
	}
	return nil
}

func TestCompileMatchesPlainShortestPaths(t *testing.T) {
	for _, in := range tinyInstances(1000) {
		checkTrees(t, in)
	}
	for seed := range 3 {
		checkTrees(t, sectortest.RandomGraph(seed, 30))
	}
}

// Lengths far apart in size need the wider path keys, and are no longer exact as floats.
func TestCompileWithLengthsOfAnySpan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i, in := range tinyInstances(600) {
		enlarge := multiplyBy([]string{"1e11", "1e13", "3e15", "7e25", "1e31", "9e45"}[i%6])
		eachLength(in, func(d *sector.Decimal) {
			if random.IntN(2) == 0 {
				enlarge(d)
			}
		})
		checkTrees(t, in)
	}
	_, err := sector.Compile(t.Context(), lettered(1, "0", "0 0 0", joining("ab", "1e-40"), joining("bc", "1e40")))
	wantErrorWith(t, err, "the lengths span more than 65 digits")
}

func TestCompileBreaksTiesExactly(t *testing.T) {
	for name, c := range map[string]struct {
		arcs   []sector.Arc
		parent rune
	}{
		"fewest arcs, though 0.1 + 0.7 < 0.8 in floats": {[]sector.Arc{joining("ab", "0.1"), joining("bd", "0.7"), joining("ad", "0.8")}, 'a'},
		"first parent, though 0.1 + 0.2 > 0.3 in floats": {
			[]sector.Arc{joining("ac", "0"), joining("cd", "0.3"), joining("ab", "0.1"), joining("bd", "0.2")}, 'b'},
		"shorter by less than a float can tell": {
			[]sector.Arc{joining("ad", "1.000000000000000002"), joining("ac", "1"), joining("cd", "1e-18")}, 'c'},
		"the shortest of parallel arcs": {
			[]sector.Arc{joining("ad", "9"), joining("ab", "1"), joining("bd", "2"), joining("da", "3"), joining("dd", "0")}, 'a'},
	} {
		tree := checkTrees(t, lettered(1, "0", "0 0 0 0", c.arcs...)).Trees[0]
		if got := 'a' + tree.Vertex[tree.Parent[slices.Index(tree.Vertex, 3)]]; got != c.parent {
			t.Errorf("%s: the parent of d is %c, want %c", name, got, c.parent)
		}
	}
}

func TestCompileTakesNoDetourAroundAFullPath(t *testing.T) {
	in := lettered(2, "5", "1 5 1", joining("ab", "1"), joining("bc", "1"), joining("ac", "3"))
	if tree := checkTrees(t, in).Trees[0]; tree.Len() != 1 {
		t.Errorf("the tree of a holds %v, but the shortest path to c passes b, which does not fit", tree.Vertex)
	}
}

func TestCompileRoundsMetricsExactly(t *testing.T) {
	for _, c := range []struct {
		metric sector.Metric
		points string
		want   float64
	}{
		{sector.Euclidean, "0 0 0.3 0.4", 0.5},
		{sector.Euclidean, "1000000000000000.1 5 1000000000000000.4 5.4", 0.5},
		{sector.EuclideanFloor, "0.4 0 1.4 0", 1},
		{sector.EuclideanFloor, "0 0 2.999999999999999999 4", 4},
		{sector.EuclideanFloor, "0 0 199999999 19999.9999", 199999999},
		{sector.EuclideanRound, "0.2 0 0.7 0", 1},
		{sector.EuclideanRound, "0 0 -1.5 2", 3},
		{sector.EuclideanRound, "0 0 1.499999999999999999 2", 2},
	} {
		in, xy := lettered(1, "0", "0 0"), decimals(c.points)
		in.Metric = c.metric
		for v := range in.Vertices {
			in.Vertices[v].X, in.Vertices[v].Y, in.Vertices[v].HasCoordinates = xy[2*v], xy[2*v+1], true
		}
		net := checkTrees(t, in)
		cover, err := sector.Verify(in, sector.Median, []sector.Sector{{Center: 0, Vertices: []int{0, 1}}})
		if got := net.Length(net.Trees[0].Distance[1]); err != nil || got != c.want || cover.Cost != c.want {
			t.Errorf("%+v: compiled to %v; verified as %v, %v", c, got, cover, err)
		}
	}
}

func TestCompileIgnoresTheScaleOfLengths(t *testing.T) {
	for seed, in := range tinyInstances(300) {
		if in.Metric == sector.EuclideanFloor || in.Metric == sector.EuclideanRound {
			continue
		}
		net := compiled(t, in)
		for _, factor := range []string{"1e6", "1e-4", "0.37"} {
			other := sectortest.RandomInstance(seed)
			eachLength(other, multiplyBy(factor))
			if scaled := compiled(t, other); !reflect.DeepEqual(scaled.Trees, net.Trees) || scaled.Integral != net.Integral {
				t.Fatalf("%s: lengths times %s give other trees", in.Name, factor)
			}
		}
	}
}

func TestFitsIsExact(t *testing.T) {
	deceived := 0
	instances := tinyInstances(400)
	for seed := range 14 {
		instances = append(instances, withLongDemands(seed, 8, digitKinds[seed%len(digitKinds)]), withNearMiss(t, seed))
	}
	for _, in := range instances {
		net := compiled(t, in)
		for set := range uint(1) << len(in.Vertices) {
			members, seems := membersOf(set), true
			for r, demand := range net.Demand {
				load := int64(0)
				for _, v := range members {
					load += demand[v]
				}
				seems = seems && load <= net.Capacity[r]
			}
			fits := fitsExactly(in, members)
			if net.Fits(members) != fits || seems != fits && (fits || !net.Rounded) {
				t.Fatalf("%s: %v fits: %v; Fits says %v, and the whole numbers %v", in.Name, members, fits, net.Fits(members), seems)
			}
			if seems != fits {
				deceived++
			}
		}
	}
	if deceived == 0 {
		t.Error("no rounded load was ever in doubt")
	}
	if net := compiled(t, lettered(1, "0.3", "0.1 0.2 1e-9")); !net.Fits([]int{0, 1}) || net.Fits([]int{0, 1, 2}) {
		t.Error("0.1 + 0.2 must fill a capacity of 0.3 exactly")
	}
}

func TestCompileRefuses(t *testing.T) {
	_, err := sector.Compile(t.Context(), lettered(0, "1", "1"))
	if !errors.Is(err, sector.ErrNoMaxSectors) {
		t.Errorf("an incomplete instance: %v", err)
	}
	huge := &sector.Instance{MaxSectors: 1}
	for v := range sector.MaxVertices + 1 {
		huge.Vertices = append(huge.Vertices, sector.Vertex{ID: strconv.Itoa(v)})
	}
	_, err = sector.Compile(t.Context(), huge)
	wantErrorWith(t, err, "the limit is 12000")
}

func TestCompileStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, in := range tinyInstances(100) {
		if net, err := sector.Compile(ctx, in); net != nil || !errors.Is(err, context.Canceled) {
			t.Fatalf("%s: %v", in.Name, err)
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	in := sectortest.RandomGraph(1, 1000)
	in.MaxSectors = 10
	if err := in.SetSlack(decimal("0.3")); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		compiled(b, in)
	}
}
