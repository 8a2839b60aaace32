package input

import (
	"strconv"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

var asInstance = purpose{
	needs:      "x and y, or lon and lat (points), or from, to and length (streets)",
	fits:       func(h header) bool { return h.hasPositions() || h.has(roleFrom) },
	isInstance: true,
}

func (t *table) draft() (*draft, error) {
	switch {
	case t.isMatrix, t.names[0] == "" && startsMatrix(t.names, t.body):
		return t.matrixDraft()
	case t.holdsLines():
		return t.linesDraft()
	case t.holdsStreets():
		return t.streetsDraft()
	}
	return t.placesDraft()
}

// placesDraft makes a vertex of each row.
func (t *table) placesDraft() (*draft, error) {
	if t.holdsAreas() {
		return t.areasDraft()
	}
	return t.pointsDraft()
}

func (t *table) pointsDraft() (*draft, error) {
	d := &draft{}
	d.Metric = sector.Euclidean
	t.setSystem(d)
	if crs.InDegrees(d.CRS) {
		d.CRS, d.Metric = degrees, sector.GreatCircle
	}
	d.lengthMeasure = measureOfUnit(crs.Unit(d.system))
	if t.isStored && t.has(roleID) && plain(t.names[t.column[roleID]]) == "name" && !t.hasDistinctIDs() {
		t.column[roleID] = -1 // The names of a layer's features need not differ.
	}
	if err := t.addVertices(d); err != nil {
		return nil, err
	}
	if err := t.addDemands(d); err != nil {
		return nil, err
	}
	for i, r := range t.body {
		x, y, err := t.position(r, t.has(roleLon))
		if err != nil {
			return nil, err
		}
		vertex := &d.Vertices[i]
		vertex.X, vertex.Y, vertex.HasCoordinates = x, y, true
	}
	t.doubtPositions(d)
	t.describePlaces(d)
	return d, nil
}

func (t *table) hasDistinctIDs() bool {
	seen := map[string]bool{"": true}
	for i := range t.body {
		if seen[t.id(i)] {
			return false
		}
		seen[t.id(i)] = true
	}
	return true
}

// addVertices makes a vertex of each row.
func (t *table) addVertices(d *draft) error {
	if len(t.body) > instancefile.MaxVertices {
		return t.errorIn(t.body[instancefile.MaxVertices], "%w", format.TooMany("vertices", instancefile.MaxVertices))
	}
	d.idsMadeUp = t.idsMadeUp || !t.has(roleID)
	lineOf := map[string]int{}
	for i, r := range t.body {
		id := t.id(i)
		if id == "" {
			return t.cellError(r, t.column[roleID], errEmptyCell)
		}
		if first, repeated := lineOf[id]; repeated {
			return t.errorIn(r, "the id %s is also that of row %d", format.Quoted(id), first)
		}
		lineOf[id] = r.line
		d.Vertices = append(d.Vertices, sector.Vertex{ID: id})
	}
	return nil
}

// addDemands gives each vertex the demands of its row.
func (t *table) addDemands(d *draft) error {
	names, demands, err := t.demands()
	if err != nil {
		return err
	}
	d.Resources = resourcesNamed(names...)
	for v := range d.Vertices {
		d.Vertices[v].Demand = demands[v]
	}
	return nil
}

// id numbers the rows of a table that has no ids.
func (t *table) id(index int) string {
	if !t.has(roleID) {
		return strconv.Itoa(index + 1)
	}
	return t.body[index].text(t.column[roleID])
}
