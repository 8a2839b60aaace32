package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// graphML is the content of a GraphML file. Nodes, edges and the graph are features with properties.
type graphML struct {
	*source
	keys     map[string]graphKey
	defaults map[string][]property
	directed bool
	graph    feature
	nodes    []feature
	edges    []graphEdge
	size     int
}

type graphKey struct{ name, domain string }

type graphEdge struct {
	feature
	ends     [2]string
	directed bool
}

func readGraphML(s *source) (*draft, error) {
	g := &graphML{source: s, keys: map[string]graphKey{}, defaults: map[string][]property{}}
	if err := g.checkSize(); err != nil {
		return nil, err
	}
	if err := g.parse(); err != nil {
		return nil, err
	}
	if len(g.edges) == 0 {
		return nil, s.errorf("the graph has no edges")
	}
	d, amounts := &draft{isMap: true}, newAttributes(s)
	index, err := g.addVertices(d, amounts)
	if err != nil {
		return nil, err
	}
	unused, err := g.addStreets(d, index, amounts)
	if err != nil {
		return nil, err
	}
	amounts.declare(d, unused)
	return d, g.settleCoordinates(d)
}

// checkSize counts the usual spelling of each tag, so that a file past a limit is refused before it is parsed.
func (g *graphML) checkSize() error {
	count := func(start string) int { return bytes.Count(g.data, []byte(start)) }
	switch {
	case count("<node ") > instancefile.MaxVertices:
		return g.errorf("%w", format.TooMany("vertices", instancefile.MaxVertices))
	case count("<edge ") > instancefile.MaxArcs:
		return g.errorf("%w", format.TooMany("arcs", instancefile.MaxArcs))
	case count("<") > maxPoints && count("<")-count("</") > maxPoints:
		return g.errorf("%w", format.TooMany("elements", maxPoints))
	}
	return nil
}

func (g *graphML) parse() error {
	var key graphKey
	lines := lineCounter{text: g.data}
	owner, graphs := &g.graph, 0
	return g.walk("graphml", xmlVisitor{open: func(e element) error {
		switch {
		case e.is("key"):
			key = graphKey{cmp.Or(e.attribute("attr.name"), e.attribute("id")), strings.ToLower(e.attribute("for"))}
			g.keys[e.attribute("id")] = key
		case e.is("graph"):
			kind := cmp.Or(e.attribute("edgedefault"), "directed")
			g.directed = sameName(kind, "directed")
			if !g.directed && !sameName(kind, "undirected") {
				return fmt.Errorf("edgedefault must be directed or undirected, not %s", format.Quoted(kind))
			}
			graphs++
			if graphs > 1 {
				return errors.New("there is more than one graph")
			}
		case e.is("hyperedge"):
			return errors.New("a hyperedge is no street")
		case e.is("node"):
			g.nodes = append(g.nodes, feature{line: lines.at(e.offset), id: e.attribute("id")})
			owner = &g.nodes[len(g.nodes)-1]
		case e.is("edge"):
			directed, known := truthOf(cmp.Or(e.attribute("directed"), strconv.FormatBool(g.directed)))
			if !known {
				return fmt.Errorf("directed must be true or false, not %s", format.Quoted(e.attribute("directed")))
			}
			g.edges = append(g.edges, graphEdge{feature{line: lines.at(e.offset)}, [2]string{e.attribute("source"), e.attribute("target")}, directed})
			owner = &g.edges[len(g.edges)-1].feature
		}
		g.size++
		switch {
		case len(g.nodes) > instancefile.MaxVertices:
			return format.TooMany("vertices", instancefile.MaxVertices)
		case len(g.edges) > instancefile.MaxArcs:
			return format.TooMany("arcs", instancefile.MaxArcs)
		case g.size+(len(g.nodes)+len(g.edges))*(len(g.defaults["node"])+len(g.defaults["edge"])) > maxPoints:
			return format.TooMany("elements", maxPoints)
		}
		return nil
	}, shut: func(e element, text []byte) error {
		switch value := trimCell(string(text)); {
		case e.is("node") || e.is("edge"):
			owner.properties = append(owner.properties, g.defaults[strings.ToLower(e.name)]...)
			owner = &g.graph
		case value == "" || value == "nan":
		case e.is("default"):
			for _, domain := range []string{"node", "edge"} {
				if key.domain == domain || key.domain == "all" || key.domain == "" {
					g.defaults[domain] = append(g.defaults[domain], property{key.name, value})
				}
			}
		case e.is("data"):
			owner.properties = append(owner.properties, property{cmp.Or(g.keys[e.attribute("key")].name, e.attribute("key")), value})
		}
		return nil
	}})
}

