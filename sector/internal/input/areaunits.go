package input

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/areas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/nearest"
	"github.com/branchprice/bp/sector/internal/geo/parts"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// areaDescriptions are the keys, without their digits, under which a GIS or a census gives the size and the codes of a polygon.
var areaDescriptions = vocabularyOf(`area shapearea shapestarea starea areakm areasqkm areaha aland awater
	perimeter shapeleng shapelen shapelength shapestlength stlength intptlat intptlon bnge bngn
	statefp countyfp tractce blkgrpce blockce zctace cousubfp placefp countyns affgeoid geoidfq lsad`)

// describesArea also knows the headings of a polygon's id and name.
func describesArea(heading string) bool {
	key := plain(heading)
	return areaDescriptions[strings.Join(wordsOf(heading), "")] || slices.Contains(areaIDKeys, key) || slices.Contains(nameKeys, key)
}

// holdsAreas says whether the rows are polygons.
func (t *table) holdsAreas() bool {
	return slices.ContainsFunc(t.body, func(r row) bool { return r.feature != nil && r.feature.Polygons != nil })
}

// areaMap holds some polygons on a flat map.
type areaMap struct {
	flatMap
	*areas.Index
	centroids []sector.Point
	// width is the root of the median area, and tolerance how far apart two lines may be drawn and still be one.
	width, tolerance float64
}

// newAreaMap takes shapes in the coordinates of the draft. snap is nil for the default tolerance.
func (d *draft) newAreaMap(shapes []areas.Shape, snap *float64) *areaMap {
	m := &areaMap{flatMap: newFlatMap(shapes[len(shapes)/2][0][0][0], d.isOnGlobe)}
	flat, sizes := make([]areas.Shape, len(shapes)), make([]float64, len(shapes))
	for k, shape := range shapes {
		flat[k] = areas.Moved(shape, m.to)
		area, centroid := areas.Measure(flat[k])
		sizes[k], m.centroids = area, append(m.centroids, m.back(centroid))
	}
	m.width = math.Sqrt(median(sizes))
	// Large areas are drawn less exactly than small ones.
	unit := d.metresPerUnit()
	m.tolerance = m.width / 500
	switch {
	case snap != nil:
		m.tolerance = max(*snap/cmp.Or(unit, 1), m.width*1e-9)
	case unit > 0:
		m.tolerance = min(max(DefaultSnap/unit, m.tolerance), m.width/100)
	}
	m.Index = areas.New(flat, m.tolerance)
	return m
}

// areasDraft makes a vertex of each polygon, and an arc between each two that share a border.
func (t *table) areasDraft() (*draft, error) {
	s := t.source
	if at := slices.IndexFunc(t.body, func(r row) bool { return r.feature == nil }); at >= 0 {
		return nil, t.errorIn(t.body[at], "this row has no polygon, as the others have")
	}
	if len(t.body) > instancefile.MaxVertices {
		return nil, t.errorf("%w", format.TooMany("vertices", instancefile.MaxVertices))
	}
	d := &draft{units: atlas.Areas}
	t.setSystem(d)
	d.isOnGlobe = d.CRS == degrees
	d.lengthMeasure = measureOfUnit(d.metresPerUnit())
	t.nameAreas(d)
	if err := t.addDemands(d); err != nil {
		return nil, err
	}
	t.describePlaces(d)
	shapes := make([]areas.Shape, len(t.body))
	for v, r := range t.body {
		shapes[v], d.atlas.Places[v].Shape = r.feature.Polygons, r.feature.Polygons
	}
	s.heeded["snap"] = true
	m := d.newAreaMap(shapes, s.Snap)
	if m.width == 0 {
		return nil, t.errorf("most of its polygons have no area")
	}
	for v, centroid := range m.centroids {
		d.Vertices[v].X, d.Vertices[v].Y, d.Vertices[v].HasCoordinates = sector.DecimalOf(centroid.X), sector.DecimalOf(centroid.Y), true
	}
	pairs, ok := m.Neighbours(instancefile.MaxArcs)
	if !ok {
		return nil, t.errorf("too many of its polygons lie on top of each other to find their borders; keep one level of them, or give a smaller --snap")
	}
	d.Arcs = []sector.Arc{}
	for _, pair := range pairs {
		d.joinAreas(m, pair[0], pair[1])
	}
	s.assume("each polygon is a vertex at its centroid, joined to those that share a border with it, to within %s (--snap changes that)",
		strings.TrimSpace(strconv.FormatFloat(m.tolerance, 'g', 2, 64)+" "+d.lengthMeasure))
	d.settleIslands(s, m)
	return d, nil
}

// areaIDs returns the ids of the first column that has one for each polygon, and its heading. Without one, it numbers the polygons.
func (t *table) areaIDs() (ids []string, heading string) {
	records := make([]*record, len(t.body))
	for i, r := range t.body {
		records[i] = &record{properties: t.properties(r)}
	}
	idOf, heading := t.findIDs(records, areaIDKeys)
	for i, r := range records {
		id := strconv.Itoa(i + 1)
		if idOf != nil {
			id = idOf(r)
		}
		ids = append(ids, id)
	}
	return ids, heading
}

