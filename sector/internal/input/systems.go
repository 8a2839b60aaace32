package input

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/layers"
)

// unnamedPlane stands for a system of which it is only known that it is not in degrees.
const unnamedPlane = "a plane"

// givenSystem returns what --crs says of a file that names no system, or "".
// The flag serves all the files of a run, so a grid is not meant for coordinates that can be degrees.
func (r *reading) givenSystem(mayBeDegrees bool) string {
	if r.CRS == "" || mayBeDegrees != crs.InDegrees(r.CRS) {
		return ""
	}
	r.heeded["crs"] = true
	return r.CRS
}

// settleSystem names the system of a layer that has none. Unless its format says that it is in degrees, its shapes tell.
func (l *layer) settleSystem(mayBeAnything bool) {
	if l.crs != "" {
		if short := crs.ShortName(l.crs); crs.IsWorldwide(short) && crs.Code(short) != 0 {
			l.crs = short
		}
		return
	}
	if mayBeAnything && l.looksPlane() {
		l.crs = unnamedPlane
	}
	if l.src.CRS != "" {
		l.crs = cmp.Or(l.src.givenSystem(l.inDegrees()), l.crs)
	}
	if l.src.isStored && l.crs == "" && l.inDegrees() && !all(l.features, func(f feature) bool { return f.Kind() == layers.Table }) {
		l.src.assume("%s names no coordinate system, so it is in degrees (--crs names another)", Name(l.src.path))
	}
}

// looksPlane recognises lines that are too long for degrees, and points that lie as those of no region do.
func (l *layer) looksPlane() bool {
	var points []sector.Point
	var spans []float64
	for _, f := range l.features {
		points = append(points, f.Points...)
		for _, line := range f.Lines {
			first, last := line[0], line[len(line)-1]
			points = append(points, first, last)
			spans = append(spans, straightBetween(first, last))
		}
		for _, polygon := range f.Polygons {
			points = append(points, polygon[0][:2]...)
			spans = append(spans, straightBetween(polygon[0][0], polygon[0][1]))
		}
	}
	return len(points) > 0 && (spans == nil || median(spans) >= shortestInAPlane) && !lookLikeDegrees(points)
}

// systemOfRows returns the system that a layer's positions are in once it has been read, or "" if it names none.
func (l *layer) systemOfRows() string {
	switch {
	case l.locator() != nil:
		return degrees
	case crs.InDegrees(l.crs) && !l.inDegrees(), crs.ShortName(l.crs) == "":
		return ""
	}
	return l.crs
}

// settleSystem notes what is known of the coordinates, once the vertices have theirs.
func (d *draft) settleSystem(s *source) error {
	if d.CRS == "" && d.Vertices[0].HasCoordinates {
		d.CRS = crs.ShortName(s.givenSystem(d.mayBeInDegrees()))
	}
	d.isOnGlobe = crs.InDegrees(d.CRS)
	if d.system == "" && crs.ShortName(d.CRS) != "" {
		d.system = d.CRS
	}
	return nil
}

// siting says how the positions of a table become those of the vertices.
type siting struct {
	// inDegrees says that the table's longitudes and latitudes are read, and not its x and y.
	inDegrees bool
	// from names the table's system, and move leads from it to that of the vertices. It is nil if no system is to be changed.
	from string
	move crs.Locator
}

// siteTable returns nil if the table's rows cannot be placed by position, as far as the two files tell.
func (d *draft) siteTable(t *table) (*siting, error) {
	if !t.hasPositions() {
		return nil, nil
	}
	site := &siting{inDegrees: t.has(roleLon) && (d.CRS == degrees || !t.has(roleX)), from: t.system}
	fitsAsItIs := !site.inDegrees || d.mayBeInDegrees()
	switch {
	case site.from != "":
	case !site.inDegrees:
		site.from = t.givenSystem(t.startsInRange())
	case !fitsAsItIs:
		site.from = degrees
	}
	if site.from == "" || d.system == "" {
		if site.from != "" && !site.inDegrees {
			t.warnf("the instance names no system, so it is taken to be in %s too", quotedSystem(site.from))
		}
		if fitsAsItIs {
			return site, nil
		}
		return nil, nil
	}
	site.move = crs.Between(site.from, d.system)
	if site.move == nil {
		unknown := d.system
		if crs.Known(unknown) {
			unknown = site.from
		}
		return nil, t.errorf("it is in the system %s, and the instance in %s. bp cannot convert between them, for it does not know %s; export both in one system, such as EPSG:4326",
			quotedSystem(site.from), quotedSystem(d.system), quotedSystem(unknown))
	}
	return site, nil
}

