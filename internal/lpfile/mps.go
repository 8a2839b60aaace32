package lpfile

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// WriteMPS writes the program as free MPS.
func (p *Program) WriteMPS(to io.Writer) error {
	w := bufio.NewWriter(to) // It keeps the first error for Flush.
	p.writeComments(w, "*")
	fmt.Fprintln(w, "NAME", p.Name)
	if p.Maximize {
		fmt.Fprintln(w, "OBJSENSE\n    MAX")
	}
	constraints, byColumn := p.transpose()
	fmt.Fprintln(w, "ROWS\n N cost")
	for _, c := range constraints {
		fmt.Fprintf(w, " %s %s\n", c.sense.mps, c.name)
	}
	fmt.Fprintln(w, "COLUMNS")
	for j, entries := range byColumn {
		p.writeMPSColumn(w, j, entries, constraints)
	}
	fmt.Fprintln(w, "RHS")
	for _, c := range constraints {
		if c.side != 0 {
			fmt.Fprintf(w, "    rhs %s %s\n", c.name, number(c.side))
		}
	}
	fmt.Fprintln(w, "BOUNDS")
	for j := range p.Columns {
		p.writeMPSBounds(w, j)
	}
	fmt.Fprintln(w, "ENDATA")
	return w.Flush()
}

// transpose returns the constraints of all rows, and each column's entries in those constraints.
func (p *Program) transpose() (constraints []constraint, byColumn []lp.Vector) {
	constraints = make([]constraint, 0, len(p.Rows))
	byColumn = make([]lp.Vector, len(p.Columns))
	for i, row := range p.Rows {
		for _, c := range p.constraints(i) {
			for k, j := range row.Entries.Index {
				byColumn[j].Index = append(byColumn[j].Index, len(constraints))
				byColumn[j].Value = append(byColumn[j].Value, row.Entries.At(k))
			}
			constraints = append(constraints, c)
		}
	}
	return constraints, byColumn
}

func (p *Program) writeMPSColumn(w io.Writer, j int, entries lp.Vector, constraints []constraint) {
	name := p.ColumnNames[j]
	if p.isInteger(j) && !p.isInteger(j-1) {
		fmt.Fprintln(w, "    MARKER 'MARKER' 'INTORG'")
	}
	// A column exists only by its entries, so one without any states its cost of 0.
	if p.Columns[j].Cost != 0 || len(entries.Index) == 0 {
		fmt.Fprintf(w, "    %s cost %s\n", name, number(p.Columns[j].Cost))
	}
	for k, i := range entries.Index {
		fmt.Fprintf(w, "    %s %s %s\n", name, constraints[i].name, number(entries.Value[k]))
	}
	if p.isInteger(j) && !p.isInteger(j+1) {
		fmt.Fprintln(w, "    MARKER 'MARKER' 'INTEND'")
	}
}

func (p *Program) writeMPSBounds(w io.Writer, j int) {
	name := p.ColumnNames[j]
	column := p.Columns[j]
	switch {
	case math.IsInf(column.Lower, -1):
		fmt.Fprintf(w, " MI bound %s\n", name)
	case column.Lower != 0:
		fmt.Fprintf(w, " LO bound %s %s\n", name, number(column.Lower))
	}
	switch {
	case !math.IsInf(column.Upper, 1):
		fmt.Fprintf(w, " UP bound %s %s\n", name, number(column.Upper))
	case p.isInteger(j): // Some readers take an integer column without bounds to be binary.
		fmt.Fprintf(w, " PL bound %s\n", name)
	}
}
