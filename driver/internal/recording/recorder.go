package recording

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"slices"
	"sync"

	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
)

// Recorder writes the problems that oracles are given. It is safe for concurrent use.
// After a failed write it records no more, but the oracles go on.
type Recorder[P, C any] struct {
	mutex   sync.Mutex
	out     io.Writer
	err     error
	cases   pricing.Cases[P, C]
	encoder pricing.Encoder[P, C]
	// latest holds the latest problem of each block.
	latest map[int]recorded
}

type recorded struct {
	line []byte
	// hasty says that the problem may be posed again in earnest.
	hasty bool
}

// NewRecorder starts a recording. It gives each line to out in one call.
func NewRecorder[P, C any](out io.Writer, cases pricing.Cases[P, C]) *Recorder[P, C] {
	r := &Recorder[P, C]{out: out, cases: cases, encoder: cases.NewEncoder(), latest: map[int]recorded{}}
	var header any
	header, r.err = r.encoder.Header()
	r.write(r.encode(header))
	return r
}

// Of returns a recording of some problems.
func Of[P, C any](cases pricing.Cases[P, C], problems ...pricing.Case[P, C]) ([]byte, error) {
	var text bytes.Buffer
	r := NewRecorder(&text, cases)
	for _, c := range problems {
		clear(r.latest) // A repeat is kept.
		r.record(c, false)
	}
	return text.Bytes(), r.Close()
}

// Close ends the recording, and returns the error that cut it short, if any.
func (r *Recorder[P, C]) Close() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.out = io.Discard
	return r.err
}

// Wrap returns stages that record each problem before they solve it.
// A problem that one stage leaves to the next, or a hasty call to a full one, is recorded once.
func (r *Recorder[P, C]) Wrap(stages []framework.Component[framework.Oracle[P, C]]) []framework.Component[framework.Oracle[P, C]] {
	wrapped := slices.Clone(stages)
	for i, stage := range stages {
		wrapped[i].Build = func(parameters []framework.Parameter) (framework.Oracle[P, C], error) {
			inner, err := stage.Build(parameters)
			if err != nil {
				return nil, err
			}
			outer := recordedOracle[P, C]{recorder: r, inner: inner, later: i > 0}
			if sweeper, ok := inner.(framework.Sweeper[P, C]); ok {
				return recordedSweeper[P, C]{outer, sweeper}, nil
			}
			if batch, ok := inner.(framework.BatchOracle[P, C]); ok {
				return recordedBatchOracle[P, C]{outer, batch}, nil
			}
			return outer, nil
		}
	}
	return wrapped
}

func (r *Recorder[P, C]) record(c pricing.Case[P, C], unlessRepeated bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.err != nil {
		return
	}
	shared, line := r.encoder.Encode(c)
	for _, data := range shared {
		r.write(r.encode(data))
	}
	text, latest := r.encode(line), r.latest[c.Block()]
	repeated := (unlessRepeated || latest.hasty) && bytes.Equal(text, latest.line)
	if !repeated {
		r.write(text)
	}
	r.latest[c.Block()] = recorded{text, c.Hasty()}
}

func (r *Recorder[P, C]) encode(l any) (text []byte) {
	if r.err == nil {
		text, r.err = json.Marshal(l)
	}
	return append(text, '\n')
}

func (r *Recorder[P, C]) write(text []byte) {
	if r.err == nil {
		_, r.err = r.out.Write(text)
	}
}

type recordedOracle[P, C any] struct {
	recorder *Recorder[P, C]
	inner    framework.Oracle[P, C]
	// later marks a stage after the first.
	later bool
}

func (o recordedOracle[P, C]) Price(ctx context.Context, p *P) (framework.Answer[C], error) {
	o.recorder.record(o.recorder.cases.Of(p), o.later)
	return o.inner.Price(ctx, p)
}

// Unwrap lets [framework.As] find what else the oracle can do, so that recording does not change the search.
func (o recordedOracle[P, C]) Unwrap() any { return o.inner }

func (o recordedOracle[P, C]) Close() error { return closeOracle(o.inner) }

type recordedBatchOracle[P, C any] struct {
	recordedOracle[P, C]
	batch framework.BatchOracle[P, C]
}

func (o recordedBatchOracle[P, C]) PriceBatch(ctx context.Context, problems []*P) ([]framework.Answer[C], error) {
	if err := o.recordAll(ctx, problems); err != nil {
		return nil, err
	}
	return o.batch.PriceBatch(ctx, problems)
}

// recordedSweeper records the cutoffs before the oracle raises them.
type recordedSweeper[P, C any] struct {
	recordedOracle[P, C]
	sweeper framework.Sweeper[P, C]
}

func (o recordedSweeper[P, C]) PriceSweep(ctx context.Context, sweep *framework.Sweep[P]) ([]framework.Answer[C], error) {
	if err := o.recordAll(ctx, sweep.Problems); err != nil {
		return nil, err
	}
	return o.sweeper.PriceSweep(ctx, sweep)
}

func (o recordedOracle[P, C]) recordAll(ctx context.Context, problems []*P) error {
	for _, p := range problems {
		if err := ctx.Err(); err != nil {
			return err
		}
		o.recorder.record(o.recorder.cases.Of(p), o.later)
	}
	return nil
}

func closeOracle(oracle any) error {
	if closer, ok := oracle.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
