package simplex

import "math"

// The engine chooses its basis by the number of rows, and between these limits by the effort that it counts.
const (
	// Below minSparseRows the dense inverse stays in the cache, and wins whatever the matrix.
	minSparseRows = 400
	// At maxDenseRows the dense inverse takes 128 MB.
	maxDenseRows = 4000
)

// retryFactor is the effort that the dense inverse gets before the factors are tried again, over the cost of a change.
// It doubles with each further change.
const retryFactor = 20

// devexPivots is about the number of pivots that the sparse basis takes for each that the dense inverse does, with its exact weights.
const devexPivots = 1.2

// choice is the state of the choice between the dense inverse and the sparse factors.
type choice struct {
	// sparseRows, unless it is 0, is the number of rows from which the basis is sparse, whatever the effort.
	sparseRows int
	// excess is what the latest sparse pivots have cost beyond dense ones. It covers the effort up to counted.
	excess, counted float64
	// denseUntil is the effort up to which the dense inverse is preferred.
	denseUntil float64
	changes    int
}

func (s *solver) wantsSparse() bool {
	rows := s.edits.Rows
	if s.choice.sparseRows > 0 {
		return rows >= s.choice.sparseRows
	}
	return rows > maxDenseRows || rows >= minSparseRows && s.Effort() >= s.choice.denseUntil
}

// chooseBasis changes the representation of the basis if the other one suits the program better.
func (s *solver) chooseBasis() {
	if sparse := s.wantsSparse(); sparse != s.isSparse() {
		s.useBasis(sparse)
		s.factored = false
	}
}

func (s *solver) useBasis(sparse bool) {
	s.basis = &s.dense
	if sparse {
		s.basis = &s.sparse
	}
}

func (s *solver) isSparse() bool { return s.basis == &s.sparse }

// sparsePays counts a sparse pivot. It reports false once such pivots have lost as much as a change to the dense inverse costs.
func (s *solver) sparsePays() bool {
	c := &s.choice
	effort := s.Effort()
	c.excess = max(0, c.excess+effort-c.counted-s.densePivotEffort()/devexPivots)
	c.counted = effort
	// Building the inverse is like a pivot on a part of it for each row, and each weight combines a few of its columns.
	m := float64(len(s.logicals))
	change := inverseEntryEffort * m * (m*m/8 + float64(s.nonzeros()))
	if c.excess < change {
		return true
	}
	c.excess = 0
	c.denseUntil = effort + math.Ldexp(retryFactor*change, c.changes)
	c.changes++
	return s.wantsSparse()
}
