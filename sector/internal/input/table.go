package input

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/branchprice/bp/internal/format"
)

// row holds cells without the space around them, up to the last that is not empty.
type row struct {
	line  int
	cells []string
	// feature is the one that the row was made of. It is nil in a table without geometry, or with only points in text.
	feature *feature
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
	isPlain := func(c byte) bool { return c > ' ' && c <= '~' }
	if cell == "" || isPlain(cell[0]) && isPlain(cell[len(cell)-1]) {
		return cell
	}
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
	// rows leaves out the empty ones. A row's cells may be overwritten by those of the next.
	rows iter.Seq2[row, error]
}

// purpose is what a table is read for.
type purpose struct {
	// needs words what fits looks for.
	needs string
	fits  func(header) bool
	// isInstance says that the rows become vertices or streets, or may be a matrix of distances.
	isInstance bool
	// isDemands says that --demands-layer chooses among the layers of a file.
	isDemands bool
}

// table is the header and the body of a grid.
type table struct {
	*source
	grid
	header
	body []row
	// describing holds the columns that describe a street, as its direction does. They are no demands.
	describing []int
	// system names the coordinate system of the positions, or is empty if the file names none.
	system string
	// amountColumns holds those that were read as demands.
	amountColumns []int
	// trailing counts the columns of coordinates that the reader has put after those of the file.
	trailing int
	// marks is what the numbers of each column tell of its decimal mark.
	marks []evidence
	// isMatrix says that the headings are the ids of the rows.
	isMatrix bool
	// idsMadeUp says that the ids of a matrix are not from its file.
	idsMadeUp bool
	// clocks holds what the file has in the cells that were respelt as minutes.
	clocks map[*string]string
	// warned holds the warnings that are given only once.
	warned map[string]bool
}

func (t *table) place(line int) string {
	if t.sheet != "" && !t.isStored {
		return fmt.Sprintf("%s: sheet %s, row %d", Name(t.path), format.Quoted(t.sheet), line)
	}
	return t.source.place(line)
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

func (s *source) newTable(g grid, h header) *table {
	return &table{source: s, grid: g, header: h, clocks: map[*string]string{}, warned: map[string]bool{}}
}

// findTable reads the first of the grids that has a header for the purpose.
func (s *source) findTable(grids []grid, want purpose) (*table, error) {
	s.heeded["columns"], s.heeded["decimal"] = true, true
	t, noHeader := s.findHeader(grids, want)
	if noHeader == nil {
		t.rememberLayout()
		return t, t.readBody(want)
	}
	if want.isInstance {
		t, err := s.findMatrix(grids)
		if t != nil || err != nil {
			return t, err
		}
	}
	return nil, noHeader
}

// findHeader returns a table that still lacks its body.
func (s *source) findHeader(grids []grid, want purpose) (*table, error) {
	// Under a wrong separator, sound quotes look faulty. So only the grid with the widest row is believed.
	var widest row
	var fault error
	for _, g := range grids {
		h, wide, err := s.searchGrid(g, want)
		if h != nil {
			return s.newTable(g, *h), nil
		}
		isLikelier := len(wide.cells) > len(widest.cells) && (g.separator != ' ' || len(widest.cells) < 2)
		switch {
		case g.separator == 0 && fault != nil:
		case isLikelier, err != nil && (g.separator == 0 || widest.cells == nil):
			widest, fault = wide, err
		}
	}
	if fault != nil {
		return nil, fault
	}
	if widest.cells == nil {
		return nil, s.errorf("the table is empty")
	}
	return nil, s.errorf("found no header with %s; row %d has %s. Add or rename the headings, or name them as in --columns x=East,y=North",
		want.needs, widest.line, quotedList(widest.cells))
}

// searchGrid returns the header among the first rows. If there is none, it returns the widest of them, and any fault that ended the search.
func (s *source) searchGrid(g grid, want purpose) (found *header, widest row, err error) {
	seen := 0
	for r, err := range g.rows {
		if len(r.cells) > len(widest.cells) {
			widest = row{line: r.line, cells: r.texts()}
		}
		if err != nil {
			return nil, widest, err
		}
		h := newHeader(r, s.Columns)
		if want.fits(h) {
			return &h, widest, nil
		}
		seen++
		if seen > maxTitleRows {
			break
		}
	}
	return nil, widest, nil
}

func (t *table) readBody(want purpose) error {
	if err := t.checkRepeats(); err != nil {
		return t.errorIn(row{line: t.line}, "%w", err)
	}
	rows, err := t.measure(want)
	if err != nil {
		return err
	}
	t.body = make([]row, 0, rows)
	for r := range t.rows { // Measuring has met any fault.
		if r.line > t.line && !t.isAside(r) {
			t.body = append(t.body, row{line: r.line, cells: slices.Clone(r.cells), feature: r.feature})
		}
	}
	t.dropFooter()
	if len(t.body) == 0 {
		return t.errorIn(row{line: t.line}, "there are no rows below the header")
	}
	t.dropUnits()
	t.weighMarks()
	t.dropSums()
	t.unifyIDs()
	return t.splitPoints(want)
}

func (t *table) quotingAdvice() string {
	if t.separator == ',' {
		return "; a cell with a comma, a decimal one too, needs quotes around it"
	}
	return ""
}

// openTable reads a table beside the instance, in any format that holds one.
func (r *reading) openTable(path string, want purpose) (*table, error) {
	s, err := r.open(path)
	if err != nil {
		return nil, err
	}
	if isGeoPackage(s) || isShapefile(s) {
		return s.storedTable(want)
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
