package areas

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/sector"
)

type rectangle struct{ west, south, east, north float64 }

func (r rectangle) overlap(other rectangle) (width, height float64) {
	return min(r.east, other.east) - max(r.west, other.west), min(r.north, other.north) - max(r.south, other.south)
}

// drawn returns a rectangle with further points on its sides, each of them off by up to some noise, and then turned.
func (r rectangle) drawn(random *rand.Rand, noise, angle float64) Shape {
	corners := []sector.Point{{X: r.west, Y: r.south}, {X: r.east, Y: r.south}, {X: r.east, Y: r.north}, {X: r.west, Y: r.north}}
	var ring []sector.Point
	for i, corner := range corners {
		points := 1 + random.IntN(5)
		for k := range points {
			p := Segment{corner, corners[(i+1)%4]}.at(float64(k) / float64(points))
			ring = append(ring, turned(sector.Point{X: p.X + noise*(2*random.Float64()-1), Y: p.Y + noise*(2*random.Float64()-1)}, angle))
		}
	}
	if random.IntN(2) == 0 {
		slices.Reverse(ring)
	}
	return Shape{{append(ring, ring[0])}}
}

func turned(p sector.Point, angle float64) sector.Point {
	sin, cos := math.Sincos(angle)
	return sector.Point{X: 5e5 + p.X*cos - p.Y*sin, Y: 6e6 + p.X*sin + p.Y*cos}
}

// tiles cuts a square into rectangles with whole coordinates, so that many meet in a T or only at a corner.
func tiles(random *rand.Rand) []rectangle {
	cut := []rectangle{{0, 0, 8, 8}}
	for range 40 {
		k := random.IntN(len(cut))
		r, at := cut[k], float64(random.IntN(8))
		switch isAcross := random.IntN(2) == 0; {
		case isAcross && r.west < at && at < r.east:
			cut[k].east, r.west = at, at
		case !isAcross && r.south < at && at < r.north:
			cut[k].north, r.south = at, at
		default:
			continue
		}
		cut = append(cut, r)
	}
	return cut
}

func TestNeighboursShareMoreThanACorner(t *testing.T) {
	const tolerance = 0.01
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		cut, noise, angle := tiles(random), []float64{0, 1e-9, tolerance / 3}[trial%3], float64(trial%2)*random.Float64()
		var shapes []Shape
		var want [][2]int
		for i, r := range cut {
			shapes = append(shapes, r.drawn(random, noise, angle))
			for j := i + 1; j < len(cut); j++ {
				if width, height := r.overlap(cut[j]); min(width, height) == 0 && max(width, height) > 0 {
					want = append(want, [2]int{i, j})
				}
			}
		}
		if got, _ := New(shapes, tolerance).Neighbours(math.MaxInt); !slices.Equal(got, want) {
			t.Fatalf("%v with noise %g: got %v, want %v", cut, noise, got, want)
		}
	}
}

func TestSlicesOfAPieBorderOnlyOnTheNext(t *testing.T) {
	const count = 36
	var shapes []Shape
	for k := range count {
		rim := func(k int) sector.Point { return turned(sector.Point{X: 1}, 2*math.Pi*float64(k%count)/count) }
		shapes = append(shapes, Shape{{{turned(sector.Point{}, 0), rim(k), rim(k + 1), turned(sector.Point{}, 0)}}})
	}
	if pairs, _ := New(shapes, 0.002).Neighbours(math.MaxInt); len(pairs) != count {
		t.Errorf("got the pairs %v", pairs)
	}
}

func TestWhatTilesHold(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		cut, angle := tiles(random), random.Float64()
		var shapes []Shape
		for _, r := range cut {
			shapes = append(shapes, r.drawn(random, 0, angle))
		}
		index := New(shapes, 1e-4)
		// The line runs along borders wherever its height is that of one.
		height, window := float64(2+random.IntN(12))/2, rectangle{1.5, 2.5, 6, 7}
		lengths, overlaps := make([]float64, len(cut)), make([]float64, len(cut))
		for _, part := range index.Lengths([]sector.Point{turned(sector.Point{X: 0.5, Y: height}, angle), turned(sector.Point{X: 7, Y: height}, angle)}) {
			lengths[part.Shape] = part.Size
		}
		for _, part := range index.Overlaps(window.drawn(random, 0, angle)) {
			overlaps[part.Shape] = part.Size
		}
		outside := sector.Point{X: -3, Y: 8 * random.Float64()}
		nearest, distance := index.Nearest(turned(outside, angle))
		if r := cut[nearest]; r.west != 0 || outside.Y < r.south || outside.Y > r.north || math.Abs(distance-3) > 1e-6 {
			t.Fatalf("%v is nearest to %v, at %g", r, outside, distance)
		}
		for k, r := range cut {
			length, depth := r.overlap(rectangle{0.5, height, 7, height})
			switch {
			case depth < 0 || length < 0:
				length = 0
			case height == r.south || height == r.north:
				length /= 2
			}
			width, depth := r.overlap(window)
			if area := max(width, 0) * max(depth, 0); math.Abs(lengths[k]-length) > 1e-3 || math.Abs(overlaps[k]-area) > 0.02 {
				t.Fatalf("%v holds the length %g and the area %g, want %g and %g", r, lengths[k], overlaps[k], length, area)
			}
			if holding := index.Holding(Inside(shapes[k]), false); !slices.Equal(holding, []int{k}) {
				t.Fatalf("a point inside %d is held by %v", k, holding)
			}
		}
	}
}

func TestARingHasItsCentroidInItsHole(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	ring := Shape{{rectangle{0, 0, 6, 6}.drawn(random, 0, 0)[0][0], rectangle{1, 2, 4, 4}.drawn(random, 0, 0)[0][0]}}
	area, centroid := Measure(ring)
	if want := turned(sector.Point{X: 3.1, Y: 3}, 0); math.Abs(area-30) > 1e-6 || (Segment{centroid, want}).length() > 1e-6 {
		t.Errorf("got the area %g and the centroid %v", area, centroid)
	}
	if index := New([]Shape{ring}, 0); index.Holding(centroid, false) != nil || index.Holding(Inside(ring), false) == nil {
		t.Error("the hole counts as inside")
	}
}
