package trace

import (
	"fmt"
	"io"
	"strings"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/lpfile"
)

// lpName turns row(3) into row_3.
var lpName = strings.NewReplacer("(", "_", ")", "").Replace

// WriteLP writes the master in CPLEX's LP format, with its solution and duals in comments.
func (l *LastMaster) WriteLP(w io.Writer) error {
	m := l.get()
	program := lpfile.Program{
		Comments: []string{fmt.Sprintf("%s: node %d, value %v", masterFormat, m.Node, m.Value)},
		Maximize: m.Maximize,
	}
	var rowNotes, columnNotes []string
	for _, row := range m.Rows {
		program.Rows = append(program.Rows, lp.Row{Lower: row.Lower, Upper: row.Upper})
		program.RowNames = append(program.RowNames, lpName(row.Name))
		modelRow, block := m.namesOf(row)
		rowNotes = append(rowNotes, fmt.Sprintf("dual %v%s%s", row.Dual, about(m.labels.RowNoun, modelRow), about(m.labels.BlockNoun, block)))
	}
	for j, v := range m.Variables {
		program.Columns = append(program.Columns, v.Column)
		program.ColumnNames = append(program.ColumnNames, lpName(v.Name))
		block := nameAt(m.labels.Blocks, v.Block)
		columnNotes = append(columnNotes, fmt.Sprintf("value %v, reduced cost %v%s", v.Value, v.ReducedCost, about(m.labels.BlockNoun, block)))
		for k, i := range v.Entries.Index {
			entries := &program.Rows[i].Entries
			entries.Index = append(entries.Index, j)
			entries.Value = append(entries.Value, v.Entries.At(k))
		}
	}
	return program.WriteAnnotatedLP(w, rowNotes, columnNotes)
}

func about(role, id string) string {
	if id == "" {
		return ""
	}
	return fmt.Sprintf(", %s %+.60q", role, id)
}
