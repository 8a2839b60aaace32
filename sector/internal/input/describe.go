package input

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// describeStreets lists the streets in the atlas, between the junctions that the vertices still are.
func (d *draft) describeStreets(s *source) {
	origins := make([]*record, len(d.stretches))
	for k, st := range d.stretches {
		origins[k] = st.origin
	}
	columns, cells := s.tabulate(origins)
	d.atlas.StreetColumns = columns
	d.atlas.Streets = make([]atlas.Street, len(d.stretches))
	for k, st := range d.stretches {
		described := atlas.Street{
			ID: st.id, Vertex: atlas.None, From: st.From, To: st.To, Length: st.Length.Float64(), Line: d.lineOf(st.Arc), Cells: cells[k],
		}
		if st.origin != nil {
			described.Name, described.Row = st.origin.name, st.origin.line
		}
		for _, twin := range st.twins {
			if twin != nil {
				described.OtherRows = append(described.OtherRows, twin.line)
			}
		}
		d.atlas.Streets[k] = described
	}
}

// describePlaces lists a place for each row of a table of points or areas.
func (t *table) describePlaces(d *draft) {
	columns, cells := t.ownCells()
	d.atlas.Sheet, d.atlas.PlaceColumns = t.sheet, columns
	d.atlas.Places = make([]atlas.Place, len(t.body))
	for i, r := range t.body {
		d.atlas.Places[i] = atlas.Place{Name: t.nameAmong(t.properties(r)), Row: r.line, Cells: cells[i]}
	}
}

// headingsOfFile leaves out those that the reader has added.
func (t *table) headingsOfFile() []string {
	names := slices.Clone(t.names[:len(t.names)-t.trailing])
	for c, name := range names {
		names[c] = strings.Clone(name)
	}
	return names
}

// ownCells returns the user's own columns, and the cells of each row.
func (t *table) ownCells() (columns []string, cells [][]atlas.Cell) {
	if t.body[0].feature != nil && t.trailing == 0 { // The table was made of a layer.
		records := make([]*record, len(t.body))
		for i, r := range t.body {
			records[i] = &record{properties: r.feature.properties}
		}
		return t.tabulate(records)
	}
	var kept []int
	hasShapes := t.holdsAreas()
	for c := range len(t.names) - t.trailing {
		if c != t.column[roleWKT] || !hasShapes {
			kept = append(kept, c)
		}
	}
	cells = make([][]atlas.Cell, len(t.body))
	for i, r := range t.body {
		cells[i] = make([]atlas.Cell, len(kept))
		for k, c := range kept {
			cells[i][k] = t.ownCell(r, c)
		}
	}
	return pick(t.headingsOfFile(), kept), cells
}

// ownCell counts what was read as a number as one, if that leaves its text as it is.
func (t *table) ownCell(r row, column int) atlas.Cell {
	if r.cell(column) == "" {
		return atlas.Cell{}
	}
	cell := cellOf(cmp.Or(t.clocks[&r.cells[column]], r.cells[column]))
	isRead := slices.Contains(t.amountColumns, column) || slices.Contains(t.column[roleX:roleLat+1], column)
	if isRead && !cell.IsNumber {
		number, err := t.number(r, column)
		cell.IsNumber = err == nil && number.String() == withoutLastZeros(cell.Text)
	}
	return cell
}

// withoutLastZeros cuts the zeros at the end of a number's decimals.
func withoutLastZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

// The units of length that are known.
const (
	metres = "m"
	feet   = "ft"
)

// measureOfUnit names a unit that is so many metres long, or returns "".
func measureOfUnit(length float64) string {
	const foot = 0.3048 // That of US surveys is two millionths longer.
	switch {
	case length == 1:
		return metres
	case math.Abs(length-foot) < 1e-5:
		return feet
	}
	return ""
}

// completeAtlas says what the vertices stand for, and in what they are measured.
func (d *draft) completeAtlas(s *source) error {
	d.atlas.Units, d.atlas.Path = d.units, s.path
	d.atlas.LengthMeasure = d.lengthMeasure
	if !d.isOnGlobe && strings.Contains(d.system, "[") {
		d.atlas.CRSDefinition = d.system
	}
	if d.Metric == sector.GreatCircle {
		d.atlas.LengthMeasure = metres
	}
	d.atlas.Measures = make([]string, len(d.Resources))
	for r, resource := range d.Resources {
		if resource.Name == lengthResource && len(d.atlas.Streets) > 0 {
			d.atlas.Measures[r] = d.atlas.LengthMeasure
		}
	}
	return nil
}
