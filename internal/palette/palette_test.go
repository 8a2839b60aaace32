package palette

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEveryTwoColoursDifferForEveryReader(t *testing.T) {
	const least = 0.1
	for i, a := range All() {
		for _, b := range All()[:i] {
			if d := Difference(a, b); d < least {
				t.Errorf("%v and %v differ by %.3f", a, b, d)
			}
		}
	}
	if d := Difference(0x000000, 0xffffff); math.Abs(d-1) > 1e-3 {
		t.Errorf("black and white differ by %v", d)
	}
	if d := Difference(0xd62728, 0x2ca02c); d > least {
		t.Errorf("a red and a green that deuteranopes confuse differ by %v", d)
	}
}

// Each new region lies within a triangle of earlier ones, which gives a planar map as many borders as it can have.
func TestNeighboursOnAPlanarMapDiffer(t *testing.T) {
	for seed := range uint64(30) {
		random, regions := rand.New(rand.NewPCG(seed, 0)), 3+10*int(seed)
		borders, triangles := Borders{{0, 1}: 1, {0, 2}: 1, {1, 2}: 1}, [][3]int{{0, 1, 2}}
		for region := 3; region < regions; region++ {
			i := random.IntN(len(triangles))
			a, b, c := triangles[i][0], triangles[i][1], triangles[i][2]
			for _, corner := range triangles[i] {
				borders.Add(region, corner, 1+random.IntN(9))
			}
			triangles = append(triangles, [3]int{a, c, region}, [3]int{b, c, region})
			triangles[i] = [3]int{a, b, region}
		}
		colors := Assign(regions, borders)
		for pair := range borders {
			if colors[pair[0]] == colors[pair[1]] {
				t.Fatalf("seed %d: regions %v are both %v", seed, pair, colors[pair[0]])
			}
		}
	}
}

func TestTheShortestBorderGivesWay(t *testing.T) {
	c, neighbors := newColoring(len(All())+1), []neighbor{}
	for region := range All() {
		c.choice[region], neighbors = region, append(neighbors, neighbor{region, 100})
	}
	neighbors[5].border = 1
	c.choose(len(All()), neighbors)
	if c.choice[len(All())] != 5 {
		t.Errorf("colours %v", c.choice)
	}
}
