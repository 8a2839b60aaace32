package lu

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// trial keeps some factors and the dense matrix that they stand for, by column.
type trial struct {
	*testing.T
	random  *rand.Rand
	seed    uint64
	factors Factors
	matrix  [][]float64
}

// forEachSeed reuses one Factors, as the simplex does. Some sizes span several words of the workspace's marks.
func forEachSeed(t *testing.T, test func(tr *trial, size int)) {
	tr := &trial{T: t}
	for seed := range uint64(150) {
		tr.seed = seed
		tr.random = rand.New(rand.NewPCG(seed, 0))
		size := 1 + tr.random.IntN(20)
		if seed%10 == 0 {
			size += 130
		}
		test(tr, size)
	}
}

// vector has a few entries, most of which are 1, so that many cancel.
func (tr *trial) vector(size int) []float64 {
	v := make([]float64, size)
	for range 1 + tr.random.IntN(5) {
		v[tr.random.IntN(size)] = []float64{1, 1, 1, 1, -1, 2, 0.5}[tr.random.IntN(7)]
	}
	return v
}

func (tr *trial) vectors(count, size int) (vectors [][]float64) {
	for range count {
		vectors = append(vectors, tr.vector(size))
	}
	return vectors
}

func unit(i, size int) []float64 {
	v := make([]float64, size)
	v[i] = 1
	return v
}

func sparse(dense []float64) (entries []Entry) {
	for i, value := range dense {
		if value != 0 {
			entries = append(entries, Entry{int32(i), value})
		}
	}
	return entries
}

func (tr *trial) dense(entries []Entry) []float64 {
	v := make([]float64, len(tr.matrix))
	for _, e := range entries {
		if v[e.Index] != 0 {
			tr.Fatalf("seed %d: index %d stands twice in %v", tr.seed, e.Index, entries)
		}
		v[e.Index] = e.Value
	}
	return v
}

func listsOf(columns [][]float64) *Lists {
	var lists Lists
	lists.Reset()
	for _, column := range columns {
		lists.Append(sparse(column))
	}
	return &lists
}

// factor factorises the candidates, and returns the number of those that it keeps.
func (tr *trial) factor(size int, candidates [][]float64) (kept int) {
	chosen, err := tr.factors.Factor(tr.Context(), size, listsOf(candidates))
	if err != nil || len(chosen) != size {
		tr.Fatalf("seed %d: got %v, %v for %d rows", tr.seed, chosen, err, size)
	}
	tr.matrix = nil
	for _, k := range chosen {
		if k < 0 {
			tr.matrix = append(tr.matrix, unit(int(^k), size))
			continue
		}
		tr.matrix = append(tr.matrix, slices.Clone(candidates[k]))
		kept++
	}
	return kept
}

// checkSolves multiplies the results of both solves by the matrix, for a unit vector, a sparse vector and a full one.
func (tr *trial) checkSolves(after string) {
	size := len(tr.matrix)
	for _, b := range [][]float64{unit(tr.random.IntN(size), size), tr.vector(size), slices.Repeat([]float64{1}, size)} {
		x := tr.dense(tr.factors.Solve(nil, sparse(b)))
		y := tr.dense(tr.factors.SolveTransposed(nil, sparse(b)))
		for i := range size {
			var bx, yb, scale float64
			for k := range size {
				bx += tr.matrix[k][i] * x[k]
				yb += y[k] * tr.matrix[i][k]
				scale += math.Abs(x[k]) + math.Abs(y[k])
			}
			if !(math.Abs(bx-b[i])+math.Abs(yb-b[i]) <= 1e-9*scale) {
				tr.Fatalf("seed %d, after %s: entry %d is %g in Bx and %g in yB, want %g", tr.seed, after, i, bx, yb, b[i])
			}
		}
	}
}

// edit replaces a column, borders the matrix or divides a column, and checks the solves.
func (tr *trial) edit() {
	size := len(tr.matrix)
	switch tr.random.IntN(6) {
	case 0:
		row := tr.vector(size)
		tr.factors.Border(sparse(row))
		for k, value := range row {
			tr.matrix[k] = append(tr.matrix[k], value)
		}
		tr.matrix = append(tr.matrix, unit(size, size+1))
		tr.checkSolves("Border")
	case 1:
		k := tr.random.IntN(size)
		tr.factors.DivideColumn(k, -2)
		for i := range tr.matrix[k] {
			tr.matrix[k][i] /= -2
		}
		tr.checkSolves("DivideColumn")
	default:
		column := tr.vector(size)
		alpha := tr.factors.SolveEntering(nil, sparse(column))
		pivot := slices.MaxFunc(alpha, func(a, b Entry) int { return cmp.Compare(math.Abs(a.Value), math.Abs(b.Value)) })
		tr.factors.SolveLeaving(nil, int(pivot.Index))
		if !tr.factors.Update(int(pivot.Index), pivot.Value) {
			tr.Fatalf("seed %d: the update on a pivot of %g is called inaccurate", tr.seed, pivot.Value)
		}
		tr.matrix[pivot.Index] = column
		tr.checkSolves("Update")
	}
}

