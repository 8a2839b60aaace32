package nearest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAlongMissesNoPointWithinReach(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	anywhere := func() [3]float64 { return [3]float64{float64(random.IntN(40)), float64(random.IntN(40))} }
	points := make([][3]float64, 500)
	for i := range points {
		points[i] = anywhere()
	}
	index := New(points)
	const reach, steps = 1.5, 500
	for range 50 {
		a, b := anywhere(), anywhere()
		found := slices.Collect(index.Along(a, b, reach))
		for i, p := range points {
			distance := math.Inf(1)
			for step := range steps + 1 {
				share := float64(step) / steps
				distance = min(distance, math.Hypot(a[0]+share*(b[0]-a[0])-p[0], a[1]+share*(b[1]-a[1])-p[1]))
			}
			if isFound := slices.Contains(found, i); distance < reach && !isFound || distance > 2*reach && isFound {
				t.Fatalf("%v is %g from the segment from %v to %v, and found is %v", p, distance, a, b, isFound)
			}
		}
	}
}
