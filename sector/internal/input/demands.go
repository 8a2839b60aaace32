package input

import (
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

var (
	asDemands = purpose{
		needs:     "id, or x and y, or lon and lat, and a column for each resource",
		fits:      func(h header) bool { return h.hasPositions() || h.has(roleID) && len(h.names) > 1 },
		isDemands: true,
	}
	asCoordinates = purpose{
		needs: "id, and x and y or lon and lat",
		fits:  func(h header) bool { return h.has(roleID) && h.hasPositions() },
	}
)

// addCoordinates heeds --coordinates.
func (d *draft) addCoordinates(s *source) error {
	if s.Coordinates == "" {
		return nil
	}
	if d.Metric != "" || d.isMap && d.Vertices[0].HasCoordinates {
		return s.errorf("--coordinates is for an instance without any, and this one has its own")
	}
	if d.idsMadeUp {
		return s.errorf("--coordinates needs the ids of the vertices, and this file has none")
	}
	return d.locateVertices(s, s.Coordinates)
}

func (d *draft) locateVertices(s *source, path string) error {
	t, err := s.openTable(path, asCoordinates)
	if err != nil {
		return err
	}
	if !t.hasPositions() {
		return t.errorIn(row{line: t.line}, "there are no points among %s", quotedList(t.names))
	}
	t.setSystem(d)
	index, lineOf := indexByID(d.Vertices), make([]int, len(d.Vertices))
	for i, r := range t.body {
		v, found := index.find(t.id(i))
		if !found {
			continue
		}
		vertex := &d.Vertices[v]
		if lineOf[v] > 0 {
			return t.errorIn(r, "the id %s is also that of row %d", format.Quoted(vertex.ID), lineOf[v])
		}
		vertex.X, vertex.Y, err = t.position(r, t.has(roleLon))
		if err != nil {
			return err
		}
		vertex.HasCoordinates, lineOf[v] = true, r.line
	}
	if v := slices.Index(lineOf, 0); v >= 0 {
		return t.errorf("there is no row for the vertex %s of %s", format.Quoted(d.Vertices[v].ID), Name(s.path))
	}
	return nil
}

// addDemands heeds --demands.
func (d *draft) addDemands(s *source) error {
	if s.Demands == "" {
		return nil
	}
	t, err := s.openTable(s.Demands, asDemands)
	if err != nil {
		return err
	}
	names, demands, err := t.demands()
	if err != nil {
		return err
	}
	const count = "points"
	hasDemand := slices.ContainsFunc(names, func(name string) bool { return !s.isWeight(name) })
	if !hasDemand && s.Resources == nil || s.asksFor(count) && !slices.ContainsFunc(names, func(name string) bool { return sameName(name, count) }) {
		s.assume("each row of %s counts as 1", Name(t.path))
		names = append(names, count)
		for i := range demands {
			demands[i] = append(demands[i], sector.DecimalOf(1))
		}
	}
	rows, err := d.place(t)
	if err != nil {
		return err
	}
	if own := len(d.Resources) - len(d.spare); own > 0 && s.Resources == nil {
		s.assume("the demands of %s stay too (--resources chooses)", Name(s.path))
	}
	resourceOf := make([]int, len(names))
	for k, name := range names {
		if d.resourceIndex(name) < 0 {
			d.Resources = append(d.Resources, resourcesNamed(name)...)
		}
		resourceOf[k] = d.resourceIndex(name)
	}
	d.padDemands()
	columns, cells := t.ownCells()
	d.atlas.Demands = &atlas.Demands{Path: t.path, Sheet: t.sheet, Columns: columns}
	for i, placed := range rows {
		demand := make([]sector.Decimal, len(d.Resources))
		placed.Demand = make([]float64, len(d.Resources))
		for k, r := range resourceOf {
			demand[r], placed.Demand[r] = demands[i][k], demands[i][k].Float64()
		}
		d.spread(demand, placed.among)
		r := t.body[i]
		placed.Name, placed.Line, placed.Cells = t.nameAmong(t.properties(r)), r.line, cells[i]
		d.atlas.Demands.Rows = append(d.atlas.Demands.Rows, placed.DemandRow)
	}
	return nil
}
