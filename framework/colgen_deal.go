package framework

import (
	"math"
	"sync"
	"sync/atomic"
)

// deal hands the blocks of a pricing to whichever thread is free, and lets all threads raise their cutoffs by the best profits of any.
type deal struct {
	blocks []int
	// taken counts the blocks that have been handed out.
	taken atomic.Int64

	mu   sync.Mutex
	best bestProfits
	// floorBits holds best.floor, to be read without the lock.
	floorBits atomic.Uint64
}

// handGrowth sets the size of a hand: one block more for each handGrowth blocks that were handed out before.
// The first blocks are the likeliest to have a column, and take far longer than the last.
const handGrowth = 32

func newDeal(blocks []int, enough int) *deal {
	d := &deal{blocks: blocks, best: bestProfits{limit: enough}}
	d.floorBits.Store(math.Float64bits(d.best.floor()))
	return d
}

// take yields blocks, in their order, that no other call yields.
func (d *deal) take(yield func(block int) bool) {
	count := int64(len(d.blocks))
	for d.taken.Load() < count {
		size := 1 + d.taken.Load()/handGrowth
		end := d.taken.Add(size)
		for _, block := range d.blocks[min(end-size, count):min(end, count)] {
			if !yield(block) {
				return
			}
		}
	}
}

// floor is as in bestProfits.
func (d *deal) floor() float64 { return math.Float64frombits(d.floorBits.Load()) }

// add notes the profit of a column.
func (d *deal) add(profit float64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.best.add(profit)
	d.floorBits.Store(math.Float64bits(d.best.floor()))
}
