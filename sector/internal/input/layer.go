package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/layers"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// layer holds the features of a GeoJSON file, a GeoPackage, a shapefile, or a table with well-known text.
type layer struct {
	src      *source
	crs      string
	features []feature
	// key is the property that only numbers the features, or "".
	key   string
	rules roadRules
	// ends holds the ends of the streets so far, so that too many are refused before all is read. It is nil if only points are wanted.
	ends map[sector.Point]struct{}
	// keepsNumbers says that only u and v, or from and to, replace the numbers of the vertices.
	keepsNumbers bool
}

// feature is a geometry with its properties.
type feature struct {
	// line is where it starts in the file.
	line       int
	id         string
	properties []property
	layers.Geometry
}

// property has a value as a table's cell would.
type property struct{ key, value string }

func (f feature) property(name string) string { return valueOf(f.properties, name) }

func newStreetLayer(s *source) *layer {
	return &layer{src: s, rules: roadRules{src: s, isLayer: true}, ends: map[sector.Point]struct{}{}}
}

func (l *layer) add(f feature) error {
	if len(l.features) == cap(l.features) { // Doubling leaves less garbage than append does.
		l.features = slices.Grow(l.features, len(l.features))
	}
	l.features = append(l.features, f)
	if f.Lines == nil || l.ends == nil {
		return nil
	}
	t := l.rules.tagsOf(f.properties)
	l.rules.survey(&t)
	if l.rules.judge(&t).way == closed {
		return nil
	}
	for _, line := range f.Lines {
		l.ends[pointKey(line[0])] = struct{}{}
		l.ends[pointKey(line[len(line)-1])] = struct{}{}
	}
	if len(l.ends) > instancefile.MaxVertices {
		return l.src.errorAt(f.line, "%w", errTooManyJunctions)
	}
	return nil
}

// inDegrees believes the file's coordinates more than its silence, which by RFC 7946 means degrees.
func (l *layer) inDegrees() bool {
	if l.crs != "" && !crs.InDegrees(l.crs) {
		return false
	}
	outOfRange := func(points []sector.Point) bool {
		return slices.ContainsFunc(points, func(p sector.Point) bool { return !inRange(p) })
	}
	return !slices.ContainsFunc(l.features, func(f feature) bool { return slices.ContainsFunc(f.Runs(), outOfRange) })
}

// locator returns nil unless the file is in a worldwide system other than degrees.
func (l *layer) locator() crs.Locator {
	if crs.InDegrees(l.crs) || !crs.IsWorldwide(l.crs) {
		return nil
	}
	return crs.LocatorOf(&sector.Instance{CRS: l.crs})
}

// newPolylines chooses how the layer's lengths are measured.
func (l *layer) newPolylines() *polylines {
	const webMercator = 3857 // Its metres are true only at the equator.
	locate := l.locator()
	switch {
	case l.inDegrees():
		return &polylines{measure: metresBetween, inDegrees: true, inMetres: true}
	case crs.Code(l.crs) == webMercator || crs.InGrads(l.crs):
		return &polylines{measure: func(a, b sector.Point) float64 { return metresBetween(locate(a), locate(b)) }, inMetres: true}
	}
	return &polylines{measure: straightBetween, inMetres: locate != nil}
}

// network makes streets of the lines.
func (l *layer) network() (*draft, error) {
	s := l.src
	lines, amounts, names := l.newPolylines(), newAttributes(s), endNames{}
	unused, err := l.addLines(lines, amounts, names)
	if err != nil {
		return nil, err
	}
	if err := l.checkUnit(lines); err != nil {
		return nil, err
	}
	lines.id = names.lookup(lines)
	switch {
	case lines.id != nil, l.rules.hasKinds && l.rules.hasWayIDs:
		lines.noding = noded
	case l.rules.hasKinds:
		lines.noding = likelyNoded
	}
	if l.keepsNumbers && !slices.ContainsFunc(l.features, hasPlainEnds) {
		lines.id = nil
	}
	d, err := lines.draft(s)
	if err != nil {
		return nil, err
	}
	amounts.declare(d, unused)
	d.leftOutWays = l.rules.leftOut
	if l.rules.hasKinds {
		d.Credit = osmCredit
	}
	d.system = l.systemOfRows()
	d.lengthMeasure = cmp.Or(d.lengthMeasure, measureOfUnit(crs.Unit(d.system)))
	switch d.lengthMeasure {
	case metres:
		s.assume("lengths in metres")
	case feet:
		s.assume("lengths in feet, as the coordinates are")
	default:
		s.assume("the coordinates are not degrees, so lengths are in their unit")
	}
	switch {
	case lines.inDegrees:
		d.CRS = degrees
	case !crs.InDegrees(l.crs):
		d.CRS = crs.ShortName(l.crs)
		d.unproject()
	}
	return d, nil
}

