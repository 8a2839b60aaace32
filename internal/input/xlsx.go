package input

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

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

// workbook reads the values of an Office Open XML spreadsheet (ECMA-376).
type workbook struct {
	*source
	parts map[string]*zip.File
	// room is how many more bytes may be unpacked, and cells how many have been read.
	room    int64
	cells   int
	sheets  []sheet
	strings []string
	// isDate tells of each style whether it shows a number as a date.
	isDate []bool
}

type sheet struct {
	name, part string
	hidden     bool
}

// workbookTable reads the sheet that --sheet names, or else the first that fits.
func (s *source) workbookTable(want purpose) (*table, error) {
	s.heeded["sheet"] = true
	book, err := s.openWorkbook()
	if err != nil {
		return nil, err
	}
	var names []string
	var grids []grid
	for _, sh := range book.sheets {
		if s.Sheet == "" && !sh.hidden || sameName(s.Sheet, sh.name) {
			grids = append(grids, book.grid(sh))
		}
		names = append(names, sh.name)
	}
	if grids == nil && s.Sheet != "" {
		return nil, s.errorf("--sheet: %w", suggest.Unknown("sheet", s.Sheet, names))
	}
	t, err := s.findTable(grids, want)
	if err == nil && len(grids) > 1 {
		s.warnf("read only the sheet %s, of %s; --sheet picks another", format.Quoted(t.sheet), quotedList(names))
	}
	return t, err
}

func (s *source) openWorkbook() (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(s.data), int64(len(s.data)))
	if err != nil {
		return nil, s.errorf("it is no workbook, or one that is damaged or cut short: %w", err)
	}
	book := &workbook{source: s, parts: map[string]*zip.File{}, room: format.MaxFileSize}
	for _, file := range archive.File {
		book.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	switch {
	case book.parts["content.xml"] != nil || book.parts["xl/workbook.bin"] != nil:
		return nil, s.errorf("it is an .ods or .xlsb workbook; save it as .xlsx or CSV")
	case book.parts["xl/workbook.xml"] == nil:
		return nil, s.errorf("it is a zip archive, but no .xlsx workbook; unpack it first")
	}
	for _, read := range []func() error{book.readSheets, book.readStrings, book.readStyles} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return book, nil
}

// walkPart takes a missing part for an empty one.
func (b *workbook) walkPart(name string, visit xmlVisitor) error {
	file := b.parts[strings.ToLower(name)]
	if file == nil {
		return nil
	}
	data, err := inflate(b.room, func() (io.Reader, error) { return file.Open() })
	if err != nil {
		return b.errorf("%w", err)
	}
	b.room -= int64(len(data))
	if fault := walkXML(data, visit); fault != nil {
		return b.errorf("in the part %s: %w", format.Quoted(name), fault.err)
	}
	return nil
}

