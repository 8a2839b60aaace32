package primal

import "slices"

// focusOnAll makes the whole layout the region.
func (w *walk) focusOnAll() {
	w.region = w.region[:0]
	for s := range w.parts {
		w.region = append(w.region, int32(s))
		w.inRegion[s] = true
	}
	w.vertices = w.vertices[:0]
	for v := range w.owner {
		w.vertices = append(w.vertices, int32(v))
	}
}

// unfocus empties the region.
func (w *walk) unfocus() {
	for _, s := range w.region {
		w.inRegion[s] = false
	}
	w.region = w.region[:0]
	w.vertices = w.vertices[:0]
}

// focusAround adds up to count sectors to the region: one, and then again and again a neighbour of those that were added.
// A neighbour is drawn in proportion to the border that it shares with them, which keeps the region compact.
func (w *walk) focusAround(s int32, count int) {
	var contacts []int32
	for range count {
		w.inRegion[s] = true
		w.region = append(w.region, s)
		p := &w.parts[s]
		w.vertices = append(w.vertices, p.owned...)
		w.effort += 20*len(p.owned) + 2*len(contacts)
		contacts = append(contacts, w.owner[p.center])
		for _, v := range p.owned {
			for _, u := range w.near[v] {
				if !w.inRegion[w.owner[u]] {
					contacts = append(contacts, w.owner[u])
				}
			}
		}
		// Long arcs are in no list of neighbours, but the ball crosses them.
		for range 4 {
			contacts = append(contacts, w.owner[pick(p.ball.Vertex, w.random.Uint64())])
		}
		contacts = slices.DeleteFunc(contacts, func(s int32) bool { return w.inRegion[s] })
		if len(contacts) == 0 {
			return
		}
		s = pick(contacts, w.random.Uint64())
	}
}

// focusOnTwo adds up to count sectors to the region: half around one, and half anywhere else. A centre can then pass from one part to the other.
func (w *walk) focusOnTwo(s int32, count int) {
	w.focusAround(s, count/2)
	if other := int32(w.random.IntN(len(w.parts))); !w.inRegion[other] {
		w.focusAround(other, count/2)
	}
}

// shed gives away the region's vertices that a sector next to the region holds anyway.
func (w *walk) shed() {
	if w.net.Partition { // There the vertex is in dispute.
		return
	}
	w.effort += 15 * len(w.vertices)
	w.vertices = slices.DeleteFunc(w.vertices, func(v int32) bool {
		for _, u := range w.near[v] {
			if s := w.owner[u]; !w.inRegion[s] && w.parts[s].holds(v) {
				w.assign(v, s)
				return true
			}
		}
		return false
	})
}
