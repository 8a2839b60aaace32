package input

import (
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

func readGeoJSON(s *source) (*draft, error) {
	l := newStreetLayer(s)
	l.keepsNumbers = true // Stored results name the vertices of such layers by their numbers.
	if err := l.readGeoJSON(); err != nil {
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
	l := &layer{src: s}
	if err := l.readGeoJSON(); err != nil {
		return nil, err
	}
	return l.table(want)
}

// table makes a row of each point, with its properties.
func (l *layer) table(want purpose) (*table, error) {
	head, locate := row{cells: []string{"x", "y"}}, l.locator()
	if l.inDegrees() || locate != nil {
		head.cells = []string{"lon", "lat"}
	}
	columnOf, cells, others, polygons := map[string]int{}, 0, 0, 0
	var rows []row
	for _, f := range l.features {
		if len(f.points) > 1 {
			return nil, l.src.errorAt(f.line, "this feature has %d points; split it into one for each", len(f.points))
		}
		if f.points == nil {
			if f.lines == nil {
				others++
			}
			if f.isPolygon {
				polygons++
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
		cells += len(r.cells)
		if cells > maxCells || len(head.cells) > maxColumns {
			return nil, l.src.errorAt(f.line, "%w", format.TooMany("cells", maxCells))
		}
		rows = append(rows, r)
	}
	if rows == nil && polygons > 0 {
		return nil, l.src.errorf("it holds %s, and bp reads points and lines; export their centroids, with the same properties", counted(polygons, "polygon"))
	}
	if rows == nil {
		return nil, l.src.errorf("it holds no points, and no lines that could be used")
	}
	if others > 0 {
		l.src.warnf("left out %s with a polygon or no geometry; for their demands, export their centroids", counted(others, "feature"))
	}
	g := gridOf(append([]row{head}, rows...))
	g.leading = 2
	return l.src.findTable([]grid{g}, want)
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
