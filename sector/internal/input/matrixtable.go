package input

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// matrixHeader finds the first row of a matrix. That is the row whose cells name the two rows below it, and it gets
// a corner cell in front where the file has none. If the matrix has no ids, its first cell is 0.
func matrixHeader(g grid) (head row, found bool) {
	var rows []row
	for r, err := range g.rows {
		if err != nil || len(rows) > maxTitleRows {
			break
		}
		if !isRule(r) {
			rows = append(rows, row{line: r.line, cells: r.texts()})
		}
		if len(rows) >= 3 && len(r.cells) > maxTitleRows { // No title is so wide.
			break
		}
	}
	for i := 0; i+1 < len(rows); i++ {
		head = rows[i]
		below := rows[i+1:]
		if len(head.cells) == len(below[0].cells)-1 && head.cells[0] != "" && !isZero(head.cells[0]) {
			head.cells = slices.Insert(head.cells, 0, "")
		}
		if isNumber(head.cells[0]) && len(head.cells) > 1 {
			return head, all(head.cells, isNumber) && hasZeroDiagonal(rows[i:], 0)
		}
		if startsMatrix(head.cells, below) || head.cells[0] == "" && hasZeroDiagonal(below, 1) {
			return head, true
		}
	}
	return row{}, false
}

func isZero(cell string) bool {
	d, err := parseDecimal(strings.Replace(cell, ",", ".", 1))
	return err == nil && d.Sign() == 0
}

// hasZeroDiagonal looks at the first two rows, whose distances start in the given column.
func hasZeroDiagonal(rows []row, first int) bool {
	return len(rows) >= 2 && isZero(rows[0].text(first)) && isZero(rows[1].text(first+1))
}

// withNumbers gives ids to the columns and the rows of a matrix that has none, and starts with the given row.
func withNumbers(g grid, first row) (numbered grid, head row) {
	head = row{line: first.line - 1, cells: []string{""}}
	for c := range first.cells {
		head.cells = append(head.cells, strconv.Itoa(c+1))
	}
	numbered = g
	numbered.rows = func(yield func(row, error) bool) {
		var cells []string
		count := 0
		for r, err := range g.rows {
			if r.line < first.line {
				continue
			}
			count++
			cells = append(append(cells[:0], strconv.Itoa(count)), r.cells...)
			if !yield(row{line: r.line, cells: cells}, err) {
				return
			}
		}
	}
	return numbered, head
}

// withLastColumnFirst serves a matrix whose ids stand at the end of its rows. Its header has no cell above them.
func withLastColumnFirst(g grid) grid {
	width, seen := 0, 0
	for r := range g.rows {
		width = max(width, len(r.cells))
		seen++
		if seen > maxTitleRows {
			break
		}
	}
	turned := g
	turned.rows = func(yield func(row, error) bool) {
		for r, err := range g.rows {
			if last := len(r.cells) - 1; last > 0 && last == width-1 {
				r.cells = slices.Concat(r.cells[last:], r.cells[:last])
			}
			if !yield(r, err) {
				return
			}
		}
	}
	return turned
}

// startsMatrix reports whether each of the first two rows is named by a heading of its own, and has no distance under it.
func startsMatrix(headings []string, rows []row) bool {
	if len(rows) < 2 || rows[0].text(0) == rows[1].text(0) {
		return false
	}
	for _, r := range rows[:2] {
		diagonal := 1 + slices.IndexFunc(headings[1:], func(heading string) bool { return folded(heading) == folded(r.text(0)) })
		if diagonal == 0 || r.text(0) == "" {
			return false
		}
		if isNumber(r.text(diagonal)) && !isZero(r.text(diagonal)) && headings[0] != "" {
			return false
		}
	}
	return true
}

