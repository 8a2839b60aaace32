package host

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// oracle stands for a plugin's.
type oracle[P, C any] struct {
	*instance
	codec plugins.Codec[P, C]
	// coder remembers what was sent over coded.
	coder plugins.Coder[P, C]
	coded *link
}

func newOracle[P, C any](i *instance, codec plugins.Codec[P, C]) framework.Oracle[P, C] {
	return &oracle[P, C]{instance: i, codec: codec}
}

func (o *oracle[P, C]) Supports(requirement string) bool {
	return slices.Contains(o.opened.Requirements, requirement)
}

// Unwrap shows [framework.As] only the optional interfaces that the plugin's oracle has.
func (o *oracle[P, C]) Unwrap() any {
	switch fixes, lists := o.can(wire.Capability_CAPABILITY_FIX), o.can(wire.Capability_CAPABILITY_ENUMERATE); {
	case fixes && lists:
		return struct {
			fixer[P, C]
			enumerator[P, C]
		}{fixer[P, C]{o}, enumerator[P, C]{o}}
	case fixes:
		return fixer[P, C]{o}
	case lists:
		return enumerator[P, C]{o}
	}
	return nil
}

func (o *oracle[P, C]) Price(ctx context.Context, problem *P) (framework.Answer[C], error) {
	answers, err := o.PriceBatch(ctx, []*P{problem})
	if err != nil {
		return framework.Answer[C]{}, err
	}
	return answers[0], nil
}

func (o *oracle[P, C]) PriceBatch(ctx context.Context, problems []*P) ([]framework.Answer[C], error) {
	return o.PriceSweep(ctx, &framework.Sweep[P]{Problems: problems})
}

func (o *oracle[P, C]) PriceSweep(ctx context.Context, sweep *framework.Sweep[P]) (answers []framework.Answer[C], err error) {
	err = o.do(ctx, func(l *link) error {
		batch, err := o.pose(l, sweep)
		if err != nil {
			return err
		}
		answers, _, err = o.ask(l, &wire.Call{Call: &wire.Call_Price{Price: batch}}, len(sweep.Problems))
		if err != nil {
			return err
		}
		appraiser, appraises := o.coder.(plugins.Appraiser[P, C])
		for k := 0; appraises && k < len(answers) && err == nil; k++ {
			err = appraiser.Check(sweep.Problems[k], answers[k])
		}
		return err
	})
	return answers, err
}

// A part's problems fit a processor's cache, and a message stays far below gRPC's limit of 2 GiB.
const partProblems, messageBytes = 64, 1 << 20

// pose encodes the problems. It sends the first of them if they are long, and returns the rest.
func (o *oracle[P, C]) pose(l *link, sweep *framework.Sweep[P]) (*wire.Batch, error) {
	if o.coded != l {
		o.coder, o.coded = o.codec.NewCoder(), l
	}
	batch := &wire.Batch{Count: uint32(len(sweep.Problems)), Enough: uint32(sweep.Enough), Required: wire.Integers[uint32](sweep.Required)}
	size := 0
	for problems := range slices.Chunk(sweep.Problems, partProblems) {
		if size > messageBytes {
			if err := errors.Join(l.ctx.Err(), l.send(&wire.Call{Call: &wire.Call_More{More: &wire.Batch{Parts: batch.Parts}}})); err != nil {
				return nil, err
			}
			batch.Parts, size = nil, 0
		}
		part, err := o.coder.EncodeProblems(problems, sweep.Duals)
		if err != nil {
			return nil, fmt.Errorf("cannot encode its problems: %w", err)
		}
		batch.Parts, size = append(batch.Parts, part), size+len(part)
	}
	return batch, nil
}

func (o *oracle[P, C]) ask(l *link, request *wire.Call, problems int) (_ []framework.Answer[C], complete bool, _ error) {
	reply, err := call[*wire.Reply_Answers](l, request, nil)
	if err != nil {
		return nil, false, err
	}
	m := reply.Answers
	if len(m.Bounds) != problems || len(m.Work) != problems || len(m.Counts) != problems {
		return nil, false, fmt.Errorf("it gave %d bounds, %d counts of work and %d of columns for %d problems", len(m.Bounds), len(m.Work), len(m.Counts), problems)
	}
	columns, err := o.coder.DecodeColumns(m.Columns)
	if err != nil {
		return nil, false, fmt.Errorf("cannot decode its columns: %w", err)
	}
	answers := make([]framework.Answer[C], problems)
	for k, bound := range m.Bounds {
		count := int(m.Counts[k])
		switch {
		case math.IsNaN(bound):
			return nil, false, errors.New("its bound on the profit is NaN")
		case m.Work[k] < 0:
			return nil, false, fmt.Errorf("its work is negative: %d", m.Work[k])
		case count > len(columns) || k == problems-1 && count != len(columns):
			return nil, false, errors.New("its counts of columns do not add up to its columns")
		case !math.IsInf(bound, 1):
			answers[k].Proof = framework.ProfitAtMost(bound)
			o.claim(true)
		}
		answers[k].Columns, answers[k].Work, columns = columns[:count:count], m.Work[k], columns[count:]
	}
	o.claim(m.Complete)
	return answers, m.Complete, nil
}

type fixer[P, C any] struct{ oracle *oracle[P, C] }

func (f fixer[P, C]) Fix(ctx context.Context, problem *P) (framework.Fixing, error) {
	fixings, err := f.FixSweep(ctx, &framework.Sweep[P]{Problems: []*P{problem}})
	if err != nil {
		return framework.Fixing{}, err
	}
	return fixings[0], nil
}

// maxVariable keeps a wild index from making the search allocate a set of that size.
const maxVariable = 1 << 24

func (f fixer[P, C]) FixSweep(ctx context.Context, sweep *framework.Sweep[P]) (fixings []framework.Fixing, err error) {
	err = f.oracle.do(ctx, func(l *link) error {
		batch, err := f.oracle.pose(l, sweep)
		if err != nil {
			return err
		}
		reply, err := call[*wire.Reply_Fixings](l, &wire.Call{Call: &wire.Call_Fix{Fix: batch}}, nil)
		if err != nil {
			return err
		}
		fixings = wire.Map(reply.Fixings.Fixings, (*wire.Fixing).Native)
		if len(fixings) != len(sweep.Problems) {
			return fmt.Errorf("it gave %d fixings for %d problems", len(fixings), len(sweep.Problems))
		}
		for _, fixing := range fixings {
			if fixing.Work < 0 || slices.ContainsFunc(fixing.Zero, func(i int) bool { return i < 0 || i > maxVariable }) {
				return fmt.Errorf("one of the variables %v that it fixes, or its work %d, is out of range", fixing.Zero, fixing.Work)
			}
			f.oracle.claim(fixing.NoColumn || len(fixing.Zero) > 0)
		}
		return nil
	})
	return fixings, err
}

type enumerator[P, C any] struct{ oracle *oracle[P, C] }

func (e enumerator[P, C]) Enumerate(ctx context.Context, problem *P, limit int) (answer framework.Answer[C], complete bool, err error) {
	err = e.oracle.do(ctx, func(l *link) error {
		batch, err := e.oracle.pose(l, &framework.Sweep[P]{Problems: []*P{problem}})
		if err != nil {
			return err
		}
		batch.Limit = int64(limit)
		var answers []framework.Answer[C]
		answers, complete, err = e.oracle.ask(l, &wire.Call{Call: &wire.Call_Enumerate{Enumerate: batch}}, 1)
		if err == nil {
			answer = answers[0]
		}
		return err
	})
	return answer, complete && err == nil, err
}
