package framework

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// column is a checked column of a block. It never changes, so nodes share it.
type column struct {
	block int
	// cost is stated as a minimisation.
	cost            float64
	rows, variables lp.Vector
	// hash covers the block, the cost and the indices of the rows.
	hash uint64
	// value is the model's own column, of type C.
	value any
}

// describe checks a column of the model and converts it.
func describe[P, C any](model Model[P, C], p *program, block int, value C) (*column, error) {
	if block < 0 || block >= len(p.Blocks) {
		return nil, fmt.Errorf("there is no block %d", block)
	}
	d, err := model.Describe(block, value)
	if err == nil {
		err = p.checkDescription(d)
	}
	if err != nil {
		return nil, fmt.Errorf("invalid column of block %d: %w", block, err)
	}
	c := &column{block: block, cost: p.sign * d.Cost, rows: d.Rows, variables: d.Variables, value: value}
	c.hash = mix(uint64(block), math.Float64bits(c.cost+0)) // Adding 0 turns −0 into 0.
	for _, i := range c.rows.Index {
		c.hash = mix(c.hash, uint64(i))
	}
	return c, nil
}

func (p *program) checkDescription(d Description) error {
	if !finite(d.Cost) {
		return fmt.Errorf("its cost is %g", d.Cost)
	}
	if err := checkVector(d.Rows, len(p.Rows)); err != nil {
		return fmt.Errorf("its rows: %w", err)
	}
	if err := checkVector(d.Variables, math.MaxInt); err != nil {
		return fmt.Errorf("its variables: %w", err)
	}
	for k, value := range d.Variables.Value {
		if value < 0 || value != math.Floor(value) {
			return fmt.Errorf("its variable %d is %g, not a whole number of 0 or more", d.Variables.Index[k], value)
		}
	}
	return p.checkItems(d)
}

// mix adds a number to a hash. The factor is 2⁶⁴ divided by the golden ratio, as in Fibonacci hashing.
func mix(hash, x uint64) uint64 {
	hash = (hash ^ x) * 0x9e3779b97f4a7c15
	return hash ^ hash>>32
}

// same reports whether two columns are the same column. A Measurer may tell apart columns with equal descriptions, such as a route and its reverse.
func (p *program) same(a, b *column) bool {
	return a == b || a.sameDescription(b) && (p.measure == nil || reflect.DeepEqual(a.value, b.value))
}

func (c *column) sameDescription(other *column) bool {
	return c.hash == other.hash && c.block == other.block && c.cost == other.cost &&
		sameVector(c.rows, other.rows) && sameVector(c.variables, other.variables)
}

func sameVector(a, b lp.Vector) bool {
	if !slices.Equal(a.Index, b.Index) {
		return false
	}
	for k := range a.Index {
		if a.At(k) != b.At(k) {
			return false
		}
	}
	return true
}

// variable returns the value of one of the block's own variables.
func (c *column) variable(i int) float64 {
	if k, found := slices.BinarySearch(c.variables.Index, i); found {
		return c.variables.At(k)
	}
	return 0
}

func valueOf[C any](c *column) C {
	value, _ := c.value.(C) // This fails only for a nil interface, which is the zero C.
	return value
}