func (g *graphML) addVertices(d *draft, amounts *attributes) (index map[string]int, err error) {
	index = map[string]int{}
	for v, node := range g.nodes {
		if first, repeated := index[node.id]; repeated {
			return nil, g.errorAt(node.line, "the id %s is also that of the node in line %d", format.Quoted(node.id), g.nodes[first].line)
		}
		index[node.id] = v
		vertex := sector.Vertex{ID: node.id}
		at, located, err := node.pointUnder("x", "y")
		if located {
			vertex = vertexOn(node.id, at)
		}
		if err == nil {
			vertex.Demand, err = amounts.of(node.properties)
		}
		if err != nil {
			return nil, g.errorAt(node.line, "%w", err)
		}
		amounts.noteOthers(node.properties)
		d.Vertices = append(d.Vertices, vertex)
	}
	return index, nil
}

func (f feature) pointUnder(across, up string) (at sector.Point, located bool, err error) {
	x, y := f.property(across), f.property(up)
	if x == "" && y == "" {
		return at, false, nil
	}
	at, err = parsePoint(x, y)
	return at, err == nil, err
}

// addStreets returns the demand of the edges that are no streets.
func (g *graphML) addStreets(d *draft, index map[string]int, amounts *attributes) (unused []sector.Decimal, err error) {
	rules := roadRules{src: g.source}
	for _, e := range g.edges {
		t := rules.tagsOf(e.properties)
		rules.survey(&t)
	}
	unused = make([]sector.Decimal, len(amounts.wanted))
	var directed, undirected []edge
	// unmarked holds the directed edges that OpenStreetMap takes for two-way, since they have no sign.
	var unmarked []int
	signedAmiss := 0
	for _, e := range g.edges {
		next, err := g.edge(d, e, index, amounts)
		if err != nil {
			return nil, g.errorAt(e.line, "%w", err)
		}
		t := rules.tagsOf(e.properties)
		signs := rules.pass(&t)
		switch {
		case signs.way == closed:
			addTo(unused, next.demand)
		case !e.directed:
			if signs.way != bothWays && signs.by.value != "" {
				signedAmiss++
			}
			next.way = bothWays
			undirected = append(undirected, next)
		default:
			if signs.way == bothWays && signs.by.value == "" && t.kind() != "" && (t.fromMap || rules.hasSigns) {
				unmarked = append(unmarked, len(directed))
			}
			next.way = wayOfEdge(signs, &t)
			directed = append(directed, next)
		}
	}
	if signedAmiss > 0 {
		g.warnf("%s marked one-way, but undirected and so without a start; read as two-way. Save the graph as a directed one", counted(signedAmiss, "edge"))
	}
	d.streets = append(g.directedStreets(directed, unmarked), wholeStreets(undirected)...)
	d.leftOutWays = rules.leftOut
	if rules.hasKinds {
		d.Credit = osmCredit
	}
	return unused, rules.report()
}

// wayOfEdge takes a directed edge for one-way unless it says otherwise. OSMnx has already turned one whose oneway is -1.
func wayOfEdge(signs signage, t *tags) direction {
	saysSo := signs.known && signs.by.value != "" || t.reverseCost != ""
	switch {
	case signs.way == bothWays && saysSo:
		return bothWays
	case signs.way == backward && signs.by.value == "":
		return backward
	}
	return forward
}

// directedStreets knows the graphs that OSMnx makes with all_oneway. They have one edge for a way, with its tags as they are.
func (g *graphML) directedStreets(edges []edge, unmarked []int) []street {
	streets, _ := pairEdges(edges)
	if len(streets) == len(edges) && len(unmarked) > 0 {
		for _, k := range unmarked {
			edges[k].way = bothWays
		}
		streets, _ = pairEdges(edges)
	}
	if g.Roads == AllRoads {
		for k := range streets {
			streets[k].oneWay = false
		}
	} else if !listsEachDirection(edges) {
		g.assume("an edge whose tags do not make it one-way is two-way, even without an edge back")
	}
	return streets
}

func (g *graphML) edge(d *draft, e graphEdge, index map[string]int, amounts *attributes) (next edge, err error) {
	next.Arc, err = g.arc(d, e, index)
	if err != nil {
		return next, err
	}
	amounts.noteOthers(e.properties)
	next.origin = g.newRecord(e.line, "", e.properties)
	if e.property("osmid") != "" {
		d.lengthMeasure = metres
	}
	next.demand, err = amounts.of(e.properties)
	return next, err
}

