package memory

import (
	"context"
	"errors"
	"testing"
)

func TestWatchShedsFirstAndStopsOnlyIfThatFails(t *testing.T) {
	sizes, sheds := []float64{10, 60, 40, 40, 45, 90, 80}, 0
	live := func() float64 {
		size := sizes[0]
		if len(sizes) > 1 {
			sizes = sizes[1:]
		}
		return size
	}
	ctx, release := watch(t.Context(), 100, func() { sheds++ }, live)
	<-ctx.Done()
	release()
	if sheds != 2 || !errors.Is(context.Cause(ctx), ErrLimit) {
		t.Errorf("it shed %d times, and ended with %v", sheds, context.Cause(ctx))
	}
}

func TestNoLimitWatchesNothing(t *testing.T) {
	ctx, release := Watch(t.Context(), 0, nil)
	release()
	if ctx != t.Context() {
		t.Error("there is a watch")
	}
}
