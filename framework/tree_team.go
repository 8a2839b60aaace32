package framework

import (
	"context"
	"sync"
)

// team lets a thread that holds a node borrow the generators of the threads that have no node to take.
type team struct {
	search *search
	leader int
}

// job is the part-th of so many parts of some work, to be done with a helper's master and oracles.
type job func(ctx context.Context, helper *generator, part, parts int) error

// share divides a job between the leader and idle threads, into at most maxParts parts. It returns the first error.
func (t team) share(ctx context.Context, maxParts int, do job) error {
	workers := t.search.workers
	var helpers []int
	if len(workers) > 1 {
		helpers = t.search.tree.borrow(maxParts - 1)
	}
	if len(helpers) == 0 {
		return do(ctx, workers[t.leader].generator, 0, 1)
	}
	defer t.search.tree.giveBack(helpers)

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		running  sync.WaitGroup
		once     sync.Once
		firstErr error
	)
	doPart := func(thread, part int) {
		if err := do.safely(ctx, workers[thread].generator, part, 1+len(helpers)); err != nil {
			once.Do(func() { firstErr = err })
			cancel()
		}
	}
	for k, helper := range helpers {
		running.Go(func() { doPart(helper, 1+k) })
	}
	doPart(t.leader, 0)
	running.Wait()
	return firstErr
}

// safely does a part of the job, and turns a panic into an error.
func (do job) safely(ctx context.Context, helper *generator, part, parts int) (err error) {
	defer recoverAs(&err)
	return do(ctx, helper, part, parts)
}

// borrow lends out up to so many idle threads to a thread that holds a node. No thread is idle while nodes wait.
func (t *tree) borrow(most int) (helpers []int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.queue.len() > 0 {
		return nil
	}
	for thread := range t.threads {
		if state := &t.threads[thread]; state.active == nil && !state.lent && len(helpers) < most {
			state.lent = true
			helpers = append(helpers, thread)
		}
	}
	return helpers
}

// giveBack lets borrowed threads take nodes again.
func (t *tree) giveBack(helpers []int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, thread := range helpers {
		t.threads[thread].lent = false
	}
	if t.queue.len() > 0 {
		t.changed.Broadcast()
	}
}
