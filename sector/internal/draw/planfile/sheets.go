package planfile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
)

// sheet is a table under some lines of text, set up for printing.
type sheet struct {
	name string
	// title is on a band of color. A sheet without one starts with its header, for programs to read.
	title string
	color palette.Color
	notes []string

	header []string
	// rows hold nil, strings and numbers. A string is never taken for a formula or a number.
	rows [][]any
	// footers are further rows, in bold.
	footers [][]any
	// swatches holds a colour for the first cell of each row, if it is not nil.
	swatches []palette.Color
}

// style is the look of a cell.
type style struct {
	fill                palette.Color
	filled, bold, ruled bool
	large, wrapped      bool
	// alignment is empty for text, which is on the left.
	alignment, numberFormat string
}

// book is a workbook. It keeps the first error.
type book struct {
	file   *excelize.File
	styles map[style]int
	err    error
}

func encodeWorkbook(sheets []sheet) (data []byte, err error) {
	b := &book{file: excelize.NewFile(), styles: map[style]int{}}
	defer func() { err = errors.Join(err, b.file.Close()) }()
	b.check(b.file.SetSheetName("Sheet1", sheets[0].name))
	b.check(b.file.SetDocProps(&excelize.DocProperties{Creator: "bp", Title: sheets[0].title}))
	for _, s := range sheets {
		_, err := b.file.NewSheet(s.name)
		b.check(err)
		b.setUpPages(s)
		b.fill(s)
	}
	packed, err := b.file.WriteToBuffer()
	if err := cmp.Or(b.err, err); err != nil {
		return nil, fmt.Errorf("cannot make the workbook: %w", err)
	}
	return sortedArchive(packed.Bytes())
}

func (b *book) check(err error) { b.err = cmp.Or(b.err, err) }

// sortedArchive makes the same workbook the same bytes. excelize packs the sheets in any order.
func sortedArchive(packed []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, err
	}
	slices.SortFunc(archive.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	var sorted bytes.Buffer
	writer := zip.NewWriter(&sorted)
	for _, part := range archive.File {
		err = cmp.Or(err, writer.Copy(part))
	}
	err = cmp.Or(err, writer.Close())
	return sorted.Bytes(), err
}

// headerRow counts from 1.
func (s sheet) headerRow() int {
	if s.title == "" {
		return 1
	}
	return len(s.notes) + 3
}

// setUpPages fits a sheet to the width of A4, and repeats its header on every page.
func (b *book) setUpPages(s sheet) {
	const a4, asManyAsNeeded = 9, 0
	layout := &excelize.PageLayoutOptions{Size: new(a4), FitToWidth: new(1), FitToHeight: new(asManyAsNeeded)}
	if s.title == "" {
		layout.Orientation = new("landscape")
	}
	b.check(b.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.check(b.file.SetPageLayout(s.name, layout))
	b.check(b.file.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{OddFooter: "&L&A&R&P"}))
	b.check(b.file.SetDefinedName(&excelize.DefinedName{
		Name: "_xlnm.Print_Titles", Scope: s.name, RefersTo: fmt.Sprintf("'%s'!$%d:$%[2]d", s.name, s.headerRow()),
	}))
}

// The widths of columns are in letters, and the heights of rows in points.
const (
	widestColumn = 50
	cellMargin   = 2
	// leastWidth is that of a sheet with a title, so that its notes have room.
	leastWidth = 80
	lineHeight = 15
)

// layOut returns the width and the style of each column.
func (s sheet) layOut() (widths []int, styles []style) {
	total := 0
	for c, heading := range s.header {
		width, look := human.Width(heading), style{ruled: s.title != "", wrapped: s.title != ""}
		for _, row := range slices.Concat(s.rows, s.footers) {
			text := textOf(row[c])
			if figure, isFigure := row[c].(float64); isFigure && s.title != "" {
				text = human.Grouped(figure)
				look.numberFormat = max(look.numberFormat, numberFormatOf(figure))
			}
			if _, isText := row[c].(string); row[c] != nil && !isText {
				look.alignment = "right"
			}
			width = max(width, human.Width(text))
		}
		width = min(width, widestColumn) + cellMargin
		widths, styles, total = append(widths, width), append(styles, look), total+width
	}
	if wordy := slices.IndexFunc(styles, func(look style) bool { return look.alignment == "" }); wordy >= 0 && s.title != "" {
		widths[wordy] += max(0, leastWidth-total)
	}
	return widths, styles
}

