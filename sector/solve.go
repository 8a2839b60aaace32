package sector

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/memory"
)

// Solve finds the best cover by branch-and-price. The cutoff of the settings is in the instance's own lengths.
//
// The end of ctx is no error: the result then holds the best cover and bound so far. An error that blames the
// instance or the objective wraps [ErrInstance]. Checkpoints need no Key: they are tied to the instance and the objective. If a component fails, the error comes with a result that claims no proof.
func Solve(ctx context.Context, in *Instance, objective Objective, settings Settings) (*Result, error) {
	started := time.Now()
	if !slices.Contains(Objectives(), objective) {
		return nil, fmt.Errorf("%w: the objective %q is none of %v", ErrInstance, objective, Objectives())
	}
	none := math.NaN()
	result := &Result{Status: framework.Unknown, Progress: framework.Progress{Value: none, Bound: none, RootBound: none, Gap: none}}
	saved, err := openState(in, objective, settings.Checkpoints)
	if err != nil {
		return nil, err
	}
	compiling, release := memory.Watch(saved.patient(ctx), settings.MemoryLimit, nil)
	s, err := newSolver(compiling, in, objective)
	stopped, stop := compiling.Err() != nil && errors.Is(err, compiling.Err()), framework.StopOf(compiling)
	release()
	switch {
	case stopped:
		result.Stop = stop
		err = nil
		if stop != framework.MemoryLimit {
			result.Stop = framework.StopOf(ctx)
		}
	case err != nil:
		return nil, fmt.Errorf("%w: %w", ErrInstance, err)
	default:
		s.saved = saved
		result.Reason = in.Obstacle()
		if result.Reason != "" {
			result.Status, result.Stop = framework.Infeasible, framework.Finished
		} else {
			result, err = s.solve(ctx, settings)
			if result == nil {
				return nil, err
			}
		}
	}
	result.Elapsed = time.Since(started)
	return result, err
}

// maxSolvedVertices is the most vertices that Solve accepts. The number of a vertex must fit 20 bits.
const maxSolvedVertices = 500_000

// solver is an instance that is ready for the search.
type solver struct {
	in        *Instance
	objective Objective
	net       *Network
	verifier  *Verifier
	saved     *state
}

func newSolver(ctx context.Context, in *Instance, objective Objective) (*solver, error) {
	if n := len(in.Vertices); n > maxSolvedVertices {
		return nil, fmt.Errorf("the instance has %d vertices; the limit is %d", n, maxSolvedVertices)
	}
	compile := outline
	if objective == Center {
		if tooLarge := checkWholeTrees(len(in.Vertices)); tooLarge != nil {
			return nil, fmt.Errorf("unlike median and radius, the objective center needs whole trees, but %w", tooLarge)
		}
		compile = Compile
	}
	net, err := compile(ctx, in)
	if err != nil {
		return nil, err
	}
	verifier, err := NewVerifier(in)
	return &solver{in: in, objective: objective, net: net, verifier: verifier}, err
}

func (s *solver) solve(ctx context.Context, settings Settings) (*Result, error) {
	var (
		found *framework.Result[Sector]
		err   error
	)
	if settings.MemoryLimit > 0 {
		s.verifier.limitMemory(settings.MemoryLimit)
	}
	if s.objective == Center {
		found, err = s.searchDistances(ctx, settings)
	} else {
		settings.Checkpoints = s.saved.forSearch(s.saved.search)
		limited, release := stopBeforeMaster(ctx, s.net.size(), &settings)
		defer release()
		found, err = s.search(limited, s.net, settings)
	}
	if found == nil {
		return nil, err
	}
	result := &Result{Status: found.Status, Stop: found.Stop, Reason: found.Reason, Progress: found.Progress}
	if len(found.Counters) > 0 {
		result.counters = &found.Counters
	}
	if s.net.Integral { // so that 3 times 0.1 is 0.3
		result.Bound = s.net.Length(math.Round(result.Bound / s.net.Unit))
	}
	switch {
	case found.Status == framework.Infeasible && settings.Cutoff != nil:
		result.Reason = fmt.Sprintf("no cover costs at most the cutoff, %g", *settings.Cutoff)
	case found.Status == framework.Infeasible:
		result.Reason = fmt.Sprintf("no %d sectors within the capacities hold every vertex", s.net.MaxSectors)
	case found.Status != framework.Unknown:
		if failure := s.setCover(result, sectorsOf(found.Solution)); failure != nil {
			return nil, errors.Join(err, failure)
		}
	}
	return result, err
}

