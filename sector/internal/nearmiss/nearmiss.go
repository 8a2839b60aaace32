// Package nearmiss keeps the plan that comes nearest to a cover, for a search that may end without one.
package nearmiss

import (
	"context"
	"sync"

	"github.com/branchprice/bp/sector"
)

// Keeper holds the plan of least excess that it was offered. It is safe for concurrent use.
type Keeper struct {
	mu     sync.Mutex
	plan   []sector.Sector
	excess float64
}

type key struct{}

// Watch returns a context under which the heuristics offer their plans to a new keeper, for as long as they have no cover.
func Watch(ctx context.Context) (context.Context, *Keeper) {
	k := &Keeper{}
	return context.WithValue(ctx, key{}, k), k
}

// Offer gives a plan to the keeper of a context, if there is one. It calls plan only if the excess is the least so far.
func Offer(ctx context.Context, excess float64, plan func() []sector.Sector) {
	k, ok := ctx.Value(key{}).(*Keeper)
	if !ok {
		return
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.plan == nil || excess < k.excess {
		k.plan = plan()
		k.excess = excess
	}
}

// Plan returns the nearest plan, or nil. Its sectors hold every vertex, each with the path from its centre,
// but they may break the limits on loads and distances, and overlap in spite of a partition.
func (k *Keeper) Plan() []sector.Sector {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.plan
}
