package input

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/earth"
	"github.com/branchprice/bp/sector/internal/geo/layers"
)

func (t *table) position(r row, inDegrees bool) (x, y sector.Decimal, err error) {
	across, up := roleX, roleY
	if inDegrees {
		across, up = roleLon, roleLat
	}
	x, err = t.number(r, t.column[across])
	if err == nil {
		y, err = t.number(r, t.column[up])
	}
	if err == nil && inDegrees && !earth.Holds(x.Float64(), y.Float64()) {
		err = t.errorIn(r, "longitude %v and latitude %v are out of range; are they swapped, or not in degrees?", x, y)
	}
	return x, y, err
}

// hasPositionIn reports whether a row has anything in a column of coordinates.
func (t *table) hasPositionIn(r row) bool {
	return slices.ContainsFunc([]role{roleX, roleY, roleLon, roleLat, roleWKT}, func(of role) bool { return r.cell(t.column[of]) != "" })
}

var (
	wktStart = regexp.MustCompile(`(?i)^(SRID=\d+;\s*)?(MULTI)?(POINT|LINESTRING|POLYGON)\s*(Z|M|ZM)?\s*(\(|EMPTY)`)
	wktPoint = regexp.MustCompile(`(?i)^(?:SRID=\d+;\s*)?(?:MULTI)?POINT\s*(?:Z|M|ZM)?[\s(]+([-+.\de]+)\s+([-+.\de]+)[-+.\de\s]*\)[\s)]*$`)
)

// isWKT recognises a geometry in well-known text.
func isWKT(cell string) bool { return wktStart.MatchString(asSeen(cell)) }

// splitPoints makes two columns of coordinates out of one of points in well-known text, whatever its heading.
func (t *table) splitPoints(want purpose) error {
	if t.has(roleX) || t.has(roleLon) || t.has(roleFrom) || want.isInstance && t.holdsLines() {
		return nil
	}
	column := t.firstColumn(func(cell string) bool { return wktPoint.MatchString(asSeen(cell)) })
	if column < 0 {
		if found, err := t.splitPolygons(); found {
			return err
		}
	}
	if column < 0 && t.has(roleWKT) && (want.isInstance || !t.has(roleID)) {
		return t.notAPoint(t.body[0], t.column[roleWKT])
	}
	t.column[roleWKT] = column
	if column < 0 {
		return nil
	}
	width := len(t.names)
	var points []sector.Point
	for i, r := range t.body {
		if r.cell(column) == "" {
			continue
		}
		match := wktPoint.FindStringSubmatch(asSeen(r.cell(column)))
		if match == nil {
			return t.notAPoint(r, column)
		}
		cells := make([]string, width+2)
		copy(cells, r.cells)
		cells[width], cells[width+1] = typed+match[1], typed+match[2]
		t.body[i].cells = cells
		x, _ := parseDecimal(match[1]) // A bad number is refused when its row is read.
		y, _ := parseDecimal(match[2])
		points = append(points, sector.Point{X: x.Float64(), Y: y.Float64()})
	}
	t.addPositionColumns(column, layers.Points, lookLikeDegrees(points))
	return nil
}

// addPositionColumns heads the two cells that each row has been given for the geometry in a column.
func (t *table) addPositionColumns(column int, kind layers.Kind, inDegrees bool) {
	width := len(t.names)
	t.names = append(t.names, t.names[column], t.names[column])
	t.marks, t.trailing = append(t.marks, 0, 0), 2
	t.column[roleX], t.column[roleY] = width, width+1
	if inDegrees {
		t.assume("the %s under %s are in degrees", kind, format.Quoted(t.names[column]))
		t.column[roleLon], t.column[roleLat] = width, width+1
	}
}

// firstColumn returns the column whose first cell is a geometry of some kind, or -1.
func (t *table) firstColumn(isOfKind func(cell string) bool) int {
	for c := range t.names {
		first := slices.IndexFunc(t.body, func(r row) bool { return r.cell(c) != "" })
		if first >= 0 && isOfKind(t.body[first].cell(c)) && (c == t.column[roleWKT] || t.Columns["wkt"] == "") {
			return c
		}
	}
	return -1
}

func (t *table) notAPoint(r row, column int) error {
	advice := ""
	if isWKT(r.cell(column)) {
		advice = "; export the layer as GeoJSON or GeoPackage"
	}
	return t.cellError(r, column, fmt.Errorf("expected a point such as POINT (10.5 50.1), found %s%s", format.Quoted(r.text(column)), advice))
}

