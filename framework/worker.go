package framework

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"
)

// worker solves one node at a time, with a master and components of its own.
type worker struct {
	*search
	master      *master
	pricer      pricer
	stabilizers stabilizers
	box         named[DualBox]
	starter     named[WarmStarter]
	rule        named[BranchingRule]
	// separate is nil if there is no separator.
	separate      func(context.Context, *relaxation, CutState) ([]Decision, error)
	runHeuristics func(context.Context, *relaxation) error
	random        *rand.Rand
	generation
	// listableRoom is the most room at which enumeration is worth a try, or 0 if it has not failed yet.
	listableRoom float64

	// active is the node that the worker holds. lent says that another worker is using this one's master and oracles.
	active *node
	lent   bool
	// stats counts what the search's total lacks, and flushed is the effort that has gone into that total.
	stats         Stats
	flushed       float64
	pricingEffort float64
	flushedTime   time.Duration
}

func (w *worker) flush() {
	w.total.Add(w.stats)
	w.flushed += w.stats.Effort
	w.flushedTime = w.solvingTime()
	w.stats = Stats{}
}

func (w *worker) effort() float64 { return w.flushed + w.stats.Effort }

func (w *worker) solvingTime() time.Duration {
	return w.flushedTime + w.stats.MasterTime + w.stats.PricingTime
}

// run searches the tree with all workers, and sets s.stop and s.err.
func (s *search) run(ctx context.Context, firstColumns func(context.Context) ([]*column, error)) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if s.err = s.prepare(ctx, firstColumns); s.err == nil {
		var running sync.WaitGroup
		for _, w := range s.workers[1:] {
			running.Go(func() { w.work(ctx, cancel) })
		}
		s.workers[0].work(ctx, cancel)
		running.Wait()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, w := range s.workers {
		w.flush()
		for _, stabilizer := range w.stabilizers {
			if tallier, ok := stabilizer.instance.(Tallier); ok {
				err := stabilizer.call(func() error { tallier.Tally(&s.total); return nil })
				if err != nil && s.err == nil {
					s.err = err
				}
			}
		}
	}
}

func (s *search) prepare(ctx context.Context, firstColumns func(context.Context) ([]*column, error)) (err error) {
	defer recoverAs(&err)
	columns, err := firstColumns(ctx)
	if err != nil {
		return err
	}
	s.locked(func() {
		for _, n := range s.queue.heaps[byBound] {
			if n.plain && n.start.columns == nil {
				n.start = &snapshot{columns: columns, center: n.start.center, settled: n.start.settled}
				s.total.Columns += len(columns)
			}
		}
	})
	for _, c := range columns {
		s.costStep.note(c.cost)
	}
	for _, w := range s.workers {
		w.master.startCosts(columns)
	}
	if s.settings.RootOnly {
		return nil
	}
	return s.workers[0].runHeuristics(ctx, nil)
}

// work solves nodes until the search ends. The first error ends it for all workers.
func (w *worker) work(ctx context.Context, cancel func()) {
	err := func() (err error) {
		defer recoverAs(&err)
		for n := w.take(); n != nil; n = w.take() {
			if err := w.process(ctx, n); err != nil {
				return err
			}
		}
		return nil
	}()
	w.mu.Lock()
	defer w.mu.Unlock()
	if err != nil && w.err == nil {
		w.stop, w.err = Failed, err
		cancel()
	}
	w.changed.Broadcast()
}

// take waits for a node to solve. It returns nil when the search has ended.
func (w *worker) take() *node {
	w.mu.Lock()
	defer w.mu.Unlock()
	for w.stop == "" {
		switch {
		case w.queue.len() == 0 && w.activeNodes() == 0:
			if w.stop = Finished; len(w.unproved) > 0 {
				w.stop = NoProof
			}
		case w.queue.len() == 0 || w.lent || w.total.Nodes == 0 && w != w.workers[0]:
			w.changed.Wait()
		case w.queue.next().parent >= 0 && w.hopeless(w.queue.next().bound):
			n := w.queue.next()
			w.queue.remove(n)
			w.close(n, Pruned)
		case w.gapReached():
			w.stop = GapLimit
		case w.settings.RootOnly && w.total.Nodes > 0:
			w.stop = RootSolved
		case w.settings.NodeLimit > 0 && w.total.Nodes >= w.settings.NodeLimit:
			w.stop = NodeLimit
		default:
			w.active = w.queue.next()
			w.queue.remove(w.active)
			w.active.decisions = w.active.path.list()
			w.total.Nodes++
			return w.active
		}
	}
	return nil
}

// share divides a job of so many pieces between this worker and those that have no node to take.
func (w *worker) share(ctx context.Context, pieces int, do func(ctx context.Context, helper *worker, part, parts int) error) error {
	team := w.borrow(pieces)
	if len(team) == 1 {
		return do(ctx, w, 0, 1)
	}
	defer w.locked(func() {
		for _, helper := range team[1:] {
			helper.lent = false
		}
		if w.queue.len() > 0 {
			w.changed.Broadcast()
		}
	})
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		running sync.WaitGroup
		once    sync.Once
		first   error
	)
	work := func(part int) {
		var err error
		defer func() {
			if err != nil {
				once.Do(func() { first = err })
				cancel()
			}
		}()
		defer recoverAs(&err)
		err = do(ctx, team[part], part, len(team))
	}
	for part := 1; part < len(team); part++ {
		running.Go(func() { work(part) })
	}
	work(0)
	running.Wait()
	return first
}

// borrow returns this worker, and idle ones up to a team of the given size.
func (w *worker) borrow(size int) []*worker {
	team := []*worker{w}
	if len(w.workers) == 1 {
		return team
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, other := range w.workers {
		if other != w && other.active == nil && !other.lent && w.queue.len() == 0 && len(team) < size {
			other.lent, team = true, append(team, other)
		}
	}
	return team
}
