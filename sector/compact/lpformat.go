package compact

import (
	"fmt"
	"io"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// termsPerLine keeps lines within the 560 characters that some readers allow.
const termsPerLine = 6

func (m *model) writeLP(w io.Writer, comments []string) {
	var costs lp.Vector
	var bounded, binary, general []string
	for j, column := range m.Columns {
		name := m.ColumnNames[j]
		if column.Cost != 0 {
			costs.Index, costs.Value = append(costs.Index, j), append(costs.Value, column.Cost)
		}
		switch {
		case !m.Integer[j]: // a radius has the default bounds
		case column.Lower == 0 && column.Upper == 1:
			binary = append(binary, name)
		default:
			general = append(general, name)
			bounded = append(bounded, fmt.Sprintf("%s <= %s <= %s", number(column.Lower), name, number(column.Upper)))
		}
	}

	writeComments(w, `\`, comments)
	fmt.Fprint(w, "Minimize\n cost:")
	m.writeSum(w, costs)
	fmt.Fprintln(w, "\nSubject To")
	for i, row := range m.Rows {
		fmt.Fprintf(w, " %s:", m.RowNames[i])
		m.writeSum(w, row.Entries)
		if limit, atMost := side(row); atMost {
			fmt.Fprintln(w, " <=", number(limit))
		} else {
			fmt.Fprintln(w, " >=", number(limit))
		}
	}
	writeSection(w, "Bounds", bounded)
	writeSection(w, "Binary", binary)
	writeSection(w, "General", general)
	fmt.Fprintln(w, "End")
}

func (m *model) writeSum(w io.Writer, terms lp.Vector) {
	if len(terms.Index) == 0 {
		fmt.Fprint(w, " 0 ", m.ColumnNames[0])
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
		fmt.Fprint(w, " ", m.ColumnNames[j])
	}
}

func writeSection(w io.Writer, heading string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintln(w, heading)
	}
	for _, line := range lines {
		fmt.Fprintln(w, "", line)
	}
}