func quotedSystem(name string) string {
	const longest = 100
	title := []rune(crs.Title(name))
	if len(title) > longest {
		return format.Quoted(string(title))
	}
	return strconv.Quote(string(title))
}

// startsInRange says whether the first x and y of a table could be degrees.
func (t *table) startsInRange() bool {
	first := slices.IndexFunc(t.body, t.hasPositionIn)
	if first < 0 {
		return false
	}
	x, y, err := t.position(t.body[first], false)
	return err == nil && inRange(sector.Point{X: x.Float64(), Y: y.Float64()})
}

// positionOf returns a row's position in the coordinates of the vertices.
func (d *draft) positionOf(t *table, r row, site *siting) (sector.Point, error) {
	x, y, err := t.position(r, site.inDegrees)
	if err != nil {
		return sector.Point{}, err
	}
	at := d.sited(sector.Point{X: x.Float64(), Y: y.Float64()}, site)
	switch {
	case site.move != nil && !d.mayHold(at):
		return at, t.errorIn(r, "(%v, %v) of the system %s has no place in %s; check the systems that the files name", x, y, quotedSystem(site.from), quotedSystem(d.system))
	case !d.mayHold(at):
		return at, t.errorIn(r, "the network is in degrees, but (%v, %v) is no longitude and latitude; "+
			"name the system of the points, as in --crs EPSG:27700, or export them in EPSG:4326", x, y)
	}
	return at, nil
}

// sited takes coordinates of no named system for those of the instance's own file.
func (d *draft) sited(p sector.Point, site *siting) sector.Point {
	switch {
	case site.move != nil:
		return site.move(p)
	case d.toDegrees != nil && !inRange(p):
		return d.toDegrees(p)
	}
	return p
}

// mayHold says whether a point can be one of the instance's system.
func (d *draft) mayHold(p sector.Point) bool {
	const largest = 1e101
	if d.CRS == degrees {
		return inRange(p)
	}
	return math.Abs(p.X) < largest && math.Abs(p.Y) < largest
}

func (d *draft) mayBeInDegrees() bool {
	return d.CRS == degrees || d.CRS == "" && !slices.ContainsFunc(d.Vertices, func(v sector.Vertex) bool { return !inRange(crs.PointOf(v)) })
}

// metresPerUnit returns the length of a unit of the flat map of the draft, or 0 if that is not known.
func (d *draft) metresPerUnit() float64 {
	if d.isOnGlobe {
		return 1
	}
	return crs.Unit(d.system)
}

// flatMap gives degrees the shape and size that they have near an origin, in metres. It leaves a plane as it is.
type flatMap struct {
	onGlobe     bool
	origin      sector.Point
	east, north float64
}

func newFlatMap(origin sector.Point, onGlobe bool) flatMap {
	const nearPole = 89
	east, north := crs.MetresPerDegree(min(math.Abs(origin.Y), nearPole))
	return flatMap{onGlobe, origin, east, north}
}

func (m flatMap) to(p sector.Point) sector.Point {
	if !m.onGlobe {
		return p
	}
	return sector.Point{X: crs.Wrap(p.X-m.origin.X) * m.east, Y: (p.Y - m.origin.Y) * m.north}
}

func (m flatMap) back(p sector.Point) sector.Point {
	if m.onGlobe {
		p = sector.Point{X: crs.Wrap(m.origin.X + p.X/m.east), Y: m.origin.Y + p.Y/m.north}
	}
	return pointKey(p)
}
