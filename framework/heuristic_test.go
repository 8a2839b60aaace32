package framework_test

import (
	"context"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
)

// wander dives twice from each node, fixing columns at random.
func wander(ctx context.Context, s scope, start framework.Relaxation[int]) (err error) {
	for range 2 {
		for relaxation := start; err == nil && relaxation != nil && len(relaxation.Solution().Columns) > 0; {
			relaxation, err = relaxation.Fix(ctx, s.Rand().IntN(len(relaxation.Solution().Columns)))
		}
	}
	return err
}

func TestDivesLeaveTheProofIntact(t *testing.T) { check(t, withHeuristic(wander), 200) }

func TestTheSeedDecidesTheRandomNumbers(t *testing.T) {
	draws := func(seed uint64) (drawn []uint64) {
		s := withHeuristic(func(_ context.Context, s scope, _ framework.Relaxation[int]) error {
			drawn = append(drawn, s.Rand().Uint64())
			return nil
		})
		s.Seed = seed
		solve(t, triangle(), s)
		return drawn
	}
	if !slices.Equal(draws(1), draws(1)) || slices.Equal(draws(1), draws(2)) {
		t.Errorf("seed 1 gave %v and %v, and seed 2 %v", draws(1), draws(1), draws(2))
	}
}

func TestOnlyBetterSolutionsAreKept(t *testing.T) {
	var values []float64
	s := withHeuristic(func(_ context.Context, s scope, relaxation framework.Relaxation[int]) error {
		uses := []framework.Use[int]{{Block: 2, Weight: 1}, {Block: 1, Weight: 1}, {Block: 0, Weight: 1}}
		for _, n := range []int{3, 2, 3, 2} {
			if err := s.Submit(framework.Solution[int]{Columns: uses[:n]}); err != nil || relaxation != nil {
				return err
			}
		}
		return nil
	})
	s.Observers = []framework.Observer{{AfterSolution: func(source string, p framework.Progress) {
		values = append(values, p.Value)
		if source != "mine" {
			t.Errorf("the source is %q", source)
		}
	}}}
	solve(t, triangle(), s)
	if !slices.Equal(values, []float64{6, 4}) {
		t.Errorf("kept %v, want 6 and 4", values)
	}
}
