package framework

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/branchprice/bp/internal/packed"
)

// Checkpoints saves a search as it goes, and resumes a saved search. The model must be a [ColumnCodec], unless Settings.Codec is set.
//
// A saved state holds the open nodes, the best solution, the bound and the statistics. For the nodes that come next, it also holds
// their columns, cuts and fixings. A state has a version and a checksum. Any components and any number of threads can resume it.
type Checkpoints struct {
	// Key names the problem, preferably by a hash of its data. A state with another key, master or cutoff is refused.
	Key string
	// Resume, unless it is nil, is a state that Save was given.
	Resume []byte
	// Save, unless it is nil, is given the state at intervals while the search goes on, and once more when the search ends.
	Save func(state []byte)
	// Every is the interval between two calls of Save. The zero value means 4 s.
	Every time.Duration
}

// ErrCheckpoint is wrapped by the errors that blame Checkpoints.Resume.
var ErrCheckpoint = errors.New("the checkpoint cannot be resumed")

// ColumnCodec writes and reads the columns of a [Model], so that a search can be saved.
type ColumnCodec[C any] interface {
	// AppendColumn appends a column to data.
	AppendColumn(data []byte, block int, column C) []byte
	// ParseColumn reads what AppendColumn appended. The search then checks the column with Describe.
	ParseColumn(data []byte, block int) (C, error)
}

const (
	stateFormat     = "bp-search"
	stateVersion    = 1
	defaultInterval = 4 * time.Second
)

// store writes and reads the states of a search.
type store struct {
	search       *search
	settings     Checkpoints
	appendColumn func(data []byte, c *column) []byte
	parseColumn  func(data []byte, block int) (*column, error)
	// written counts the states that have been written.
	written int32
}

func newStore[P, C any](s *search, model Model[P, C], codec ColumnCodec[C], settings Checkpoints) (*store, error) {
	if codec == nil {
		codec, _ = model.(ColumnCodec[C])
	}
	switch {
	case settings.Save == nil && settings.Resume == nil:
	case codec == nil:
		return nil, errors.New("checkpoints need a model that is a ColumnCodec")
	case settings.Key == "" || settings.Every < 0:
		return nil, errors.New("checkpoints need a Key, and an interval of 0 or more")
	case s.options.rootOnly:
		return nil, errors.New("a search of the root alone has no checkpoints")
	}
	return &store{
		search:       s,
		settings:     settings,
		appendColumn: func(data []byte, c *column) []byte { return codec.AppendColumn(data, c.block, valueOf[C](c)) },
		parseColumn: func(data []byte, block int) (*column, error) {
			value, err := codec.ParseColumn(data, block)
			if err != nil {
				return nil, err
			}
			return describe(model, s.program, block, value)
		},
	}, nil
}

// keepSaving saves at intervals until finish is called, which saves the last state.
func (st *store) keepSaving() (finish func() error) {
	if st.settings.Save == nil {
		return func() error { return nil }
	}
	var (
		saving sync.WaitGroup
		err    error
	)
	done := make(chan struct{})
	saving.Go(func() {
		defer recoverAs(&err)
		ticker := time.NewTicker(cmp.Or(st.settings.Every, defaultInterval))
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				st.save()
			case <-done:
				st.save()
				return
			}
		}
	})
	return func() error {
		close(done)
		saving.Wait()
		if err != nil {
			return fmt.Errorf("saving a checkpoint: %w", err)
		}
		return nil
	}
}

func (st *store) save() { st.settings.Save(st.encode(st.search.capture())) }

// state is a search at one moment. Every solution within the cutoff lies in one of its nodes, or costs at least closedBound.
type state struct {
	best                   point
	closedBound, rootBound float64
	rootDuals              []float64
	costStep               float64
	lastID                 int
	stats                  Stats
	// requirements holds what the oracles must support to price the cuts of the nodes.
	requirements []string
	// nodes starts with the nodes that are solved next.
	nodes []node
}

// capture returns the state of the search. The nodes that are being solved, or were left without a proof, count as open.
func (s *search) capture() *state {
	t := s.tree
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.refuted.Load() { // Only the solution can be trusted.
		return &state{best: s.incumbents.solution(), closedBound: math.Inf(1), rootBound: math.NaN(), nodes: []node{*newRoot()}}
	}
	saved := &state{
		best:         s.incumbents.solution(),
		closedBound:  t.closedBound,
		rootBound:    t.rootBound,
		costStep:     s.incumbents.costStep.load(),
		lastID:       t.lastID,
		stats:        s.reporter.totals(),
		requirements: t.requirements,
		nodes:        make([]node, 0, t.openLocked()+len(t.unproved)),
	}
	if duals := s.rootDuals.Load(); duals != nil {
		saved.rootDuals = *duals
	}
	for _, thread := range t.threads {
		if thread.active != nil {
			saved.nodes = append(saved.nodes, *thread.active)
			saved.stats.Nodes--
		}
	}
	for _, nodes := range [][]*node{t.queue.heaps[byOrder], t.unproved} {
		for _, n := range nodes {
			saved.nodes = append(saved.nodes, *n)
		}
	}
	return saved
}

// openTree puts the root into the tree, or the nodes of the state to resume. No other thread runs yet.
func (st *store) openTree() error {
	if st.settings.Resume == nil {
		st.search.tree.queue.push(newRoot())
		return nil
	}
	if err := st.resume(); err != nil {
		return fmt.Errorf("%w: %w", ErrCheckpoint, err)
	}
	return nil
}

func (st *store) resume() (err error) {
	defer recoverAs(&err)
	in, err := packed.Open(st.settings.Resume, stateFormat, stateVersion)
	if err != nil {
		return err
	}
	saved, err := st.decode(in)
	if err != nil {
		return err
	}
	return st.search.restore(saved)
}

// restore puts the search in a saved state.
func (s *search) restore(saved *state) error {
	t := s.tree
	t.closedBound = saved.closedBound
	t.rootBound = saved.rootBound
	t.lastID = saved.lastID
	saved.stats.Effort = 0 // The heuristics take a share of the effort, and they start anew.
	s.reporter.add(saved.stats)
	s.incumbents.costStep.note(saved.costStep)
	if saved.rootDuals != nil {
		s.rootDuals.Store(&saved.rootDuals)
	}

	first := s.workers[0]
	unsupported := func(requirement string) bool { return first.generator.pricer.oracles.lacking(requirement) >= 0 }
	keepCuts := len(first.separators) > 0 && !slices.ContainsFunc(saved.requirements, unsupported)
	if keepCuts {
		t.require(saved.requirements...)
	}
	for _, n := range saved.nodes {
		if !keepCuts && len(n.restrictions.cuts) > 0 {
			n.restrictions.cuts = nil
			n.start = n.start.withoutBasis()
		}
		t.queue.push(&n)
	}

	// An empty point means that there was no solution yet, unless the empty point is a solution.
	isEmpty := len(saved.best.uses)+len(saved.best.statics) == 0
	isSolution := s.program.check(saved.best) == nil
	if isEmpty && !isSolution {
		return nil
	}
	return s.admit(saved.best, "checkpoint")
}
