package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// tableName tells the tables of a reading apart.
type tableName struct{ path, sheet string }

// tableLayout is what it takes to write a table back.
type tableLayout struct {
	checksum uint32
	// separator is 0 in a workbook.
	separator  byte
	headerLine int
}

func (t *table) rememberLayout() {
	if t.layouts == nil {
		t.layouts = map[tableName]tableLayout{}
	}
	t.layouts[tableName{t.path, t.sheet}] = tableLayout{t.checksum, t.separator, t.line}
}

// Spreadsheet is a CSV file or a workbook that was read, opened again to be given back with the sector of each row.
//
// If it has a column of sectors, the new ones take its place, so that the user's formulas and filters follow. The
// old ones move to a column of their own.
type Spreadsheet struct {
	file  *source
	sheet string
	tableLayout
}

// ErrNoSpreadsheet says that the demands did not come from a CSV file or a workbook.
var ErrNoSpreadsheet = errors.New("no spreadsheet was read")

// Spreadsheet opens the table of demands again, or else the instance, if that is a table.
func (d *Data) Spreadsheet() (*Spreadsheet, error) {
	name := tableName{d.Atlas.Path, d.Atlas.Sheet}
	if demands := d.Atlas.Demands; demands != nil {
		name = tableName{demands.Path, demands.Sheet}
	}
	if d.reading == nil || name.path == Stdin {
		return nil, ErrNoSpreadsheet
	}
	layout, isTable := d.reading.layouts[name]
	if !isTable || layout.separator == 0 && name.sheet == "" {
		return nil, ErrNoSpreadsheet
	}
	if info, err := os.Stat(name.path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s cannot be read twice", name.path)
	}
	file, err := d.reading.open(name.path)
	switch {
	case err != nil:
		return nil, err
	case file.checksum != layout.checksum:
		return nil, fmt.Errorf("%s has changed since it was read", name.path)
	case layout.separator == 0 && !isZip(file):
		return nil, ErrNoSpreadsheet
	}
	return &Spreadsheet{file, name.sheet, layout}, nil
}

// IsWorkbook says whether the file is a workbook, and not text.
func (s *Spreadsheet) IsWorkbook() bool { return s.separator == 0 }

// WithSectors returns the file with a sector in each row, by the row's number. All else stays as it is.
func (s *Spreadsheet) WithSectors(sectors map[int]string) ([]byte, error) {
	if s.IsWorkbook() {
		return s.workbookWith(sectors)
	}
	// Any encoding that contains ASCII is edited byte by byte, so it need not be known.
	wide := format.WideEncoding(s.file.data)
	if wide == nil {
		return s.textWith(string(s.file.data), sectors)
	}
	text, err := wide.NewDecoder().Bytes(s.file.data)
	if err == nil {
		text, err = s.textWith(string(text), sectors)
	}
	if err != nil {
		return nil, err
	}
	return wide.NewEncoder().Bytes(text)
}

// sectorColumns returns where the new sectors go and where the old ones move, which is -1 if there are none. Both count from 0.
func sectorColumns(header []string, width int) (current, earlier int) {
	find := func(heading string) int {
		return slices.IndexFunc(header, func(name string) bool { return strings.EqualFold(trimCell(name), heading) })
	}
	current, earlier = find(atlas.SectorColumn), find(atlas.EarlierSectorColumn)
	switch {
	case current < 0:
		return width, -1
	case earlier < 0:
		return current, width
	}
	return current, earlier
}

// textRow is a row of a CSV file as it was written, with its quotes and spaces.
type textRow struct {
	line int
	// written and values hold each cell as it stands in the file, and as it is read.
	written, values []string
	ending          string
}

func (s *Spreadsheet) textWith(text string, sectors map[int]string) ([]byte, error) {
	body := strings.TrimLeft(text, "\uFEFF")
	out := bytes.NewBufferString(text[:len(text)-len(body)])
	const endOfFile = "\x1a"
	rows, err := s.textRows(strings.TrimRight(body, endOfFile))
	header := slices.IndexFunc(rows, func(r textRow) bool { return r.line == s.headerLine })
	if err != nil || header < 0 {
		return nil, s.file.errorf("its rows are not found again")
	}
	width := len(rows[header].written)
	for _, r := range rows[header:] {
		width = max(width, len(trimRow(r.values)))
	}
	current, earlier := sectorColumns(rows[header].values, width)
	for k, r := range rows {
		sector, isListed := sectors[r.line]
		// A row of another shape, such as a title or a remark, is left alone.
		if isListed || k >= header && len(r.written) == len(rows[header].written) && len(trimRow(r.values)) > 0 {
			for len(r.written) <= max(current, earlier) {
				r.written = append(r.written, "")
			}
			switch {
			case k == header && earlier < 0:
				r.written[current] = atlas.SectorColumn
			case k == header:
				r.written[earlier] = cmp.Or(r.written[earlier], atlas.EarlierSectorColumn)
			case earlier < 0:
				r.written[current] = s.quote(sector)
			case isListed:
				r.written[current], r.written[earlier] = s.quote(sector), r.written[current]
			}
		}
		out.WriteString(strings.Join(r.written, string(s.separator)) + r.ending)
	}
	return out.Bytes(), nil
}

func (s *Spreadsheet) quote(cell string) string {
	if strings.IndexByte(cell, s.separator) >= 0 {
		return `"` + cell + `"`
	}
	return cell
}

// textRows cuts a text as the reader did, but loses nothing of it.
func (s *Spreadsheet) textRows(text string) (rows []textRow, err error) {
	// The cutter knows only line feeds. It gets a copy of the same length, in which a lone carriage return is one.
	fed := []byte(text)
	for at, c := range fed {
		if c == '\r' && !strings.HasPrefix(text[at:], "\r\n") {
			fed[at] = '\n'
		}
	}
	cutter := cellCutter{rest: string(fed), separator: s.separator, line: 1}
	offset := func() int { return len(text) - len(cutter.rest) }
	for cutter.rest != "" {
		r := textRow{line: cutter.line}
		for more := true; more; {
			start := offset()
			value, err := cutter.cell()
			if err != nil {
				return nil, err
			}
			written := strings.TrimSuffix(text[start:offset()], "\r")
			more = cutter.rest != "" && cutter.rest[0] != '\n'
			cutter.rest = cutter.rest[min(1, len(cutter.rest)):]
			r.written, r.values, r.ending = append(r.written, written), append(r.values, trimCell(value)), text[start+len(written):offset()]
		}
		cutter.line++
		rows = append(rows, r)
	}
	return rows, nil
}
