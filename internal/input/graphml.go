package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/crs"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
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

func (g *graphML) parse() error {
	var key graphKey
	owner, graphs := &g.graph, 0
	return g.walk("graphml", xmlVisitor{open: func(e element) error {
		switch {
		case e.is("key"):
			key = graphKey{cmp.Or(e.attribute("attr.name"), e.attribute("id")), strings.ToLower(e.attribute("for"))}
			g.keys[e.attribute("id")] = key
		case e.is("graph"):
			g.directed = !sameName(e.attribute("edgedefault"), "undirected")
			if graphs++; graphs > 1 {
				return errors.New("there is more than one graph")
			}
		case e.is("hyperedge"):
			return errors.New("a hyperedge is no street")
		case e.is("node"):
			g.nodes = append(g.nodes, feature{line: e.line, id: e.attribute("id")})
			owner = &g.nodes[len(g.nodes)-1]
		case e.is("edge"):
			directed := sameName(e.attribute("directed"), "true") || g.directed && e.attribute("directed") == ""
			g.edges = append(g.edges, graphEdge{feature{line: e.line}, [2]string{e.attribute("source"), e.attribute("target")}, directed})
			owner = &g.edges[len(g.edges)-1].feature
		}
		switch g.size++; {
		case len(g.nodes) > format.MaxVertices:
			return format.TooMany("vertices", format.MaxVertices)
		case len(g.edges) > format.MaxArcs:
			return format.TooMany("arcs", format.MaxArcs)
		case g.size+(len(g.nodes)+len(g.edges))*(len(g.defaults["node"])+len(g.defaults["edge"])) > maxPoints:
			return format.TooMany("elements", maxPoints)
		}
		return nil
	}, shut: func(e element, text []byte) error {
		switch value := trimCell(string(text)); {
		case e.is("node") || e.is("edge"):
			owner.properties = append(owner.properties, g.defaults[strings.ToLower(e.Name.Local)]...)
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
		at, located, err := node.position("x", "y")
		if located {
			vertex = vertexOn(node.id, at)
		}
		if err == nil {
			vertex.Demand, err = amounts.of(node.properties)
		}
		if err != nil {
			return nil, g.errorAt(node.line, "%w", err)
		}
		d.Vertices = append(d.Vertices, vertex)
	}
	return index, nil
}

func (f feature) position(across, up string) (at sector.Point, located bool, err error) {
	x, y := f.property(across), f.property(up)
	if x == "" && y == "" {
		return at, false, nil
	}
	if at.X, err = parseCoordinate(x); err == nil {
		at.Y, err = parseCoordinate(y)
	}
	return at, err == nil, err
}

// addStreets makes one street of an edge and its way back, so that its length is not a demand twice.
func (g *graphML) addStreets(d *draft, index map[string]int, amounts *attributes) (unused []sector.Decimal, err error) {
	type course struct {
		from, to int
		length   sector.Decimal
	}
	unpaired, filter := map[course]int{}, roadFilter{src: g.source}
	unused = make([]sector.Decimal, len(amounts.wanted))
	for _, edge := range g.edges {
		arc, err := g.arc(d, edge, index)
		var demand []sector.Decimal
		if err == nil {
			demand, err = amounts.of(edge.properties)
		}
		if err != nil {
			return nil, g.errorAt(edge.line, "%w", err)
		}
		wayTags := tags{}
		for _, p := range slices.Backward(edge.properties) {
			wayTags.set(p.key, p.value)
		}
		if wayTags["highway"] != "" {
			d.Credit = osmCredit
		}
		wayTags["oneway"] = "no" // the graph tells the directions
		back := course{arc.To, arc.From, arc.Length}
		k, isWayBack := unpaired[back]
		switch oneWay := edge.directed && g.Roads != AllRoads; {
		case filter.pass(wayTags, false) == 0:
			addTo(unused, demand)
		case isWayBack && edge.directed:
			d.streets[k].oneWay = false
			addTo(d.streets[k].demand, demand)
			delete(unpaired, back)
		default:
			unpaired[course{arc.From, arc.To, arc.Length}] = len(d.streets)
			d.streets = append(d.streets, street{arc, oneWay, demand})
		}
	}
	return unused, filter.report()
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
	if arc.Length, err = parseDecimal(text); err != nil || arc.Length.Sign() < 0 {
		return arc, fmt.Errorf("the length must be a number of zero or more, not %s", format.Quoted(text))
	}
	if edge.property("osmid") != "" { // metres, often with the noise of a sum
		arc.Length = rounded(arc.Length.Float64(), 3)
	}
	shape, err := parseLineString(edge.property("geometry"))
	if len(shape) < 2 {
		return arc, err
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

// parseLineString reads well-known text. It passes any other geometry, which only drawing would use.
func parseLineString(text string) (points []sector.Point, err error) {
	kind, list, _ := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	if !strings.HasPrefix(strings.ToUpper(kind), "LINESTRING") || list == "" {
		return nil, nil
	}
	for pair := range strings.SplitSeq(list, ",") {
		var at sector.Point
		xy := append(words(pair), "", "")
		if at.X, err = parseCoordinate(xy[0]); err == nil {
			at.Y, err = parseCoordinate(xy[1])
		}
		if err != nil {
			return nil, fmt.Errorf("geometry: %w", err)
		}
		points = append(points, at)
	}
	return points, nil
}

var (
	epsgCode = regexp.MustCompile(`(?i)epsg:(\d{1,6})`)
	utmZone  = regexp.MustCompile(`(?i)zone\W+(\d\d?)\b`)
)

// systemOf reads the names that the versions of OSMnx give a coordinate system.
func systemOf(name string) string {
	if match := epsgCode.FindStringSubmatch(name); match != nil {
		return "EPSG:" + match[1]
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
	if d.CRS = systemOf(g.graph.property("crs")); complete && d.Credit != "" && d.mayBeInDegrees() {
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
		at, located, err := node.position("lon", "lat")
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
