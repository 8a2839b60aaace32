package input

import (
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// planIDs finds a vertex by its id, also as bp writes that into a table.
type planIDs struct {
	idIndex
	written map[string]int
}

func (data *Data) planIDs() planIDs {
	ids := planIDs{indexByID(data.Instance.Vertices), map[string]int{}}
	for v, vertex := range data.Instance.Vertices {
		if written := trimCell(human.Cell(vertex.ID)); written != vertex.ID {
			ids.written[written] = v
		}
	}
	return ids
}

func (ids planIDs) find(cell string) (v int, found bool) {
	if _, exact := ids.exact[cell]; !exact {
		v, found = ids.written[cell]
	}
	if found {
		return v, true
	}
	return ids.idIndex.find(cell)
}

// placesOfPlan returns the vertices that each row stands for, and whether the rows are anything else than vertices.
// The id of a bin is often that of some vertex too, so ids are believed only where nothing speaks against them.
func (data *Data) placesOfPlan(t *table) (places [][]share, partial bool, err error) {
	byID, unknown := data.rowsByID(t)
	areVertices := byID != nil
	if t.isOwn() {
		return byID, false, unknown
	}
	if t.hasPositions() && data.Instance.Vertices[0].HasCoordinates {
		byPosition, err := data.locateRows(t)
		if areVertices && (byPosition == nil || mostlyAgree(byID, byPosition)) {
			return byID, false, nil
		}
		return byPosition, true, err
	}
	if bins := data.rowsByDemand(t); bins != nil {
		if !areVertices || data.areDemandRows(t, byID) {
			return bins, true, nil
		}
		if len(t.body) < len(data.Instance.Vertices) {
			t.warnf("its ids fit the rows of --demands too, but are read as vertices; if they are bins, add their coordinates")
		}
	}
	if areVertices || !t.has(roleID) {
		return byID, false, unknown
	}
	names := data.gazetteer()
	for i, r := range t.body {
		place, err := names.find(t.id(i))
		if err != nil {
			return nil, false, t.errorIn(r, "%w", err)
		}
		places = append(places, place)
	}
	return places, true, nil
}

// rowsByID goes by a column "vertex" before any other of ids. Its error names the first row that is no vertex.
func (data *Data) rowsByID(t *table) (places [][]share, _ error) {
	column := t.find(vertexHeading)
	if column < 0 || t.find(versionHeading) >= 0 {
		column = t.column[roleID]
	}
	if column < 0 {
		return nil, t.errorf("the instance has no coordinates, so the plan needs a column id")
	}
	ids := data.planIDs()
	for _, r := range t.body {
		v, found := ids.find(r.text(column))
		if !found {
			return nil, t.errorIn(r, "the instance has no vertex %s; its ids are such as %s. Is it read with the same flags, such as --units, as for the plan?",
				format.Quoted(r.text(column)), format.Quoted(data.Instance.Vertices[0].ID))
		}
		places = append(places, wholly(v))
	}
	return places, nil
}

func mostlyAgree(byID, byPosition [][]share) bool {
	agreeing := 0
	for i, place := range byID {
		if slices.ContainsFunc(byPosition[i], func(part share) bool { return part.vertex == place[0].vertex }) {
			agreeing++
		}
	}
	return 2*agreeing > len(byID)
}

// rowsByDemand returns nil unless each row has the id of a row of --demands.
func (data *Data) rowsByDemand(t *table) (places [][]share) {
	if data.Atlas.Demands == nil || !t.has(roleID) {
		return nil
	}
	vertexOf := map[string]int{}
	for _, bin := range data.Atlas.Demands.Rows {
		vertexOf[folded(bin.ID)] = bin.Vertex
	}
	for i := range t.body {
		v, found := vertexOf[folded(t.id(i))]
		if !found || v == atlas.None {
			return nil
		}
		places = append(places, wholly(v))
	}
	return places
}

// areDemandRows tells whether rows that could be vertices as well as the rows of --demands are the latter.
func (data *Data) areDemandRows(t *table, byID [][]share) bool {
	named := map[int]bool{}
	for _, place := range byID {
		named[place[0].vertex] = true
	}
	return len(t.body) == len(data.Atlas.Demands.Rows) && (len(named) < len(data.Instance.Vertices) || len(t.names) > len(data.Atlas.Demands.Columns))
}
