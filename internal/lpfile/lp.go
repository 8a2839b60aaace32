package lpfile

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/branchprice/bp/framework/lp"
)

// WriteLP writes the program in the LP format, with several terms on a line. It needs at least one column.
func (p *Program) WriteLP(w io.Writer) error { return p.writeLP(w, packed{p}) }

// WriteAnnotatedLP writes the program in the LP format for people to read.
// Each term has a line of its own, and each row and each column has its note in a comment.
func (p *Program) WriteAnnotatedLP(w io.Writer, rowNotes, columnNotes []string) error {
	return p.writeLP(w, annotated{p, rowNotes, columnNotes})
}

// layout spreads the parts of an LP file over its lines.
type layout interface {
	objective(w io.Writer)
	row(w io.Writer, i int)
	number(x float64) string
	bounds(w io.Writer, lines []string)
}

func (p *Program) writeLP(to io.Writer, l layout) error {
	w := bufio.NewWriter(to) // It keeps the first error for Flush.
	p.writeComments(w, `\`)
	direction := "Minimize"
	if p.Maximize {
		direction = "Maximize"
	}
	fmt.Fprintf(w, "%s\n cost:", direction)
	l.objective(w)
	fmt.Fprintln(w, "\nSubject To")
	for i := range p.Rows {
		l.row(w, i)
	}

	var bounds, binary, general []string
	for j, column := range p.Columns {
		name := p.ColumnNames[j]
		if p.isInteger(j) && column.Lower == 0 && column.Upper == 1 {
			binary = append(binary, name)
			continue
		}
		if p.isInteger(j) {
			general = append(general, name)
		}
		if column.Lower != 0 || !math.IsInf(column.Upper, 1) {
			bounds = append(bounds, fmt.Sprintf("%s <= %s <= %s", l.number(column.Lower), name, l.number(column.Upper)))
		}
	}
	l.bounds(w, bounds)
	writeSection(w, "Binary", binary)
	writeSection(w, "General", general)
	fmt.Fprintln(w, "End")
	return w.Flush()
}

// writeSection leaves out a section without lines.
func writeSection(w io.Writer, heading string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintln(w, heading)
		writeLines(w, lines)
	}
}

func writeLines(w io.Writer, lines []string) {
	for _, line := range lines {
		fmt.Fprintln(w, "", line)
	}
}

// packed is the layout for solvers. It leaves out costs of 0 and factors of 1.
type packed struct{ *Program }

// termsPerLine keeps lines within the 560 characters that some readers allow.
const termsPerLine = 6

func (p packed) objective(w io.Writer) {
	var costs lp.Vector
	for j, column := range p.Columns {
		if column.Cost != 0 {
			costs.Index = append(costs.Index, j)
			costs.Value = append(costs.Value, column.Cost)
		}
	}
	p.sum(w, costs)
}

func (p packed) row(w io.Writer, i int) {
	for _, c := range p.constraints(i) {
		fmt.Fprintf(w, " %s:", c.name)
		p.sum(w, p.Rows[i].Entries)
		fmt.Fprintln(w, "", c.sense.lp, number(c.side))
	}
}

func (p packed) sum(w io.Writer, terms lp.Vector) {
	if len(terms.Index) == 0 { // The format has no empty sum.
		fmt.Fprint(w, " 0 ", p.ColumnNames[0])
	}
	for k, j := range terms.Index {
		if k > 0 && k%termsPerLine == 0 {
			fmt.Fprint(w, "\n  ")
		}
		if terms.At(k) < 0 {
			fmt.Fprint(w, " -")
		} else if k > 0 {
			fmt.Fprint(w, " +")
		}
		if size := math.Abs(terms.At(k)); size != 1 {
			fmt.Fprint(w, " ", number(size))
		}
		fmt.Fprint(w, " ", p.ColumnNames[j])
	}
}

func (packed) number(x float64) string { return number(x) }

func (packed) bounds(w io.Writer, lines []string) { writeSection(w, "Bounds", lines) }

// annotated is the layout for people.
type annotated struct {
	*Program
	rowNotes, columnNotes []string
}

func (a annotated) objective(w io.Writer) {
	for j, column := range a.Columns {
		fmt.Fprintf(w, "\n\\ %s\n  %+g %s", a.columnNotes[j], column.Cost, a.ColumnNames[j])
	}
}

// row writes only the note of a row without entries.
func (a annotated) row(w io.Writer, i int) {
	fmt.Fprintf(w, "\\ %s: %s\n", a.RowNames[i], a.rowNotes[i])
	terms := a.Rows[i].Entries
	if len(terms.Index) == 0 {
		return
	}
	for _, c := range a.constraints(i) {
		fmt.Fprintf(w, " %s:\n", c.name)
		for k, j := range terms.Index {
			fmt.Fprintf(w, "  %+g %s\n", terms.At(k), a.ColumnNames[j])
		}
		fmt.Fprintf(w, "  %s %s\n", c.sense.lp, a.number(c.side))
	}
}

func (annotated) number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func (annotated) bounds(w io.Writer, lines []string) {
	fmt.Fprintln(w, "Bounds")
	writeLines(w, lines)
}
