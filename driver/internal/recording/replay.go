package recording

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
)

// Replay gives each problem of a recording to every oracle, one call at a time, and compares their answers.
//
// The end of ctx is no error: the comparison then covers the problems that all the oracles finished.
// An error that blames the file wraps [ErrRecording].
func Replay[P, C any](ctx context.Context, recording *Reader[P, C], words report.Words, oracles []framework.Component[framework.Oracle[P, C]]) (c *Comparison, err error) {
	c = &Comparison{words: words}
	for _, oracle := range oracles {
		c.Scores = append(c.Scores, Score{Oracle: oracle.Name})
	}
	players := &players[P, C]{components: oracles}
	defer func() { err = errors.Join(err, players.close()) }()
	for {
		p, anew, err := recording.Next()
		if errors.Is(err, io.EOF) {
			c.Complete = true
			return c, nil
		}
		if err != nil {
			return nil, err
		}
		if anew || players.instances == nil {
			if err := players.renew(); err != nil {
				return nil, fmt.Errorf("%s: %w", recording.Place(), err)
			}
		}
		attempts, err := players.play(ctx, p, c.Problems)
		switch {
		case errors.Is(err, errUnsupported):
			c.Skipped++
		case err == nil:
			compare(c, recording.Place(), p, attempts)
		case ctx.Err() != nil && errors.Is(err, ctx.Err()):
			return c, nil
		default:
			return nil, fmt.Errorf("%s: %w", recording.Place(), err)
		}
	}
}

// players are the oracles' instances. Each keeps its history from one problem to the next, as in a search.
type players[P, C any] struct {
	components []framework.Component[framework.Oracle[P, C]]
	instances  []framework.Oracle[P, C]
}

// attempt is an oracle's answer to a problem.
type attempt[C any] struct {
	framework.Answer[C]
	time time.Duration
}

// play lets the oracles take turns at going first, since the others find the problem in the cache.
func (ps *players[P, C]) play(ctx context.Context, p pricing.Case[P, C], turn int) ([]attempt[C], error) {
	if !ps.support(p.Requirements()) {
		return nil, errUnsupported
	}
	attempts := make([]attempt[C], len(ps.instances))
	for k := range attempts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		i, problem := (turn+k)%len(attempts), p.Problem()
		start := time.Now()
		answer, err := ps.instances[i].Price(ctx, problem)
		if err != nil {
			return nil, &framework.ComponentError{Kind: "oracle", Names: []string{ps.components[i].Name}, Err: err}
		}
		attempts[i] = attempt[C]{answer, time.Since(start)}
	}
	return attempts, nil
}

var errUnsupported = errors.New("an oracle cannot take the problem")

func (ps *players[P, C]) support(requirements []string) bool {
	for _, oracle := range ps.instances {
		capable, ok := framework.As[framework.Capable](oracle)
		if slices.ContainsFunc(requirements, func(r string) bool { return !ok || !capable.Supports(r) }) {
			return false
		}
	}
	return true
}

// renew replaces the instances by new ones.
func (ps *players[P, C]) renew() error {
	if err := ps.close(); err != nil {
		return err
	}
	for _, component := range ps.components {
		instance, err := component.New()
		if err != nil {
			return fmt.Errorf("oracle %w", err)
		}
		ps.instances = append(ps.instances, instance)
	}
	return nil
}

func (ps *players[P, C]) close() (err error) {
	for _, instance := range ps.instances {
		err = errors.Join(err, closeOracle(instance))
	}
	ps.instances = nil
	return err
}
