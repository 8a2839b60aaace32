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

// Checkpoints saves a search as it goes, and resumes one. The model must be a [ColumnCodec], unless Settings.Codec is set.
//
// A state holds the open nodes, the best solution, the bound and the statistics; and for the nodes that come next, their
// columns, cuts and fixings. It has a version and a checksum. Any components and any number of threads can resume it.
type Checkpoints struct {
	// Key names the problem, best by a hash of its data. A state with another key, master or cutoff is refused.
	Key string
	// Resume, unless it is nil, is a state that Save was given.
	Resume []byte
	// Save, unless it is nil, is given the state at intervals while the search goes on, and once more at its end.
	Save func(state []byte)
	// Every is that interval; 0 means 4 s.
	Every time.Duration
}

// ErrCheckpoint is wrapped by the errors that blame Checkpoints.Resume.
var ErrCheckpoint = errors.New("the checkpoint cannot be resumed")

// ColumnCodec is a [Model] whose columns can be saved.
type ColumnCodec[C any] interface {
	// AppendColumn appends a column to data.
	AppendColumn(data []byte, block int, column C) []byte
	// ParseColumn reads what AppendColumn appended. The search then checks the column with Describe.
	ParseColumn(data []byte, block int) (C, error)
}

const stateFormat, stateVersion = "bp-search", 1

// store writes and reads the states of a search.
type store struct {
	*search
	Checkpoints
	appendColumn func([]byte, *column) []byte
	parseColumn  func(data []byte, block int) (*column, error)
	// written counts the states.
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
	case s.settings.RootOnly:
		return nil, errors.New("a search of the root alone has no checkpoints")
	}
	return &store{
		search: s, Checkpoints: settings,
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
	if st.Save == nil {
		return func() error { return nil }
	}
	var (
		saving sync.WaitGroup
		done   = make(chan struct{})
		err    error
	)
	saving.Go(func() {
		defer recoverAs(&err)
		ticker := time.NewTicker(cmp.Or(st.Every, 4*time.Second))
		defer ticker.Stop()
		for last := false; !last; {
			select {
			case <-ticker.C:
			case <-done:
				last = true
			}
			st.Save(st.encode(st.capture()))
		}
	})
	return func() error {
		close(done)
		if saving.Wait(); err != nil {
			return fmt.Errorf("saving a checkpoint: %w", err)
		}
		return nil
	}
}

// state is a search at one moment. Every solution within the cutoff lies in one of its nodes, or costs at least closedBound.
type state struct {
	best                   point
	closedBound, rootBound float64
	rootDuals              []float64
	costStep               float64
	lastID                 int
	stats                  Stats
	// requirements are what oracles must support to price the nodes' cuts.
	requirements []string
	// nodes has those first that are solved next.
	nodes []node
}

// capture counts the nodes that are being solved, or were left without a proof, as open.
func (s *search) capture() *state {
	s.mu.Lock()
	defer s.mu.Unlock()
	x := &state{
		best: s.best.Load().point, closedBound: s.closedBound, rootBound: s.rootBound, costStep: s.costStep.load(),
		lastID: s.lastID, stats: s.total, requirements: s.requirements, nodes: make([]node, 0, len(s.workers)+s.queue.len()+len(s.unproved)),
	}
	if s.refuted.Load() { // only the solution can be trusted
		return &state{best: x.best, closedBound: math.Inf(1), rootBound: math.NaN(), nodes: []node{*newRoot()}}
	}
	if duals := s.rootDuals.Load(); duals != nil {
		x.rootDuals = *duals
	}
	for _, w := range s.workers {
		if w.active != nil {
			x.nodes = append(x.nodes, *w.active)
			x.stats.Nodes--
		}
	}
	for _, nodes := range [][]*node{s.queue.heaps[byOrder], s.unproved} {
		for _, n := range nodes {
			x.nodes = append(x.nodes, *n)
		}
	}
	return x
}

// resume puts the search in the saved state.
func (st *store) resume() (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("%w: %w", ErrCheckpoint, err)
		}
	}()
	defer recoverAs(&err)
	in, err := packed.Open(st.Resume, stateFormat, stateVersion)
	if err != nil {
		return err
	}
	x, err := st.decode(in)
	if err != nil {
		return err
	}
	s, first := st.search, st.workers[0]
	s.closedBound, s.rootBound, s.lastID, s.total = x.closedBound, x.rootBound, x.lastID, x.stats
	s.total.Effort = 0 // the heuristics, which take a share of it, start anew
	s.costStep.note(x.costStep)
	if x.rootDuals != nil {
		s.rootDuals.Store(&x.rootDuals)
	}
	withCuts := first.separate != nil && !slices.ContainsFunc(x.requirements, func(r string) bool { return first.pricer.lacking(r) >= 0 })
	if withCuts {
		s.require(x.requirements...)
	}
	for _, n := range x.nodes {
		if !withCuts && len(n.cuts) > 0 {
			n.cuts, n.start = nil, n.start.withoutBasis()
		}
		s.queue.push(&n)
	}
	if len(x.best.uses)+len(x.best.statics) == 0 && s.check(x.best) != nil {
		return nil // there was no solution yet
	}
	return s.admit(x.best, "checkpoint")
}

func (s *search) require(requirements ...string) {
	s.requirements = slices.Compact(slices.Sorted(slices.Values(append(s.requirements, requirements...))))
}

// withoutBasis returns a start that suits any node.
func (s *snapshot) withoutBasis() *snapshot {
	return &snapshot{columns: s.columns, center: s.center, measured: s.measured, abandoned: s.abandoned, settled: s.settled}
}
