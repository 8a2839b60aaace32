package recording

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"math"
	"reflect"
	"slices"
	"sync"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// Recorder writes the problems that oracles are given. It is safe for concurrent use.
// After a failed write it records no more, but the oracles go on.
type Recorder struct {
	mutex     sync.Mutex
	out       io.Writer
	err       error
	resources *resources
	trees     map[*sector.Tree]*recordedTree
}

type recordedTree struct {
	number int
	// last is the line of the tree's latest problem, and hasty says that it may be posed again in earnest.
	last  []byte
	hasty bool
}

// NewRecorder starts a recording. It gives each line to out in one call.
func NewRecorder(out io.Writer) *Recorder {
	r := &Recorder{out: out, trees: map[*sector.Tree]*recordedTree{}}
	r.write(r.encode(line{Format: Format}))
	return r
}

// Of returns a recording of some problems.
func Of(problems ...*sector.Problem) ([]byte, error) {
	var text bytes.Buffer
	r := NewRecorder(&text)
	for _, p := range problems {
		whole := *p
		whole.Hasty = false // so that a repeat is kept
		r.record(&whole, false)
	}
	return text.Bytes(), r.Close()
}

// Close ends the recording, and returns the error that cut it short, if any.
func (r *Recorder) Close() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.out = io.Discard
	return r.err
}

// Wrap returns stages that record each problem before they solve it.
// A problem that one stage leaves to the next, or a hasty call to a full one, is recorded once.
func (r *Recorder) Wrap(stages []framework.Component[sector.Oracle]) []framework.Component[sector.Oracle] {
	wrapped := slices.Clone(stages)
	for i, stage := range stages {
		wrapped[i].Build = func(parameters []framework.Parameter) (sector.Oracle, error) {
			inner, err := stage.Build(parameters)
			if err != nil {
				return nil, err
			}
			outer := recordedOracle{recorder: r, inner: inner, later: i > 0}
			if sweeper, ok := inner.(framework.Sweeper[sector.Problem, sector.Sector]); ok {
				return recordedSweeper{outer, sweeper}, nil
			}
			if batch, ok := inner.(framework.BatchOracle[sector.Problem, sector.Sector]); ok {
				return recordedBatchOracle{outer, batch}, nil
			}
			return outer, nil
		}
	}
	return wrapped
}

func (r *Recorder) record(p *sector.Problem, unlessRepeated bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.err != nil {
		return
	}
	t := r.treeOf(p)
	posed := &problem{Tree: &t.number, Profit: p.Profit, Penalty: p.Penalty, Forced: p.Forced, Forbidden: p.Forbidden}
	for _, cut := range p.Triples {
		posed.Triples = append(posed.Triples, triple{cut.Nodes[:], cut.Penalty})
	}
	if !math.IsInf(p.Cutoff, -1) {
		posed.Cutoff = &p.Cutoff
	}
	if text := r.encode(line{Problem: posed}); !unlessRepeated && !t.hasty || !bytes.Equal(text, t.last) {
		t.last = text
		r.write(text)
	}
	t.hasty = p.Hasty
}

// treeOf writes a tree when it first meets it, and the resources if they are new too.
func (r *Recorder) treeOf(p *sector.Problem) *recordedTree {
	if t, known := r.trees[p.Tree]; known {
		return t
	}
	if given := (&resources{p.Demand, p.Capacity}); !reflect.DeepEqual(given, r.resources) {
		r.resources = given
		r.write(r.encode(line{Resources: given}))
	}
	r.write(r.encode(line{Tree: &tree{p.Tree.Vertex, p.Tree.Parent, p.Tree.Distance}}))
	t := &recordedTree{number: len(r.trees)}
	r.trees[p.Tree] = t
	return t
}

func (r *Recorder) encode(l line) (text []byte) {
	if r.err == nil {
		text, r.err = json.Marshal(l)
	}
	return append(text, '\n')
}

func (r *Recorder) write(text []byte) {
	if r.err == nil {
		_, r.err = r.out.Write(text)
	}
}

type recordedOracle struct {
	recorder *Recorder
	inner    sector.Oracle
	// later marks a stage after the first.
	later bool
}

func (o recordedOracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	o.recorder.record(p, o.later)
	return o.inner.Price(ctx, p)
}

// Unwrap lets [framework.As] find what else the oracle can do, so that recording does not change the search.
func (o recordedOracle) Unwrap() any { return o.inner }

func (o recordedOracle) Close() error { return closeOracle(o.inner) }

type recordedBatchOracle struct {
	recordedOracle
	batch framework.BatchOracle[sector.Problem, sector.Sector]
}

func (o recordedBatchOracle) PriceBatch(ctx context.Context, problems []*sector.Problem) ([]sector.Answer, error) {
	if err := o.recordAll(ctx, problems); err != nil {
		return nil, err
	}
	return o.batch.PriceBatch(ctx, problems)
}

// recordedSweeper records the cutoffs before the oracle raises them.
type recordedSweeper struct {
	recordedOracle
	sweeper framework.Sweeper[sector.Problem, sector.Sector]
}

func (o recordedSweeper) PriceSweep(ctx context.Context, sweep *framework.Sweep[sector.Problem]) ([]sector.Answer, error) {
	if err := o.recordAll(ctx, sweep.Problems); err != nil {
		return nil, err
	}
	return o.sweeper.PriceSweep(ctx, sweep)
}

func (o recordedOracle) recordAll(ctx context.Context, problems []*sector.Problem) error {
	for _, p := range problems {
		if err := ctx.Err(); err != nil {
			return err
		}
		o.recorder.record(p, o.later)
	}
	return nil
}

func closeOracle(oracle sector.Oracle) error {
	if closer, ok := oracle.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