func (s *solver) search(ctx context.Context, net *Network, settings Settings) (*framework.Result[Sector], error) {
	model := NewModel(net, s.objective)
	model.verify = func(sectors []Sector) error {
		_, err := s.verifier.Verify(s.objective, sectors)
		return err
	}
	tooLarge := checkWholeTrees(net.size())
	model.fewFirstColumns = settings.PartialPricing || tooLarge != nil
	if !model.isSmall() {
		settings.Narrower = narrower{model}
	}
	if settings.MemoryLimit > 0 {
		model.limitMemory(settings.MemoryLimit)
	}
	if tooLarge != nil {
		settings.Oracles = requiringBalls(settings.Oracles, tooLarge)
	}
	if net.Rounded {
		settings.Oracles = withExactLoads(model, settings.Oracles)
	}
	return framework.Solve(ctx, model, settings)
}

// requiringBalls makes each oracle that needs whole trees fail to be built.
func requiringBalls(oracles []framework.Component[Oracle], tooLarge error) []framework.Component[Oracle] {
	return wrapOracles(oracles, func(oracle Oracle) (Oracle, error) {
		if capable, ok := framework.As[framework.Capable](oracle); ok && capable.Supports(BallRequirement) {
			return oracle, nil
		}
		refusal := fmt.Errorf("%w: unlike auto, it needs whole trees, but %w", ErrInstance, tooLarge)
		if closer, ok := oracle.(io.Closer); ok {
			refusal = errors.Join(refusal, closer.Close())
		}
		return nil, refusal
	})
}

// wrapOracles passes each oracle through a function when it is built.
func wrapOracles(oracles []framework.Component[Oracle], wrap func(Oracle) (Oracle, error)) []framework.Component[Oracle] {
	oracles = slices.Clone(oracles)
	for i, inner := range oracles {
		if inner.Build == nil {
			continue
		}
		oracles[i].Build = func(parameters []framework.Parameter) (Oracle, error) {
			oracle, err := inner.Build(parameters)
			if err != nil {
				return nil, err
			}
			return wrap(oracle)
		}
	}
	return oracles
}

// setCover takes the value from the verifier, and the status from that value.
func (s *solver) setCover(result *Result, sectors []Sector) error {
	cover, err := s.verifier.Verify(s.objective, s.net.trim(sectors))
	if err != nil {
		return fmt.Errorf("the verifier refuses the best cover: %w", err)
	}
	if slack := framework.OptimalityGap * cover.Cost; cover.Cost > result.Value+slack || cover.Cost < result.Bound-slack {
		return fmt.Errorf("the verifier prices the best cover at %g, but the search at %g, with a bound of %g", cover.Cost, result.Value, result.Bound)
	}
	result.Cover, result.Value, result.Bound, result.Gap = cover, cover.Cost, min(result.Bound, cover.Cost), 0
	if result.RootBound > cover.Cost {
		result.RootBound = cover.Cost
	}
	if result.Bound != result.Value {
		result.Gap = (result.Value - result.Bound) / result.Value
	}
	if result.Gap <= framework.OptimalityGap && result.Stop != framework.Failed {
		result.Status, result.Stop, result.Reason = framework.Optimal, framework.Finished, ""
	}
	return nil
}
