package input

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/branchprice/bp/internal/format"
)

// The limits of a table.
const (
	maxColumns = 16_384
	maxCells   = 20_000_000
	// maxTitleRows is how many rows that are not empty may stand above the header.
	maxTitleRows = 50
)

// row holds cells without the space around them, up to the last that is not empty.
type row struct {
	line  int
	cells []string
}

// typed leads a cell that its file stores as a number, so that its point is surely a decimal point. No text holds it.
const typed = "\x00"

// text returns "" for a column that is absent, or beyond the row's end.
func (r row) text(column int) string { return strings.TrimPrefix(r.cell(column), typed) }

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) texts() []string {
	texts := make([]string, len(r.cells))
	for c := range texts {
		texts[c] = r.text(c)
	}
	return texts
}

func trimCell(cell string) string {
	return strings.TrimFunc(cell, func(c rune) bool { return unicode.IsSpace(c) || c == '\u200b' || c == '\ufeff' })
}

func trimRow(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// grid is rows of cells: a sheet, or text under one separator. It can be read more than once.
type grid struct {
	// sheet is "" outside a workbook, and separator is 0 outside text.
	sheet     string
	separator byte
	// rows leaves out the empty ones.
	rows iter.Seq2[row, error]
}

// purpose is what a table is read for.
type purpose struct {
	// needs words what fits looks for.
	needs string
	fits  func(header) bool
}

// table is the header and the body of a grid.
type table struct {
	*source
	grid
	header
	body []row
	// describing holds the columns that describe a street, as its direction does. They are no demands.
	describing []int
	// marks is what the numbers of each column tell of its decimal mark.
	marks []evidence
	// warned holds the warnings that are given only once.
	warned map[string]bool
}

func (t *table) place(line int) string {
	if t.sheet != "" {
		return fmt.Sprintf("%s: sheet %s, row %d", Name(t.path), format.Quoted(t.sheet), line)
	}
	return fmt.Sprintf("%s:%d", Name(t.path), line)
}

func (t *table) errorIn(r row, format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.place(r.line), fmt.Errorf(format, args...))
}

func (t *table) cellError(r row, column int, err error) error {
	return t.errorIn(r, "column %s: %w", format.Quoted(t.names[column]), err)
}

// warnOnce warns of the first row with some kind of doubt.
func (t *table) warnOnce(kind string, r row, format string, args ...any) {
	if !t.warned[kind] {
		t.warned[kind] = true
		t.warn(t.errorIn(r, format, args...).Error())
	}
}

// findTable reads the first of the grids that has a header for the purpose.
func (s *source) findTable(grids []grid, want purpose) (*table, error) {
	s.heeded["columns"], s.heeded["decimal"] = true, true
	var widest row
	var firstFault error
	for _, g := range grids {
		seen := 0
		for r, err := range g.rows {
			if seen++; err != nil || seen > maxTitleRows {
				if firstFault == nil {
					firstFault = err
				}
				break
			}
			if h := newHeader(r, s.Columns); want.fits(h) {
				t := &table{source: s, grid: g, header: h, warned: map[string]bool{}}
				return t, t.readBody()
			}
			if len(r.cells) > len(widest.cells) {
				widest = r
			}
		}
	}
	if firstFault != nil {
		return nil, firstFault
	}
	if widest.cells == nil {
		return nil, s.errorf("the table is empty")
	}
	return nil, s.errorf("found no header with %s; row %d has %s. Add or rename the headings, or name them as in --columns x=East,y=North",
		want.needs, widest.line, quotedList(widest.texts()))
}

func (t *table) readBody() error {
	if err := t.checkRepeats(); err != nil {
		return t.errorIn(row{line: t.line}, "%w", err)
	}
	cells := 0
	for r, err := range t.rows {
		switch cells += max(len(r.cells), len(t.names)); {
		case err != nil:
			return err
		case cells > maxCells:
			return t.errorIn(r, "%w", format.TooMany("cells", maxCells))
		case len(t.body) == format.MaxArcs:
			return t.errorIn(r, "%w", format.TooMany("rows", format.MaxArcs))
		case r.line <= t.line || t.isAside(r):
		case len(r.cells) > len(t.names):
			return t.errorIn(r, "the row has %d cells, but the header only %d%s", len(r.cells), len(t.names), t.quotingAdvice())
		default:
			t.body = append(t.body, r)
		}
	}
	t.dropFooter()
	if len(t.body) == 0 {
		return t.errorIn(row{line: t.line}, "there are no rows below the header")
	}
	t.weighMarks()
	return nil
}

func (t *table) quotingAdvice() string {
	if t.separator == ',' {
		return "; a cell with a comma, a decimal one too, needs quotes around it"
	}
	return ""
}

// isAside recognises a comment, and the header again where two files were joined.
func (t *table) isAside(r row) bool {
	return len(r.cells) == 1 && strings.HasPrefix(r.cells[0], "#") || slices.EqualFunc(r.cells, t.names, sameName)
}

// dropFooter drops the notes and totals below the rows.
func (t *table) dropFooter() {
	for len(t.body) > 0 && len(t.names) > 1 {
		last := t.body[len(t.body)-1]
		first := last.text(slices.IndexFunc(last.cells, func(cell string) bool { return cell != "" }))
		isNote := len(last.cells) == 1 && strings.Contains(first, " ")
		isTotal := slices.Contains([]string{"total", "totals", "grandtotal", "sum", "summe", "gesamt", "somme", "totaal", "totale"}, plain(first)) &&
			last.cell(t.column[roleTo]) == ""
		if !isNote && !isTotal {
			return
		}
		t.warnOnce("footer", last, "the row %s is taken for a footer, and left out", format.Quoted(first))
		t.body = t.body[:len(t.body)-1]
	}
}

// openTable reads a table beside the instance, in any format that holds one.
func (r *reading) openTable(path string, want purpose) (*table, error) {
	s, err := r.open(path)
	if err != nil {
		return nil, err
	}
	if isZip(s) {
		return s.workbookTable(want)
	}
	if err := s.decode(); err != nil {
		return nil, err
	}
	if isJSON(s) {
		return s.geoJSONTable(want)
	}
	return s.findTable(s.textGrids(), want)
}
