package oracletest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"runtime/debug"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

type batchOracle = framework.BatchOracle[sector.Problem, sector.Sector]

var (
	errBuild = errors.New("the oracle cannot be built")
	errHang  = errors.New("it did not return")
)

// withOracle runs a test on a new oracle.
func (c *checker) withOracle(test func(sector.Oracle) error) error {
	oracle, err := c.component.New()
	if err != nil {
		return fmt.Errorf("%w: %w", errBuild, err)
	}
	err = test(oracle)
	if closer, ok := oracle.(io.Closer); ok && !errors.Is(err, errHang) {
		err = errors.Join(err, closer.Close())
	}
	return err
}

// play gives a script to a new oracle, and returns its first fault.
func (c *checker) play(s script) error {
	return c.withOracle(func(oracle sector.Oracle) error {
		_, batches := oracle.(batchOracle)
		var returned, copies []sector.Sector
		for i, given := range s.clone() {
			// Fixing and listing come first, so that they meet the history of another problem, and leave theirs to Price.
			var answers []sector.Answer
			err := c.checkExtras(oracle, given, s[i])
			if err == nil {
				answers, err = c.call(context.Background(), oracle, given)
			}
			if err == nil && !reflect.DeepEqual(given, s[i]) {
				err = errors.New("it changed the problem")
			}
			if err == nil && !reflect.DeepEqual(returned, copies) {
				err = errors.New("it changed a column that it had returned")
			}
			if err == nil {
				err = c.judgeCall(s[i], answers, batches)
			}
			if err != nil {
				return fmt.Errorf("call %d: %w", i+1, err)
			}
			for j, answer := range answers {
				spoil(given[j])
				for _, column := range answer.Columns {
					returned = append(returned, column)
					copies = append(copies, sector.Sector{Center: column.Center, Vertices: slices.Clone(column.Vertices)})
				}
			}
		}
		return nil
	})
}

// spoil overwrites a problem, as a search does, so that an oracle that kept it goes wrong.
func spoil(p *sector.Problem) {
	for k := range p.Profit {
		p.Profit[k] = math.NaN()
	}
	clear(p.Penalty)
	clear(p.Triples)
	clear(p.Pairs)
	clear(p.Forced)
	clear(p.Forbidden)
}

func (c *checker) call(ctx context.Context, oracle sector.Oracle, problems []*sector.Problem) ([]sector.Answer, error) {
	return guarded(ctx, c.patience, func(ctx context.Context) ([]sector.Answer, error) { return price(ctx, oracle, problems) })
}

// guarded calls an oracle, and turns a panic or a hang into an error.
func guarded[T any](ctx context.Context, patience time.Duration, call func(context.Context) (T, error)) (none T, _ error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("it panicked: %v\n%s", cause, debug.Stack())
			}
			done <- err
		}()
		result, err = call(ctx)
	}()
	select {
	case err := <-done:
		return result, err
	case <-time.After(patience):
		return none, fmt.Errorf("%w within %v", errHang, patience)
	}
}

func price(ctx context.Context, oracle sector.Oracle, problems []*sector.Problem) (answers []sector.Answer, err error) {
	if batch, ok := oracle.(batchOracle); ok && len(problems) > 1 {
		answers, err = batch.PriceBatch(ctx, problems)
		if err == nil && len(answers) != len(problems) {
			err = fmt.Errorf("it gave %d answers to a batch of %d problems", len(answers), len(problems))
		}
		return answers, err
	}
	for _, p := range problems {
		answer, err := oracle.Price(ctx, p)
		if err != nil {
			return nil, err
		}
		answers = append(answers, answer)
	}
	return answers, nil
}
