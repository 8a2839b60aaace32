package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/earth"
)

var (
	asDemands = purpose{
		needs: "id, or x and y, or lon and lat, and a column for each resource",
		fits:  func(h header) bool { return h.hasPositions() || h.has(roleID) && len(h.names) > 1 },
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
	d.CRS = ""
	if t.has(roleLon) {
		d.CRS = degrees
	}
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
	d.atlas.Demands = &atlas.Demands{Path: t.path, Sheet: t.sheet, Columns: t.ownNames()}
	for i, placed := range rows {
		demand := make([]sector.Decimal, len(d.Resources))
		placed.Demand = make([]float64, len(d.Resources))
		for k, r := range resourceOf {
			demand[r], placed.Demand[r] = demands[i][k], demands[i][k].Float64()
		}
		d.spread(demand, placed.among)
		r := t.body[i]
		placed.Name, placed.Line, placed.Cells = t.nameAmong(t.properties(r)), r.line, t.cellsOf(r)
		d.atlas.Demands.Rows = append(d.atlas.Demands.Rows, placed.DemandRow)
	}
	return nil
}

// placedRow is a row of demands, with the vertices that take it.
type placedRow struct {
	atlas.DemandRow
	among []share
}

func wholly(vertex int) []share { return []share{{vertex, 1}} }

// place finds the vertices of each row. Coordinates win over ids, for bin 7 is seldom at vertex 7.
func (d *draft) place(t *table) (rows []placedRow, err error) {
	finder := newLocator(d)
	inDegrees := t.has(roleLon) && (d.CRS == degrees || !t.has(roleX))
	byPosition := t.hasPositions() && finder != nil && (!inDegrees || d.mayBeInDegrees())
	hasIDs := t.has(roleID) && !d.idsMadeUp
	switch {
	case byPosition:
		t.assume("each of the %s of %s goes to its nearest %s", counted(len(t.body), "point"), Name(t.path), d.unitNoun())
	case hasIDs && d.units == atlas.Streets:
		t.assume("the %s of %s go to the streets that they name", counted(len(t.body), "row"), Name(t.path))
	case hasIDs:
		t.assume("the %s of %s go to the vertices with their ids", counted(len(t.body), "row"), Name(t.path))
	default:
		return nil, d.whyNotPlaced(t, finder != nil)
	}
	ids := d.newDirectory(t)
	for i, r := range t.body {
		placed := placedRow{DemandRow: atlas.DemandRow{ID: strings.Clone(t.id(i))}}
		var named []share
		if hasIDs {
			named = ids.find(placed.ID)
		}
		gone, wasDropped := ids.findDropped(placed.ID)
		switch {
		case byPosition && (t.hasPositionIn(r) || named == nil):
			placed.At, err = d.positionOf(t, r, inDegrees)
			if err != nil {
				return nil, err
			}
			v := finder.nearestUnit(placed.At)
			placed.HasCoordinates, placed.among = true, wholly(v)
			if len(named) == 1 && crs.PointOf(d.Vertices[named[0].vertex]) == crs.PointOf(d.Vertices[v]) {
				placed.among = named
			}
		case named != nil:
			placed.among = named
			if byPosition {
				t.warnOnce("blank", r, "a row without coordinates goes to the %s with its id, here %s", d.unitNoun(), format.Quoted(placed.ID))
			}
		case wasDropped && finder != nil:
			t.warnOnce("moved", r, "the demand of a dropped %s, here %s, goes to the nearest that is kept", d.unitNoun(), format.Quoted(placed.ID))
			placed.among = wholly(finder.nearestUnit(crs.PointOf(gone)))
		case wasDropped:
			return nil, t.errorIn(r, "the %s %s has a demand, but lies outside the largest part; add --keep-parts, or remove the row",
				d.unitNoun(), format.Quoted(placed.ID))
		default:
			return nil, t.errorIn(r, "the network has no %s %s; its ids are such as %s", d.unitNoun(), format.Quoted(placed.ID), format.Quoted(d.Vertices[0].ID))
		}
		placed.Vertex = slices.MaxFunc(placed.among, func(a, b share) int { return cmp.Compare(a.weight, b.weight) }).vertex
		rows = append(rows, placed)
	}
	if byPosition {
		err = finder.reportFar(t, rows)
	}
	return rows, err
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

// whyNotPlaced words why the rows of a table can be placed neither by position nor by id.
func (d *draft) whyNotPlaced(t *table, hasCoordinates bool) error {
	switch {
	case !hasCoordinates && d.idsMadeUp:
		return t.errorf("the network has neither ids nor coordinates; give it ids, or read the file that bp convert writes, where they count from 1")
	case !hasCoordinates:
		return t.errorf("the network has no coordinates, so the demands need a column id; or add --coordinates FILE")
	case !t.hasPositions():
		return t.errorIn(row{line: t.line}, "the network has no ids of its own, so the demands need coordinates, and none are among %s; "+
			"name them as in --columns x=East,y=North. To use the numbers that bp gives the vertices, read the file that bp convert writes", quotedList(t.names))
	}
	return t.errorf("the demands have longitudes and latitudes, but the network has other coordinates; give them as x and y in its system")
}

func inRange(p sector.Point) bool { return earth.Holds(p.X, p.Y) }

func (d *draft) mayBeInDegrees() bool {
	return d.CRS == degrees || d.CRS == "" && !slices.ContainsFunc(d.Vertices, func(v sector.Vertex) bool { return !inRange(crs.PointOf(v)) })
}

// positionOf returns a row's position in the coordinates of the vertices.
func (d *draft) positionOf(t *table, r row, inDegrees bool) (sector.Point, error) {
	x, y, err := t.position(r, inDegrees)
	at := sector.Point{X: x.Float64(), Y: y.Float64()}
	if d.toDegrees != nil && !inRange(at) {
		at = d.toDegrees(at)
	}
	if err == nil && d.CRS == degrees && !inRange(at) {
		err = t.errorIn(r, "the network is in degrees, but (%v, %v) is no longitude and latitude; export the points in EPSG:4326", x, y)
	}
	return at, err
}

// reportFar warns of the points that are far from every street.
func (l *locator) reportFar(t *table, points []placedRow) error {
	var far []string
	swapped, worst := 0, 0.0
	for i, point := range points {
		if !point.HasCoordinates {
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
	if far != nil {
		t.warnf("%s more than %s from every street, up to %s, and still put at the nearest %s: %s",
			counted(len(far), "point"), l.describe(l.reach), l.describe(worst), l.unitNoun(), listed(far, 5))
	}
	return nil
}
