package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// columnKind is what a column without a role holds.
type columnKind int

const (
	demandColumn columnKind = iota
	// labelColumn holds text, or numbers that do not add up.
	labelColumn
	// timeColumn holds dates or times of day.
	timeColumn
	capacityColumn
	emptyColumn
	columnKinds
)

// whyIgnored words the warning about the columns of each kind.
var whyIgnored = [columnKinds]string{
	labelColumn:    "ignored as text or labels, not demands: %s; --resources names the columns of demand",
	timeColumn:     "ignored as dates or times, not demands: %s; named in --resources, a time such as 1:30 is read as minutes",
	capacityColumn: "ignored: %s, for sites have no capacities of their own; --capacity gives that of all sectors, and --resources names the columns of demand",
	emptyColumn:    "ignored as empty in every row: %s",
}

// demands returns the names of the resources, and the demands of each row.
func (t *table) demands() (names []string, demands [][]sector.Decimal, err error) {
	columns := t.resourceColumns()
	if len(columns) > sector.MaxResources {
		return nil, nil, t.errorf("%w; choose some with --resources", format.TooMany("resources", sector.MaxResources))
	}
	t.amountColumns = columns
	for _, c := range columns {
		t.timesToMinutes(c)
	}
	demands = make([][]sector.Decimal, len(t.body))
	empty, firstEmpty := 0, row{}
	for i, r := range t.body {
		demands[i] = make([]sector.Decimal, len(columns))
		for k, c := range columns {
			demands[i][k], err = t.amount(r, c)
			switch {
			case errors.Is(err, errEmptyCell):
				if empty == 0 {
					firstEmpty = r
				}
				empty++
			case err != nil && t.Resources == nil && !isNumber(r.cell(c)):
				return nil, nil, fmt.Errorf("%w; if the column is no demand, name those that are with --resources", err)
			case err != nil:
				return nil, nil, err
			}
		}
	}
	if empty > 0 {
		t.warnOnce("empty", firstEmpty, "an empty demand is read as 0 (%s in all)", counted(empty, "cell"))
	}
	return pick(t.names, columns), demands, nil
}

// resourceColumns returns those that --resources names, or else all that hold numbers and mean nothing else.
func (t *table) resourceColumns() (columns []int) {
	var ignored [columnKinds][]string
	for c, name := range t.names {
		switch {
		case t.asksFor(name):
			columns = append(columns, c)
		case slices.Contains(t.column[:], c), slices.Contains(t.describing, c):
			continue
		case t.Resources == nil:
			kind := t.kindOf(c)
			switch {
			case kind == demandColumn:
				columns = append(columns, c)
			case name != "":
				ignored[kind] = append(ignored[kind], name)
			case kind != emptyColumn:
				ignored[kind] = append(ignored[kind], fmt.Sprintf("column %d", c+1))
			}
		}
		t.headings = append(t.headings, name)
	}
	for kind, names := range ignored {
		if names != nil {
			t.warnf(whyIgnored[kind], quotedList(names))
		}
	}
	return columns
}

// kindOf goes by a column's heading, and by its cells where the heading does not tell.
func (t *table) kindOf(column int) columnKind {
	heading := t.names[column]
	cells := t.filledCells(column)
	switch {
	case len(cells) == 0:
		return emptyColumn
	case all(cells, isClock) && namesAmount(heading) && !isLabel(heading):
		return demandColumn
	case all(cells, isClock), all(cells, isDate):
		return timeColumn
	case isLabel(heading), !slices.ContainsFunc(cells, isNumber):
		return labelColumn
	case namesCapacity(heading):
		return capacityColumn
	case namesAmount(heading):
		return demandColumn
	case all(cells, isDateInDigits), areDayNumbers(cells):
		return timeColumn
	case areFlags(heading, cells), areCodes(cells), areSerials(cells), areCoordinates(cells):
		return labelColumn
	}
	return demandColumn
}

// filledCells returns the texts of a column's cells that are not empty.
func (t *table) filledCells(column int) (cells []string) {
	for _, r := range t.body {
		if r.cell(column) != "" {
			cells = append(cells, r.text(column))
		}
	}
	return cells
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// isDateInDigits recognises 20240131, also with a time after it, and the seconds or milliseconds since 1970 of a recent date.
func isDateInDigits(cell string) bool {
	if !isDigits(cell) {
		return false
	}
	switch len(cell) {
	case 8, 12, 14:
		date, err := time.Parse("20060102150405"[:len(cell)], cell)
		return err == nil && date.Year() >= 1900 && date.Year() < 2100
	case 10, 13:
		return cell[0] == '1' && cell[1] >= '2'
	}
	return false
}

// areDayNumbers recognises recent dates as a spreadsheet counts them, in days since 1900, if they lie within two years.
func areDayNumbers(cells []string) bool {
	const earliest, latest, longest = 40_000, 50_000, 731
	least, most, _ := spanOf(cells)
	return least >= earliest && most <= latest && most-least <= longest
}

// spanOf returns the least and the greatest of some numbers, and the most decimals that one has. It returns zeros if a cell is no plain number.
func spanOf(cells []string) (least, most float64, decimals int) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, cell := range cells {
		cell = strings.Replace(cell, ",", ".", 1)
		x, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			return 0, 0, 0
		}
		_, fraction, _ := strings.Cut(cell, ".")
		decimals = max(decimals, len(strings.TrimRight(fraction, "0")))
		least = min(least, x)
		most = max(most, x)
	}
	return least, most, decimals
}

// areFlags recognises a mix of 0 and 1. Under a plural, such as "schools", that is a count.
func areFlags(heading string, cells []string) bool {
	isOff := func(cell string) bool { return cell == "0" || cell == "0.0" }
	isOn := func(cell string) bool { return cell == "1" || cell == "1.0" }
	if strings.HasSuffix(plain(heading), "s") || !slices.ContainsFunc(cells, isOff) || !slices.ContainsFunc(cells, isOn) {
		return false
	}
	return all(cells, func(cell string) bool { return isOff(cell) || isOn(cell) })
}

// areCodes recognises digits of one width with zeros in front, such as 0830 or 01067.
func areCodes(cells []string) bool {
	width := len(cells[0])
	if width < 3 || !all(cells, func(cell string) bool { return len(cell) == width && isDigits(cell) }) {
		return false
	}
	return slices.ContainsFunc(cells, func(cell string) bool { return cell[0] == '0' })
}

// areSerials recognises whole numbers that count the rows, for too long to be chance.
func areSerials(cells []string) bool {
	const fewest = 10
	first, err := strconv.Atoi(cells[0])
	if err != nil || len(cells) < fewest {
		return false
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// areCoordinates recognises numbers with many decimals that differ, but by less than a hundredth of their size.
func areCoordinates(cells []string) bool {
	const fewestDecimals = 4
	least, most, decimals := spanOf(cells)
	return decimals >= fewestDecimals && most > least && most-least < math.Abs(most)/100
}
