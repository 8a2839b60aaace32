package kernel

import "math"

// Dot returns x·y.
func Dot(x, y []float64) float64 {
	if useAVX2 {
		return dotAVX2(x, y)
	}
	return dotPortable(x, y)
}

// Axpy adds a·x to y.
func Axpy(y, x []float64, a float64) {
	if useAVX2 {
		axpyAVX2(y, x, a)
		return
	}
	axpyPortable(y, x, a)
}

// AddSquares adds the square of each entry of x to y.
func AddSquares(y, x []float64) {
	if useAVX2 {
		addSquaresAVX2(y, x)
		return
	}
	addSquaresPortable(y, x)
}

// Combine sets sum to a linear combination of some columns of matrix, which are as long as sum.
func Combine(sum, matrix []float64, columns []int32, factors []float64) {
	if useAVX2 {
		combineAVX2(sum, matrix, columns, factors)
		return
	}
	combinePortable(sum, matrix, columns, factors)
}

// Eliminate applies to matrix the row operations that turn alpha into the unit
// vector of row. In the same pass it stores a pair for each column, as it was
// before: its entry in row, and its product with alpha.
func Eliminate(matrix, alpha []float64, row int, pairs []float64) {
	if useAVX2 {
		eliminateAVX2(matrix, alpha, row, pairs)
		return
	}
	eliminatePortable(matrix, alpha, row, pairs)
}

// EliminateKnown is Eliminate where the matrix's row is known to be rho, which has an entry for
// each column. In the same pass it sets product to the matrix, as it was before, times rho.
func EliminateKnown(matrix, alpha []float64, row int, rho, product []float64) {
	clear(product)
	if useAVX2 {
		eliminateKnownAVX2(matrix, alpha, row, rho, product)
		return
	}
	eliminateKnownPortable(matrix, alpha, row, rho, product)
}

// Products multiplies 0/1 columns by two vectors at the price of one. The
// vectors are interleaved in pairs, and index holds offsets into pairs.
func Products(first, second []float64, spans []Span, index []uint32, pairs []float64) {
	if useAVX2 {
		productsAVX2(first, second, spans, index, pairs)
		return
	}
	productsPortable(first, second, spans, index, pairs)
}

// Step adds step·a to each value, and a·(cross·t + square·a) to each weight, which stays at or above floor.
// That is the steepest-edge update, primal or dual.
func (r *Ranges) Step(a, t []float64, step, cross, square, floor float64) {
	if useAVX2 {
		stepAVX2(r.Value, r.Weight, a, t, step, cross, square, floor)
		return
	}
	stepPortable(r.Value, r.Weight, a, t, step, cross, square, floor)
}

// DevexStep adds step·a to each value, and raises each weight to at least square·a².
func (r *Ranges) DevexStep(a []float64, step, square float64) {
	if useAVX2 {
		devexStepAVX2(r.Value, r.Weight, a, step, square)
		return
	}
	devexStepPortable(r.Value, r.Weight, a, step, square)
}

// MostViolated returns the index with the greatest violation²/weight among the
// values that lie more than tolerance outside their range, or −1.
func (r *Ranges) MostViolated(tolerance float64) int {
	if useAVX2 {
		var best lanes
		mostViolatedAVX2(r, tolerance, &best)
		return best.index()
	}
	return mostViolatedPortable(r, tolerance)
}

// Blocking is the two-pass ratio test of Harris (1973), for values that move by
// −step·sign·rate. Of those that reach a bound before any passes one by more
// than tolerance, it returns the one with the largest rate, or −1 if the step has
// no limit. Rates of minRate or less count as zero.
func (r *Ranges) Blocking(rate []float64, sign, tolerance, minRate float64) int {
	if !useAVX2 {
		return blockingPortable(r, rate, sign, tolerance, minRate)
	}
	longest := longestStepAVX2(r, rate, sign, tolerance, minRate)
	if math.IsInf(longest, 1) {
		return -1
	}
	var best lanes
	largestRateAVX2(r, rate, sign, longest*RoundUp, minRate, &best)
	return best.index()
}

// lanes holds the best score of each vector lane, with its index.
type lanes struct {
	score [4]float64
	at    [4]int64
}

// index returns the first index with the best positive score, or −1.
func (l *lanes) index() int {
	best, bestScore := int64(-1), 0.0
	for i, score := range &l.score {
		if score > bestScore || score == bestScore && l.at[i] < best {
			best, bestScore = l.at[i], score
		}
	}
	return int(best)
}