// nameAreas makes the vertices.
func (t *table) nameAreas(d *draft) {
	ids, heading := t.areaIDs()
	d.idsMadeUp = heading == ""
	for _, id := range ids {
		d.Vertices = append(d.Vertices, sector.Vertex{ID: id})
	}
	t.setAside(func(name string) bool { return name == heading })
	if given := t.column[roleID]; given >= 0 && plain(t.names[given]) != "name" && t.names[given] != heading {
		t.warnf("the column %s does not give each polygon an id of its own, so their ids are such as %s", format.Quoted(t.names[given]), format.Quoted(ids[0]))
	}
	if t.Columns["id"] == "" && !slices.Contains([]string{"", "name", "fid", "objectid"}, plain(heading)) {
		// A table of demands is likely to head its ids alike.
		t.Columns, t.heeded["columns"] = maps.Collect(maps.All(t.Columns)), true
		t.Columns["id"] = heading
	}
}

// joinAreas adds an arc as long as the line between two centroids. It keeps a centimetre, or seven digits of the areas' width if that is less.
func (d *draft) joinAreas(m *areaMap, from, to int) {
	decimals := lineDecimals
	if d.metresPerUnit() == 0 {
		decimals = max(decimals, 6-int(math.Floor(math.Log10(m.width))))
	}
	d.Arcs = append(d.Arcs, sector.Arc{From: from, To: to, Length: rounded(d.measure(m.centroids[from], m.centroids[to]), decimals)})
}

// settleIslands deals with the areas that no chain of borders joins to the largest part.
func (d *draft) settleIslands(s *source, m *areaMap) {
	s.heeded["keep-parts"], s.heeded["largest-part"], s.heeded["join-parts"] = true, true, true
	arcs := make([]parts.Arc, len(d.Arcs))
	for a, arc := range d.Arcs {
		arcs[a] = parts.Arc{arc.From, arc.To}
	}
	part, count := parts.Weak(len(d.Vertices), arcs)
	if count == 1 || s.KeepParts {
		return
	}
	inLargest, size := markLargest(part, count)
	var names []string
	for v, vertex := range d.Vertices {
		if !inLargest[v] {
			names = append(names, vertex.ID)
		}
	}
	islands := counted(len(names), "area") + " (" + quotedList(names) + ")"
	switch {
	case s.JoinParts:
		d.joinIslands(m, part, inLargest)
		s.assume("%s joined to the nearest area of the largest part", islands)
	case s.LargestPart:
		lost := d.keepAreas(inLargest)
		s.warnf("dropped %s%s outside the largest part, which has %s", islands, d.describeLoss(lost), counted(size, "area"))
	default:
		s.warnf("no border joins %s to the largest part, which has %s, so each of the %d parts needs sectors of its own; "+
			"--join-parts joins them, --largest-part drops them, and a greater --snap closes gaps between borders", islands, counted(size, "area"), count)
	}
}

// joinIslands adds the shortest arc from each other part to the largest.
func (d *draft) joinIslands(m *areaMap, part []int, inLargest []bool) {
	inPlane := func(v int) [3]float64 {
		p := m.to(m.centroids[v])
		return [3]float64{p.X, p.Y}
	}
	var mainland []int
	var positions [][3]float64
	for v := range d.Vertices {
		if inLargest[v] {
			mainland, positions = append(mainland, v), append(positions, inPlane(v))
		}
	}
	type ferry struct {
		from, to int
		length   float64
	}
	index, shortest := nearest.New(positions), map[int]ferry{}
	for v := range d.Vertices {
		if inLargest[v] {
			continue
		}
		k, length := index.To(inPlane(v))
		if best, found := shortest[part[v]]; !found || length < best.length {
			shortest[part[v]] = ferry{mainland[k], v, length}
		}
	}
	for _, p := range slices.Sorted(maps.Keys(shortest)) {
		d.joinAreas(m, shortest[p].from, shortest[p].to)
	}
}

// keepAreas returns the demand of those that it drops.
func (d *draft) keepAreas(wanted []bool) (lost []sector.Decimal) {
	var kept []int
	index := make([]int, len(wanted))
	for v := range wanted {
		index[v] = len(kept)
		if wanted[v] {
			kept = append(kept, v)
		}
	}
	d.atlas.Places = pick(d.atlas.Places, kept)
	d.Arcs = slices.DeleteFunc(d.Arcs, func(arc sector.Arc) bool { return !wanted[arc.From] })
	for a, arc := range d.Arcs {
		d.Arcs[a].From, d.Arcs[a].To = index[arc.From], index[arc.To]
	}
	return d.keepOnly(wanted)
}

// setSystem gives a draft the system of a table's positions.
func (t *table) setSystem(d *draft) {
	d.system = t.system
	if t.has(roleLon) {
		d.CRS = degrees
		return
	}
	d.system = cmp.Or(t.system, t.givenSystem(t.startsInRange()))
	d.CRS = crs.ShortName(d.system)
}
