package input

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
)

func isZip(s *source) bool { return s.startsWith("PK\x03\x04") }

func readWorkbook(s *source) (*draft, error) {
	t, err := s.workbookTable(asInstance)
	if err != nil {
		return nil, err
	}
	return t.draft()
}

// workbook is an Office Open XML spreadsheet (ECMA-376).
type workbook struct {
	*source
	file *excelize.File
	// isPreview says that the sheets were cut short on purpose.
	isPreview bool
}

// workbookTable reads the sheet that --sheet names, or else the first that fits.
func (s *source) workbookTable(want purpose) (t *table, err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts some of what a file says.
			t, err = nil, s.errorf("the workbook is damaged: %v", cause)
		}
	}()
	s.heeded["sheet"] = true
	archive, err := s.openArchive()
	if err != nil {
		return nil, err
	}
	if err := s.checkLargeSheet(archive, want); err != nil {
		return nil, err
	}
	book, err := s.openWorkbook(s.data)
	if err != nil {
		return nil, err
	}
	if err := book.checkParts(archive); err != nil {
		return nil, err
	}
	grids := book.grids()
	names := book.file.GetSheetList()
	if grids == nil && s.Sheet != "" {
		return nil, s.errorf("--sheet: %w", suggest.Unknown("sheet", s.Sheet, names))
	}
	t, err = s.findTable(grids, want)
	if err == nil && len(grids) > 1 {
		s.warnf("read only the sheet %s, of %s; --sheet picks another", format.Quoted(t.sheet), quotedList(names))
	}
	return t, err
}

// openWorkbook keeps every part in memory, so there are no temporary files and nothing to close.
func (s *source) openWorkbook(packed []byte) (*workbook, error) {
	file, err := excelize.OpenReader(bytes.NewReader(packed), excelize.Options{
		UnzipSizeLimit:    format.MaxFileSize,
		UnzipXMLSizeLimit: format.MaxFileSize,
		ShortDatePattern:  "yyyy-mm-dd",
	})
	if err != nil {
		return nil, s.errorf("the workbook is damaged: %.200s", err)
	}
	if len(file.GetSheetList()) > maxColumns {
		return nil, s.errorf("%w", format.TooMany("sheets", maxColumns))
	}
	simplifyFormats(file)
	return &workbook{source: s, file: file}, nil
}

// grids returns the sheet that --sheet names, or else the visible ones.
func (b *workbook) grids() (grids []grid) {
	for _, sheet := range b.file.WorkBook.Sheets.Sheet {
		isVisible := sheet.State == "" || sheet.State == "visible"
		if b.Sheet == "" && isVisible || sameName(b.Sheet, sheet.Name) {
			grids = append(grids, b.grid(sheet.Name))
		}
	}
	return grids
}

// grid reads its sheet when the rows are first wanted.
func (b *workbook) grid(sheet string) grid {
	var rows []row
	var err error
	read := false
	return grid{sheet: sheet, rows: func(yield func(row, error) bool) {
		if !read {
			rows, err = b.readRows(sheet)
			read = true
		}
		if err != nil {
			yield(row{}, b.errorf("sheet %s: %w", format.Quoted(sheet), err))
			return
		}
		gridOf(rows).rows(yield)
	}}
}

func (b *workbook) readRows(sheet string) (rows []row, err error) {
	found := &audit{}
	if !b.isPreview {
		found, err = b.auditSheet(sheet)
		if err != nil {
			return nil, err
		}
	}
	stream, err := b.file.Rows(sheet)
	if err != nil {
		return nil, err
	}
	size := 0
	for line := 1; stream.Next(); line++ {
		cells, err := stream.Columns()
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", line, err)
		}
		size += len(cells)
		if size > maxCells {
			return nil, fmt.Errorf("row %d: %w", line, format.TooMany("cells", maxCells))
		}
		for c, shown := range cells {
			cells[c] = found.cell(trimCell(shown))
		}
		cells = trimRow(cells)
		if len(cells) > 0 {
			rows = append(rows, row{line: line, cells: cells})
		}
		if b.isPreview && len(rows) > maxTitleRows {
			break
		}
	}
	return rows, stream.Error()
}

// cell marks what the sheet stores as a number, where the same text could be read in two ways.
func (a *audit) cell(shown string) string {
	shown = strings.ReplaceAll(shown, typed, "")
	if a.ambiguous[shown] {
		return typed + shown
	}
	if strings.Contains(shown, ".") && strings.Trim(shown, "+-.0123456789E") == "" {
		_, fraction, _ := strings.Cut(shown, ".")
		_, err := strconv.ParseFloat(shown, 64)
		if err == nil && len(fraction) != 3 { // It is no sign of how the texts of the sheet write their numbers.
			return typed + shown
		}
	}
	return shown
}
