package input

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/areas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/layers"
)

// draft makes streets of a layer's lines. Without any, its points or else its polygons are the vertices.
func (l *layer) draft() (d *draft, err error) {
	if l.has(layers.Lines) {
		d, err = l.network()
	} else {
		var t *table
		t, err = l.table(asInstance)
		if err == nil {
			d, err = t.placesDraft()
		}
	}
	if err != nil {
		return nil, err
	}
	d.atlas.Sheet = l.src.layerName
	return d, nil
}

func (f feature) is(kind layers.Kind) bool {
	switch kind {
	case layers.Points:
		return f.Points != nil
	case layers.Lines:
		return f.Lines != nil
	case layers.Polygons:
		return f.Polygons != nil
	}
	return true
}

func (l *layer) has(kind layers.Kind) bool {
	return slices.ContainsFunc(l.features, func(f feature) bool { return f.is(kind) })
}

// table makes a row of each point, with its properties. Without any, it takes the polygons, the lines, or else the properties alone.
func (l *layer) table(want purpose) (*table, error) {
	kinds := []layers.Kind{layers.Points, layers.Polygons, layers.Lines}
	kind := layers.Table
	if first := slices.IndexFunc(kinds, l.has); first >= 0 {
		kind = kinds[first]
	}
	if len(l.features) == 0 || kind == layers.Table && want.isInstance {
		return nil, l.src.errorf("it holds no points, no polygons, and no lines that could be used")
	}
	rows, err := l.rows(kind)
	if err != nil {
		return nil, err
	}
	if !want.fits(newHeader(rows[0], l.src.Columns)) {
		return nil, l.src.errorf("found no columns for %s, among %s; add or rename them, or name them as in --columns id=Code", want.needs, quotedList(rows[0].cells))
	}
	g := gridOf(rows)
	g.sheet = l.src.layerName
	l.src.heeded["columns"], l.src.heeded["decimal"] = true, true
	t := l.src.newTable(g, newHeader(rows[0], l.src.Columns))
	t.system = l.systemOfRows()
	t.setAside(func(name string) bool {
		return l.key != "" && name == l.key || kind == layers.Polygons && describesArea(name)
	})
	return t, t.readBody(want)
}

// rows returns the header, and a row for each feature of a kind. The first two cells place it, unless it has no geometry.
func (l *layer) rows(kind layers.Kind) ([]row, error) {
	locate, inDegrees := l.locator(), l.inDegrees()
	var head []string
	switch {
	case kind == layers.Table:
	case inDegrees || locate != nil:
		head = []string{"lon", "lat"}
	default:
		head = []string{"x", "y"}
	}
	placing := len(head)
	columnOf := map[string]int{}
	// column returns -1 for a key that would tell the position, for the geometry does that.
	column := func(key string) int {
		c, known := columnOf[strings.ToLower(key)]
		if !known {
			c = -1
			if placing == 0 || !slices.Contains(slices.Concat(headingsOf[roleX:roleLat+1]...), plain(key)) {
				c, head = len(head), append(head, key)
			}
			columnOf[strings.ToLower(key)] = c
		}
		return c
	}
	for _, key := range l.src.ownColumns {
		column(key)
	}
	rows, cells, others := []row{{}}, 0, 0
	for _, f := range l.features {
		if !f.is(kind) {
			if f.Lines == nil {
				others++
			}
			continue
		}
		if len(f.Points) > 1 {
			return nil, l.src.errorAt(f.line, "this feature has %d points; split it into one for each", len(f.Points))
		}
		if f.id != "" && f.property("id") == "" {
			f.properties = append(f.properties, property{"id", f.id})
		}
		f.keepOnly(kind, locate)
		r := row{line: f.line, feature: &f}
		if placing > 0 {
			r.cells = positionCells(f.position(inDegrees || locate != nil))
		}
		for _, p := range f.properties {
			if c := column(p.key); c >= 0 {
				r.cells = append(r.cells, make([]string, max(0, c+1-len(r.cells)))...)
				r.cells[c] = p.value
			}
		}
		cells += len(r.cells)
		if cells > maxCells || len(head) > maxColumns {
			return nil, l.src.errorAt(f.line, "%w", format.TooMany("cells", maxCells))
		}
		if r.cells != nil {
			rows = append(rows, r)
		}
	}
	if others > 0 {
		l.src.warnf("left out %s other than %s, or with no geometry", counted(others, "feature"), kind)
	}
	rows[0].cells = head
	return rows, nil
}

func positionCells(at sector.Point) []string {
	return []string{typed + strconv.FormatFloat(at.X, 'g', -1, 64), typed + strconv.FormatFloat(at.Y, 'g', -1, 64)}
}

// keepOnly drops the geometry of other kinds, and moves the rest, unless move is nil.
func (f *feature) keepOnly(kind layers.Kind, move crs.Locator) {
	switch kind {
	case layers.Points:
		f.Geometry = layers.Geometry{Points: f.Points}
	case layers.Polygons:
		f.Geometry = layers.Geometry{Polygons: f.Polygons}
	}
	if move != nil {
		f.Geometry = f.Moved(move)
	}
}

// position returns a feature's point, a point within its polygons, or the middle of its longest line.
func (f feature) position(onGlobe bool) sector.Point {
	switch {
	case f.Points != nil:
		return f.Points[0]
	case f.Polygons != nil:
		flat := newFlatMap(f.Polygons[0][0][0], onGlobe)
		return flat.back(areas.Inside(areas.Moved(f.Polygons, flat.to)))
	}
	d := &draft{isOnGlobe: onGlobe}
	longest := slices.MaxFunc(f.Lines, func(a, b []sector.Point) int { return cmp.Compare(d.lengthOf(a), d.lengthOf(b)) })
	if len(longest) == 1 {
		return longest[0]
	}
	middle, _ := d.halve(longest)
	return middle
}

// setAside keeps some columns from becoming demands.
func (t *table) setAside(isAside func(name string) bool) {
	for c, name := range t.names {
		if isAside(name) {
			t.describing = append(t.describing, c)
		}
	}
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
