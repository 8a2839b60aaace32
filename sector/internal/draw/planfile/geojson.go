package planfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// GeoJSONFormat is the value of the collection's own member "format".
const GeoJSONFormat = "bp-geojson/1"

// About is what a GeoJSON file says of the run.
type About struct {
	Instance, Objective, Status string
	// Value and Bound are nil where there is none.
	Value, Bound *float64
	// Unaudited says that the bound or the status rests on a plugin that nothing checked.
	Unaudited bool
}

// GeoJSON returns the streets of the trees, the stops, the vertices and the centres, in that order, so that a GIS draws
// the centres on top. colors holds that of each sector. The warning says where RFC 7946 could not be met.
func GeoJSON(p *plan.Plan, colors []palette.Color, about About) (data []byte, warning string, err error) {
	g := &collection{Plan: p, colors: colors, place: placesOf(p.Instance)}
	head := object{{"type", "FeatureCollection"}, {"format", GeoJSONFormat}}
	if name := g.place.foreignSystem(); name != "" {
		head = append(head, member{"crs", object{{"type", "name"}, {"properties", object{{"name", name}}}}})
	}
	head = append(head, object{
		{"instance", about.Instance}, {"objective", about.Objective}, {"status", about.Status}, {"value", about.Value}, {"bound", about.Bound},
	}...)
	if credit := p.Instance.Credit; credit != "" {
		head = append(head, member{"credit", credit})
	}
	if about.Unaudited {
		head = append(head, member{"unaudited", true})
	}
	g.write(head)
	g.text.Truncate(g.text.Len() - len("}"))
	g.text.WriteString(`,"features":[`)
	g.addStreets()
	g.addStops()
	g.addVertices()
	g.addCenters()
	g.text.WriteString("\n]}\n")
	if g.err != nil {
		return nil, "", fmt.Errorf("cannot encode the GeoJSON: %w", g.err)
	}
	if g.features > 0 {
		warning = g.place.warning()
	}
	return g.text.Bytes(), warning, nil
}

// collection writes one feature a line.
type collection struct {
	*plan.Plan
	colors   []palette.Color
	place    places
	text     bytes.Buffer
	features int
	err      error
}

func (g *collection) id(v int) string { return g.Instance.Vertices[v].ID }

func (g *collection) add(kind string, sector int, geometry any, properties object) {
	g.features++
	if g.features > 1 {
		g.text.WriteByte(',')
	}
	g.text.WriteByte('\n')
	common := object{{"kind", kind}, {"sector", sector + 1}, {"center", g.id(g.Sectors[sector].Center)}, {"color", g.colors[sector].String()}}
	g.write(object{{"type", "Feature"}, {"properties", append(common, properties...)}, {"geometry", geometry}})
}

func (g *collection) addStreets() {
	kind := "link"
	if g.HasStreets() {
		kind = "street"
	}
	for i, s := range g.Sectors {
		for _, m := range s.Members[1:] {
			g.add(kind, i, g.place.line(m.Parent, g.Via(m), m.Vertex), object{
				{"role", role(g.Plan, i, m.Vertex)}, {"from", g.id(m.Parent)}, {"to", g.id(m.Vertex)}, {"distance", m.Distance},
			})
		}
	}
}

func (g *collection) addStops() {
	for _, stop := range g.Stops {
		if i := g.Owner[stop.Vertex]; i != plan.None {
			g.add("demand", i, geometry("Point", g.place.position(stop.At)), object{{"point", stop.ID}, {"vertex", g.id(stop.Vertex)}})
		}
	}
}

// addVertices puts owners last, so that a shared vertex shows its owner's colour.
func (g *collection) addVertices() {
	demands := fieldNames(g.Plan, "demand_")
	for _, owned := range []bool{false, true} {
		for i, s := range g.Sectors {
			for _, m := range s.Members {
				if (g.Owner[m.Vertex] == i) != owned {
					continue
				}
				properties := object{{"role", role(g.Plan, i, m.Vertex)}, {"vertex", g.id(m.Vertex)}, {"distance", m.Distance}}
				for r, name := range demands {
					properties = append(properties, member{name, g.Instance.Vertices[m.Vertex].Demand[r]})
				}
				g.add("vertex", i, g.place.point(m.Vertex), properties)
			}
		}
	}
}

func (g *collection) addCenters() {
	loads, capacities := fieldNames(g.Plan, "load_"), fieldNames(g.Plan, "capacity_")
	for i, s := range g.Sectors {
		properties := object{{"size", len(s.Members)}, {"cost", s.Cost}}
		for r, resource := range g.Instance.Resources {
			properties = append(properties, member{loads[r], s.Load[r]}, member{capacities[r], resource.Capacity})
		}
		g.add("center", i, g.place.point(s.Center), properties)
	}
}

// object keeps the order of its members, which becomes that of a GIS's columns.
type (
	object []member
	member struct {
		key   string
		value any
	}
)

func (g *collection) write(value any) {
	members, isObject := value.(object)
	if !isObject {
		data, err := json.Marshal(value)
		g.text.Write(data)
		g.err = errors.Join(g.err, err)
		return
	}
	g.text.WriteByte('{')
	for i, m := range members {
		if i > 0 {
			g.text.WriteByte(',')
		}
		g.write(m.key)
		g.text.WriteByte(':')
		g.write(m.value)
	}
	g.text.WriteByte('}')
}
