package input

import (
	"errors"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// separators are tried in this order. The header tells which is right.
const separators = ",;\t| "

func isCSV(s *source) bool {
	head := s.head()
	if !strings.HasPrefix(head, "<") && strings.ContainsAny(head, separators[:4]) {
		return true
	}
	first := s.lines().first()
	_, isMatrix := matrixHeader(s.textGrid(head, ' '))
	return isMatrix || asInstance.fits(newHeader(row{cells: words(first)}, s.Columns))
}

func readCSV(s *source) (*draft, error) {
	t, err := s.findTable(s.textGrids(), asInstance)
	if err != nil {
		return nil, err
	}
	return t.draft()
}

// textGrids returns the text under the comma, which also serves a single column, and under each other separator that its start has.
func (s *source) textGrids() (grids []grid) {
	text := s.text()
	start := text[:min(len(text), 16<<20)]
	for _, separator := range []byte(separators) {
		if separator == ',' || strings.IndexByte(start, separator) >= 0 {
			grids = append(grids, s.textGrid(text, separator))
		}
	}
	return grids
}

func (s *source) textGrid(text string, separator byte) grid {
	return grid{separator: separator, rows: func(yield func(row, error) bool) {
		cutter := cellCutter{rest: text, separator: separator, line: 1}
		for cutter.rest != "" {
			r, err := cutter.row()
			if err != nil {
				yield(r, s.errorAt(r.line, "%w", err))
				return
			}
			if len(r.cells) > 0 && !yield(r, nil) {
				return
			}
		}
	}}
}

// cellCutter reads RFC 4180, and also spaces around quotes and a quote within a bare cell.
// The lenient mode of encoding/csv would let a stray quote swallow the rows after it.
type cellCutter struct {
	rest      string
	separator byte
	line      int
	// cells is used again for each row.
	cells []string
}

func (c *cellCutter) row() (row, error) {
	line := c.line
	c.cells = c.cells[:0]
	for more := true; more; {
		cell, err := c.cell()
		c.cells = append(c.cells, trimCell(cell))
		if err == nil && len(c.cells) > maxColumns {
			err = format.TooMany("columns", maxColumns)
		}
		if err != nil {
			return row{line: line, cells: c.cells}, err
		}
		more = c.rest != "" && c.rest[0] != '\n'
		if c.rest != "" {
			c.rest = c.rest[1:]
		}
	}
	c.line++
	return row{line: line, cells: trimRow(c.cells)}, nil
}

// cell stops before the separator or the end of the line.
func (c *cellCutter) cell() (string, error) {
	c.rest = strings.TrimLeft(c.rest, " ")
	if !strings.HasPrefix(c.rest, `"`) {
		return c.bare(), nil
	}
	for end := 1; ; end += 2 {
		next := strings.IndexByte(c.rest[end:], '"')
		if next < 0 {
			return "", errors.New("a quote opens here and never closes")
		}
		end += next
		if !strings.HasPrefix(c.rest[end:], `""`) {
			cell := c.rest[1:end]
			c.rest, c.line = c.rest[end+1:], c.line+strings.Count(cell, "\n")
			after := c.bare()
			if trimCell(after) != "" && strings.ContainsAny(cell, "\n"+string(c.separator)) {
				return "", errors.New("a quote opens here, and closes in the middle of another cell")
			}
			return strings.ReplaceAll(cell, `""`, `"`) + after, nil
		}
	}
}

func (c *cellCutter) bare() string {
	rest, separator := c.rest, c.separator
	end := 0
	for end < len(rest) && rest[end] != separator && rest[end] != '\n' {
		end++
	}
	c.rest = rest[end:]
	return rest[:end]
}
