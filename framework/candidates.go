package framework

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

var errNoCandidate = errors.New("a fractional solution has nothing to branch on: " +
	"Description.Variables, Master.Pairs or a Measurer's quantities must tell its columns apart")

// candidates lists the quantities whose value is farther than tolerance from a whole number.
func (s *search) candidates(pt point, tolerance float64) []Candidate {
	var found []Candidate
	consider := func(q Quantity, value float64) {
		if c := (Candidate{q, value}); c.Fractionality() > tolerance {
			found = append(found, c)
		}
	}
	for i, value := range pt.statics {
		if s.Statics[i].Integer {
			consider(Quantity{StaticFamily, i, 0}, value)
		}
	}
	uses := slices.Clone(pt.uses)
	slices.SortStableFunc(uses, func(a, b use) int { return a.block - b.block })
	var terms []Candidate
	for len(uses) > 0 {
		block, count := uses[0].block, 0.0
		for terms = terms[:0]; len(uses) > 0 && uses[0].block == block; uses = uses[1:] {
			count += uses[0].weight
			for k, i := range uses[0].variables.Index {
				terms = append(terms, Candidate{Quantity{VariableFamily, i, block}, uses[0].weight * uses[0].variables.At(k)})
			}
		}
		if s.Blocks[block].Max == 1 {
			sumByVariable(terms, consider)
		}
		consider(Quantity{BlockFamily, 0, block}, count)
	}
	if s.Pairs {
		s.pairCounts(pt, consider)
	}
	if s.measure != nil {
		quantities := s.quantities(pt)
		values, scratch := make([]float64, len(quantities)), &arena{}
		for _, u := range pt.uses {
			for k, amount := range s.amounts(quantities, u.column, scratch) {
				values[k] += u.weight * amount
			}
		}
		for k, q := range quantities {
			consider(q, values[k])
		}
	}
	return found
}

func sumByVariable(terms []Candidate, each func(Quantity, float64)) {
	slices.SortStableFunc(terms, func(a, b Candidate) int { return cmp.Compare(a.Quantity.I, b.Quantity.I) })
	for len(terms) > 0 {
		q, sum := terms[0].Quantity, 0.0
		for ; len(terms) > 0 && terms[0].Quantity == q; terms = terms[1:] {
			sum += terms[0].Value
		}
		each(q, sum)
	}
}

// mixtures finds variables that are whole only on average, as when half of 0 and half of 2 make 1.
// Their Value is one at which a split parts the columns.
func (s *search) mixtures(pt point) (found []Candidate) {
	for k, a := range pt.uses {
		for _, b := range pt.uses[:k] {
			if a.block != b.block || s.Blocks[a.block].Max != 1 {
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

// valueOf returns the value of a known quantity.
func (p *program) valueOf(q Quantity, pt point) (value float64) {
	if q.Family == StaticFamily {
		return pt.statics[q.I]
	}
	quantity, scratch := []Quantity{q}, &arena{}
	for _, u := range pt.uses {
		value += u.weight * p.share(quantity, u.column, scratch)
	}
	return value
}

// share returns what one use of a column adds to the one quantity in a slice, which is not static.
func (p *program) share(quantity []Quantity, c *column, a *arena) float64 {
	q := &quantity[0]
	switch {
	case q.Family == PairFamily:
		if c.holds(q.I) && c.holds(q.J) {
			return 1
		}
		return 0
	case q.Family != BlockFamily && q.Family != VariableFamily:
		return p.amounts(quantity, c, a)[0]
	case c.block != q.J:
		return 0
	case q.Family == BlockFamily:
		return 1
	}
	return c.variable(q.I)
}

// checkSplit requires that neither child holds the point, or the search would never end.
func (p *program) checkSplit(split Split, pt point, candidates []Candidate) error {
	if slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Split() == split }) {
		return nil
	}
	q := split.Quantity
	if !p.knows(q) || q.Family == PairFamily && split.Below != 0 {
		return fmt.Errorf("%v is not a quantity to branch on", q)
	}
	if value := p.valueOf(q, pt); isWhole(value) || math.Floor(value) != float64(split.Below) {
		return fmt.Errorf("a split of %v above %d does not cut off its value %g", q, split.Below, value)
	}
	return nil
}

// knows reports whether a quantity can be decided on. Those of a Measurer are taken on trust.
func (p *program) knows(q Quantity) bool {
	switch isBlock := q.J >= 0 && q.J < len(p.Blocks); q.Family {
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
