package input

import (
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/layers"
)

// endHeadings lists the ways to head x and y of a street's start, and then those of its end.
var endHeadings = []string{
	"%x1 %y1 %x2 %y2", "%x0 %y0 %x1 %y1", "from%x from%y to%x to%y", "%xfrom %yfrom %xto %yto", "start%x start%y end%x end%y",
	"%xstart %ystart %xend %yend", "source%x source%y target%x target%y", "u%x u%y v%x v%y", "%xu %yu %xv %yv",
	"origin%x origin%y destination%x destination%y",
}

// endColumns returns the four columns with the coordinates of a street's ends, or none.
func (t *table) endColumns() (columns []int, inDegrees bool) {
	for _, axes := range [][2]string{{"lon", "lat"}, {"lng", "lat"}, {"long", "lat"}, {"longitude", "latitude"}, {"x", "y"}} {
		spell := strings.NewReplacer("%x", axes[0], "%y", axes[1])
		for _, headings := range endHeadings {
			columns = nil
			for heading := range strings.FieldsSeq(spell.Replace(headings)) {
				columns = append(columns, t.columnKeyed(heading))
			}
			if !slices.Contains(columns, -1) {
				return columns, axes[0] != "x"
			}
		}
	}
	return nil, false
}

// lineColumn returns the column that holds lines as well-known text, or -1.
func (t *table) lineColumn() int {
	for c := range t.names {
		first := slices.IndexFunc(t.body, func(r row) bool { return r.cell(c) != "" })
		if first < 0 || !isWKT(t.body[first].cell(c)) {
			continue
		}
		if slices.ContainsFunc(t.body, func(r row) bool { return isLineText(r.cell(c)) }) {
			return c
		}
	}
	return -1
}

// holdsLines says whether the rows are the lines of a map, which have no lengths and ends of their own.
func (t *table) holdsLines() bool { return !t.has(roleLength) && t.lineColumn() >= 0 }

// linesDraft reads a table whose rows are the lines of a map, as GDAL and QGIS export a layer.
func (t *table) linesDraft() (*draft, error) {
	l := newStreetLayer(t.source)
	t.ownColumns = t.headingsOfFile()
	column := t.lineColumn()
	for _, r := range t.body {
		lines, err := parseLines(r.text(column))
		if err != nil {
			return nil, t.cellError(r, column, err)
		}
		if l.crs == "" {
			_, l.crs, _ = cutLineKind(r.text(column))
		}
		properties, err := t.lineProperties(r)
		if err != nil {
			return nil, err
		}
		if err := l.add(feature{line: r.line, properties: properties, Geometry: layers.Geometry{Lines: lines}}); err != nil {
			return nil, err
		}
	}
	l.settleSystem(true)
	if l.crs == "" && l.inDegrees() {
		t.assume("the lines under %s are in degrees", format.Quoted(t.names[column]))
	}
	return l.network()
}

// lineProperties is properties with the demands spelt as in a map, whatever the table's decimal mark.
func (t *table) lineProperties(r row) ([]property, error) {
	r.cells = slices.Clone(r.cells)
	for c, cell := range r.cells {
		if cell != "" && (sameName(t.names[c], demandProperty) || t.asksFor(t.names[c])) {
			amount, err := t.amount(r, c)
			if err != nil {
				return nil, err
			}
			r.cells[c] = amount.String()
		}
	}
	return t.properties(r), nil
}

// edgeShapes gathers where a table of streets puts their ends.
type edgeShapes struct {
	*table
	ends      []int
	inDegrees bool
	// lines and shapeOrder are the columns of well-known text and of GMNS's dir_flag, or -1.
	lines, shapeOrder int
	// at holds the position of each vertex. It is nil if the table gives none, or gives two to one vertex.
	at map[int]sector.Point
}

func newEdgeShapes(t *table) *edgeShapes {
	s := &edgeShapes{table: t, lines: t.lineColumn(), shapeOrder: t.columnKeyed("dirflag")}
	s.ends, s.inDegrees = t.endColumns()
	if t.Coordinates == "" && (s.ends != nil || s.lines >= 0) {
		s.at = map[int]sector.Point{}
	}
	return s
}

// read notes the ends of a row, and gives its arc the points between them.
func (s *edgeShapes) read(r row, arc *sector.Arc) error {
	if s.at == nil {
		return nil
	}
	shape, err := s.shape(r)
	if len(shape) < 2 {
		return err
	}
	last := len(shape) - 1
	if !s.fits(arc.From, shape[0]) || !s.fits(arc.To, shape[last]) {
		slices.Reverse(shape)
	}
	if !s.fits(arc.From, shape[0]) || !s.fits(arc.To, shape[last]) {
		s.warnOnce("ends", r, "the ends %s and %s are not where earlier rows have them, so no coordinates are read; --coordinates FILE gives them",
			format.Quoted(r.text(s.column[roleFrom])), format.Quoted(r.text(s.column[roleTo])))
		s.at = nil
		return nil
	}
	s.at[arc.From], s.at[arc.To] = shape[0], shape[last]
	if last > 1 {
		arc.Via = shape[1:last]
	}
	return nil
}

func (s *edgeShapes) fits(v int, at sector.Point) bool {
	known, located := s.at[v]
	return !located || pointKey(known) == pointKey(at)
}

// shape returns the points of a row from its start to its end, or none if it gives none.
func (s *edgeShapes) shape(r row) ([]sector.Point, error) {
	lines, err := parseLines(r.text(s.lines))
	if err != nil {
		return nil, s.cellError(r, s.lines, err)
	}
	if lines != nil {
		shape := slices.Concat(lines...)
		if asFlag(r.text(s.shapeOrder)) == "-1" {
			slices.Reverse(shape)
		}
		return shape, nil
	}
	if s.ends == nil || slices.ContainsFunc(s.ends, func(c int) bool { return r.cell(c) == "" }) {
		return nil, nil
	}
	var xy [4]float64
	for i, column := range s.ends {
		number, err := s.number(r, column)
		if err != nil {
			return nil, err
		}
		xy[i] = number.Float64()
	}
	return []sector.Point{{X: xy[0], Y: xy[1]}, {X: xy[2], Y: xy[3]}}, nil
}

// locate gives the vertices their positions, if the table has one for each.
func (s *edgeShapes) locate(d *draft) {
	if len(s.at) < len(d.Vertices) {
		for k := range d.streets {
			d.streets[k].Via = nil
		}
		return
	}
	for v, vertex := range d.Vertices {
		d.Vertices[v] = vertexOn(vertex.ID, s.at[v])
	}
	if d.mayBeInDegrees() && (s.inDegrees || d.lengthsFitDegrees()) {
		d.CRS = degrees
	}
}

// lengthsFitDegrees says whether the streets are about as many metres long as their ends would be apart on the globe.
func (d *draft) lengthsFitDegrees() bool {
	given, straight := 0.0, 0.0
	for _, st := range d.streets {
		given += st.Length.Float64()
		straight += metresBetween(crs.PointOf(d.Vertices[st.From]), crs.PointOf(d.Vertices[st.To]))
	}
	return given > straight/2 && given < 3*straight
}
