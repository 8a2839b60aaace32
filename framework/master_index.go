package framework

import "slices"

// hashIndex finds the live columns with a given hash. It chains their indices in two arrays, which are faster to refill than a map.
type hashIndex struct {
	// last holds the last index of each chain, and previous the index before each. A chain ends in −1.
	last, previous []int32
}

// rebuild indexes the columns anew, with room for as many again.
func (h *hashIndex) rebuild(live []liveColumn) {
	size := 2*len(live) + 1
	h.last = slices.Grow(h.last[:0], size)[:size]
	for chain := range h.last {
		h.last[chain] = -1
	}
	h.previous = h.previous[:0]
	for _, c := range live {
		h.link(c.hash)
	}
}

// addLast indexes the last of the columns.
func (h *hashIndex) addLast(live []liveColumn) {
	if len(live) > len(h.last) {
		h.rebuild(live)
		return
	}
	h.link(live[len(live)-1].hash)
}

func (h *hashIndex) link(hash uint64) {
	chain := h.chain(hash)
	h.previous = append(h.previous, *chain)
	*chain = int32(len(h.previous) - 1)
}

// chain returns the last index of the chain that holds the columns with a hash, among others.
func (h *hashIndex) chain(hash uint64) *int32 { return &h.last[hash%uint64(len(h.last))] }
