// Package race runs two oracles against each other, as the conclusions of the thesis suggest.
package race

import (
	"context"

	"github.com/branchprice/bp/sector"
)

// Oracle gives the first answer with a proof.
type Oracle struct {
	first, second sector.Oracle
	finished      chan result
}

type result struct {
	answer sector.Answer
	err    error
}

func (r result) proved() bool {
	_, proved := r.answer.Proof.Bound()
	return proved && r.err == nil
}

// New returns a race between two oracles.
func New(first, second sector.Oracle) *Oracle {
	return &Oracle{first: first, second: second, finished: make(chan result, 1)}
}

// Price cancels the loser and waits for it, so that nothing reads the problem afterwards.
// An oracle that ends without a proof leaves the other to go on.
func (o *Oracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	run := func(oracle sector.Oracle) (r result) {
		r.answer, r.err = oracle.Price(ctx, p)
		if r.proved() {
			stop()
		}
		return r
	}
	go func() { o.finished <- run(o.second) }()
	first := run(o.first)
	if second := <-o.finished; !first.proved() && (second.proved() || second.err != nil && first.err == nil) {
		return second.answer, second.err
	}
	return first.answer, first.err
}
