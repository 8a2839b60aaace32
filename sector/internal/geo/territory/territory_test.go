package territory

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

var settings = Settings{Cell: 1, Margin: 8, Reach: 30}

// inside counts the crossings of a ray.
func inside(outline [][]r2.Vec, p r2.Vec) (odd bool) {
	for _, ring := range outline {
		for i, a := range ring {
			if b := ring[(i+1)%len(ring)]; (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
				odd = !odd
			}
		}
	}
	return odd
}

func TestEachSiteLiesInItsOwnersGroundAlone(t *testing.T) {
	const owners = 4
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		var sites []Site
		for i := range 36 {
			at := r2.Vec{X: 20*float64(i%6) + 12*random.Float64(), Y: 20*float64(i/6) + 12*random.Float64()}
			sites = append(sites, Site{at, random.IntN(owners)})
		}
		for owner, outline := range Divide(sites, owners, settings).Outlines {
			for _, site := range sites {
				if inside(outline, site.At) != (site.Owner == owner) {
					t.Fatalf("seed %d: %+v and the ground of %d", seed, site, owner)
				}
			}
		}
	}
}

func TestOnlyOwnersWithinReachShareABorder(t *testing.T) {
	land := Divide([]Site{{r2.Vec{}, 0}, {r2.Vec{X: 20}, 1}, {r2.Vec{X: 200}, 2}}, 3, settings)
	if len(land.Borders) != 1 || land.Borders[[2]int{0, 1}] == 0 {
		t.Errorf("borders %v", land.Borders)
	}
	if area, disc := Divide([]Site{{}}, 1, settings).Area, math.Pi*8*8; math.Abs(area/disc-1) > 0.05 {
		t.Errorf("a lone site has an area of %v, want %v", area, disc)
	}
}
