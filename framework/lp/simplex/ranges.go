package simplex

import (
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
)

// vector is a column or a row of the tableau. A full vector is read from values, in vector registers, and any other from nonzeros.
type vector struct {
	values   []float64
	nonzeros []lu.Entry
	full     bool
}

func (v *vector) squaredNorm() float64 {
	if v.full {
		return kernel.Dot(v.values, v.values)
	}
	return squaredNorm(v.nonzeros)
}

// scale multiplies entry i by a factor.
func (v *vector) scale(i int, factor float64) {
	v.values[i] *= factor
	for k, e := range v.nonzeros {
		if int(e.Index) == i {
			v.nonzeros[k].Value *= factor
			return
		}
	}
}

func squaredNorm(v []lu.Entry) (sum float64) {
	for _, e := range v {
		sum += e.Value * e.Value
	}
	return sum
}

// ranges holds the basic values or the reduced costs. Its operations take time in proportion to the nonzeros of a sparse
// vector. So that choosing the next pivot does too, it remembers the best candidate of each section.
type ranges struct {
	kernel.Ranges
	sections []section
	// tracked says that the sections have followed every change.
	tracked bool
	// changedAll says that every value may have changed since the last choice.
	changedAll bool
	tolerance  float64
	effort     float64
}

const sectionSize = 256

// section holds the entry with the greatest score among sectionSize entries.
type section struct {
	score float64
	best  int32
	// stale says that the best entry has changed, so that the section must be searched again.
	stale bool
}

// resize makes room for n entries, with padding that no kernel picks.
func (r *ranges) resize(n int) {
	for _, v := range []*[]float64{&r.Value, &r.Lower, &r.Upper, &r.Weight} {
		*v = aligned(*v, kernel.Padded(n))
	}
	for i := n; i < len(r.Value); i++ {
		r.Lower[i] = math.Inf(-1)
		r.Upper[i] = math.Inf(1)
		r.Weight[i] = 1
	}
	count := (len(r.Value) + sectionSize - 1) / sectionSize
	r.sections = slices.Grow(r.sections[:0], count)[:count]
	r.touchAll()
}

// touchAll notes that any entry may have changed.
func (r *ranges) touchAll() {
	r.tracked = false
	r.changedAll = true
}

// touch notes that entry i has changed.
func (r *ranges) touch(i int) {
	if !r.tracked {
		return
	}
	section := &r.sections[i/sectionSize]
	if section.best == int32(i) {
		section.stale = true
	} else if score := r.score(i); score > section.score {
		section.score = score
		section.best = int32(i)
	}
}

// violation returns −1 if entry i is below its range, 1 if it is above, and else 0.
func (r *ranges) violation(i int) float64 {
	switch {
	case r.Value[i] < r.Lower[i]-tolerance:
		return -1
	case r.Value[i] > r.Upper[i]+tolerance:
		return 1
	}
	return 0
}

// score is the square of the violation of entry i, over its weight.
func (r *ranges) score(i int) float64 {
	violation := r.Lower[i] - r.Value[i]
	if violation <= r.tolerance {
		violation = r.Value[i] - r.Upper[i]
	}
	if violation > r.tolerance {
		return violation * violation / r.Weight[i]
	}
	return 0
}

// mostViolated is [kernel.Ranges.MostViolated].
func (r *ranges) mostViolated(tolerance float64) int {
	if r.changedAll || tolerance != r.tolerance { // The next step is likely to be full too, so the sections would not pay.
		r.changedAll = false
		r.tracked = false
		r.tolerance = tolerance
		r.effort += sweepEffort * float64(len(r.Value))
		return r.MostViolated(tolerance)
	}
	best := section{best: -1}
	for k := range r.sections {
		if r.sections[k].stale || !r.tracked {
			r.sections[k] = r.search(k)
		}
		if r.sections[k].score > best.score {
			best = r.sections[k]
		}
	}
	r.tracked = true
	return int(best.best)
}

func (r *ranges) search(k int) section {
	start := k * sectionSize
	end := min(start+sectionSize, len(r.Value))
	part := kernel.Ranges{Value: r.Value[start:end], Lower: r.Lower[start:end], Upper: r.Upper[start:end], Weight: r.Weight[start:end]}
	r.effort += sweepEffort * sectionSize
	i := part.MostViolated(r.tolerance)
	if i < 0 {
		return section{best: -1}
	}
	return section{score: r.score(start + i), best: int32(start + i)}
}

// maxWeightError is the factor by which a weight may be too low.
const maxWeightError = 4

// correctWeight gives entry i its exact weight if its own is far too low, and reports whether it was. Another entry may then be the best.
func (r *ranges) correctWeight(i int, exact float64) bool {
	if !(exact > maxWeightError*r.Weight[i]) {
		return false
	}
	r.Weight[i] = exact
	r.touch(i)
	return true
}

// add adds a multiple of a vector to the values.
func (r *ranges) add(v *vector, factor float64) {
	if v.full {
		kernel.Axpy(r.Value, v.values, factor)
		r.touchAll()
		return
	}
	for _, e := range v.nonzeros {
		r.Value[e.Index] += factor * e.Value
		r.touch(int(e.Index))
	}
	r.effort += visitEffort * float64(len(v.nonzeros))
}

// step is [kernel.Ranges.Step].
func (r *ranges) step(a, t []float64, step, cross, square, floor float64) {
	r.Step(a, t, step, cross, square, floor)
	r.touchAll()
	r.effort += sweepEffort * float64(len(r.Value))
}

// devexStep is [kernel.Ranges.DevexStep].
func (r *ranges) devexStep(a *vector, step, square float64) {
	if a.full {
		r.DevexStep(a.values, step, square)
		r.touchAll()
		r.effort += sweepEffort * float64(len(r.Value))
		return
	}
	for _, e := range a.nonzeros {
		i := int(e.Index)
		r.Value[i] += step * e.Value
		r.Weight[i] = max(r.Weight[i], square*e.Value*e.Value)
		r.touch(i)
	}
	r.effort += visitEffort * float64(len(a.nonzeros))
}

// blocking is [kernel.Ranges.Blocking].
func (r *ranges) blocking(rate *vector, sign, tolerance, minRate float64) int {
	if rate.full {
		r.effort += 2 * sweepEffort * float64(len(r.Value))
		return r.Blocking(rate.values, sign, tolerance, minRate)
	}
	r.effort += visitEffort * float64(len(rate.nonzeros))
	longest := math.Inf(1)
	for _, e := range rate.nonzeros {
		size := math.Abs(e.Value)
		if room := r.Room(int(e.Index), sign*e.Value) + tolerance; size > minRate && room < longest*size {
			longest = room / size
		}
	}
	if math.IsInf(longest, 1) {
		return -1
	}
	longest *= kernel.RoundUp
	best, bestRate := -1, minRate
	for _, e := range rate.nonzeros {
		if size := math.Abs(e.Value); size > bestRate && r.Room(int(e.Index), sign*e.Value) <= longest*size {
			best, bestRate = int(e.Index), size
		}
	}
	return best
}
