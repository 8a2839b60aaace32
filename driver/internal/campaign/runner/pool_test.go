package runner

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestWorstCaseIsThatOfASimulation(t *testing.T) {
	const limit = 10
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		jobs, waiting := 1+random.IntN(5), random.IntN(14)
		busy := make([]time.Duration, random.IntN(jobs+1))
		for i := range busy {
			busy[i] = time.Duration(random.IntN(limit + 1))
		}
		free := append(make([]time.Duration, jobs-len(busy)), busy...)
		for range waiting {
			free[slices.Index(free, slices.Min(free))] += limit
		}
		if got := WorstCase(busy, waiting, jobs, limit); got != slices.Max(free) {
			t.Fatalf("%v and %d more on %d: got %d, want %d", busy, waiting, jobs, got, slices.Max(free))
		}
	}
}
