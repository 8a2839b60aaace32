package framework

import (
	"cmp"
	"math"
	"slices"
)

// estimateTolerance is the distance from a whole number below which an estimated value is not worth a branch.
const estimateTolerance = 0.05

// candidates lists what the relaxation can branch on.
func (r *relaxation) candidates() []Candidate {
	if r.ending == abandoned || r.ending == approximate {
		return r.region.estimatedCandidates(r.solution)
	}
	p := r.region.program
	candidates := p.fractional(r.solution, wholeTolerance)
	if len(candidates) == 0 {
		candidates = p.mixtures(r.solution)
	}
	if len(candidates) == 0 { // Large coefficients can make the last digits of a weight matter.
		candidates = p.fractional(r.solution, weightTolerance)
	}
	if len(candidates) == 0 {
		candidates = r.region.inexactStatics(r.solution)
	}
	return candidates
}

// inexactStatics lists the integer variables that miss a whole number by any amount at all, as one with a big M does.
// The Value of each candidate is one at which a split narrows the variable's range.
func (r *region) inexactStatics(pt point) (found []Candidate) {
	for i, value := range pt.statics {
		bounds := r.statics[i]
		if r.program.Statics[i].Integer && value != math.Round(value) && bounds.Lower < bounds.Upper {
			below := min(max(math.Floor(value), bounds.Lower), bounds.Upper-1)
			found = append(found, Candidate{Quantity{StaticFamily, i, 0}, below + 0.5})
		}
	}
	return found
}

// estimatedCandidates lists what a warm start's estimate can branch on.
// An estimate may break a decision of the region, and that decision must not be made again.
func (r *region) estimatedCandidates(estimate point) []Candidate {
	return slices.DeleteFunc(r.program.fractional(estimate, estimateTolerance), r.hasDecided)
}

func (r *region) hasDecided(c Candidate) bool {
	sides := c.Split().decisions()
	return slices.Contains(r.restrictions.decisions, sides[0]) || slices.Contains(r.restrictions.decisions, sides[1])
}

// canSplit reports whether an estimate has a candidate. The count of some block usually is one, and is quick to find.
func (r *region) canSplit(estimate point) bool {
	counts := make([]float64, len(r.blocks))
	for _, u := range estimate.uses {
		counts[u.block] += u.weight
	}
	for block, count := range counts {
		c := Candidate{Quantity{BlockFamily, 0, block}, count}
		if c.Fractionality() > estimateTolerance && !r.hasDecided(c) {
			return true
		}
	}
	return len(r.estimatedCandidates(estimate)) > 0
}

// fractional lists the quantities whose value is farther than tolerance from a whole number.
func (p *program) fractional(pt point, tolerance float64) (found []Candidate) {
	consider := func(q Quantity, value float64) {
		if c := (Candidate{q, value}); c.Fractionality() > tolerance {
			found = append(found, c)
		}
	}
	for i, value := range pt.statics {
		if p.Statics[i].Integer {
			consider(Quantity{StaticFamily, i, 0}, value)
		}
	}
	p.blockValues(pt, consider)
	if p.Pairs {
		p.pairCounts(pt, consider)
	}
	if p.measure != nil {
		p.measuredValues(pt, consider)
	}
	return found
}

// blockValues yields, block by block, the values of the block's variables and the number of its columns.
func (p *program) blockValues(pt point, yield func(Quantity, float64)) {
	uses := slices.Clone(pt.uses)
	slices.SortStableFunc(uses, func(a, b use) int { return a.block - b.block })
	var terms []Candidate
	for len(uses) > 0 {
		block := uses[0].block
		count := 0.0
		terms = terms[:0]
		for len(uses) > 0 && uses[0].block == block {
			u := uses[0]
			uses = uses[1:]
			count += u.weight
			for k, i := range u.variables.Index {
				terms = append(terms, Candidate{Quantity{VariableFamily, i, block}, u.weight * u.variables.At(k)})
			}
		}
		if p.Blocks[block].Max == 1 {
			sumByVariable(terms, yield)
		}
		yield(Quantity{BlockFamily, 0, block}, count)
	}
}

// sumByVariable yields the sum of the terms of each variable, in ascending order of the variables.
func sumByVariable(terms []Candidate, yield func(Quantity, float64)) {
	slices.SortFunc(terms, func(a, b Candidate) int { return cmp.Compare(a.Quantity.I, b.Quantity.I) })
	for len(terms) > 0 {
		q := terms[0].Quantity
		sum := 0.0
		for len(terms) > 0 && terms[0].Quantity == q {
			sum += terms[0].Value
			terms = terms[1:]
		}
		yield(q, sum)
	}
}

// measuredValues yields the value of each quantity that the Measurer lists.
func (p *program) measuredValues(pt point, yield func(Quantity, float64)) {
	quantities := p.quantities(pt)
	values := make([]float64, len(quantities))
	var scratch arena
	for _, u := range pt.uses {
		for k, amount := range p.amounts(quantities, u.column, &scratch) {
			values[k] += u.weight * amount
		}
	}
	for k, q := range quantities {
		yield(q, values[k])
	}
}

// mixtures finds the variables that are whole only on average, as when half of 0 and half of 2 make 1.
// The Value of each candidate is one at which a split parts two columns.
func (p *program) mixtures(pt point) (found []Candidate) {
	for k, a := range pt.uses {
		for _, b := range pt.uses[:k] {
			if a.block != b.block || p.Blocks[a.block].Max != 1 {
				continue
			}
			for _, i := range slices.Concat(a.variables.Index, b.variables.Index) {
				if x, y := a.variable(i), b.variable(i); x != y {
					found = append(found, Candidate{Quantity{VariableFamily, i, a.block}, math.Floor((x+y-1)/2) + 0.5})
					break
				}
			}
		}
	}
	return found
}

// valueOf returns the value of a known quantity at a point.
func (p *program) valueOf(q Quantity, pt point) (value float64) {
	if q.Family == StaticFamily {
		return pt.statics[q.I]
	}
	quantity := []Quantity{q}
	var scratch arena
	for _, u := range pt.uses {
		value += u.weight * p.contribution(quantity, u.column, &scratch)
	}
	return value
}

// contribution returns what one use of a column adds to a quantity that is not static.
// The quantity comes in a slice of one, as a Measurer takes it, to save an allocation for each column.
func (p *program) contribution(quantity []Quantity, c *column, a *arena) float64 {
	q := &quantity[0]
	switch q.Family {
	case PairFamily:
		if c.holds(q.I) && c.holds(q.J) {
			return 1
		}
	case BlockFamily:
		if c.block == q.J {
			return 1
		}
	case VariableFamily:
		if c.block == q.J {
			return c.variable(q.I)
		}
	default:
		return p.amounts(quantity, c, a)[0]
	}
	return 0
}

// knows reports whether a decision may bound a quantity. The quantities of a Measurer are taken on trust.
func (p *program) knows(q Quantity) bool {
	isBlock := q.J >= 0 && q.J < len(p.Blocks)
	switch q.Family {
	case StaticFamily:
		return q.I >= 0 && q.I < len(p.Statics) && p.Statics[q.I].Integer
	case BlockFamily:
		return isBlock
	case VariableFamily:
		return isBlock && p.Blocks[q.J].Max == 1
	case PairFamily:
		return p.isPair(q)
	}
	return p.measure != nil
}