func cloned(matrix [][]float64) (columns [][]float64) {
	for _, column := range matrix {
		columns = append(columns, slices.Clone(column))
	}
	return columns
}

// rank is dense Gaussian elimination with partial pivoting.
func rank(columns [][]float64) (count int) {
	columns = cloned(columns)
	for k, column := range columns {
		row := 0
		for i, value := range column {
			if math.Abs(value) > math.Abs(column[row]) {
				row = i
			}
		}
		if math.Abs(column[row]) < 1e-9 {
			continue
		}
		count++
		for _, other := range columns[k+1:] {
			multiple := other[row] / column[row]
			for i, value := range column {
				other[i] -= multiple * value
			}
		}
	}
	return count
}

func TestFactorCompletesAnyCandidatesToABasis(t *testing.T) {
	forEachSeed(t, func(tr *trial, size int) {
		candidates := tr.vectors(tr.random.IntN(2*size), size)
		candidates = append(candidates, candidates[:len(candidates)/4]...)
		candidates = append(candidates, make([]float64, size))
		if kept, want := tr.factor(size, candidates), rank(candidates); kept != want {
			tr.Fatalf("seed %d: %d candidates are kept, but their rank is %d", tr.seed, kept, want)
		}
		tr.checkSolves("Factor")
	})
}

func TestFactorKeepsTheOrderOfABasis(t *testing.T) {
	forEachSeed(t, func(tr *trial, size int) {
		tr.factor(size, tr.vectors(size, size))
		basis := tr.matrix
		tr.random.Shuffle(size, func(a, b int) { basis[a], basis[b] = basis[b], basis[a] })
		tr.factor(size, basis)
		if !slices.EqualFunc(tr.matrix, basis, slices.Equal) {
			tr.Fatalf("seed %d: the basis has changed", tr.seed)
		}
		tr.checkSolves("Factor")
	})
}

func TestSolvesFollowEditsAndRestore(t *testing.T) {
	forEachSeed(t, func(tr *trial, size int) {
		tr.factor(size, tr.vectors(size, size))
		var checkpoint Checkpoint
		for range 3 {
			for range 5 {
				tr.edit()
			}
			saved := cloned(tr.matrix)
			tr.factors.Save(&checkpoint)
			for range 5 {
				tr.edit()
			}
			tr.factors.Restore(&checkpoint)
			tr.matrix = saved
			tr.checkSolves("Restore")
		}
	})
}

func TestUpdateNoticesAWrongPivot(t *testing.T) {
	tr := &trial{T: t}
	tr.factor(2, [][]float64{{1, 1}, {0, 1}})
	tr.factors.SolveEntering(nil, sparse([]float64{2, 1}))
	tr.factors.SolveLeaving(nil, 0)
	if tr.factors.Update(0, 2.001) {
		t.Error("a pivot of 2.001 passed for one of 2")
	}
}

func TestHypersparseSolvesSkipMostPositions(t *testing.T) {
	const size = 20000
	var pairs Lists
	pairs.Reset()
	for i := int32(0); i < size; i += 2 {
		pairs.Append([]Entry{{i, 1}, {i + 1, 1}})
		pairs.Append([]Entry{{i, 1}, {i + 1, -1}})
	}
	var f Factors
	if _, err := f.Factor(t.Context(), size, &pairs); err != nil {
		t.Fatal(err)
	}
	f.Steps = 0
	x := f.Solve(nil, []Entry{{size / 2, 2}})
	slices.SortFunc(x, func(a, b Entry) int { return int(a.Index - b.Index) })
	if want := []Entry{{size / 2, 1}, {size/2 + 1, 1}}; !slices.Equal(x, want) || f.Steps > size/10 {
		t.Errorf("got %v in %d steps, want %v", x, f.Steps, want)
	}
}

func TestFactorStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var f Factors
	if _, err := f.Factor(ctx, 2, listsOf([][]float64{{1, 1}, {1, -1}})); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}
