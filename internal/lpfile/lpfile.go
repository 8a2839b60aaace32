// Package lpfile writes linear and mixed-integer programs in CPLEX's LP format and as free MPS.
package lpfile

import (
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/branchprice/bp/framework/lp"
)

// Program is a linear or mixed-integer program with names, which must be valid in the format that is written.
type Program struct {
	// Name stands in MPS files only.
	Name string
	// Comments head the file. Each one is a single line.
	Comments []string
	Maximize bool
	// Rows hold the coefficients. The entries of Columns are not read.
	Rows    []lp.Row
	Columns []lp.Column
	// Integer is by column, and is nil if no column is integer.
	Integer               []bool
	RowNames, ColumnNames []string
}

func (p *Program) isInteger(column int) bool {
	return column >= 0 && column < len(p.Integer) && p.Integer[column]
}

// constraint is a row with a single right-hand side.
type constraint struct {
	name  string
	sense sense
	side  float64
}

// sense is the direction of a constraint, as each format writes it.
type sense struct{ lp, mps string }

var (
	atLeast = sense{">=", "G"}
	atMost  = sense{"<=", "L"}
	exactly = sense{"=", "E"}
)

// constraints returns those that stand for a row. A range becomes two, since solvers do not read ranges alike.
func (p *Program) constraints(i int) (all []constraint) {
	row := p.Rows[i]
	name := p.RowNames[i]
	if row.Lower == row.Upper {
		return []constraint{{name, exactly, row.Lower}}
	}
	if !math.IsInf(row.Lower, -1) {
		all = append(all, constraint{name, atLeast, row.Lower})
		name += "_upper"
	}
	if !math.IsInf(row.Upper, 1) {
		all = append(all, constraint{name, atMost, row.Upper})
	}
	return all
}

func (p *Program) writeComments(w io.Writer, mark string) {
	for _, comment := range p.Comments {
		fmt.Fprintln(w, mark, comment)
	}
}

// number returns the shortest text that reads back as x. A whole number of ordinary size has no exponent.
func number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
