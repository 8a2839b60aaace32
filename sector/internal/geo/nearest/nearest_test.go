package nearest

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestTheFirstOfTheNearestPointsIsFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(size int) [3]float64 { // on a grid, so that there are ties
		return [3]float64{float64(random.IntN(size)), float64(random.IntN(size)), float64(random.IntN(2))}
	}
	for count := 1; count < 400; count += 13 {
		points := make([][3]float64, count)
		for i := range points {
			points[i] = draw(12)
		}
		index := New(points)
		for range 50 {
			at, want, least := draw(20), 0, 1e9
			for i, p := range points {
				if x, y, z := p[0]-at[0], p[1]-at[1], p[2]-at[2]; x*x+y*y+z*z < least {
					want, least = i, x*x+y*y+z*z
				}
			}
			if got, _ := index.To(at); got != want {
				t.Fatalf("among %d points, %v is nearest to number %d, not %d", count, at, want, got)
			}
		}
	}
}

func TestTheNearestSegmentIsFound(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	draw := func() [3]float64 { return [3]float64{100 * random.Float64(), 100 * random.Float64()} }
	starts, ends := make([][3]float64, 100), make([][3]float64, 100)
	for i := range starts {
		starts[i], ends[i] = draw(), draw()
	}
	index := NewSegments(starts, ends)
	const steps = 1000
	for range 20 {
		p, least := draw(), math.Inf(1)
		for i, from := range starts {
			for step := range steps + 1 {
				share := float64(step) / steps
				least = min(least, math.Hypot(from[0]+share*(ends[i][0]-from[0])-p[0], from[1]+share*(ends[i][1]-from[1])-p[1]))
			}
		}
		if _, distance := index.To(p); distance > least+1e-9 || distance < least-100.0/steps {
			t.Fatalf("%v is %g from the segments, want about %g", p, distance, least)
		}
	}
}
