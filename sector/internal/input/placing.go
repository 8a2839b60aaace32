package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/earth"
)

// placedRow is a row of a table, with the vertices that it stands for.
type placedRow struct {
	atlas.DemandRow
	among []share
}

// placer finds the vertices of a table's rows.
type placer struct {
	*draft
	table *table
	// finder is nil if the vertices have no coordinates, site if the rows are not placed by position, and ids if they have none that count.
	finder *locator
	site   *siting
	ids    *directory
}

// place finds the vertices of each row. Coordinates win over ids, for bin 7 is seldom at vertex 7.
func (d *draft) place(t *table) (rows []placedRow, err error) {
	p := &placer{draft: d, table: t, finder: newLocator(d)}
	if t.has(roleID) && !d.idsMadeUp {
		p.ids = d.newDirectory(t)
	}
	if p.finder != nil && !p.prefersIDs() {
		p.site, err = d.siteTable(t)
		if err != nil {
			return nil, err
		}
	}
	if err := p.announce(); err != nil {
		return nil, err
	}
	rows = make([]placedRow, len(t.body))
	idOf := t.id
	if p.site != nil && t.holdsAreas() {
		ids, _ := t.areaIDs()
		idOf = func(i int) string { return ids[i] }
	}
	for i := range rows {
		rows[i].ID = strings.Clone(idOf(i))
		if err := p.placeRow(t.body[i], &rows[i]); err != nil {
			return nil, err
		}
	}
	if p.site != nil {
		p.finder.spreadOverAreas(t, rows)
		err = p.finder.reportFar(t, rows)
	}
	for i, placed := range rows {
		rows[i].Vertex = greatest(placed.among).vertex
	}
	return rows, err
}

// prefersIDs says whether a table that names only known vertices has positions that would need more than to be read:
// polygons in text, or degrees for a network in a plane. Stored results rely on its ids being taken.
func (p *placer) prefersIDs() bool {
	t := p.table
	if p.ids == nil || p.isStored || t.isStored || p.units == atlas.Streets || p.units == atlas.Areas {
		return false
	}
	hasOnlyDegrees := t.has(roleLon) && !t.has(roleX) && !p.mayBeInDegrees()
	if !hasOnlyDegrees && (t.trailing == 0 || !t.holdsAreas()) {
		return false
	}
	for i := range t.body {
		_, wasDropped := p.ids.findDropped(t.id(i))
		if p.ids.find(t.id(i)) == nil && !wasDropped {
			return false
		}
	}
	return true
}

// announce says how the rows are placed, or why they cannot be.
func (p *placer) announce() error {
	t := p.table
	rows, name := len(t.body), Name(t.path)
	switch {
	case p.site != nil && t.holdsAreas():
		t.assume("each of the %s of %s is shared among %s", counted(rows, "polygon"), name, p.howAreasAreShared())
	case p.site != nil && t.body[0].feature != nil && t.body[0].feature.Lines != nil && p.units == atlas.Streets:
		t.assume("each of the %s of %s is shared among the streets that it runs along", counted(rows, "line"), name)
	case p.site != nil && p.units == atlas.Areas:
		t.assume("each of the %s of %s goes to the area that it lies in", counted(rows, "point"), name)
	case p.site != nil:
		t.assume("each of the %s of %s goes to its nearest %s", counted(rows, "point"), name, p.unitNoun())
	case p.ids != nil && p.units == atlas.Streets:
		t.assume("the %s of %s go to the streets that they name", counted(rows, "row"), name)
	case p.ids != nil:
		t.assume("the %s of %s go to the vertices with their ids", counted(rows, "row"), name)
	case p.finder == nil && p.idsMadeUp:
		return t.errorf("the network has neither ids nor coordinates; give it ids, or read the file that bp convert writes, where they count from 1")
	case p.finder == nil:
		return t.errorf("the network has no coordinates, so the demands need a column id; or add --coordinates FILE")
	case !t.hasPositions():
		return t.errorIn(row{line: t.line}, "the network has no ids of its own, so the demands need coordinates, and none are among %s; "+
			"name them as in --columns x=East,y=North. To use the numbers that bp gives the vertices, read the file that bp convert writes", quotedList(t.names))
	default:
		return t.errorf("the demands have longitudes and latitudes, but the network has other coordinates; " +
			"name its system, as in --crs EPSG:27700, or give them as x and y in it")
	}
	return nil
}

