package input

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// DecimalMark says how a table writes one and a half.
type DecimalMark string

// The decimal marks.
const (
	Point DecimalMark = "point"
	Comma DecimalMark = "comma"
)

// evidence is a set of decimal marks.
type evidence uint8

const (
	byPoint evidence = 1 << iota
	byComma
	eitherMark = byPoint | byComma
)

var (
	withPoint = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([, ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?([eE][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([. ]\d{3})+)(,\d*)?([eE][-+]?\d+)?$`)
	typeset   = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ", "−", "-")
)

// readings returns the marks under which a cell is a number, and the cell in ASCII.
func readings(cell string) (valid evidence, ascii string) {
	if whole, fraction, _ := strings.Cut(strings.TrimPrefix(cell, "-"), "."); isDigits(whole) {
		switch { // the usual cells, without the cost of a pattern
		case !strings.Contains(cell, "."):
			return eitherMark, cell
		case isDigits(fraction) && len(fraction) != 3:
			return byPoint, cell
		}
	}
	ascii = strings.TrimSpace(typeset.Replace(cell))
	if mantissa, _, _ := strings.Cut(strings.ToLower(ascii), "e"); !strings.ContainsAny(mantissa, "0123456789") {
		return 0, ascii
	}
	if withPoint.MatchString(ascii) {
		valid |= byPoint
	}
	if withComma.MatchString(ascii) {
		valid |= byComma
	}
	return valid, ascii
}

func isDigits(word string) bool {
	return word != "" && !strings.ContainsFunc(word, func(c rune) bool { return c < '0' || c > '9' })
}

func isNumber(cell string) bool {
	valid, _ := readings(cell)
	return valid != 0 || strings.HasPrefix(cell, typed)
}

// weighMarks notes the marks that each column has used beyond doubt. Ids such as 1.2 tell nothing.
func (t *table) weighMarks() {
	t.marks = make([]evidence, len(t.names))
	for c, name := range t.names {
		isRead := slices.Contains(t.column[:], c) || t.asksFor(name) || !isLabel(name)
		if !isRead || slices.Contains(t.keyColumns(), c) {
			continue
		}
		for _, r := range t.body {
			if cell := r.cell(c); !strings.HasPrefix(cell, typed) {
				if valid, _ := readings(cell); valid != eitherMark {
					t.marks[c] |= valid
				}
			}
		}
	}
}

var errEmptyCell = errors.New("the cell is empty")

func (t *table) number(r row, column int) (d sector.Decimal, err error) {
	text, isTyped := strings.CutPrefix(r.cell(column), typed)
	if !isTyped {
		text, err = t.withDecimalPoint(r, column)
	}
	if err == nil {
		d, err = parseDecimal(text)
	}
	if err != nil {
		return d, t.cellError(r, column, err)
	}
	return d, nil
}

// amount reads a number of zero or more.
func (t *table) amount(r row, column int) (sector.Decimal, error) {
	d, err := t.number(r, column)
	if d.Sign() < 0 {
		return d, t.cellError(r, column, fmt.Errorf("%v is negative", d))
	}
	return d, err
}

var (
	dropCommas   = strings.NewReplacer(",", "", " ", "")
	commaToPoint = strings.NewReplacer(".", "", " ", "", ",", ".")
)

// withDecimalPoint respells a cell as parseDecimal wants it.
func (t *table) withDecimalPoint(r row, column int) (string, error) {
	cell := r.cell(column)
	valid, text := readings(cell)
	chosen := map[DecimalMark]evidence{Point: byPoint, Comma: byComma}[t.Decimal]
	switch {
	case cell == "":
		return "", errEmptyCell
	case valid == 0:
		return "", fmt.Errorf("%s is not a number", format.Quoted(cell))
	case valid == eitherMark && strings.ContainsAny(text, ".,"):
		valid = chosen
		if valid == 0 {
			valid = t.settle(r, column, text)
		}
		if valid == 0 {
			return "", fmt.Errorf("%s may be %s or %s; add --decimal point or --decimal comma",
				format.Quoted(cell), dropCommas.Replace(text), commaToPoint.Replace(text))
		}
	}
	if valid == byComma {
		return commaToPoint.Replace(text), nil
	}
	return dropCommas.Replace(text), nil
}

// settle chooses the decimal mark of a cell such as 1,234, or returns 0 if nothing tells.
func (t *table) settle(r row, column int, text string) (mark evidence) {
	written := byPoint
	if strings.Contains(text, ",") {
		written = byComma
	}
	var inTable evidence
	for _, marks := range t.marks {
		inTable |= marks
	}
	// Where the comma is the decimal mark, spreadsheets put semicolons between the cells.
	usual := byPoint
	if t.separator == ';' {
		usual = byComma
	}
	switch {
	case column == t.column[roleLon] || column == t.column[roleLat]:
		return written
	case t.marks[column] == written, t.marks[column] == 0 && inTable == written:
		return written
	case inTable == 0 && written == usual:
		if written == byComma {
			t.warnOnce("decimal", r, "%s is read as %s; --decimal point makes it %s", text, commaToPoint.Replace(text), dropCommas.Replace(text))
		}
		return written
	case inTable == usual && written != usual:
		t.warnOnce("thousands", r, "the mark in %s is read as grouping thousands, as the other numbers suggest; --decimal decides it", text)
		return usual
	}
	return 0
}
