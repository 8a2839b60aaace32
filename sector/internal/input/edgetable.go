package input

import (
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// edgeTable is a table with a row for each street, or for each direction of one.
type edgeTable struct {
	*table
	rules roadRules
	// reverseCost and osmID are -1 if there is no such column.
	reverseCost, osmID int
	// index holds the vertex of each id, and spelling the first id of each folded form.
	index    map[string]int
	spelling map[string]string
}

func (t *table) streetsDraft() (*draft, error) {
	if !t.has(roleLength) {
		return nil, t.errorIn(row{line: t.line}, "streets need a column length, beside %s; or name it as in --columns length=Metres", quotedList(t.names))
	}
	e := &edgeTable{
		table: t, rules: roadRules{src: t.source}, reverseCost: t.columnKeyed("reversecost"), osmID: t.columnKeyed("osmid"),
		index: map[string]int{}, spelling: map[string]string{},
	}
	e.preferMetres()
	t.setAsideDescriptions()
	names, demands, err := t.demands()
	if err != nil {
		return nil, err
	}
	d := &draft{Instance: sector.Instance{Resources: resourcesNamed(names...)}}
	if err := e.addStreets(d, demands); err != nil {
		return nil, err
	}
	t.ownColumns, d.atlas.Sheet = t.headingsOfFile(), t.sheet
	if t.columnKeyed("lengthm") == t.column[roleLength] || d.CRS == degrees && d.lengthsFitDegrees() {
		d.lengthMeasure = metres
	}
	if e.rules.hasKinds && e.osmID >= 0 {
		d.Credit = osmCredit
	}
	return d, nil
}

// columnKeyed returns the first column whose heading is one of the keys, as tagKey spells them, or -1.
func (t *table) columnKeyed(keys ...string) int {
	return slices.IndexFunc(t.names, func(name string) bool { return slices.Contains(keys, tagKey(name)) })
}

// preferMetres takes length_m where there is also length, which osm2pgrouting gives in degrees.
func (e *edgeTable) preferMetres() {
	metres := e.columnKeyed("lengthm")
	if metres >= 0 && e.Columns["length"] == "" {
		e.describing = append(e.describing, e.column[roleLength])
		e.column[roleLength] = metres
	}
}

// descriptions are the keys under which pgRouting, GMNS, OSMnx, GDAL and Geofabrik describe a street.
var descriptions = strings.Fields(`oneway directed twoway direction dirflag reversed reversecost reversecosts tags osmid highway fclass junction
	access motorcar motorvehicle bridge tunnel layer zorder lanes maxspeed maxspeedforward maxspeedbackward speedkph
	freespeed sourceosm targetosm osmsourceid osmtargetid`)

func describesStreet(key string) bool {
	return slices.Contains(descriptions, tagKey(key)) || looksLikeDirection(key)
}

// setAsideDescriptions keeps the columns that describe a street from becoming demands.
func (t *table) setAsideDescriptions() {
	var keys []string
	if t.columnKeyed("reversecost") >= 0 {
		keys = append(keys, "cost", "costs", "priority", "rule", "km", "kmh", "clazz", "flags")
	}
	if t.columnKeyed("fromnodeid") >= 0 && t.columnKeyed("linkid") >= 0 { // GMNS's capacity is in vehicles an hour
		keys = append(keys, "capacity", "linktype", "grade", "toll", "rowwidth", "frombiway", "islink", "vdffftt1", "vdfcap1")
	}
	for c, name := range t.names {
		if slices.Contains(keys, tagKey(name)) || describesStreet(name) {
			t.describing = append(t.describing, c)
		}
	}
	ends, _ := t.endColumns()
	t.describing = append(t.describing, ends...)
	t.describing = append(t.describing, t.lineColumn())
}

// properties returns the cells of a row under their headings. The column that --columns names as oneway gets that key.
func (t *table) properties(r row) (properties []property) {
	for c, cell := range r.cells {
		key := t.names[c]
		if t.Columns["oneway"] != "" && sameName(key, t.Columns["oneway"]) {
			key = "oneway"
		}
		if cell != "" {
			properties = append(properties, property{key, cell})
		}
	}
	return properties
}

func (e *edgeTable) addStreets(d *draft, demands [][]sector.Decimal) error {
	for _, r := range e.body {
		t := e.rules.tagsOf(e.properties(r))
		e.rules.survey(&t)
	}
	var edges []edge
	var waysBack []street
	shapes := newEdgeShapes(e.table)
	unused := make([]sector.Decimal, len(d.Resources))
	for i, r := range e.body {
		properties := e.properties(r)
		t := e.rules.tagsOf(properties)
		signs := e.rules.pass(&t)
		if !signs.known {
			return e.errorIn(r, "column %s: %w", format.Quoted(signs.by.key), notOneWay(signs.by.value))
		}
		if signs.way == closed {
			addTo(unused, demands[i])
			continue
		}
		next := edge{way: signs.way, demand: demands[i], line: r.line, origin: e.newRecord(r.line, "", properties)}
		next.origin.isWhole = e.reverseCost >= 0
		back, err := e.readArc(d, r, &next)
		if err != nil {
			return err
		}
		if err := shapes.read(r, &next.Arc); err != nil {
			return err
		}
		if next.way == bothWays && back != next.Length {
			next.way = forward
			wayBack := street{Arc: reversed(next.Arc), oneWay: true, isWayBack: true, origin: next.origin}
			wayBack.Length = back
			waysBack = append(waysBack, wayBack)
		}
		edges = append(edges, next)
	}
	if err := e.rules.report(); err != nil {
		return err
	}
	d.warnOfUnused(e.source, unused)
	d.streets = append(e.streetsOf(edges), waysBack...)
	shapes.locate(d)
	return nil
}

// readArc fills in the ends and the length of an edge, and returns the length of its way back.
func (e *edgeTable) readArc(d *draft, r row, next *edge) (back sector.Decimal, err error) {
	next.From, err = e.vertex(d, r, e.column[roleFrom])
	if err != nil {
		return back, err
	}
	next.To, err = e.vertex(d, r, e.column[roleTo])
	if err != nil {
		return back, err
	}
	onward, homeward := e.column[roleLength], e.column[roleLength]
	if tagKey(e.names[onward]) == "cost" && r.cell(e.reverseCost) != "" {
		switch {
		case isNegative(r.text(onward)):
			onward, homeward = e.reverseCost, e.reverseCost
		case !isNegative(r.text(e.reverseCost)):
			homeward = e.reverseCost
		}
	}
	if next.way == backward {
		onward = homeward
	}
	next.Length, err = e.length(r, onward)
	if err != nil {
		return back, err
	}
	return e.length(r, homeward)
}

func (e *edgeTable) length(r row, column int) (sector.Decimal, error) {
	length, err := e.amount(r, column)
	if e.osmID >= 0 && e.reverseCost < 0 && tagKey(e.names[e.column[roleFrom]]) == "u" && tagKey(e.names[column]) == "length" {
		length = rounded(length.Float64(), osmnxDecimals)
	}
	return length, err
}

// vertex returns the vertex that a cell names, and adds it if it is new.
func (e *edgeTable) vertex(d *draft, r row, column int) (int, error) {
	id := r.text(column)
	if v, known := e.index[id]; known {
		return v, nil
	}
	if id == "" {
		return 0, e.cellError(r, column, errEmptyCell)
	}
	if len(d.Vertices) == instancefile.MaxVertices {
		return 0, e.errorIn(r, "%w", format.TooMany("vertices", instancefile.MaxVertices))
	}
	if mayBeMissing(id) {
		e.warnOnce("missing", r, "%s is read as the id of a vertex, though it may stand for a missing one", format.Quoted(id))
	}
	if other, alike := e.spelling[folded(id)]; alike {
		e.warnOnce("spelling", r, "%s and %s are read as two vertices; spell them alike if they are one", format.Quoted(other), format.Quoted(id))
	}
	e.index[id], e.spelling[folded(id)] = len(d.Vertices), id
	d.Vertices = append(d.Vertices, sector.Vertex{ID: id})
	return e.index[id], nil
}

// mayBeMissing knows the words for no value, and a spreadsheet's errors, such as #REF!.
func mayBeMissing(id string) bool {
	isError := strings.HasPrefix(id, "#") && strings.ContainsAny(id, "/!?")
	return isError || isBlank(strings.ToLower(id)) || sameName(id, "n/a")
}

// streetsOf pairs the rows, and says how it has read a table that lists both directions of some streets.
func (e *edgeTable) streetsOf(edges []edge) []street {
	if e.reverseCost >= 0 { // each row is a whole street
		return wholeStreets(edges)
	}
	streets, single := pairEdges(edges)
	if len(streets) < len(edges) {
		e.assume("a row and its way back are one street")
	}
	first := slices.IndexFunc(single, func(row edge) bool { return row.way == bothWays })
	switch {
	case first < 0:
	case listsEachDirection(edges):
		e.assume("each row is one direction, for each has a row back, and some differ in length")
	case !e.rules.hasSigns && listsAWayBack(edges):
		e.warnOnce("directions", row{line: single[first].line}, "every row is read as two-way, though some streets are listed in both directions; "+
			"if each row is one direction, add a column oneway with yes")
	}
	return streets
}
