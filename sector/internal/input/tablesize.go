package input

import (
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// The limits of a table.
const (
	maxColumns = 16_384
	maxCells   = 20_000_000
	// maxTitleRows is how many rows that are not empty may stand above the header.
	maxTitleRows = 50
)

// checkRows refuses a body of so many rows if it passes a limit.
func (t *table) checkRows(rows int, want purpose) error {
	// The exact number of vertices is known only when the units and the footer are gone.
	const spare = 2 * maxTitleRows
	switch {
	case want.isInstance && !t.holdsStreets() && rows > instancefile.MaxVertices+spare:
		return format.TooMany("vertices", instancefile.MaxVertices)
	case rows > instancefile.MaxArcs:
		return format.TooMany("rows", instancefile.MaxArcs)
	case rows > maxCells/len(t.names):
		return format.TooMany("cells", maxCells)
	}
	return nil
}

// measure counts the rows of the body without keeping them, so that a table past a limit is refused soon and in little memory.
func (t *table) measure(want purpose) (rows int, err error) {
	for r, err := range t.rows {
		if err != nil {
			return 0, err
		}
		if r.line <= t.line || t.isAside(r) {
			continue
		}
		if len(r.cells) > len(t.names) {
			return 0, t.errorIn(r, "the row has %d cells, but the header only %d%s", len(r.cells), len(t.names), t.quotingAdvice())
		}
		rows++
		if err := t.checkRows(rows, want); err != nil {
			return 0, t.errorIn(r, "%w", err)
		}
	}
	if want.isInstance && t.holdsStreets() && 2*rows > instancefile.MaxVertices {
		return rows, t.countEnds()
	}
	return rows, nil
}

// countEnds refuses streets with too many vertices.
func (t *table) countEnds() error {
	ends := map[string]bool{}
	for r := range t.rows {
		if r.line <= t.line || r.cell(t.column[roleTo]) == "" || t.isAside(r) {
			continue
		}
		ends[r.text(t.column[roleFrom])] = true
		ends[r.text(t.column[roleTo])] = true
		if len(ends) > instancefile.MaxVertices {
			return t.errorIn(r, "%w", format.TooMany("vertices", instancefile.MaxVertices))
		}
	}
	return nil
}
