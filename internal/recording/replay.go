package recording

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// Replay gives each problem of a recording to every oracle, one call at a time, and compares their answers.
//
// The end of ctx is no error: the comparison then covers the problems that all the oracles finished.
// An error that blames the file wraps [ErrRecording].
func Replay(ctx context.Context, recording *Reader, oracles []framework.Component[sector.Oracle]) (c *Comparison, err error) {
	c = &Comparison{}
	for _, oracle := range oracles {
		c.Scores = append(c.Scores, Score{Oracle: oracle.Name})
	}
	players := &players{components: oracles}
	defer func() { err = errors.Join(err, players.close()) }()
	for {
		p, err := recording.Next()
		if errors.Is(err, io.EOF) {
			c.Complete = true
			return c, nil
		}
		if err != nil {
			return nil, err
		}
		attempts, err := players.play(ctx, p, c.Problems)
		switch {
		case errors.Is(err, errUnsupported):
			c.Skipped++
		case err == nil:
			c.add(recording.Place(), p, attempts)
		case ctx.Err() != nil && errors.Is(err, ctx.Err()):
			return c, nil
		default:
			return nil, fmt.Errorf("%s: %w", recording.Place(), err)
		}
	}
}

// players are the oracles' instances. Each keeps its history from one problem to the next, as in a search.
type players struct {
	components []framework.Component[sector.Oracle]
	instances  []sector.Oracle
	// trees holds the tree that the instances know for each centre.
	trees map[int]*sector.Tree
}

// attempt is an oracle's answer to a problem.
type attempt struct {
	sector.Answer
	time time.Duration
}

// play lets the oracles take turns at going first, since the others find the problem in the cache.
func (ps *players) play(ctx context.Context, p *sector.Problem, turn int) ([]attempt, error) {
	if err := ps.prepare(p.Tree); err != nil {
		return nil, err
	}
	if len(p.Triples) > 0 && slices.ContainsFunc(ps.instances, ignoresTriples) {
		return nil, errUnsupported
	}
	attempts := make([]attempt, len(ps.instances))
	for k := range attempts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		i, start := (turn+k)%len(attempts), time.Now()
		answer, err := ps.instances[i].Price(ctx, p)
		if err != nil {
			return nil, fmt.Errorf("oracle %s: %w", ps.components[i].Name, err)
		}
		attempts[i] = attempt{answer, time.Since(start)}
	}
	return attempts, nil
}

var errUnsupported = errors.New("an oracle cannot take the problem")

func ignoresTriples(oracle sector.Oracle) bool {
	capable, ok := framework.As[framework.Capable](oracle)
	return !ok || !capable.Supports(sector.TripleRequirement)
}

// prepare makes new instances when a centre's tree changes, as it does between the steps
// of the center objective: an oracle may rely on each centre having one tree.
func (ps *players) prepare(t *sector.Tree) error {
	if known := ps.trees[t.Center()]; ps.trees == nil || known != nil && known != t {
		if err := ps.close(); err != nil {
			return err
		}
		ps.trees = map[int]*sector.Tree{}
		for _, component := range ps.components {
			instance, err := component.New()
			if err != nil {
				return fmt.Errorf("oracle %w", err)
			}
			ps.instances = append(ps.instances, instance)
		}
	}
	ps.trees[t.Center()] = t
	return nil
}

func (ps *players) close() (err error) {
	for _, instance := range ps.instances {
		err = errors.Join(err, closeOracle(instance))
	}
	ps.instances = nil
	return err
}
