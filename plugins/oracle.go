package plugins

import (
	"context"
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// Oracle offers an oracle of the model whose codec is given.
func Oracle[P, C any](codec Codec[P, C], oracle framework.Component[framework.Oracle[P, C]]) Component {
	c := offer(wire.Kind_KIND_ORACLE, oracle, func(instance framework.Oracle[P, C], _ *conversation) (handler, error) {
		h := &oracleHandler[P, C]{oracle: instance, requirements: codec.Requirements, coder: codec.NewCoder()}
		h.fixer, _ = framework.As[framework.Fixer[P]](instance)
		h.enumerator, _ = framework.As[framework.Enumerator[P, C]](instance)
		return h, nil
	})
	c.description.Model = codec.Model
	return c
}

type oracleHandler[P, C any] struct {
	oracle       framework.Oracle[P, C]
	fixer        framework.Fixer[P]
	enumerator   framework.Enumerator[P, C]
	requirements []string
	coder        Coder[P, C]
	// parts wait to be decoded, and decoded problems to be solved. Solving each part while it is in the cache is faster.
	parts   [][]byte
	decoded []*P
}

func (h *oracleHandler[P, C]) opened() *wire.Opened {
	opened := &wire.Opened{Capabilities: capabilities(map[wire.Capability]bool{
		wire.Capability_CAPABILITY_FIX: h.fixer != nil, wire.Capability_CAPABILITY_ENUMERATE: h.enumerator != nil,
	})}
	for _, requirement := range h.requirements {
		if capable, ok := framework.As[framework.Capable](h.oracle); ok && capable.Supports(requirement) {
			opened.Requirements = append(opened.Requirements, requirement)
		}
	}
	return opened
}

func capabilities(has map[wire.Capability]bool) (list []wire.Capability) {
	for capability, present := range has {
		if present {
			list = append(list, capability)
		}
	}
	return list
}

func (h *oracleHandler[P, C]) handle(ctx context.Context, call *wire.Call) (*wire.Reply, error) {
	switch call := call.Call.(type) {
	case *wire.Call_More:
		h.parts = append(h.parts, call.More.Parts...)
		return nil, nil
	case *wire.Call_Price:
		h.parts = append(h.parts, call.Price.Parts...)
		return h.price(ctx, call.Price)
	case *wire.Call_Fix:
		h.parts = append(h.parts, call.Fix.Parts...)
		return h.fix(ctx, call.Fix)
	case *wire.Call_Enumerate:
		h.parts = append(h.parts, call.Enumerate.Parts...)
		return h.enumerate(ctx, call.Enumerate)
	}
	return nil, errUnknownCall
}

// next returns the batch's next problem.
func (h *oracleHandler[P, C]) next(ctx context.Context) (_ *P, err error) {
	if len(h.decoded) == 0 {
		h.decoded, err = h.coder.DecodeProblems(h.parts[0])
		if err != nil {
			return nil, fmt.Errorf("cannot decode the problems: %w", err)
		}
		h.parts = h.parts[1:]
	}
	problem := h.decoded[0]
	h.decoded = h.decoded[1:]
	return problem, ctx.Err()
}

func (h *oracleHandler[P, C]) price(ctx context.Context, batch *wire.Batch) (*wire.Reply, error) {
	sweep := &framework.Sweep[P]{Problems: make([]*P, batch.Count), Enough: int(batch.Enough), Required: wire.Integers[int](batch.Required)}
	answers := make([]framework.Answer[C], batch.Count)
	appraiser, appraises := h.coder.(Appraiser[P, C])
	batcher, batches := h.oracle.(framework.BatchOracle[P, C])
	err := sweep.Each(func(k int, floor float64) (_ float64, err error) {
		sweep.Problems[k], err = h.next(ctx)
		if err != nil || batches {
			return math.Inf(-1), err
		}
		if appraises {
			appraiser.RaiseCutoff(sweep.Problems[k], floor)
		}
		answers[k], err = h.oracle.Price(ctx, sweep.Problems[k])
		if !appraises || sweep.Enough == 0 || len(answers[k].Columns) == 0 {
			return math.Inf(-1), err
		}
		return appraiser.Profit(sweep.Problems[k], answers[k].Columns[0]), err
	})
	if err == nil && batches {
		answers, err = batcher.PriceBatch(ctx, sweep.Problems)
	}
	if err != nil {
		return nil, err
	}
	return h.reply(answers, false)
}

func (h *oracleHandler[P, C]) fix(ctx context.Context, batch *wire.Batch) (*wire.Reply, error) {
	fixings := &wire.Fixings{}
	for range batch.Count {
		problem, err := h.next(ctx)
		if err != nil {
			return nil, err
		}
		fixing, err := h.fixer.Fix(ctx, problem)
		if err != nil {
			return nil, err
		}
		fixings.Fixings = append(fixings.Fixings, wire.FixingOf(fixing))
	}
	return &wire.Reply{Reply: &wire.Reply_Fixings{Fixings: fixings}}, nil
}

func (h *oracleHandler[P, C]) enumerate(ctx context.Context, batch *wire.Batch) (*wire.Reply, error) {
	problem, err := h.next(ctx)
	if err != nil {
		return nil, err
	}
	answer, complete, err := h.enumerator.Enumerate(ctx, problem, int(batch.Limit))
	if err != nil {
		return nil, err
	}
	if !complete {
		answer.Columns = nil // nobody looks at them
	}
	return h.reply([]framework.Answer[C]{answer}, complete)
}

func (h *oracleHandler[P, C]) reply(answers []framework.Answer[C], complete bool) (_ *wire.Reply, err error) {
	n := len(answers)
	m := &wire.Answers{Bounds: make([]float64, n), Work: make([]int64, n), Counts: make([]uint32, n), Complete: complete}
	var columns []C
	for k, answer := range answers {
		bound, proved := answer.Proof.Bound()
		if !proved {
			bound = math.Inf(1)
		}
		m.Bounds[k], m.Work[k], m.Counts[k] = bound, answer.Work, uint32(len(answer.Columns))
		columns = append(columns, answer.Columns...)
	}
	m.Columns, err = h.coder.EncodeColumns(columns)
	if err != nil {
		return nil, fmt.Errorf("cannot encode the columns: %w", err)
	}
	return &wire.Reply{Reply: &wire.Reply_Answers{Answers: m}}, nil
}
