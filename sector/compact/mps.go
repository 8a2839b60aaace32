package compact

import (
	"fmt"
	"io"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

func (m *model) writeMPS(w io.Writer, comments []string) {
	writeComments(w, "*", comments)
	fmt.Fprint(w, "NAME sectorization\nROWS\n N cost\n")
	byColumn := make([]lp.Vector, len(m.Columns))
	for i, row := range m.Rows {
		sense := "G"
		if _, atMost := side(row); atMost {
			sense = "L"
		}
		fmt.Fprintf(w, " %s %s\n", sense, m.RowNames[i])
		for k, j := range row.Entries.Index {
			byColumn[j].Index, byColumn[j].Value = append(byColumn[j].Index, i), append(byColumn[j].Value, row.Entries.At(k))
		}
	}

	fmt.Fprintln(w, "COLUMNS")
	for j, column := range m.Columns {
		if m.Integer[j] && (j == 0 || !m.Integer[j-1]) {
			fmt.Fprintln(w, "    MARKER 'MARKER' 'INTORG'")
		}
		if column.Cost != 0 || len(byColumn[j].Index) == 0 {
			fmt.Fprintf(w, "    %s cost %s\n", m.ColumnNames[j], number(column.Cost))
		}
		for k, i := range byColumn[j].Index {
			fmt.Fprintf(w, "    %s %s %s\n", m.ColumnNames[j], m.RowNames[i], number(byColumn[j].Value[k]))
		}
		if m.Integer[j] && (j+1 == len(m.Columns) || !m.Integer[j+1]) {
			fmt.Fprintln(w, "    MARKER 'MARKER' 'INTEND'")
		}
	}

	fmt.Fprintln(w, "RHS")
	for i, row := range m.Rows {
		if limit, _ := side(row); limit != 0 {
			fmt.Fprintf(w, "    rhs %s %s\n", m.RowNames[i], number(limit))
		}
	}
	fmt.Fprintln(w, "BOUNDS")
	for j, column := range m.Columns {
		if column.Lower != 0 {
			fmt.Fprintf(w, " LO bound %s %s\n", m.ColumnNames[j], number(column.Lower))
		}
		if !math.IsInf(column.Upper, 1) {
			fmt.Fprintf(w, " UP bound %s %s\n", m.ColumnNames[j], number(column.Upper))
		}
	}
	fmt.Fprintln(w, "ENDATA")
}
