package input

import (
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// isAside recognises a comment, the fences and rules of Markdown, and the header again where two files were joined.
func (t *table) isAside(r row) bool {
	if len(r.cells) == 1 && (strings.HasPrefix(r.cells[0], "#") || strings.HasPrefix(r.cells[0], fence)) {
		return true
	}
	return isRule(r) || slices.EqualFunc(r.cells, t.names, sameName)
}

// isRule recognises a row of dashes, as under the header of a table in Markdown or from a database's console.
func isRule(r row) bool {
	for _, cell := range r.cells {
		if strings.Trim(cell, "-=:+") != "" {
			return false
		}
	}
	return true
}

var (
	unitWords = vocabularyOf(`deg degree degrees ° °e °n dd m km mi ft metre metres meter meters l ltr litre litres liter liters m3 m³ gal
		g kg t lb lbs ton tons tonnes s sec min mins minutes h hr hours pcs pieces count persons %`)
	// unitTitles may stand in a row of units where a column has none.
	unitTitles = vocabularyOf("unit units einheit unité unidad text na none")
	totalWords = vocabularyOf("total totals grandtotal sum summe gesamt somme totaal totale")
)

// isUnit recognises a unit such as "kg", "l/week" or anything in brackets.
func isUnit(cell string) bool {
	unit, _, _ := strings.Cut(strings.ToLower(cell), "/")
	unit, _, _ = strings.Cut(unit, " ")
	return unitWords[unit] || strings.HasPrefix(cell, "[") || strings.HasPrefix(cell, "(")
}

// dropUnits drops a row of units below the header.
func (t *table) dropUnits() {
	if len(t.body) < 2 {
		return
	}
	first := t.body[0]
	if slices.ContainsFunc(first.cells, isNumber) || slices.ContainsFunc(first.cells, isWKT) {
		return
	}
	for _, c := range t.keyColumns() {
		name := plain(first.text(c))
		if name != "" && !unitTitles[name] && !isUnit(first.text(c)) {
			return
		}
	}
	// A row without an id is no vertex, so any word may be a unit there.
	lacksID := len(t.keyColumns()) > 0
	for c, cell := range first.cells {
		if (isUnit(cell) || lacksID && cell != "") && isNumber(t.body[1].cell(c)) {
			t.warnOnce("units", first, "this row is taken for a row of units, and left out")
			t.body = t.body[1:]
			return
		}
	}
}

// keyColumns returns the columns that hold the ids of vertices.
func (t *table) keyColumns() []int {
	columns := []int{t.column[roleID], t.column[roleFrom], t.column[roleTo]}
	return slices.DeleteFunc(columns, func(c int) bool { return c < 0 })
}

// dropFooter drops the notes and the labelled totals below the rows.
func (t *table) dropFooter() {
	for len(t.body) > 0 && len(t.names) > 1 {
		last := t.body[len(t.body)-1]
		first := last.text(slices.IndexFunc(last.cells, func(cell string) bool { return cell != "" }))
		isNote := len(last.cells) == 1 && strings.Contains(first, " ") && !isWKT(first)
		isEnd := last.cell(t.column[roleTo]) != "" && first != last.text(t.column[roleID])
		isTotal := totalWords[plain(first)] && !isEnd
		if !isNote && !isTotal {
			return
		}
		t.warnOnce("footer", last, "the row %s is taken for a footer, and left out", format.Quoted(first))
		t.body = t.body[:len(t.body)-1]
	}
}

// dropSums drops a last row that tells no place, and whose numbers are the sums of their columns.
func (t *table) dropSums() {
	const fewest = 2
	above := t.body[:len(t.body)-1]
	last := t.body[len(above)]
	if len(above) < fewest || t.hasPositionIn(last) || last.cell(t.column[roleTo]) != "" {
		return
	}
	for _, c := range t.keyColumns() {
		if last.cell(c) != "" && !slices.ContainsFunc(wordsOf(last.text(c)), totalWords.has) {
			return
		}
	}
	sums := 0
	for c, cell := range last.cells {
		if !isNumber(cell) {
			continue
		}
		if !t.isSum(last, above, c) {
			return
		}
		sums++
	}
	if sums > 0 {
		t.warnOnce("sums", last, "the last row holds the sums of the rows above, so it is taken for a total, and left out")
		t.body = above
	}
}

// isSum allows for a total that was rounded.
func (t *table) isSum(total row, rows []row, column int) bool {
	sum := 0.0
	for _, r := range rows {
		x, _ := t.number(r, column) // A bad cell is refused when its column is read.
		sum += x.Float64()
	}
	given, err := t.number(total, column)
	return err == nil && math.Abs(given.Float64()-sum) <= math.Abs(sum)/1000
}
