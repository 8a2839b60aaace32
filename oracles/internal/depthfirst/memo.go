package depthfirst

import (
	"math"
	"math/bits"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// memo remembers the best profit with which the search has reached a stop with some room. Arriving
// again with no more is dominated. That tames the problems in which many items weigh the same.
type memo struct {
	// slots is empty while the memo is off. A new state replaces an old one in its slot.
	slots []slot
	shift int
	// rooms holds the room of each slot if a state does not fit 64 bits. A slot then has only a hash of it.
	rooms []int64
}

type slot struct {
	state  uint64 // 0 for none
	profit float64
}

// startMemo makes one for a long search, if a state alone decides what can follow.
func (o *Oracle) startMemo(budget int64) {
	o.slots = o.slots[:0]
	o.rooms = o.rooms[:0]
	if budget < minMemoBudget || o.listing > 0 || len(o.Triples) > 0 {
		return
	}
	log := bits.Len64(uint64(min(budget/8, maxSlots)))
	o.slots, o.shift = knapsack.Resize(o.slots, 1<<log), 64-log
	clear(o.slots)
	width := bits.Len(uint(len(o.stops)))
	for _, room := range o.Room {
		width += bits.Len64(uint64(room))
	}
	if width > 64 {
		o.rooms = knapsack.Resize(o.rooms, len(o.slots)*len(o.Room))
	}
}

// revisits reports whether the search has been at stop k with the same room and no less profit. If not, it records this visit.
func (o *Oracle) revisits(k int32, profit float64) bool {
	state := o.state(k)
	at := int(state * goldenRatio >> o.shift)
	s := &o.slots[at]
	var room []int64
	if len(o.rooms) > 0 {
		room = o.rooms[at*len(o.room):][:len(o.room)]
	}
	if s.state == state && s.profit >= profit && (room == nil || slices.Equal(room, o.room)) {
		return true
	}
	*s = slot{state, profit}
	copy(room, o.room)
	return false
}

// state is never 0, and differs between two stops with the same room. If it can hold the whole room, it does.
func (o *Oracle) state(k int32) uint64 {
	state := uint64(k) + 1
	if len(o.rooms) == 0 {
		for r, room := range o.room {
			state = state<<bits.Len64(uint64(o.Room[r])) | uint64(room)
		}
		return state
	}
	var hash uint64
	for _, room := range o.room {
		hash = (hash + uint64(room)) * goldenRatio
	}
	return hash&^math.MaxUint32 | state
}

const (
	maxSlots, minMemoBudget = 1 << 20, 2000
	// goldenRatio is the multiplier of Fibonacci hashing.
	goldenRatio = 0x9e3779b97f4a7c15
)
