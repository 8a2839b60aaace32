package framework

import (
	"fmt"
	"sync"
)

// reporter keeps the statistics of a search, and calls the observers one at a time. It never calls the tree.
type reporter struct {
	observers []Observer

	// mu guards stats, and is held during each call of an observer.
	mu    sync.Mutex
	stats Stats
}

func (r *reporter) totals() Stats {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.stats
}

func (r *reporter) update(change func(totals *Stats)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change(&r.stats)
}

func (r *reporter) add(work Stats) { r.update(func(totals *Stats) { totals.Add(work) }) }

// each calls a function for every observer, under the lock.
func (r *reporter) each(call func(o *Observer)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for k := range r.observers {
		call(&r.observers[k])
	}
}

func (r *reporter) notice(format string, args ...any) {
	r.each(func(o *Observer) {
		if o.AfterNotice != nil {
			o.AfterNotice(fmt.Sprintf(format, args...))
		}
	})
}

func (r *reporter) step(progress Progress) {
	r.each(func(o *Observer) {
		if o.AfterStep != nil {
			o.AfterStep(progress)
		}
	})
}

func (r *reporter) round(report RoundReport, progress Progress) {
	r.each(func(o *Observer) {
		if o.AfterRound != nil {
			o.AfterRound(report, progress)
		}
	})
}

func (r *reporter) node(report NodeReport, progress Progress) {
	r.each(func(o *Observer) {
		if o.AfterNode != nil {
			o.AfterNode(report, progress)
		}
	})
}

func (r *reporter) solution(source string, progress Progress) {
	r.each(func(o *Observer) {
		if o.AfterSolution != nil {
			o.AfterSolution(source, progress)
		}
	})
}

// master gives each observer that asks for it a copy of its own. Copying takes time, so it happens outside the lock.
func (r *reporter) master(node int, m *master) {
	for _, o := range r.observers {
		if o.AfterMaster == nil {
			continue
		}
		report := m.report(node)
		func() {
			r.mu.Lock()
			defer r.mu.Unlock()
			o.AfterMaster(report)
		}()
	}
}
