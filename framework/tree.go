package framework

import (
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// tree holds the open nodes, and the bounds of the closed ones. It hands nodes to the threads, and decides when the search ends.
//
// A method whose name ends in Locked needs mu, and every other method takes mu. The tree calls
// the reporter while it holds mu, so observers see the changes of the tree in their true order.
type tree struct {
	program    *program
	options    *options
	incumbents *incumbents
	reporter   *reporter
	started    time.Time

	// refuted says that a proof or a promise has been found wrong, so that no bound can be trusted.
	refuted atomic.Bool

	// mu guards the fields below, and every node.
	mu sync.Mutex
	// changed wakes the threads that wait for a node.
	changed sync.Cond
	queue   queue
	threads []threadState
	lastID  int
	// closedBound is the least bound of all that the search has closed or discarded.
	closedBound float64
	// rootBound is the optimum of the root's relaxation, or NaN.
	rootBound float64
	// unproved holds the nodes that were set aside without a proof. unprovedBound
	// is the least of their bounds, and unprovedReason says why the first was set aside.
	unproved       []*node
	unprovedBound  float64
	unprovedReason string
	// requirements holds what the oracles must support to price the cuts of the nodes.
	requirements []string
	// stop and err say what ended the search, once something has.
	stop Stop
	err  error
}

// threadState says what a thread is doing.
type threadState struct {
	// active is the node that the thread holds, or nil.
	active *node
	// lent says that another thread is using this thread's master and oracles.
	lent bool
}

func newTree(s *search, threads int) *tree {
	t := &tree{
		program:       s.program,
		options:       &s.options,
		incumbents:    s.incumbents,
		reporter:      s.reporter,
		started:       time.Now(),
		threads:       make([]threadState, threads),
		closedBound:   math.Inf(1),
		unprovedBound: math.Inf(1),
		rootBound:     math.NaN(),
	}
	t.changed.L = &t.mu
	return t
}

// locked runs a function under the tree's lock.
func (t *tree) locked(do func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	do()
}

// giveRootColumns hands columns to the root, unless the root has been solved or has columns from a checkpoint.
func (t *tree) giveRootColumns(columns []*column) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, n := range t.queue.heaps[byBound] {
		if n.original && n.start.columns == nil {
			n.start = &snapshot{columns: columns, center: n.start.center, settled: n.start.settled}
			t.reporter.add(Stats{Columns: len(columns)})
		}
	}
}

// take waits for a node for a thread to solve. It returns nil when the search has ended.
func (t *tree) take(thread int) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	for t.stop == "" {
		taken := t.reporter.totals().Nodes
		// The root goes to the first thread, whose heuristics have run already.
		mustWait := t.threads[thread].lent || taken == 0 && thread != 0
		switch {
		case t.openLocked() == 0 && len(t.unproved) > 0:
			t.stop = NoProof
		case t.openLocked() == 0:
			t.stop = Finished
		case t.queue.len() == 0 || mustWait:
			t.changed.Wait()
		case !t.queue.next().isRoot() && t.incumbents.prunable(t.queue.next().bound):
			t.closeLocked(t.queue.pop(), Pruned)
		case t.gapReachedLocked():
			t.stop = GapLimit
		case t.options.rootOnly && taken > 0:
			t.stop = RootSolved
		case t.options.nodeLimit > 0 && taken >= t.options.nodeLimit:
			t.stop = NodeLimit
		default:
			n := t.queue.pop()
			n.restrictions.decisions = n.path.list()
			t.threads[thread].active = n
			t.reporter.add(Stats{Nodes: 1})
			return n
		}
	}
	return nil
}

// leave is called when a thread stops working. The first error ends the search.
func (t *tree) leave(err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if err != nil && t.err == nil {
		t.stop = Failed
		t.err = err
	}
	t.changed.Broadcast()
}

// branch replaces a thread's node by the two children of a split. The split's quantity has the given value in the node's solution.
func (t *tree) branch(thread int, split Split, value float64, start *snapshot) {
	t.mu.Lock()
	defer t.mu.Unlock()
	n := t.threads[thread].active
	for _, d := range split.decisions() {
		t.lastID++
		t.queue.push(&node{
			id:           t.lastID,
			parent:       n.id,
			path:         n.path.then(d),
			restrictions: restrictions{cuts: n.restrictions.cuts, fixings: n.restrictions.fixings},
			bound:        n.bound,
			start:        start,
			distance:     math.Abs(value - float64(d.Bound)),
		})
	}
	t.releaseLocked(thread)
	t.reportNodeLocked(n, Branched)
}

// putBack returns a thread's node to the queue.
func (t *tree) putBack(thread int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.queue.push(t.releaseLocked(thread))
}

// closeInfeasible closes a thread's node, which is proved to hold no solution.
func (t *tree) closeInfeasible(thread int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	n := t.releaseLocked(thread)
	n.bound = math.Inf(1)
	t.closeLocked(n, Empty)
}

// closeLeaf prunes a thread's node. If the node's bound is too low for that, the node is set aside for the given reason.
func (t *tree) closeLeaf(thread int, whyUnproved string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	n := t.releaseLocked(thread)
	if t.incumbents.prunable(n.bound) {
		t.closeLocked(n, Pruned)
		return
	}
	if t.unprovedReason == "" {
		t.unprovedReason = whyUnproved
		t.reporter.notice("a node is left without a proof: %s", whyUnproved)
	}
	n.restrictions = restrictions{}
	n.start = &snapshot{}
	t.unproved = append(t.unproved, n)
	t.unprovedBound = min(t.unprovedBound, n.bound)
	t.reportNodeLocked(n, Unproved)
}

// releaseLocked takes a thread's node away from it, and returns the node.
func (t *tree) releaseLocked(thread int) *node {
	n := t.threads[thread].active
	t.threads[thread].active = nil
	t.changed.Broadcast()
	return n
}

func (t *tree) closeLocked(n *node, fate Fate) {
	t.discardLocked(n.bound)
	t.reportNodeLocked(n, fate)
}

// discard records the bound of some solutions that the search gives up, so that the final bound is right whatever the reason was.
func (t *tree) discard(bound float64) { t.locked(func() { t.discardLocked(bound) }) }

func (t *tree) discardLocked(bound float64) {
	if !t.incumbents.beyondCutoff(bound) {
		t.closedBound = min(t.closedBound, bound)
	}
}

// withdrawBounds records that a proof or a promise is wrong. It needs no lock.
func (t *tree) withdrawBounds() { t.refuted.Store(true) }

// openLocked counts the nodes that wait or are being solved.
func (t *tree) openLocked() int {
	count := t.queue.len()
	for _, thread := range t.threads {
		if thread.active != nil {
			count++
		}
	}
	return count
}

// boundLocked is proved for every solution within the cutoff. It is +Inf if there is no such solution.
func (t *tree) boundLocked() float64 {
	if t.refuted.Load() {
		return math.Inf(-1)
	}
	bound := min(t.closedBound, t.unprovedBound, t.queue.leastBound())
	for _, thread := range t.threads {
		if thread.active != nil {
			bound = min(bound, thread.active.bound)
		}
	}
	return min(t.program.strengthen(bound), t.incumbents.cost())
}
