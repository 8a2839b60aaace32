package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/crs"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

func readGeoJSON(s *source) (*draft, error) {
	l, err := s.readLayer()
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(l.features, func(f feature) bool { return f.lines != nil }) {
		return l.network()
	}
	t, err := l.table(asInstance)
	if err != nil {
		return nil, err
	}
	return t.pointsDraft()
}

func (s *source) geoJSONTable(want purpose) (*table, error) {
	l, err := s.readLayer()
	if err != nil {
		return nil, err
	}
	return l.table(want)
}

// inDegrees believes the file's coordinates more than its silence, which by RFC 7946 means degrees.
func (l *layer) inDegrees() bool {
	code := crs.Code(l.crs)
	isGeographic := l.crs == "" || code >= 4000 && code < 5000 && code != 4647
	return isGeographic && !slices.ContainsFunc(l.features, func(f feature) bool {
		return slices.ContainsFunc(slices.Concat(f.points, slices.Concat(f.lines...)), func(p sector.Point) bool { return !inRange(p) })
	})
}

// locator returns nil unless the file is in a projection that is known.
func (l *layer) locator() crs.Locator {
	if code := crs.Code(l.crs); code >= 4000 && code < 5000 {
		return nil
	}
	return crs.LocatorOf(&sector.Instance{CRS: l.crs})
}

// table makes a row of each point, with its properties.
func (l *layer) table(want purpose) (*table, error) {
	head, locate := row{cells: []string{"x", "y"}}, l.locator()
	if l.inDegrees() || locate != nil {
		head.cells = []string{"lon", "lat"}
	}
	columnOf, cells, others := map[string]int{}, 0, 0
	var rows []row
	for _, f := range l.features {
		if len(f.points) > 1 {
			return nil, l.src.errorAt(f.line, "this feature has %d points; split it into one for each", len(f.points))
		}
		if f.points == nil {
			if f.isOther {
				others++
			}
			continue
		}
		at := f.points[0]
		if locate != nil {
			at = locate(at)
		}
		r := row{f.line, []string{typed + strconv.FormatFloat(at.X, 'g', -1, 64), typed + strconv.FormatFloat(at.Y, 'g', -1, 64)}}
		if f.id != "" && f.property("id") == "" {
			f.properties = append(f.properties, property{"id", f.id})
		}
		for _, p := range f.properties {
			key := strings.ToLower(p.key)
			c, known := columnOf[key]
			if !known && slices.Contains(slices.Concat(headingsOf[roleX:roleLat+1]...), plain(key)) {
				continue // the geometry tells the position
			}
			if !known {
				c = len(head.cells)
				columnOf[key], head.cells = c, append(head.cells, p.key)
			}
			r.cells = append(r.cells, make([]string, max(0, c+1-len(r.cells)))...)
			r.cells[c] = p.value
		}
		if cells += len(r.cells); cells > maxCells || len(head.cells) > maxColumns {
			return nil, l.src.errorAt(f.line, "%w", format.TooMany("cells", maxCells))
		}
		rows = append(rows, r)
	}
	if rows == nil {
		return nil, l.src.errorf("it holds no points, and no lines that could be used")
	}
	if others > 0 {
		l.src.warnf("left out %s with a polygon or no geometry; for their demands, export their centroids", counted(others, "feature"))
	}
	return l.src.findTable([]grid{gridOf(append([]row{head}, rows...))}, want)
}

func gridOf(rows []row) grid {
	return grid{rows: func(yield func(row, error) bool) {
		for _, r := range rows {
			if !yield(r, nil) {
				return
			}
		}
	}}
}

// network joins the lines where they share a point.
func (l *layer) network() (*draft, error) {
	s, locate, inDegrees := l.src, l.locator(), l.inDegrees()
	lines := polylines{measure: straightBetween, decimals: 2}
	const webMercator = 3857 // its metres are true only at the equator
	switch {
	case inDegrees:
		lines.measure = metresBetween
	case crs.Code(l.crs) == webMercator:
		lines.measure = func(a, b sector.Point) float64 { return metresBetween(locate(a), locate(b)) }
	}
	var (
		filter  = roadFilter{src: s}
		amounts = newAttributes(s)
		pointAt = map[sector.Point]int{}
		names   = endNames{}
		fromOSM bool
		others  int
		unused  = make([]sector.Decimal, len(amounts.wanted))
	)
	for _, f := range l.features {
		if f.lines == nil {
			others++
			continue
		}
		demand, err := amounts.of(f.properties)
		if err != nil {
			return nil, s.errorAt(f.line, "%w", err)
		}
		wayTags := tags{}
		for _, p := range f.properties {
			wayTags.set(p.key, strings.TrimPrefix(p.value, typed))
		}
		fromOSM = fromOSM || wayTags["highway"] != ""
		way := filter.pass(wayTags, false)
		if way == 0 {
			addTo(unused, demand)
			continue
		}
		runs, lengths := lines.intern(f.lines, pointAt)
		names.note(f, runs)
		for i, share := range shares(demand, lengths) {
			if !lines.add(runs[i], way, share) {
				addTo(unused, share)
			}
		}
	}
	if err := filter.report(); err != nil {
		return nil, err
	}
	if others > 0 && s.Demands != s.path {
		s.warnf("left out %s other than lines; --demands with the same file reads its points as demands", counted(others, "feature"))
	}
	lines.id = names.lookup(&lines)
	d, err := lines.draft(s)
	if err != nil {
		return nil, err
	}
	amounts.declare(d, unused)
	if fromOSM {
		d.Credit = osmCredit
	}
	if inDegrees || locate != nil {
		s.assume("lengths in metres")
	} else {
		s.assume("the coordinates are not degrees, so lengths are in their unit")
	}
	switch code := crs.Code(l.crs); {
	case inDegrees:
		d.CRS = degrees
	case code != 0 && crs.Code(degrees) != code:
		d.CRS = fmt.Sprintf("EPSG:%d", code)
		d.unproject()
	}
	return d, nil
}

// intern gives equal points one index.
func (p *polylines) intern(lines [][]sector.Point, pointAt map[sector.Point]int) (runs [][]int, lengths []float64) {
	for _, line := range lines {
		run, length := make([]int, len(line)), 0.0
		for i, at := range line {
			// A millimetre or less, so that the noise of another program's arithmetic parts no lines.
			key := sector.Point{X: roundTo(at.X, 8), Y: roundTo(at.Y, 8)}
			point, known := pointAt[key]
			if !known {
				point = len(p.points)
				pointAt[key], p.points = point, append(p.points, at)
			}
			run[i], length = point, length+p.measure(line[max(i-1, 0)], at)
		}
		runs, lengths = append(runs, run), append(lengths, length)
	}
	return runs, lengths
}

// endNames holds the ids that OSMnx gives the ends of a line, as u and v. An end that has two ids has "".
type endNames map[int]string

func (names endNames) note(f feature, runs [][]int) {
	last := runs[len(runs)-1]
	for i, point := range [2]int{runs[0][0], last[len(last)-1]} {
		id := strings.TrimPrefix(cmp.Or(f.property([]string{"u", "v"}[i]), f.property([]string{"from", "to"}[i])), typed)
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
