package framework

import "cmp"

// saveMemory is called when memory is short. The open nodes give up what only makes them quicker
// to solve. From then on the deepest node goes first, so that the number of open nodes stops growing.
func (t *tree) saveMemory() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.shedLocked() {
		t.reporter.notice("memory is short: the search sheds columns, and goes depth-first")
	}
}

// shedLocked does the work of saveMemory, and reports whether this is the first time.
func (t *tree) shedLocked() (first bool) {
	_, already := t.queue.order.(deepestFirst)
	if !already {
		t.queue.reorder(deepestFirst{})
	}
	lightened := make(map[*snapshot]*snapshot) // Siblings go on sharing one snapshot.
	for _, n := range t.queue.heaps[byBound] {
		if lightened[n.start] == nil {
			lightened[n.start] = n.start.lightened()
		}
		n.start = lightened[n.start]
		// What was fixed costs no less than a bound that the tree has recorded, so it may come back.
		n.restrictions.fixings = nil
	}
	return !already
}

type deepestFirst struct{}

func (deepestFirst) Before(a, b OpenNode) bool { return cmp.Or(b.Depth-a.Depth, b.ID-a.ID) < 0 }