// findMatrix reads the first of the grids that holds a matrix of distances. It returns nil if none does.
func (s *source) findMatrix(grids []grid) (*table, error) {
	for _, g := range grids {
		head, found := matrixHeader(g)
		if !found {
			g = withLastColumnFirst(g)
			head, found = matrixHeader(g)
			found = found && head.text(0) == "" && !isNumber(head.text(1))
		}
		if !found {
			continue
		}
		lacksIDs := isZero(head.text(0))
		if lacksIDs {
			g, head = withNumbers(g, head)
		}
		t := s.newTable(g, matrixColumns(head))
		t.isMatrix = true
		t.idsMadeUp = lacksIDs
		if len(t.names) > sector.MaxVertices+1 {
			return nil, t.errorIn(head, "%w", format.TooMany("rows in a matrix", sector.MaxVertices))
		}
		return t, t.readBody(asInstance)
	}
	return nil, nil
}

// matrixColumns gives no heading a role, for the headings are ids.
func matrixColumns(head row) header {
	h := newHeader(row{}, nil)
	h.line = head.line
	h.names = head.texts()
	h.column[roleID] = 0
	return h
}

// matrixDraft reads the distances from the vertex of each row to that of each column. Further columns may hold demands.
func (t *table) matrixDraft() (*draft, error) {
	t.header = matrixColumns(row{line: t.line, cells: t.names})
	d := &draft{}
	if err := t.addVertices(d); err != nil {
		return nil, err
	}
	if t.idsMadeUp && len(t.body) != len(t.names)-1 {
		return nil, t.errorIn(t.body[0], "there is no header, and %s of %s are no square matrix of distances", counted(len(t.body), "row"), counted(len(t.names)-1, "number"))
	}
	columnOf, others, err := t.matchColumns(d)
	if err != nil {
		return nil, err
	}
	d.Distances = squareMatrix(len(d.Vertices))
	for j, r := range t.body {
		for v, c := range columnOf {
			if v == j {
				continue
			}
			d.Distances[j][v], err = t.matrixEntry(r, c, t.body[v], columnOf[j])
			if err != nil {
				return nil, err
			}
		}
	}
	t.assume("each row has the distances from its vertex")
	return d, t.only(others).addDemands(d)
}

// matchColumns returns the column of each vertex, and the columns of demands.
func (t *table) matchColumns(d *draft) (columnOf, others []int, err error) {
	index := indexByID(d.Vertices)
	columnOf = make([]int, len(d.Vertices))
	for c := 1; c < len(t.names); c++ {
		v, found := index.find(t.names[c])
		switch {
		case found && columnOf[v] == 0:
			columnOf[v] = c
		case namesAmount(t.names[c]) || t.asksFor(t.names[c]) || !slices.ContainsFunc(t.filledCells(c), isNumber):
			others = append(others, c)
		default:
			return nil, nil, t.errorIn(row{line: t.line}, "the matrix has a column %s, but no row for it; if it holds demands, name it in --resources",
				format.Quoted(t.names[c]))
		}
	}
	missing := slices.Index(columnOf, 0)
	if missing >= 0 {
		return nil, nil, t.errorIn(t.body[missing], "the matrix has a row %s, but no column for it", format.Quoted(d.Vertices[missing].ID))
	}
	return columnOf, others, nil
}

// matrixEntry takes the distance of the way back for an empty cell, as where only a triangle is filled in.
func (t *table) matrixEntry(r row, column int, back row, backColumn int) (sector.Decimal, error) {
	if r.cell(column) != "" {
		return t.amount(r, column)
	}
	if back.cell(backColumn) == "" {
		return sector.Decimal{}, t.cellError(r, column, fmt.Errorf("%w, and so is that of the way back; a matrix needs every distance", errEmptyCell))
	}
	t.warnOnce("mirrored", r, "an empty cell, here under %s, takes the distance of the way back", format.Quoted(t.names[column]))
	return t.amount(back, backColumn)
}

// only returns the table with just some of its columns, none of which has a role.
func (t *table) only(columns []int) *table {
	part := *t
	part.header = newHeader(row{line: t.line}, nil)
	part.names = pick(t.names, columns)
	part.marks = pick(t.marks, columns)
	part.body = make([]row, len(t.body))
	for i, r := range t.body {
		part.body[i].line = r.line
		for _, c := range columns {
			part.body[i].cells = append(part.body[i].cells, r.cell(c))
		}
	}
	return &part
}
