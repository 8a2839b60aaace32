package compact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/sector"
)

// Settings steer [Solve]. The zero value asks for a proven optimum, on one thread.
// A time limit is a deadline on the context.
type Settings struct {
	// Weak chooses the model P0 for the objectives radius and diameter. The others have only one model.
	Weak bool
	// RootOnly solves the linear relaxation, and stops.
	RootOnly bool
	// NodeLimit stops the search after that many nodes; 0 is no limit.
	NodeLimit int
	// Gap stops the search once Progress.Gap is no more than it.
	Gap float64
	// Cutoff, unless nil, admits only covers that cost no more, in the instance's own lengths.
	Cutoff *float64
	// Threads is the number that HiGHS may use; 0 means 1.
	Threads int
	Seed    uint64
	// Observers hear of each better cover through AfterSolution, and of the bound and the node
	// count through AfterRound, whose report holds only the bound. HiGHS tells nothing of single nodes.
	Observers []framework.Observer
}

// smallPairs is the most variables x(i, j) at which the relaxation is solved unasked.
const smallPairs = 60 * 60

// Solve finds the best cover with HiGHS, and verifies it.
//
// When ctx ends, it returns the best cover and bound so far, with the Stop
// TimeLimit or Interrupted and no error. An error that blames the instance or
// the objective wraps [sector.ErrInstance].
//
// RootBound is the optimum of the model's linear relaxation, which HiGHS's own
// search never reports. It takes a solve of its own, and so is given only under
// RootOnly and for models of up to 3600 variables x(i, j), where that is cheap beside the search.
// It is NaN for [sector.Center].
func Solve(ctx context.Context, in *sector.Instance, objective sector.Objective, settings Settings) (*sector.Result, error) {
	if err := settings.validate(); err != nil {
		return nil, err
	}
	r := &run{Settings: settings, start: time.Now(), rootBound: math.NaN(), cutoff: math.Inf(1)}
	if settings.Cutoff != nil {
		r.cutoff = *settings.Cutoff
	}
	stop, err := r.solve(ctx, in, objective)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		stop = framework.TimeLimit
	case errors.Is(err, context.Canceled):
		stop = framework.Interrupted
	case err != nil:
		return nil, err
	}
	return r.result(stop), nil
}

func (s *Settings) validate() error {
	switch {
	case s.NodeLimit < 0 || s.Threads < 0 || !(s.Gap >= 0):
		return fmt.Errorf("the node limit is %d, the threads are %d and the gap is %v, but each must be at least 0", s.NodeLimit, s.Threads, s.Gap)
	case s.Cutoff != nil && math.IsNaN(*s.Cutoff):
		return errors.New("the cutoff is not a number")
	}
	return nil
}

// solve returns why it stopped, or an error, which may be ctx's.
func (r *run) solve(ctx context.Context, in *sector.Instance, objective sector.Objective) (stop framework.Stop, err error) {
	r.formulation, err = formulate(ctx, in, objective, r.Weak)
	if err != nil {
		return "", err
	}
	r.verifier, err = sector.NewVerifier(in)
	if err != nil {
		return "", fmt.Errorf("%w: %w", sector.ErrInstance, err)
	}
	if _, err := highs.Version(); err != nil {
		return "", err
	}
	r.reason = r.vertexInNoTree(in)
	if r.reason != "" {
		return framework.Finished, nil
	}
	if r.RootOnly || objective != sector.Center && r.terms() <= smallPairs {
		if err := r.relax(ctx); err != nil {
			return "", err
		}
	}
	switch {
	case r.settled():
		return framework.Finished, nil
	case r.RootOnly:
		return framework.RootSolved, nil
	}
	return r.search(ctx)
}

// vertexInNoTree names a vertex that no sector can hold, or returns "".
func (f formulation) vertexInNoTree(in *sector.Instance) string {
	held := make([]bool, len(in.Vertices))
	for t := range f.trees {
		for _, v := range t.Vertex {
			held[v] = true
		}
	}
	switch v := slices.Index(held, false); {
	case v < 0:
		return ""
	case f.net.Fits([]int{v}):
		return fmt.Sprintf("no vertex that may be a centre can serve vertex %.60q", in.Vertices[v].ID)
	default:
		return fmt.Sprintf("vertex %.60q alone exceeds a capacity", in.Vertices[v].ID)
	}
}