// lookLikeDegrees recognises points with decimals that lie as close together as those of a region, and not around the origin.
func lookLikeDegrees(points []sector.Point) bool {
	points = slices.DeleteFunc(slices.Clone(points), func(p sector.Point) bool { return p == sector.Point{} })
	if len(points) == 0 || !all(points, inRange) {
		return false
	}
	centre := middleOf(points)
	spread := 0.0
	hasDecimals := false
	for _, p := range points {
		spread = max(spread, math.Hypot(p.X-centre.X, p.Y-centre.Y))
		hasDecimals = hasDecimals || roundTo(p.X, 1) != p.X || roundTo(p.Y, 1) != p.Y
	}
	const widest = 8 // degrees
	return hasDecimals && spread < widest && 5*spread < math.Hypot(centre.X, centre.Y)
}

// middleOf returns the median of each coordinate, which a few stray points do not move.
func middleOf(points []sector.Point) sector.Point {
	var xs, ys []float64
	for _, p := range points {
		xs = append(xs, p.X)
		ys = append(ys, p.Y)
	}
	return sector.Point{X: median(xs), Y: median(ys)}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// doubtPositions warns of coordinates that can be read, but are hardly what was meant. Each vertex is a row of the body.
func (t *table) doubtPositions(d *draft) {
	points := make([]sector.Point, len(d.Vertices))
	for v, vertex := range d.Vertices {
		points[v] = crs.PointOf(vertex)
	}
	if d.CRS != degrees && t.Metric == "" && lookLikeDegrees(points) {
		t.warnf("%s and %s look like degrees, but are measured as a plane; add --metric %s if they are longitude and latitude, or else --metric %s",
			format.Quoted(t.names[t.column[roleX]]), format.Quoted(t.names[t.column[roleY]]), sector.GreatCircle, sector.Euclidean)
	}
	var places []string
	for _, v := range strays(points, d.CRS == degrees) {
		places = append(places, fmt.Sprintf("%s (row %d, at %v, %v)", format.Quoted(d.Vertices[v].ID), t.body[v].line, d.Vertices[v].X, d.Vertices[v].Y))
	}
	if places != nil {
		t.warnf("%s far from all others, as where a position is missing or mistyped, and still counted: %s", counted(len(places), "point"), listed(places, 5))
	}
}

// strays returns the points that lie very far from the rest. Less is enough for 0, 0, which stands for an address that was not found.
func strays(points []sector.Point, inDegrees bool) (far []int) {
	const (
		nearest         = 100_000 // metres, or the units of the plane
		strayFactor     = 100
		originFactor    = 5
		fewestElsewhere = 2
	)
	isOrigin := func(p sector.Point) bool { return p == sector.Point{} }
	placed := slices.DeleteFunc(slices.Clone(points), isOrigin)
	if len(placed) < fewestElsewhere {
		return nil
	}
	centre := middleOf(placed)
	distance := func(p sector.Point) float64 {
		if inDegrees {
			return earth.At(p.X, p.Y).Chord(earth.At(centre.X, centre.Y))
		}
		return math.Hypot(p.X-centre.X, p.Y-centre.Y)
	}
	var distances []float64
	for _, p := range placed {
		distances = append(distances, distance(p))
	}
	usual := median(distances)
	for v, p := range points {
		factor := float64(strayFactor)
		if isOrigin(p) {
			factor = originFactor
		}
		if distance(p) > max(nearest, factor*usual) {
			far = append(far, v)
		}
	}
	return far
}

// findCoordinates gives the roles of coordinates to a pair of headings such as "coord_x" and "coord_y", if there is only one such pair.
func (h *header) findCoordinates() {
	found := map[role][]int{}
	for c, name := range h.names {
		axis := axisName(name)
		for _, of := range []role{roleX, roleY, roleLon, roleLat} {
			// Any word may stand beside "lat", but pandas puts "_x" and "_y" on all the columns that two merged tables share.
			isDegrees := of == roleLon || of == roleLat
			if slices.Contains(headingsOf[of], axis) || isDegrees && endsInAxis(name, of) {
				found[of] = append(found[of], c)
			}
		}
	}
	for _, pair := range [][2]role{{roleX, roleY}, {roleLon, roleLat}} {
		if len(found[pair[0]]) == 1 && len(found[pair[1]]) == 1 {
			h.column[pair[0]] = found[pair[0]][0]
			h.column[pair[1]] = found[pair[1]][0]
		}
	}
}

// endsInAxis recognises a heading of two words such as "school_lat".
func endsInAxis(heading string, of role) bool {
	words := wordsOf(heading)
	return len(words) == 2 && slices.Contains(headingsOf[of], words[1])
}
