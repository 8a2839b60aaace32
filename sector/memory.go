package sector

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/memory"
)

// masterBytesPerVertex is about what the process holds for each vertex once the root's master is built.
const masterBytesPerVertex = 5000

// stopBeforeMaster ends a search at its first cover if the memory limit has no room for the root's master.
// The master is built in one step, so the framework would notice only when the limit is already passed.
func stopBeforeMaster(ctx context.Context, vertices int, settings *Settings) (_ context.Context, release func()) {
	if settings.MemoryLimit <= 0 || settings.MemoryLimit >= int64(vertices)*masterBytesPerVertex {
		return ctx, func() {}
	}
	ctx, cancel := context.WithCancelCause(ctx)
	stopper := framework.Observer{AfterSolution: func(string, framework.Progress) { cancel(memory.ErrLimit) }}
	settings.Observers = append(slices.Clip(settings.Observers), stopper)
	return ctx, func() { cancel(nil) }
}
