package report

import (
	"math"
	"sync"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
)

// Monitor follows a search. Its hooks only keep the latest state, which a ticker of its own shows, and the [History].
type Monitor struct {
	start   time.Time
	display Display

	mutex  sync.Mutex
	latest framework.Progress
	past   historian
	noted  sync.Map

	stop     chan struct{}
	stopOnce sync.Once
	stopped  sync.WaitGroup
}

// Display is a way to show progress. A [Monitor] never calls Note, Show and Close at the same time.
type Display interface {
	// Note shows a sentence that stays.
	Note(text string)
	// Show is offered the state of the search at every tick.
	Show(progress framework.Progress)
	// Observer returns the hooks of a display that shows single events.
	Observer() framework.Observer
	// Close removes what was not meant to stay.
	Close()
}

const tick = 100 * time.Millisecond

// NoProgress is the state of a search that has not begun.
func NoProgress() framework.Progress {
	return framework.Progress{Value: math.NaN(), Bound: math.NaN(), RootBound: math.NaN(), Gap: math.NaN()}
}

// Watch starts a monitor, whose clock runs from start.
func Watch(display Display, start time.Time) *Monitor {
	m := &Monitor{start: start, display: &exclusive{display: display}, latest: NoProgress(), stop: make(chan struct{})}
	m.stopped.Go(func() {
		ticker := time.NewTicker(tick)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				m.display.Show(m.Latest())
			case <-m.stop:
				return
			}
		}
	})
	return m
}

// Observers returns the hooks to give to a search that minimises or maximises.
func (m *Monitor) Observers(maximize bool) []framework.Observer {
	m.mutex.Lock()
	m.past.maximize = maximize
	m.mutex.Unlock()
	return []framework.Observer{{
		AfterRound:    m.keepRound,
		AfterNode:     func(_ framework.NodeReport, p framework.Progress) { m.keep(&p) },
		AfterSolution: func(_ string, p framework.Progress) { m.keep(&p) },
		AfterStep:     func(p framework.Progress) { m.keep(&p) },
		AfterNotice:   m.noteOnce,
	}, m.display.Observer()}
}

func (m *Monitor) keep(progress *framework.Progress) {
	m.mutex.Lock()
	m.past.progress(&m.latest, progress, m.start)
	m.latest = *progress
	m.mutex.Unlock()
}

func (m *Monitor) keepRound(round framework.RoundReport, progress framework.Progress) {
	m.keep(&progress)
	m.mutex.Lock()
	m.past.round(&round)
	m.mutex.Unlock()
}

// History returns the course of the search so far.
func (m *Monitor) History() History {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.past.history()
}

// Latest returns the last state that the search reported, with the time up to now.
func (m *Monitor) Latest() framework.Progress {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	progress := m.latest
	progress.Elapsed = time.Since(m.start)
	return progress
}

// Note shows a sentence, which may hold the user's names.
func (m *Monitor) Note(text string) {
	text = human.Escape(text)
	m.mutex.Lock()
	m.past.note(text)
	m.mutex.Unlock()
	m.display.Note(text)
}

// noteOnce spares the user the same notice from each search of a problem that is solved by several.
func (m *Monitor) noteOnce(text string) {
	if _, repeated := m.noted.LoadOrStore(text, true); !repeated {
		m.Note(text)
	}
}

// Warn shows a sentence about the input.
func (m *Monitor) Warn(text string) { m.Note("warning: " + text) }

// EndProgress stops showing the state of the search. Notes are still shown.
func (m *Monitor) EndProgress() {
	m.stopOnce.Do(func() { close(m.stop) })
	m.stopped.Wait()
}

// Close ends the display.
func (m *Monitor) Close() {
	m.EndProgress()
	m.display.Close()
}

// exclusive lets one goroutine at a time use a display, and none once it is
// closed: work that was abandoned at the time limit may still send a note.
type exclusive struct {
	mutex   sync.Mutex
	display Display
}

func (e *exclusive) Note(text string) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.display.Note(text)
}

func (e *exclusive) Show(progress framework.Progress) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.display.Show(progress)
}

func (e *exclusive) Observer() framework.Observer {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.display.Observer()
}

func (e *exclusive) Close() {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.display.Close()
	e.display = Silent{}
}