func (b *workbook) readSheets() error {
	targets := map[string]string{}
	err := b.walkPart("xl/_rels/workbook.xml.rels", xmlVisitor{open: func(e element) error {
		target, absolute := strings.CutPrefix(e.attribute("Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		targets[e.attribute("Id")] = target
		return nil
	}})
	if err != nil {
		return err
	}
	return b.walkPart("xl/workbook.xml", xmlVisitor{open: func(e element) error {
		if e.is("sheet") {
			state := e.attribute("state")
			b.sheets = append(b.sheets, sheet{e.attribute("name"), targets[e.attribute("id")], state != "" && state != "visible"})
		}
		if len(b.sheets) > maxColumns {
			return format.TooMany("sheets", maxColumns)
		}
		return nil
	}})
}

// richText gathers the runs of a text, without the reading aids of Japanese.
type richText struct {
	text []byte
	// beforeRun is the length of the text before its last run.
	beforeRun int
}

func (t *richText) shut(e element, text []byte) {
	switch {
	case e.is("t"):
		t.beforeRun, t.text = len(t.text), append(t.text, text...)
	case e.is("rPh"):
		t.text = t.text[:t.beforeRun]
	}
}

func (t *richText) take() string {
	text := trimCell(strings.ReplaceAll(string(t.text), "_x000D_", ""))
	t.text, t.beforeRun = t.text[:0], 0
	return text
}

func (b *workbook) readStrings() error {
	var current richText
	return b.walkPart("xl/sharedStrings.xml", xmlVisitor{shut: func(e element, text []byte) error {
		if current.shut(e, text); e.is("si") {
			b.strings = append(b.strings, current.take())
		}
		if len(b.strings) > maxCells {
			return format.TooMany("texts", maxCells)
		}
		return nil
	}})
}

// literals are the parts of a number format that stand for themselves.
var literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (b *workbook) readStyles() error {
	dates, inCellStyles := map[string]bool{"14": true, "15": true, "16": true, "17": true, "22": true}, false
	return b.walkPart("xl/styles.xml", xmlVisitor{open: func(e element) error {
		switch {
		case e.depth == 2:
			inCellStyles = e.is("cellXfs")
		case e.is("numFmt") && e.depth == 3:
			dates[e.attribute("numFmtId")] = strings.ContainsAny(literals.ReplaceAllString(e.attribute("formatCode"), ""), "dDyY")
		case e.is("xf") && inCellStyles:
			b.isDate = append(b.isDate, dates[e.attribute("numFmtId")])
		}
		return nil
	}})
}

// grid reads its sheet when the rows are first wanted.
func (b *workbook) grid(sh sheet) grid {
	var rows []row
	var err error
	read := false
	return grid{sheet: sh.name, rows: func(yield func(row, error) bool) {
		if !read {
			rows, err = b.readRows(sh)
			read = true
		}
		if err != nil {
			yield(row{}, err)
			return
		}
		gridOf(rows).rows(yield)
	}}
}

func (b *workbook) readRows(sh sheet) (rows []row, err error) {
	var (
		current    row
		column     int
		value      string
		hasFormula bool
		inline     richText
	)
	err = b.walkPart(sh.part, xmlVisitor{open: func(e element) (err error) {
		switch {
		case e.is("row"):
			line, _ := strconv.Atoi(e.attribute("r")) // it may be left out
			current, column = row{line: max(line, current.line+1)}, -1
		case e.is("c"):
			column, err = columnOf(e.attribute("r"), column+1)
			value, hasFormula = "", false
		}
		return err
	}, shut: func(e element, text []byte) error {
		switch inline.shut(e, text); {
		case e.is("v"):
			value = string(text)
		case e.is("f"):
			hasFormula = true
		case e.is("c"):
			cell, err := b.cellText(e, value+inline.take(), hasFormula)
			if err != nil || cell == "" || column < 0 {
				return err
			}
			added := max(0, column+1-len(current.cells))
			if b.cells += added; b.cells > maxCells {
				return format.TooMany("cells", maxCells)
			}
			current.cells = append(current.cells, make([]string, added)...)
			current.cells[column] = cell
		case e.is("row") && len(current.cells) > 0:
			rows, current.cells = append(rows, current), nil
		}
		return nil
	}})
	return rows, err
}

// columnOf reads the letters of a reference such as "AB12".
func columnOf(reference string, next int) (int, error) {
	column := 0
	for _, letter := range strings.TrimRight(strings.ToUpper(reference), "0123456789") {
		if column = 26*column + int(letter-'A') + 1; letter < 'A' || letter > 'Z' || column > maxColumns {
			return 0, fmt.Errorf("%s is no reference to a cell", format.Quoted(reference))
		}
	}
	if column == 0 && next >= maxColumns {
		return 0, format.TooMany("columns", maxColumns)
	}
	if column == 0 {
		return next, nil
	}
	return column - 1, nil
}

func (b *workbook) cellText(cell element, value string, hasFormula bool) (string, error) {
	kind := cell.attribute("t")
	value = trimCell(value)
	style, _ := strconv.Atoi(cell.attribute("s")) // the default is 0
	switch {
	case value == "" && hasFormula && kind != "str":
		return "", fmt.Errorf("the formula in cell %s has no stored value; open the workbook in a spreadsheet program, and save it", format.Quoted(cell.attribute("r")))
	case value == "":
		return "", nil
	case kind == "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(b.strings) {
			return "", errors.New("a cell refers to a text that the workbook lacks")
		}
		return b.strings[index], nil
	case kind == "b":
		return strconv.FormatBool(value != "0"), nil
	case !slices.Contains([]string{"", "n"}, kind):
		return value, nil
	case style >= 0 && style < len(b.isDate) && b.isDate[style]:
		return "the date numbered " + value, nil
	}
	return typed + withoutNoise(value), nil
}

// withoutNoise returns 0.3 for the 0.30000000000000004 that a spreadsheet stores and shows as 0.3.
func withoutNoise(number string) string {
	x, err := strconv.ParseFloat(number, 64)
	if err != nil || isDigits(number) {
		return number
	}
	if shown := strconv.FormatFloat(x, 'g', 15, 64); shown == strconv.FormatFloat(x, 'g', 12, 64) {
		x, _ = strconv.ParseFloat(shown, 64) // what was formatted parses
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
