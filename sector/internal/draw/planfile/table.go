package planfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/sector/internal/atlas"
)

// table is what a CSV file, a sheet and a layer have in common.
type table struct {
	rows    int
	columns []column
	taken   headings
}

// column gives each row nil for no value, or else a value of its kind: a string, an int64 or a float64.
type column struct {
	name  string
	kind  kind
	value func(row int) any
}

// kind is the type of a column, as a GeoPackage names it.
type kind string

const (
	textKind  kind = "TEXT"
	wholeKind kind = "INTEGER"
	realKind  kind = "REAL"
)

// headings holds the names that are taken, in small letters.
type headings map[string]bool

// claim returns a name that is free in any letter case, and takes it.
func (taken headings) claim(wanted string) string {
	name := wanted
	for n := 2; taken[strings.ToLower(name)]; n++ {
		name = fmt.Sprintf("%s_%d", wanted, n)
	}
	taken[strings.ToLower(name)] = true
	return name
}

func newTable(rows int) *table { return &table{rows: rows, taken: headings{formatColumn: true}} }

func (t *table) add(name string, kind kind, value func(row int) any) {
	t.columns = append(t.columns, column{t.taken.claim(name), kind, value})
}

func (t *table) addText(name string, text func(row int) string) {
	t.add(name, textKind, func(row int) any { return textOrNil(text(row)) })
}

func (t *table) addWhole(name string, count func(row int) int) {
	t.add(name, wholeKind, func(row int) any { return int64(count(row)) })
}

// addReal takes NaN for no value.
func (t *table) addReal(name string, figure func(row int) float64) {
	t.add(name, realKind, func(row int) any {
		if x := figure(row); !math.IsNaN(x) {
			return x
		}
		return nil
	})
}

func textOrNil(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// addOwn adds the user's own columns. It leaves out one that only repeats ours of the same name, and renames any other that clashes.
func (t *table) addOwn(names []string, cells func(row int) []atlas.Cell) {
	hasSector := slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, atlas.SectorColumn) })
	for c, name := range names {
		own := ownColumn(t.rows, func(row int) atlas.Cell { return cells(row)[c] })
		own.name = cmp.Or(name, fmt.Sprintf("column_%d", c+1))
		switch {
		case strings.EqualFold(name, atlas.SectorColumn):
			t.add(atlas.EarlierSectorColumn, own.kind, own.value)
		case strings.EqualFold(name, formatColumn), hasSector && strings.EqualFold(name, atlas.EarlierSectorColumn), t.repeats(own):
		default:
			t.add(own.name, own.kind, own.value)
		}
	}
}

func (t *table) repeats(own column) bool {
	ours := slices.IndexFunc(t.columns, func(c column) bool { return strings.EqualFold(c.name, own.name) })
	if ours < 0 {
		return false
	}
	for row := range t.rows {
		if textOf(t.columns[ours].value(row)) != textOf(own.value(row)) {
			return false
		}
	}
	return true
}

// exactDigits is how many digits a spreadsheet keeps of a number.
const exactDigits = 15

// ownColumn makes a column of numbers only if every value is one, and none is so long that it must be an id.
func ownColumn(rows int, cell func(row int) atlas.Cell) column {
	filled, numbers, wholes := 0, 0, 0
	for row := range rows {
		c := cell(row)
		if c.Text == "" {
			continue
		}
		filled++
		_, notNumber := strconv.ParseFloat(c.Text, 64)
		digits := strings.TrimPrefix(c.Text, "-")
		isWhole := strings.Trim(digits, "0123456789") == ""
		if c.IsNumber && notNumber == nil && (!isWhole || len(digits) <= exactDigits) {
			numbers++
		}
		if isWhole {
			wholes++
		}
	}
	if filled == 0 || numbers < filled {
		return column{kind: textKind, value: func(row int) any { return textOrNil(cell(row).Text) }}
	}
	own := column{kind: realKind}
	if wholes == filled {
		own.kind = wholeKind
	}
	own.value = func(row int) any {
		number, err := strconv.ParseFloat(cell(row).Text, 64)
		switch {
		case err != nil:
			return nil
		case own.kind == wholeKind:
			return int64(number)
		}
		return number
	}
	return own
}

func textOf(value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}

// tidy drops the noise that adding floats leaves in the last digits.
func tidy(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', exactDigits-3, 64), 64)
	return x
}
