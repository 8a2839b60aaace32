package depthfirst

import (
	"math/bits"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// memo remembers the best profit with which the search has reached a stop with some room. Arriving
// again with no more is dominated. That tames the problems in which many items weigh the same.
type memo struct {
	// slots is empty while the memo is off. A new state replaces an old one in its slot.
	slots []slot
	shift int
}

type slot struct {
	state  uint64 // 0 for none
	profit float64
}

// startMemo makes one for a long search, if a state fits 64 bits and alone decides what can follow.
func (o *Oracle) startMemo(budget int64) {
	o.slots = o.slots[:0]
	width := bits.Len(uint(len(o.stops)))
	for _, room := range o.Room {
		width += bits.Len64(uint64(room))
	}
	if budget < minMemoBudget || width > 64 || o.listing > 0 || len(o.Triples) > 0 {
		return
	}
	log := bits.Len64(uint64(min(budget/8, maxSlots)))
	o.slots, o.shift = knapsack.Resize(o.slots, 1<<log), 64-log
	clear(o.slots)
}

func (o *Oracle) dominated(k int32, profit float64) bool {
	state := uint64(k) + 1
	for r, room := range o.room {
		state = state<<bits.Len64(uint64(o.Room[r])) | uint64(room)
	}
	s := &o.slots[state*0x9e3779b97f4a7c15>>o.shift]
	if s.state == state && s.profit >= profit {
		return true
	}
	*s = slot{state, profit}
	return false
}

const maxSlots, minMemoBudget = 1 << 20, 2000
