package input

import (
	"errors"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// separators are tried in this order. The header tells which is right.
const separators = ",;\t| "

func isCSV(s *source) bool {
	if head := s.head(); strings.HasPrefix(head, "<") || !strings.ContainsAny(head, separators[:4]) {
		l := s.lines()
		return asInstance.fits(newHeader(row{cells: words(l.first())}, s.Columns))
	}
	return true
}

func readCSV(s *source) (*draft, error) {
	t, err := s.findTable(s.textGrids(), asInstance)
	if err != nil {
		return nil, err
	}
	return t.draft()
}

func (s *source) textGrids() (grids []grid) {
	text := string(s.data)
	for _, separator := range []byte(separators) {
		if strings.IndexByte(text, separator) < 0 && (separator != ',' || strings.ContainsAny(text, separators)) {
			continue
		}
		grids = append(grids, grid{separator: separator, rows: func(yield func(row, error) bool) {
			for cutter := (cellCutter{rest: text, separator: separator, line: 1}); cutter.rest != ""; {
				r, err := cutter.row()
				if err != nil {
					yield(r, s.errorAt(r.line, "%w", err))
					return
				}
				if len(r.cells) > 0 && !yield(r, nil) {
					return
				}
			}
		}})
	}
	return grids
}

// cellCutter reads RFC 4180, and also spaces around quotes and a quote within a bare cell.
// The lenient mode of encoding/csv would let a stray quote swallow the rows after it.
type cellCutter struct {
	rest      string
	separator byte
	line      int
}

func (c *cellCutter) row() (row, error) {
	r := row{line: c.line}
	for more := true; more; {
		cell, err := c.cell()
		if err != nil {
			return r, err
		}
		if r.cells = append(r.cells, trimCell(cell)); len(r.cells) > maxColumns {
			return r, format.TooMany("columns", maxColumns)
		}
		if more = c.rest != "" && c.rest[0] != '\n'; c.rest != "" {
			c.rest = c.rest[1:]
		}
	}
	c.line++
	r.cells = trimRow(r.cells)
	return r, nil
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
		if end += next; !strings.HasPrefix(c.rest[end:], `""`) {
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

func (c *cellCutter) bare() (cell string) {
	end := 0
	for end < len(c.rest) && c.rest[end] != c.separator && c.rest[end] != '\n' {
		end++
	}
	cell, c.rest = c.rest[:end], c.rest[end:]
	return cell
}
