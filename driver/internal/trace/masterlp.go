package trace

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/branchprice/bp/framework"
)

// lpName turns row(3) into row_3.
var lpName = strings.NewReplacer("(", "_", ")", "").Replace

// WriteLP writes the master in CPLEX's LP format, with its solution and duals in comments.
func (l *LastMaster) WriteLP(w io.Writer) error {
	m, out := l.get(), bufio.NewWriter(w) // it keeps the first error for Flush
	sense := "Minimize"
	if m.Maximize {
		sense = "Maximize"
	}
	fmt.Fprintf(out, "\\ %s: node %d, value %v\n%s\n cost:\n", masterFormat, m.Node, m.Value, sense)
	terms := make([][]string, len(m.Rows))
	for _, v := range m.Variables {
		name := lpName(v.Name)
		fmt.Fprintf(out, "\\ value %v, reduced cost %v%s\n  %+g %s\n", v.Value, v.ReducedCost, about(m.labels.BlockNoun, nameAt(m.labels.Blocks, v.Block)), v.Cost, name)
		for k, i := range v.Entries.Index {
			terms[i] = append(terms[i], fmt.Sprintf("%+g %s", v.Entries.At(k), name))
		}
	}
	fmt.Fprintln(out, "Subject To")
	for i, row := range m.Rows {
		modelRow, block := m.namesOf(row)
		fmt.Fprintf(out, "\\ %s: dual %v%s%s\n", lpName(row.Name), row.Dual,
			about(m.labels.RowNoun, modelRow), about(m.labels.BlockNoun, block))
		if terms[i] != nil { // the format has no empty row
			writeRow(out, row, terms[i])
		}
	}
	fmt.Fprintln(out, "Bounds")
	for _, v := range m.Variables {
		if v.Lower != 0 || !math.IsInf(v.Upper, 1) {
			fmt.Fprintf(out, " %g <= %s <= %g\n", v.Lower, lpName(v.Name), v.Upper)
		}
	}
	fmt.Fprintln(out, "End")
	return out.Flush()
}

func about(role, id string) string {
	if id == "" {
		return ""
	}
	return fmt.Sprintf(", %s %+.60q", role, id)
}

// writeRow makes two rows of a range, which solvers do not read alike.
func writeRow(out io.Writer, row framework.RowReport, terms []string) {
	name := lpName(row.Name)
	write := func(sense string, side float64) {
		fmt.Fprintf(out, " %s:\n  %s\n  %s %g\n", name, strings.Join(terms, "\n  "), sense, side)
		name += "_upper"
	}
	if row.Lower == row.Upper {
		write("=", row.Lower)
		return
	}
	if !math.IsInf(row.Lower, -1) {
		write(">=", row.Lower)
	}
	if !math.IsInf(row.Upper, 1) {
		write("<=", row.Upper)
	}
}
