package knapsack

import "context"

// Watch looks at a context only now and then, so that an inner loop can afford to ask.
type Watch struct {
	ctx    context.Context
	credit int
	err    error
}

// NewWatch returns a watch that has just looked at ctx.
func NewWatch(ctx context.Context) Watch {
	w := Watch{ctx: ctx}
	w.look()
	return w
}

// Count counts some elementary steps, and looks at the context if enough have passed.
func (w *Watch) Count(steps int) {
	w.credit -= steps
	if w.credit < 0 {
		w.look()
	}
}

// Ended counts some elementary steps, and reports whether the context is known to have ended.
func (w *Watch) Ended(steps int) bool {
	w.Count(steps)
	return w.err != nil
}

// Err returns the context's error, if the watch has seen it.
func (w *Watch) Err() error { return w.err }

func (w *Watch) look() {
	const stepsBetweenLooks = 4096
	w.credit, w.err = stepsBetweenLooks, w.ctx.Err()
}
