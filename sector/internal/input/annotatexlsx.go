package input

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// sheetEditor changes one sheet of a workbook, and keeps the first error. Its columns count from 0, and its rows from 1.
type sheetEditor struct {
	*workbook
	sheet string
	// plainStyles holds, for a style, the same without its number format.
	plainStyles map[int]int
	err         error
}

func (s *Spreadsheet) workbookWith(sectors map[int]string) ([]byte, error) {
	limits := excelize.Options{UnzipSizeLimit: format.MaxFileSize, UnzipXMLSizeLimit: format.MaxFileSize}
	file, err := excelize.OpenReader(bytes.NewReader(s.file.data), limits)
	if err != nil {
		return nil, err
	}
	rows, err := file.GetRows(s.sheet, excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, err
	}
	width := 0
	for _, cells := range rows[s.headerLine-1:] {
		width = max(width, len(cells))
	}
	e := &sheetEditor{workbook: &workbook{source: s.file, file: file}, sheet: s.sheet, plainStyles: map[int]int{}}
	current, earlier := sectorColumns(rows[s.headerLine-1], width)
	lines := slices.Sorted(maps.Keys(sectors))
	switch width {
	case current:
		e.addColumn(width, atlas.SectorColumn, s.headerLine, lines)
	case earlier:
		e.addColumn(width, atlas.EarlierSectorColumn, s.headerLine, lines)
	}
	for _, line := range lines {
		if earlier >= 0 {
			e.set(earlier, line, row{cells: rows[line-1]}.cell(current))
		}
		e.set(current, line, sectors[line])
	}
	if earlier >= 0 { // Formulas may rest on the sectors.
		e.check(file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	}
	packed, err := file.WriteToBuffer()
	if err := cmp.Or(e.err, err); err != nil {
		return nil, err
	}
	return packed.Bytes(), nil
}

func (e *sheetEditor) check(err error) { e.err = cmp.Or(e.err, err) }

func (e *sheetEditor) letters(column int) string {
	name, err := excelize.ColumnNumberToName(column + 1)
	e.check(err)
	return name
}

func (e *sheetEditor) cellName(column, line int) string {
	return e.letters(column) + strconv.Itoa(line)
}

// set writes a plainly spelt whole number as a number, and all else as text.
func (e *sheetEditor) set(column, line int, text string) {
	var value any
	if text != "" {
		value = text
	}
	if number, err := strconv.ParseInt(text, 10, 32); err == nil && strconv.FormatInt(number, 10) == text {
		value = number
	}
	e.check(e.file.SetCellValue(e.sheet, e.cellName(column, line), value))
}

// addColumn adds one that looks like the last, and belongs to the same table and filter. Otherwise sorting would leave it behind.
func (e *sheetEditor) addColumn(column int, heading string, headerLine int, lines []int) {
	e.widenFilters(e.sheetPart(e.sheet), column, headerLine) // excelize has not parsed the sheet yet.
	e.widenTables(column, heading, headerLine)
	for _, line := range append([]int{headerLine}, lines...) {
		neighbour, err := e.file.GetCellStyle(e.sheet, e.cellName(column-1, line))
		e.check(err)
		e.check(e.file.SetCellStyle(e.sheet, e.cellName(column, line), e.cellName(column, line), e.plainStyle(neighbour)))
	}
	e.set(column, headerLine, heading)
	const padding = 5 // for the button of a filter
	e.check(e.file.SetColWidth(e.sheet, e.letters(column), e.letters(column), float64(len(heading)+padding)))
	e.widenDimension(column)
	e.widenNames(column)
}

// plainStyle keeps a sector beside a date or a price from being shown as one. It copies
// the style's record, since excelize's own description of a style does not keep every colour.
func (e *sheetEditor) plainStyle(id int) int {
	formats := e.file.Styles.CellXfs
	if formats == nil || id < 0 || id >= len(formats.Xf) {
		return 0
	}
	if _, known := e.plainStyles[id]; !known {
		plain := formats.Xf[id]
		plain.NumFmtID = new(0)
		e.plainStyles[id] = len(formats.Xf)
		formats.Xf = append(formats.Xf, plain)
		formats.Count = len(formats.Xf)
	}
	return e.plainStyles[id]
}

// widenNames extends the area that the sheet prints, and the range by which the workbook knows its filter.
func (e *sheetEditor) widenNames(column int) {
	names := e.file.WorkBook.DefinedNames
	if names == nil {
		return
	}
	sheet := slices.Index(e.file.GetSheetList(), e.sheet)
	for k, name := range names.DefinedName {
		if name.LocalSheetID != nil && *name.LocalSheetID == sheet && (name.Name == "_xlnm.Print_Area" || name.Name == "_xlnm._FilterDatabase") {
			names.DefinedName[k].Data = e.widened(name.Data, column)
		}
	}
}

// widened returns a range such as A1:D9 or $A$1:$D$9 with one more column, if it ends just before that column.
func (e *sheetEditor) widened(cells string, column int) string {
	return regexp.MustCompile(`(:\$?)`+e.letters(column-1)+`(\$?\d*)$`).ReplaceAllString(cells, "${1}"+e.letters(column)+"${2}")
}

// widenDimension updates the range that a sheet says it uses. Some programs read no further.
func (e *sheetEditor) widenDimension(column int) {
	used, err := e.file.GetSheetDimension(e.sheet)
	e.check(err)
	if wider := e.widened(used, column); wider != used {
		e.check(e.file.SetSheetDimension(e.sheet, wider))
	}
}

// widenFilters extends the tables and filters in a part that start at the header and end just before a column. It says whether
// there were any. excelize could only replace them, and would lose their criteria and formulas.
func (e *sheetEditor) widenFilters(part string, column, headerLine int) bool {
	ranges := regexp.MustCompile(fmt.Sprintf(`(<(?:table|autoFilter)\s(?:[^>]*\s)?ref="[A-Z]+%d:)%s(\d+")`, headerLine, e.letters(column-1)))
	if !ranges.Match(e.part(part)) {
		return false
	}
	e.file.Pkg.Store(part, ranges.ReplaceAll(e.part(part), []byte("${1}"+e.letters(column)+"${2}")))
	return true
}

var (
	tableColumnID    = regexp.MustCompile(`<tableColumn\s(?:[^>]*\s)?id="(\d+)"`)
	tableColumnCount = regexp.MustCompile(`<tableColumns[^>]*>`)
)

func (e *sheetEditor) widenTables(column int, heading string, headerLine int) {
	for _, part := range e.tableParts() {
		if !e.widenFilters(part, column, headerLine) {
			continue
		}
		ids, lastID := tableColumnID.FindAllSubmatch(e.part(part), -1), 0
		for _, match := range ids {
			id, _ := strconv.Atoi(string(match[1]))
			lastID = max(lastID, id)
		}
		const end = "</tableColumns>"
		text := tableColumnCount.ReplaceAll(e.part(part), fmt.Appendf(nil, `<tableColumns count="%d">`, len(ids)+1))
		e.file.Pkg.Store(part, bytes.Replace(text, []byte(end), fmt.Appendf(nil, `<tableColumn id="%d" name="%s"/>%s`, lastID+1, heading, end), 1))
	}
}

// tableParts returns the names of the parts that hold the sheet's tables.
func (e *sheetEditor) tableParts() (parts []string) {
	folder, name := path.Split(e.sheetPart(e.sheet))
	// A sheet without relations has no tables.
	_ = walkXML(e.part(folder+"_rels/"+name+".rels"), xmlVisitor{open: func(relation element) error {
		if strings.HasSuffix(relation.attribute("Type"), "/table") {
			parts = append(parts, partAt(folder, relation.attribute("Target")))
		}
		return nil
	}})
	return parts
}
