// Package memory keeps a search within a limit on the memory of its process.
package memory

import (
	"context"
	"errors"
	"runtime"
	"runtime/metrics"
	"sync"
	"time"
)

// ErrLimit is the cause of a context that [Watch] ended.
var ErrLimit = errors.New("the memory limit is reached")

// The shares of the limit that live data may take before some is shed, and before the work stops.
// The rest is room for the garbage collector, and for writing a result.
const shedShare, stopShare = 0.5, 0.7

// CollectorLimit is the soft limit for Go's collector that goes with a limit on the process, whose code needs room too.
func CollectorLimit(limit int64) int64 { return limit - limit/8 - min(limit/4, 24<<20) }

// Watch returns a context that ends with [ErrLimit] when live data nears the limit, unless that is 0.
// Well before, it calls shed, if that is not nil, and again whenever the data has grown since.
func Watch(ctx context.Context, limit int64, shed func()) (_ context.Context, release func()) {
	return watch(ctx, float64(CollectorLimit(limit)), shed, live)
}

func watch(ctx context.Context, limit float64, shed func(), live func() float64) (context.Context, func()) {
	if limit <= 0 {
		return ctx, func() {}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	var watching sync.WaitGroup
	watching.Go(func() {
		ticker := time.NewTicker(10 * time.Millisecond)
		defer ticker.Stop()
		next := shedShare * limit
		for ctx.Err() == nil {
			if live() > next {
				if shed != nil {
					shed()
				}
				runtime.GC()
				if live() > stopShare*limit {
					cancel(ErrLimit)
				}
				next = max(shedShare*limit, live()+0.05*limit)
			}
			select {
			case <-ticker.C:
			case <-ctx.Done():
			}
		}
	})
	return ctx, func() { cancel(nil); watching.Wait() }
}

// live is the size of the heap that the last collection kept.
func live() float64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
