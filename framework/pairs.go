package framework

import (
	"fmt"
	"slices"
)

// Pair is a Ryan-Foster decision on two of Master.Rows, with I below J.
type Pair struct {
	I, J int
	// Together says that every column holds both rows or neither. If it is false, no column holds both rows.
	Together bool
}

// findItems marks the items, which are the rows that exactly one column of a solution holds. Only a pair of
// items has a count of 0 or 1, so that a count of 1 rules out the columns that hold half of the pair.
func (p *program) findItems() {
	if !p.Pairs {
		return
	}
	for _, row := range p.Rows {
		p.isItem = append(p.isItem, row == Row{Exactly, 1})
	}
	for _, s := range p.Statics {
		for _, i := range s.Rows.Index {
			p.isItem[i] = false
		}
	}
}

// checkItems requires a column to have a coefficient of 0 or 1 in each item.
func (p *program) checkItems(d Description) error {
	if !p.Pairs {
		return nil
	}
	for k, value := range d.Rows.Value {
		if i := d.Rows.Index[k]; p.isItem[i] && value != 0 && value != 1 {
			return fmt.Errorf("it has %g in row %d; branching on pairs needs 0 or 1", value, i)
		}
	}
	return nil
}

func (p *program) isPair(q Quantity) bool {
	return 0 <= q.I && q.I < q.J && q.J < len(p.isItem) && p.isItem[q.I] && p.isItem[q.J]
}

func (c *column) holds(row int) bool {
	k, found := slices.BinarySearch(c.rows.Index, row)
	return found && c.rows.At(k) != 0
}

func (pair Pair) allows(c *column) bool {
	if pair.Together {
		return c.holds(pair.I) == c.holds(pair.J)
	}
	return !c.holds(pair.I) || !c.holds(pair.J)
}

// pairCounts yields, in order, each pair of items that share a column, with the weight of the columns that they share.
func (p *program) pairCounts(pt point, yield func(Quantity, float64)) {
	holders := make([][]use, len(p.isItem))
	counts := make([]float64, len(p.isItem))
	for _, u := range pt.uses {
		for k, i := range u.rows.Index {
			if p.isItem[i] && u.rows.At(k) != 0 {
				holders[i] = append(holders[i], u)
			}
		}
	}
	for i := range holders {
		clear(counts)
		for _, u := range holders[i] {
			u.rows.AddTo(counts, u.weight)
		}
		for j := i + 1; j < len(counts); j++ {
			if p.isItem[j] && counts[j] != 0 {
				yield(Quantity{PairFamily, i, j}, min(counts[j], 1)) // An estimate may hold an item more than once.
			}
		}
	}
}