// arc also gives a vertex without coordinates those of the edge's end.
func (g *graphML) arc(d *draft, edge graphEdge, index map[string]int) (arc sector.Arc, err error) {
	for _, id := range edge.ends {
		if _, known := index[id]; !known {
			return arc, fmt.Errorf("the edge ends at %s, but no node has that id", format.Quoted(id))
		}
	}
	arc.From, arc.To = index[edge.ends[0]], index[edge.ends[1]]
	text := cmp.Or(edge.property("length"), edge.property("distance"), edge.property("weight"))
	if text == "" {
		return arc, errors.New("the edge has no length, distance or weight")
	}
	arc.Length, err = parseDecimal(text)
	if err != nil || arc.Length.Sign() < 0 {
		return arc, fmt.Errorf("the length must be a number of zero or more, not %s", format.Quoted(text))
	}
	if edge.property("osmid") != "" {
		arc.Length = rounded(arc.Length.Float64(), osmnxDecimals)
	}
	lines, err := parseLines(edge.property("geometry"))
	if err != nil {
		return arc, fmt.Errorf("geometry: %w", err)
	}
	shape := slices.Concat(lines...)
	if len(shape) < 2 {
		return arc, nil
	}
	from, last := d.Vertices[arc.From], len(shape)-1
	if at := crs.PointOf(from); from.HasCoordinates && straightBetween(at, shape[last]) < straightBetween(at, shape[0]) {
		slices.Reverse(shape)
	}
	for v, at := range map[int]sector.Point{arc.From: shape[0], arc.To: shape[last]} {
		if vertex := &d.Vertices[v]; !vertex.HasCoordinates && edge.directed {
			vertex.X, vertex.Y, vertex.HasCoordinates = sector.DecimalOf(at.X), sector.DecimalOf(at.Y), true
		}
	}
	if last > 1 {
		arc.Via = shape[1:last]
	}
	return arc, nil
}

var (
	epsgCode = regexp.MustCompile(`(?i)epsg:(\d{1,6})`)
	utmZone  = regexp.MustCompile(`(?i)zone\W+(\d\d?)\b`)
)

// systemOf reads the names that the versions of OSMnx give a coordinate system.
func systemOf(name string) string {
	if crs.InDegrees(name) {
		return degrees
	}
	if code := crs.Code(name); code != 0 {
		return fmt.Sprintf("EPSG:%d", code)
	}
	if match := epsgCode.FindStringSubmatch(name); match != nil {
		return systemOf(match[1])
	}
	if match := utmZone.FindStringSubmatch(name); match != nil && strings.Contains(name, "utm") {
		if strings.Contains(name, "south") {
			return fmt.Sprintf("EPSG:327%02s", match[1])
		}
		return fmt.Sprintf("EPSG:326%02s", match[1])
	}
	return ""
}

// settleCoordinates leaves the vertices in degrees if it can, and without coordinates unless all have some.
func (g *graphML) settleCoordinates(d *draft) error {
	complete := !slices.ContainsFunc(d.Vertices, func(v sector.Vertex) bool { return !v.HasCoordinates })
	d.CRS = systemOf(g.graph.property("crs"))
	if complete && d.Credit != "" && d.mayBeInDegrees() {
		d.CRS = degrees
	}
	if complete && d.CRS != degrees {
		d.unproject()
	}
	if complete && d.CRS == degrees {
		return nil
	}
	var positions []sector.Point
	for _, node := range g.nodes {
		at, located, err := node.pointUnder("lon", "lat")
		if err != nil {
			return g.errorAt(node.line, "%w", err)
		}
		if located && inRange(at) {
			positions = append(positions, at)
		}
	}
	inDegrees := len(positions) == len(g.nodes)
	if complete && !inDegrees {
		return nil
	}
	for k := range d.streets {
		d.streets[k].Via = nil
	}
	d.CRS = ""
	for v := range d.Vertices {
		var vertex sector.Vertex
		if inDegrees {
			vertex, d.CRS = vertexOn("", positions[v]), degrees
		}
		d.Vertices[v].X, d.Vertices[v].Y, d.Vertices[v].HasCoordinates = vertex.X, vertex.Y, inDegrees
	}
	if !inDegrees && g.Coordinates == "" {
		g.assume("no coordinates, for some nodes have none (--coordinates FILE gives them)")
	}
	return nil
}