// addLines returns the demand of the lines that are no streets, or have no length.
func (l *layer) addLines(lines *polylines, amounts *attributes, names endNames) (unused []sector.Decimal, err error) {
	unused = make([]sector.Decimal, len(amounts.wanted))
	pointAt, others := map[sector.Point]int{}, 0
	for _, f := range l.features {
		if f.Lines == nil {
			others++
			continue
		}
		demand, err := amounts.of(f.properties)
		if err != nil {
			return nil, l.src.errorAt(f.line, "%w", err)
		}
		t := l.rules.tagsOf(f.properties)
		way := l.rules.pass(&t).way
		if way == closed {
			addTo(unused, demand)
			continue
		}
		amounts.noteOthers(f.properties)
		runs, lengths := lines.intern(f.Lines, pointAt)
		names.note(f, runs)
		origin := l.src.newRecord(f.line, f.id, f.properties)
		for i, share := range shares(demand, lengths) {
			if !lines.add(polyline{runs[i], way, t.level(), share, origin}) {
				addTo(unused, share)
			}
		}
	}
	if err := l.rules.report(); err != nil {
		return nil, err
	}
	if lines.lines == nil {
		return nil, l.src.errorf("every line has a length of 0, for all its points are the same")
	}
	if others > 0 && l.src.Demands != l.src.path {
		l.src.warnf("left out %s other than lines; --demands with the same file reads its points as demands", counted(others, "feature"))
	}
	return unused, nil
}

// shortestInAPlane is the least that the median line of a plane is taken to measure. In degrees it would be 11 km.
const shortestInAPlane = 0.1

// checkUnit refuses degrees that would be measured as a plane.
func (l *layer) checkUnit(lines *polylines) error {
	beyondDegrees := slices.ContainsFunc(lines.points, func(p sector.Point) bool { return math.Abs(p.X) > 360 || math.Abs(p.Y) > 180 })
	if lines.inDegrees || beyondDegrees || crs.InGrads(l.crs) || lines.medianLength() >= shortestInAPlane {
		return nil
	}
	if l.crs != "" && !crs.InDegrees(l.crs) {
		return l.src.errorf("the coordinates look like degrees, but the file names the system %s, in which most lengths come out near 0; "+
			"correct or remove its \"crs\" or its .prj file", quotedSystem(l.crs))
	}
	p := lines.points[slices.IndexFunc(lines.points, func(p sector.Point) bool { return !inRange(p) })]
	return l.src.errorf("the coordinates look like degrees, but longitude %v and latitude %v are out of range; are they swapped?", p.X, p.Y)
}

// pointKey rounds to a millimetre or less, so that the noise of another program's arithmetic parts no lines.
func pointKey(at sector.Point) sector.Point {
	return sector.Point{X: roundTo(at.X, 8), Y: roundTo(at.Y, 8)}
}

// intern gives equal points one index.
func (p *polylines) intern(lines [][]sector.Point, pointAt map[sector.Point]int) (runs [][]int, lengths []float64) {
	for _, line := range lines {
		run := make([]int, len(line))
		for i, at := range line {
			point, known := pointAt[pointKey(at)]
			if !known {
				point = len(p.points)
				pointAt[pointKey(at)] = point
				p.points = append(p.points, at)
			}
			run[i] = point
		}
		runs = append(runs, run)
		lengths = append(lengths, p.length(run))
	}
	return runs, lengths
}

// endNames holds the ids that a layer gives the ends of its lines, as OSMnx does by u and v. An end that has two ids has "".
type endNames map[int]string

// endKeys are the properties that name the start and the end of a line.
var endKeys = [][2]string{{"u", "v"}, {"from", "to"}, {"source", "target"}, {"from_node_id", "to_node_id"}}

// hasPlainEnds reports whether a line names its start by u or from.
func hasPlainEnds(f feature) bool {
	return f.Lines != nil && cmp.Or(f.property("u"), f.property("from")) != ""
}

func (names endNames) note(f feature, runs [][]int) {
	var ids [2]string
	for _, keys := range endKeys {
		if ids[0] == "" || ids[1] == "" {
			ids = [2]string{f.property(keys[0]), f.property(keys[1])}
		}
	}
	last := runs[len(runs)-1]
	for i, point := range [2]int{runs[0][0], last[len(last)-1]} {
		id := strings.TrimPrefix(ids[i], typed)
		if other, named := names[point]; named && other != id {
			id = ""
		}
		names[point] = id
	}
}

// lookup returns nil unless the ids and the ends match one to one.
func (names endNames) lookup(lines *polylines) func(point int) string {
	taken := map[string]bool{}
	for _, id := range names {
		if id == "" || taken[id] {
			return nil
		}
		taken[id] = true
	}
	return func(point int) string {
		return cmp.Or(names[point], fmt.Sprintf("%v,%v", lines.points[point].X, lines.points[point].Y))
	}
}
