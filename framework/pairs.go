package framework

import (
	"fmt"
	"slices"
)

// Pair is a Ryan-Foster decision on two of Master.Rows, with I below J.
type Pair struct {
	I, J int
	// Together says that every column holds both rows or neither. Otherwise none holds both.
	Together bool
}

// findItems marks the rows that exactly one column of a solution holds. Only on those is a pair's count 0 or 1,
// so that a count of 1 rules out the columns with half of the pair.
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

func (p *program) checkItems(d Description) error {
	for k := 0; k < len(d.Rows.Value) && p.Pairs; k++ {
		if i := d.Rows.Index[k]; p.isItem[i] && d.Rows.Value[k] != 0 && d.Rows.Value[k] != 1 {
			return fmt.Errorf("it has %g in row %d; branching on pairs needs 0 or 1", d.Rows.Value[k], i)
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

// pairCounts gives each pair of items that shares a column its weight, in order.
func (p *program) pairCounts(pt point, each func(Quantity, float64)) {
	holders, counts := make([][]use, len(p.isItem)), make([]float64, len(p.isItem))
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
				each(Quantity{PairFamily, i, j}, min(counts[j], 1)) // an estimate may hold an item more than once
			}
		}
	}
}