func (d *draft) howAreasAreShared() string {
	switch d.units {
	case atlas.Streets:
		return "the streets within it, by length"
	case atlas.Areas:
		return "the areas that it overlaps, by size"
	}
	return "the vertices within it, evenly"
}

// unitNoun is what messages call a vertex.
func (d *draft) unitNoun() string {
	switch d.units {
	case atlas.Streets:
		return "street"
	case atlas.Areas:
		return "area"
	}
	return "vertex"
}

func (p *placer) placeRow(r row, placed *placedRow) error {
	t, id := p.table, format.Quoted(placed.ID)
	var named []share
	if p.ids != nil {
		named = p.ids.find(placed.ID)
	}
	if p.site != nil && (t.hasPositionIn(r) || named == nil) {
		return p.placeByPosition(r, placed, named)
	}
	gone, wasDropped := p.ids.findDropped(placed.ID)
	switch {
	case named != nil:
		placed.among = named
		if p.site != nil {
			t.warnOnce("blank", r, "a row without coordinates goes to the %s with its id, here %s", p.unitNoun(), id)
		}
	case wasDropped && p.finder != nil:
		t.warnOnce("moved", r, "the demand of a dropped %s, here %s, goes to the nearest that is kept", p.unitNoun(), id)
		placed.among = wholly(p.finder.nearestUnit(crs.PointOf(gone)))
	case wasDropped:
		return t.errorIn(r, "the %s %s has a demand, but lies outside the largest part; add --keep-parts, or remove the row", p.unitNoun(), id)
	default:
		return t.errorIn(r, "the network has no %s %s; its ids are such as %s", p.unitNoun(), id, format.Quoted(p.Vertices[0].ID))
	}
	return nil
}

// placeByPosition lets the id settle it where several vertices have one position.
func (p *placer) placeByPosition(r row, placed *placedRow, named []share) (err error) {
	placed.At, err = p.positionOf(p.table, r, p.site)
	if err != nil {
		return err
	}
	v := p.finder.nearestUnit(placed.At)
	placed.HasCoordinates, placed.among = true, wholly(v)
	if len(named) == 1 && crs.PointOf(p.Vertices[named[0].vertex]) == crs.PointOf(p.Vertices[v]) {
		placed.among = named
	}
	if r.feature == nil || r.feature.Points != nil {
		return nil
	}
	g := r.feature.Moved(func(at sector.Point) sector.Point { return p.sited(at, p.site) })
	if !all(slices.Concat(g.Runs()...), p.mayHold) {
		return p.table.errorIn(r, "a part of its shape has no place in the system of the instance; check the systems that the files name")
	}
	placed.Shape = g.Polygons
	if g.Lines != nil && p.units == atlas.Streets && p.hasStreetLines() {
		if along := p.finder.streetsAlong(g.Lines); along != nil {
			placed.among = along
		}
	}
	return nil
}

func inRange(p sector.Point) bool { return earth.Holds(p.X, p.Y) }

// reportFar warns of the points that are far from every street.
func (l *locator) reportFar(t *table, points []placedRow) error {
	var far []string
	swapped, worst := 0, 0.0
	for i, point := range points {
		if !point.HasCoordinates || point.Shape != nil {
			continue
		}
		if distance := l.beyondReach(point.At); distance > 0 {
			worst = max(worst, distance)
			far = append(far, fmt.Sprintf("%s (row %d, %s)", format.Quoted(point.ID), t.body[i].line, l.describe(distance)))
			if l.beyondReach(sector.Point{X: point.At.Y, Y: point.At.X}) == 0 {
				swapped++
			}
		}
	}
	if len(far) == len(points) && 2*swapped > len(far) && worst > 10*l.reach {
		return t.errorf("every point is far from the network, but would be on it with its two coordinates swapped; swap their headings")
	}
	near := "street"
	if l.units == atlas.Areas {
		near = "area"
	}
	if far != nil {
		t.warnf("%s more than %s from every %s, up to %s, and still put at the nearest %s: %s",
			counted(len(far), "point"), l.describe(l.reach), near, l.describe(worst), l.unitNoun(), listed(far, 5))
	}
	return nil
}
