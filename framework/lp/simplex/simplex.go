// Package simplex is the built-in LP engine: a primal and dual simplex made for
// the masters of column generation, which have few rows, mostly 0/1 columns and
// much degeneracy, and are solved thousands of times.
//
// A small or dense program has the inverse of its basis as a dense matrix, and any other has a sparse LU factorisation.
// The engine chooses by the rows and by the work that it counts. It prices by steepest edges (Forrest and Goldfarb, 1992),
// which it only estimates with the factors. Degeneracy is met by perturbation, and every answer is recomputed from the
// unperturbed program and checked against its residuals.
//
// The engine does not scale. Its tolerances are 1e-9, and suit coefficients and
// costs within a few orders of magnitude of 1. A solve that does not converge starts again from
// the basis of logicals, and as a last resort accepts an answer that is within 1e-7.
package simplex

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
	"github.com/branchprice/bp/internal/lpcheck"
)

const (
	tolerance    = 1e-9 // on bounds and on reduced costs
	minPivot     = 1e-9
	maxResidual  = 1e-10 // relative; above it the inverse is rebuilt
	perturbation = 1e-6  // relative, in the first pass
	// A pass that perturbs must be followed by a pass that repairs. Each pass perturbs perturbationDecay times less than the last.
	perturbationDecay = 8
	// Relative to the greatest dual, a reduced cost is exact to dualNoise, and that of a basic variable may be off by maxDualResidual.
	dualNoise       = 1e-13
	maxDualResidual = 1e-12
	// A pivot below tinyPivot needs a fresh inverse. The inverse is checked before a pivot below smallPivot, and after every checkInterval updates.
	tinyPivot     = 1e-7
	smallPivot    = 1e-4
	checkInterval = 64
)

// solver holds the program as Ax + s = 0, with one logical variable s for each row.
type solver struct {
	edits lpcheck.Edits
	matrix

	// basis is either dense or sparse.
	basis    basis
	dense    denseBasis
	sparse   sparseBasis
	choice   choice
	factored bool
	updates  int // pivots since the basis was built from the variables' positions

	// The state of a solve. Basic variables are indexed by their row in the
	// inverse, the others by slot; a pivot swaps one of each.
	basic    []id
	nonbasic []id
	values   ranges        // of the basic variables, with dual steepest-edge weights
	reduced  ranges        // reduced costs and the signs that optimality allows, with primal weights
	spans    []kernel.Span // the 0/1 part of each slot's column

	// Scratch by row.
	alpha           vector
	tau, rhs, duals []float64
	pairs           []float64  // two interleaved vectors, after a pair of zeros
	costChanges     []lu.Entry // of the basic variables, in a long step
	// Scratch by slot.
	pivotRow vector
	crossRow []float64

	loaded          bool // the rows and slots are laid out
	primalTolerance float64
	dualTolerance   float64
	random          rand.PCG
	solution        lp.Solution
	shadow          *solver // for Probe
	effort          float64 // apart from what the ranges and the factors count
}

// New returns an engine with an empty program.
func New() lp.Solver { return newSolver(0) }

// NewSparseFrom is [New] with a fixed choice of the basis: sparse for a program with at least so many rows, and else dense.
// With 0 rows the engine chooses.
func NewSparseFrom(rows int) lp.Solver { return newSolver(rows) }

func newSolver(sparseRows int) *solver {
	s := &solver{primalTolerance: tolerance, choice: choice{sparseRows: sparseRows}}
	s.dense.solver = s
	s.sparse.solver = s
	s.basis = &s.dense
	return s
}

// outcome is how a pass of the primal or dual simplex ended.
type outcome int

const (
	finished   outcome = iota
	ray                // nothing blocks the step
	inaccurate         // the inverse must be rebuilt
)

func (s *solver) Solve(ctx context.Context) (*lp.Solution, error) { return s.solve(ctx, attempts) }

// optimise alternates dual and primal passes until the unperturbed solution is feasible in both.
func (s *solver) optimise(ctx context.Context, a attempt) (*lp.Solution, error) {
	s.primalTolerance = a.tolerance
	s.chooseBasis()
	s.reserve()
	defer func() {
		s.storeWeights()
		s.loaded = false
	}()
	size := a.perturbation
	for pass := range a.passes {
		if err := s.recompute(ctx, pass > 0); err != nil {
			return nil, err
		}
		if pass == 0 {
			s.crash()
		}
		s.choice.counted = s.Effort()
		var (
			end   outcome
			err   error
			onRay lp.Status
		)
		switch {
		case s.values.mostViolated(s.primalTolerance) >= 0:
			end, _, err = s.dual(ctx, size, math.Inf(1), s.pivotLimit())
			onRay = lp.Infeasible
		case s.reduced.mostViolated(s.dualTolerance) >= 0:
			end, err = s.primal(ctx, size, pass < a.longStepPasses)
			onRay = lp.Unbounded
		case pass == 0 && !s.accurate():
			end = inaccurate
		default:
			return s.report(), nil
		}
		if err != nil {
			return nil, err
		}
		if end == ray && s.updates == 0 { // Only a fresh inverse is trusted.
			return &lp.Solution{Status: onRay, Pivots: s.solution.Pivots}, nil
		}
		if end != finished {
			s.discardBasis()
		} else if pass > 0 {
			size /= perturbationDecay
		}
	}
	return nil, errNoConvergence
}

// discardBasis makes the next pass build the basis again, in the representation that now suits the program.
func (s *solver) discardBasis() {
	s.storeWeights()
	s.loaded = false
	s.factored = false
	s.chooseBasis()
	s.reserve()
}

// pivotLimit ends a pass that cycles in spite of the perturbation; the next pass draws another.
func (s *solver) pivotLimit() int { return 1000 + 50*(len(s.basic)+len(s.nonbasic)) }

// jitter returns a number from 0.5 to 1.
func (s *solver) jitter() float64 { return 0.5 + float64(s.random.Uint64()>>11)/(1<<54) }

func (s *solver) Close() error { return nil }
