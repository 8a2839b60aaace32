package oracletest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/branchprice/bp/sector"
)

// checkCancellation ends the context before and during a call that is too hard to finish.
// The oracle must return the context's error or a valid answer, and be fit for use afterwards.
func (c *checker) checkCancellation() error {
	const easyCenter = 2
	hard, best := subsetSum(0)
	other, otherBest := subsetSum(1)
	problems, optima := []*sector.Problem{hard, other}, []float64{best, otherBest}
	easy, _ := subsetSum(easyCenter)
	for k := 8; k < easy.Tree.Len(); k++ {
		easy.Forbidden = append(easy.Forbidden, k)
	}
	return c.withOracle(func(oracle sector.Oracle) error {
		for _, delay := range []time.Duration{0, min(10*time.Millisecond, c.patience/10)} {
			for size := 1; size <= len(problems); size++ {
				if err := c.interrupt(oracle, problems[:size], optima, delay); err != nil {
					return fmt.Errorf("cancelled after %v on a hard problem: %w", delay, err)
				}
			}
			if err := c.interruptExtras(oracle, *hard, best, delay); err != nil {
				return fmt.Errorf("cancelled after %v on a hard problem: %w", delay, err)
			}
		}
		after := []*sector.Problem{easy}
		answers, err := c.call(context.Background(), oracle, after)
		if err == nil {
			err = c.judgeCall(after, answers, false)
		}
		if err != nil {
			return fmt.Errorf("in the call after a cancelled one: %w", err)
		}
		return nil
	})
}

func (c *checker) interrupt(oracle sector.Oracle, problems []*sector.Problem, optima []float64, delay time.Duration) error {
	ctx, cancel := context.WithTimeout(context.Background(), delay)
	defer cancel()
	answers, err := c.call(ctx, oracle, problems)
	if err != nil {
		if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
			return nil
		}
		return fmt.Errorf("want the context's error, but: %w", err)
	}
	for j, answer := range answers {
		if _, err := judgeValidity(problems[j], answer, optima[j]); err != nil {
			return err
		}
	}
	return nil
}

// interruptExtras asks about the sectors that reach the optimum, of which there is at least one.
func (c *checker) interruptExtras(oracle sector.Oracle, p sector.Problem, best float64, delay time.Duration) error {
	p.Cutoff = best - 0.5
	for _, ask := range []func(context.Context) (deniesAny bool, err error){
		func(ctx context.Context) (bool, error) {
			fixing, err := c.fix(ctx, oracle, &p)
			return fixing.NoColumn, err
		},
		func(ctx context.Context) (bool, error) {
			list, err := c.enumerate(ctx, oracle, &p, 1<<20)
			return list.complete && len(list.columns) == 0, err
		},
	} {
		ctx, cancel := context.WithTimeout(context.Background(), delay)
		deniesAny, err := ask(ctx)
		ended := ctx.Err()
		cancel()
		switch {
		case err == nil && deniesAny:
			return errors.New("its Fix or Enumerate finds no sector above the cutoff, but there is one")
		case err != nil && (ended == nil || !errors.Is(err, ended)):
			return fmt.Errorf("want the context's error, but: %w", err)
		}
	}
	return nil
}

// subsetSum returns a star whose profits are the sums of its demands, and its optimum:
// a hidden set, which holds every centre in use, fills each capacity exactly.
func subsetSum(center int32) (*sector.Problem, float64) {
	const vertices, resources = 80, 4
	random := rand.New(rand.NewPCG(1, 1))
	p := &sector.Problem{Tree: &sector.Tree{}, Capacity: make([]int64, resources), Demand: make([][]int64, resources)}
	profit, best := make([]float64, vertices), 0.0
	for v := range vertices {
		hidden := v < 3 || random.IntN(2) == 0
		for r := range resources {
			demand := 1 + random.Int64N(1_000_000)
			p.Demand[r] = append(p.Demand[r], demand)
			profit[v] += float64(demand)
			if hidden {
				p.Capacity[r] += demand
				best += float64(demand)
			}
		}
	}
	t := p.Tree
	for k := range int32(vertices) {
		v := (center + k) % vertices
		t.Vertex, t.Parent, t.Distance = append(t.Vertex, v), append(t.Parent, min(k-1, 0)), append(t.Distance, float64(k))
		p.Profit = append(p.Profit, profit[v])
	}
	setEnds(t)
	return p, best
}
