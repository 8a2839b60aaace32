package input

import (
	"fmt"
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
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
	if len(names) == 0 && s.Resources == nil || s.asksFor(count) && !slices.ContainsFunc(names, func(name string) bool { return sameName(name, count) }) {
		s.assume("each row of %s counts as 1", Name(t.path))
		names = append(names, count)
		for i := range demands {
			demands[i] = append(demands[i], sector.DecimalOf(1))
		}
	}
	d.points, err = d.place(t)
	if err != nil {
		return err
	}
	if own := len(d.Resources) - len(d.spare); own > 0 && s.Resources == nil {
		s.assume("the demands of %s stay too (--resources chooses)", Name(s.path))
	}
	for k, name := range names {
		r := d.resourceIndex(name)
		if r < 0 {
			r, d.Resources = len(d.Resources), append(d.Resources, resourcesNamed(name)...)
			d.padDemands()
		}
		for i, point := range d.points {
			demand := d.Vertices[point.Vertex].Demand
			demand[r] = sum(demand[r], demands[i][k])
		}
	}
	return nil
}

// place finds the vertex of each row. Coordinates win over ids, for bin 7 is seldom at vertex 7.
func (d *draft) place(t *table) (points []DemandPoint, err error) {
	finder := newLocator(d)
	inDegrees := t.has(roleLon) && (d.CRS == degrees || !t.has(roleX))
	byPosition := t.hasPositions() && finder != nil && (!inDegrees || d.mayBeInDegrees())
	hasIDs := t.has(roleID) && !d.idsMadeUp
	switch {
	case byPosition:
		t.assume("each of the %s of %s goes to its nearest vertex", counted(len(t.body), "point"), Name(t.path))
	case hasIDs:
		t.assume("the %s of %s go to the vertices with their ids", counted(len(t.body), "row"), Name(t.path))
	case finder == nil && d.idsMadeUp:
		return nil, t.errorf("the network has neither ids nor coordinates; give it ids, or read the file that bp convert writes, where they count from 1")
	case finder == nil:
		return nil, t.errorf("the network has no coordinates, so the demands need a column id; or add --coordinates FILE")
	case !t.hasPositions():
		return nil, t.errorIn(row{line: t.line}, "the network has no ids of its own, so the demands need coordinates, and none are among %s; "+
			"name them as in --columns x=East,y=North. To use the numbers that bp gives the vertices, read the file that bp convert writes", quotedList(t.names))
	default:
		return nil, t.errorf("the demands have longitudes and latitudes, but the network has other coordinates; give them as x and y in its system")
	}
	kept, dropped := indexByID(d.Vertices), indexByID(d.dropped)
	for i, r := range t.body {
		point := DemandPoint{ID: t.id(i)}
		v, named := kept.find(point.ID)
		named = named && hasIDs
		gone, wasDropped := dropped.find(point.ID)
		switch {
		case byPosition && (t.hasPositionIn(r) || !named):
			point.At, err = d.positionOf(t, r, inDegrees)
			if err != nil {
				return nil, err
			}
			point.HasCoordinates, point.Vertex = true, finder.nearestVertex(point.At)
			if named && crs.PointOf(d.Vertices[v]) == crs.PointOf(d.Vertices[point.Vertex]) {
				point.Vertex = v
			}
		case named:
			point.Vertex = v
			if byPosition {
				t.warnOnce("blank", r, "a row without coordinates goes to the vertex with its id, here %s", format.Quoted(point.ID))
			}
		case wasDropped && finder != nil:
			t.warnOnce("moved", r, "the demand of a dropped vertex, here %s, goes to the nearest that is kept", format.Quoted(point.ID))
			point.Vertex = finder.nearestVertex(crs.PointOf(d.dropped[gone]))
		case wasDropped:
			return nil, t.errorIn(r, "the vertex %s has a demand, but lies outside the largest part; add --keep-parts, or remove the row", format.Quoted(point.ID))
		default:
			return nil, t.errorIn(r, "the network has no vertex %s; its ids are such as %s", format.Quoted(point.ID), format.Quoted(d.Vertices[0].ID))
		}
		points = append(points, point)
	}
	if byPosition {
		err = finder.reportFar(t, points)
	}
	return points, err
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
func (l *locator) reportFar(t *table, points []DemandPoint) error {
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
		t.warnf("%s more than %s from every street, up to %s, and still put at the nearest vertex: %s",
			counted(len(far), "point"), l.describe(l.reach), l.describe(worst), listed(far, 5))
	}
	return nil
}
