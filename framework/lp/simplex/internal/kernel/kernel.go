// Package kernel holds the inner loops of the simplex. Each has a portable
// version, in this file, and an AVX2 version that is chosen at run time.
//
// Dense vectors have a length that is a multiple of [Block], and those of one
// call are equally long. Matrices are square blocks of columns, one after another.
// The assembly checks no bounds.
package kernel

import "math"

// Block is the multiple to which dense vectors are padded.
const Block = 8

// Padded rounds n up to a multiple of Block, and to at least one.
func Padded(n int) int { return max(Block, (n+Block-1)/Block*Block) }

// Group is the multiple to which the index lists of [Products] are padded.
const Group = 4

// Span locates an index list: Groups groups of indices, the first at Start.
type Span struct {
	Start, Groups int32
}

// Ranges is a vector of values, each with the range that it should lie in and a positive weight.
type Ranges struct {
	Value, Lower, Upper, Weight []float64
}

// Negligible is the size under which an entry of the pivot row is taken to be zero.
const Negligible = 1e-14

func dotPortable(x, y []float64) float64 {
	y = y[:len(x)]
	var even, odd float64
	for i := 0; i+1 < len(x); i += 2 {
		even += x[i] * y[i]
		odd += x[i+1] * y[i+1]
	}
	return even + odd
}

func axpyPortable(y, x []float64, a float64) {
	x = x[:len(y)]
	for i := range y {
		y[i] += a * x[i]
	}
}

func addSquaresPortable(y, x []float64) {
	x = x[:len(y)]
	for i := range y {
		y[i] += x[i] * x[i]
	}
}

func combinePortable(sum, matrix []float64, columns []int32, factors []float64) {
	clear(sum)
	for i, k := range columns {
		axpyPortable(sum, matrix[int(k)*len(sum):], factors[i])
	}
}

func eliminateKnownPortable(matrix, alpha []float64, row int, rho, product []float64) {
	reciprocal := 1 / alpha[row]
	for k, entry := range rho {
		column := matrix[k*len(alpha):][:len(alpha)]
		if math.Abs(entry) > Negligible {
			axpyPortable(product, column, entry)
			axpyPortable(column, alpha, -entry*reciprocal)
		}
		column[row] = entry * reciprocal
	}
}

func eliminatePortable(matrix, alpha []float64, row int, pairs []float64) {
	reciprocal := 1 / alpha[row]
	for k := range len(pairs) / 2 {
		column := matrix[k*len(alpha):][:len(alpha)]
		rho := column[row]
		pairs[2*k], pairs[2*k+1] = rho, dotPortable(column, alpha)
		if math.Abs(rho) > Negligible {
			axpyPortable(column, alpha, -rho*reciprocal)
		}
		column[row] = rho * reciprocal
	}
}

func productsPortable(first, second []float64, spans []Span, index []uint32, pairs []float64) {
	for j, span := range spans {
		var a, b float64
		for _, i := range index[span.Start:][:Group*span.Groups] {
			a += pairs[i]
			b += pairs[i+1]
		}
		first[j], second[j] = a, b
	}
}

func stepPortable(value, weight, a, t []float64, step, cross, square, floor float64) {
	weight, a, t = weight[:len(value)], a[:len(value)], t[:len(value)]
	for i := range value {
		value[i] += step * a[i]
		weight[i] += a[i] * (cross*t[i] + square*a[i])
		if weight[i] < floor {
			weight[i] = floor
		}
	}
}

func devexStepPortable(value, weight, a []float64, step, square float64) {
	weight, a = weight[:len(value)], a[:len(value)]
	for i := range value {
		value[i] += step * a[i]
		weight[i] = max(weight[i], square*a[i]*a[i])
	}
}

func mostViolatedPortable(r *Ranges, tolerance float64) int {
	best, bestScore := -1, 0.0
	for i, v := range r.Value {
		violation := r.Lower[i] - v
		if violation <= tolerance {
			violation = v - r.Upper[i]
		}
		if violation > tolerance && violation*violation/r.Weight[i] > bestScore {
			best, bestScore = i, violation*violation/r.Weight[i]
		}
	}
	return best
}

// Room returns how far value i may move in the direction of −rate before it leaves its range.
func (r *Ranges) Room(i int, rate float64) float64 {
	room := r.Upper[i] - r.Value[i]
	if rate > 0 {
		room = r.Value[i] - r.Lower[i]
	}
	if room < 0 {
		return 0
	}
	return room
}

// RoundUp makes sure that the value that sets the longest step is among those that block within it.
const RoundUp = 1 + 1e-15

func blockingPortable(r *Ranges, rate []float64, sign, tolerance, minRate float64) int {
	longest := math.Inf(1)
	for i, a := range rate {
		if math.Abs(a) > minRate {
			longest = min(longest, (r.Room(i, sign*a)+tolerance)/math.Abs(a))
		}
	}
	if math.IsInf(longest, 1) {
		return -1
	}
	longest *= RoundUp
	best, bestRate := -1, minRate
	for i, a := range rate {
		if math.Abs(a) > bestRate && r.Room(i, sign*a) <= longest*math.Abs(a) {
			best, bestRate = i, math.Abs(a)
		}
	}
	return best
}
