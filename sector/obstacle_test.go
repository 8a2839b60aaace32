package sector_test

import (
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

func TestObstacleSaysWhatItTakes(t *testing.T) {
	ab, bc, cd := joining("ab", "1"), joining("bc", "1"), joining("cd", "1")
	converging := lettered(1, "10", "1 1 1", ab, joining("cb", "1"))
	converging.Directed = true
	for want, in := range map[string]*sector.Instance{
		"": lettered(1, "0.3", "0.1 0.2", ab),
		`vertex "c" alone exceeds the capacity of 4 for "waste", as do 2 vertices in all; it takes a capacity of at least 6, or that demand split`: lettered(3, "4", "4 5 6", ab, bc),

		`the total demand for "waste", 15.1, exceeds 2 times its capacity of 7; it takes at least 3 sectors, or a capacity of at least 7.6`: lettered(2, "7", "4 5.1 6", ab, bc),

		`3 vertices each fill more than half the capacity for "waste", so no two share a sector; it takes at least 3 sectors, or a larger capacity`: lettered(2, "9", "5 5 5", ab, bc),

		`the network has 2 separate parts (no path joins "a" and "c"); it takes at least 2 sectors, or arcs that join the parts`: lettered(1, "9", "1 1 1 1", ab, cd),

		`the network has 2 parts that no arc leads into (no path joins "a" and "c"); it takes at least 2 sectors, or arcs that join the parts`: converging,

		`the network has 2 separate parts, some with more demand than a sector holds (no path joins "a" and "d"); it takes at least 3 sectors, or arcs that join the parts`: lettered(2, "8", "3 3 3 0", ab, bc),
	} {
		if got := in.Obstacle(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAnObstacleIsAProof(t *testing.T) {
	found := 0
	for seed := range 400 {
		in := sectortest.RandomInstance(seed)
		in.MaxSectors = min(in.MaxSectors, 1+seed%4)
		if cause := in.Obstacle(); cause != "" {
			found++
			if _, feasible := sectortest.Optimum(in, sector.Median); feasible {
				t.Fatalf("seed %d has a cover, but: %s", seed, cause)
			}
		}
	}
	if found < 40 {
		t.Errorf("only %d instances had an obstacle", found)
	}
}
