package sector

import (
	"context"
	"errors"
	"fmt"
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
	// spans is nil unless the objective is Diameter.
	spans    *spans
	verifier *Verifier
	saved    *state
}

func newSolver(ctx context.Context, in *Instance, objective Objective) (*solver, error) {
	if n := len(in.Vertices); n > maxSolvedVertices {
		return nil, fmt.Errorf("the instance has %d vertices; the limit is %d", n, maxSolvedVertices)
	}
	if tooLarge := checkWholeTrees(len(in.Vertices)); tooLarge != nil && (objective == Center || objective == Diameter) {
		return nil, fmt.Errorf("unlike median and radius, the objective %s needs whole trees, but %w", objective, tooLarge)
	}
	verifier, err := NewVerifier(in)
	if err != nil {
		return nil, err
	}
	compile := outline
	if objective == Center {
		compile = Compile
	}
	if objective != Median { // Weights that no cost has must not keep the costs from being whole.
		in = in.withoutWeights()
	}
	s := &solver{in: in, objective: objective, verifier: verifier}
	s.net, err = compile(ctx, in)
	if err == nil && objective == Diameter {
		s.spans, err = s.net.measureSpans(ctx)
	}
	return s, err
}

// newModel returns the model of the solver's network, or of one that is cut from it.
func (s *solver) newModel(net *Network) *Model {
	model := NewModel(net, s.objective)
	if s.spans != nil {
		model.spans = func() *spans { return s.spans }
	}
	model.verify = func(sectors []Sector) error {
		_, err := s.verifier.Verify(s.objective, sectors)
		return err
	}
	return model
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
	if model := s.newModel(s.net); model.isIntegral() { // so that 3 times 0.1 is 0.3
		result.Bound = model.length(math.Round(result.Bound / model.length(1)))
	}
	switch {
	case found.Status == framework.Infeasible && settings.Cutoff != nil:
		result.Reason = fmt.Sprintf("no cover costs at most the cutoff, %g", *settings.Cutoff)
	case found.Status == framework.Infeasible:
		result.Reason = s.in.noCover(s.objective)
	case found.Status != framework.Unknown:
		if failure := s.setCover(result, sectorsOf(found.Solution)); failure != nil {
			return nil, errors.Join(err, failure)
		}
	}
	return result, err
}

func (s *solver) search(ctx context.Context, net *Network, settings Settings) (*framework.Result[Sector], error) {
	model := s.newModel(net)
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
	s.saved.model = model
	settings.Oracles = model.adapt(settings.Oracles, s.saved.hasPairs && settings.Checkpoints.Resume != nil)
	if s.in.hasRules() || s.objective == Diameter {
		settings.Heuristics = model.screen(settings.Heuristics)
	}
	if net.Rounded {
		settings.Oracles = withExactLoads(model, settings.Oracles)
	}
	return framework.Solve(ctx, model, settings)
}

// requiringBalls makes each oracle that needs whole trees fail to be built.
func requiringBalls(oracles []framework.Component[Oracle], tooLarge error) []framework.Component[Oracle] {
	return wrapBuilt(oracles, func(oracle Oracle) (Oracle, error) {
		if supports(oracle, BallRequirement) {
			return oracle, nil
		}
		return nil, errors.Join(fmt.Errorf("%w: unlike auto, it needs whole trees, but %w", ErrInstance, tooLarge), closeIfCloser(oracle))
	})
}

// wrapBuilt passes each instance of some components through a function when it is built.
func wrapBuilt[T any](components []framework.Component[T], wrap func(T) (T, error)) []framework.Component[T] {
	components = slices.Clone(components)
	for i, inner := range components {
		if inner.Build == nil {
			continue
		}
		components[i].Build = func(parameters []framework.Parameter) (T, error) {
			instance, err := inner.Build(parameters)
			if err != nil {
				return instance, err
			}
			return wrap(instance)
		}
	}
	return components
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