// numberFormatOf shows two decimals of a small figure that has any. That format sorts after the other, so it wins in a column.
func numberFormatOf(figure float64) string {
	const large = 10
	if figure < large && figure != float64(int(figure)) {
		return "#,##0.00"
	}
	return "#,##0"
}

// heightOf guesses, with some room to spare, the height of a text that wraps. Not every program fits a row to its text.
func heightOf(text string, width int) int {
	return lineHeight * (1 + max(0, human.Width(text)-1)/max(1, width-cellMargin))
}

func (b *book) fill(s sheet) {
	b.check(b.file.SetSheetDimension(s.name, "A1:"+cellName(len(s.header), s.headerRow()+len(s.rows)+len(s.footers))))
	stream, err := b.file.NewStreamWriter(s.name)
	if err != nil {
		b.check(err)
		return
	}
	widths, styles := s.layOut()
	total := 0
	for c, width := range slices.Backward(widths) { // excelize puts each before the last.
		b.check(stream.SetColWidth(c+1, c+1, float64(width)))
		total += width
	}
	b.check(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: s.headerRow(), TopLeftCell: cellName(1, s.headerRow()+1), ActivePane: "bottomLeft"}))
	setRow := func(row int, cells []any, height int) {
		b.check(stream.SetRow(cellName(1, row), cells, excelize.RowOpts{Height: float64(min(height, excelize.MaxRowHeight))}))
	}
	if s.title != "" {
		setRow(1, []any{b.cell(s.title, style{fill: s.color, filled: true, bold: true, large: true})}, 2*lineHeight)
		for k, note := range s.notes {
			setRow(2+k, []any{b.cell(note, style{wrapped: true})}, heightOf(note, total))
		}
		for row := 1; row <= 1+len(s.notes); row++ {
			b.check(stream.MergeCell(cellName(1, row), cellName(len(widths), row)))
		}
	}
	header := make([]any, len(s.header))
	for c, heading := range s.header {
		header[c] = heading
	}
	for k, values := range slices.Concat([][]any{header}, s.rows, s.footers) {
		cells, height := make([]any, len(values)), 0
		for c, value := range values {
			look := styles[c]
			look.bold = k == 0 || k > len(s.rows)
			if c == 0 && s.swatches != nil {
				look.alignment = "center"
			}
			if c == 0 && s.swatches != nil && !look.bold {
				look.fill, look.filled = s.swatches[k-1], true
			}
			if text, isText := value.(string); isText && look.wrapped {
				height = max(height, heightOf(text, widths[c]))
			}
			cells[c] = b.cell(value, look)
		}
		setRow(s.headerRow()+k, cells, height)
	}
	b.check(stream.Flush())
}

func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row) // excelize refuses the empty name of a cell that is out of range.
	return name
}

func (b *book) cell(value any, look style) excelize.Cell {
	id, known := b.styles[look]
	if !known {
		var err error
		id, err = b.file.NewStyle(look.forExcel())
		b.check(err)
		b.styles[look] = id
	}
	return excelize.Cell{StyleID: id, Value: value}
}

func (look style) forExcel() *excelize.Style {
	s := &excelize.Style{
		Font:      &excelize.Font{Family: "Arial", Size: 10, Bold: look.bold},
		Alignment: &excelize.Alignment{Horizontal: look.alignment, Vertical: "center", WrapText: look.wrapped},
	}
	if look.large {
		s.Font.Size = 16
	}
	if look.filled {
		s.Fill, s.Font.Color = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{look.fill.String()}}, look.fill.Ink().String()
	}
	if look.ruled {
		s.Border = []excelize.Border{{Type: "bottom", Style: 1, Color: "#c8ced6"}}
	}
	if look.numberFormat != "" {
		s.CustomNumFmt = &look.numberFormat
	}
	return s
}
