package input

import (
	"cmp"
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

// describePlaces lists a place for each row of a table of points.
func (t *table) describePlaces(d *draft) {
	d.atlas.Sheet = t.sheet
	d.atlas.PlaceColumns = t.ownNames()
	d.atlas.Places = make([]atlas.Place, len(t.body))
	for i, r := range t.body {
		d.atlas.Places[i] = atlas.Place{Name: t.nameAmong(t.properties(r)), Row: r.line, Cells: t.cellsOf(r)}
	}
}

// ownNames returns the headings that the file has, without those that the reader has added.
func (t *table) ownNames() []string {
	names := slices.Clone(t.names[t.leading : len(t.names)-t.trailing])
	for c, name := range names {
		names[c] = strings.Clone(name)
	}
	return names
}

// cellsOf returns a cell for each of ownNames. What was read as a number counts as one, if that leaves its text as it is.
func (t *table) cellsOf(r row) []atlas.Cell {
	cells := make([]atlas.Cell, len(t.names)-t.leading-t.trailing)
	for i := range min(len(cells), len(r.cells)-t.leading) {
		c := t.leading + i
		cells[i] = cellOf(cmp.Or(t.clocks[&r.cells[c]], r.cells[c]))
		isRead := slices.Contains(t.amountColumns, c) || slices.Contains(t.column[roleX:roleLat+1], c)
		if isRead && !cells[i].IsNumber && cells[i].Text != "" {
			number, err := t.number(r, c)
			cells[i].IsNumber = err == nil && (number.String() == cells[i].Text || number.String() == withoutLastZeros(cells[i].Text))
		}
	}
	return cells
}

// withoutLastZeros cuts the zeros at the end of a number's decimals.
func withoutLastZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

const metres = "m"

// completeAtlas says what the vertices stand for, and in what they are measured.
func (d *draft) completeAtlas(s *source) error {
	d.atlas.Units, d.atlas.Path = d.units, s.path
	if d.inMetres || d.Metric == sector.GreatCircle {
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
