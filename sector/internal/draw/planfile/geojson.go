package planfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// GeoJSONFormat is the value of the collection's own member "format".
const GeoJSONFormat = "bp-geojson/1"

// GeoJSON returns the areas, the streets, the bins, the vertices and the centres, in that order, so that a GIS draws
// the centres on top. colors holds that of each sector. The warning says where RFC 7946 could not be met.
func GeoJSON(p *plan.Plan, colors []palette.Color, about About) (data []byte, warning string, err error) {
	g := &collection{Plan: p, colors: colors, place: placesOf(p.Instance), hasNames: hasNames(p)}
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
	g.addAreas()
	if p.Atlas.Units == atlas.Streets {
		g.addStreetUnits()
	} else {
		g.addStreets()
	}
	g.addBins()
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
	hasNames bool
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

// named adds a name to some properties, if the plan has any names.
func (g *collection) named(name string, properties object) object {
	if !g.hasNames {
		return properties
	}
	return append(properties, member{"name", textOrNil(name)})
}

// addAreas draws each area once, for the sector that serves it.
func (g *collection) addAreas() {
	for v, place := range g.Atlas.Places {
		if place.Shape != nil && g.Owner[v] != plan.None {
			g.add("area", g.Owner[v], g.place.polygons(place.Shape), g.named(place.Name, object{{"role", "owner"}, {"vertex", g.id(v)}}))
		}
	}
}

// addTrees draws the way to each member of each sector. It returns which streets it drew for the sector that serves them.
func (g *collection) addTrees() (drawn []bool) {
	drawn = make([]bool, len(g.Streets))
	kind := "link"
	if g.HasStreets() && g.Atlas.Units != atlas.Areas {
		kind = "street"
	}
	for i, s := range g.Sectors {
		for _, m := range s.Members[1:] {
			properties := object{{"role", role(i, g.Owner[m.Vertex])}, {"from", g.id(m.Parent)}, {"to", g.id(m.Vertex)}, {"distance", m.Distance}}
			if way := g.Way(m); way != plan.None {
				street := g.Streets[way]
				properties[0].value, drawn[way] = role(i, street.Sector), drawn[way] || street.Sector == i
				properties = g.ofStreet(street, properties)
			}
			g.add(kind, i, g.place.way(m.Parent, g.Via(m), m.Vertex), properties)
		}
	}
	return drawn
}

func (g *collection) ofStreet(street plan.Street, properties object) object {
	return g.named(street.Name, append(properties, member{"street", street.ID}, member{"length", street.Length}))
}

// addStreets draws the trees, and then the streets that no tree of their sector takes.
func (g *collection) addStreets() {
	for s, drawn := range g.addTrees() {
		if street := g.Streets[s]; !drawn && street.Sector != plan.None {
			properties := object{{"role", "owner"}, {"from", g.id(street.From)}, {"to", g.id(street.To)}, {"distance", nil}}
			g.add("street", street.Sector, g.place.line(street.Line), g.ofStreet(street, properties))
		}
	}
}

// addStreetUnits draws each member of each sector as the street that it stands for.
func (g *collection) addStreetUnits() {
	for i, s := range g.Sectors {
		for _, m := range s.Members {
			var parent any
			if m.Parent != plan.None {
				parent = g.id(m.Parent)
			}
			street := g.Streets[g.StreetOf(m.Vertex)]
			properties := object{{"role", role(i, street.Sector)}, {"from", parent}, {"to", g.id(m.Vertex)}, {"distance", m.Distance}}
			g.add("street", i, g.place.line(street.Line), g.ofStreet(street, properties))
		}
	}
}

func (g *collection) addBins() {
	for _, bin := range g.Bins {
		if bin.HasCoordinates && bin.Sector != plan.None {
			properties := g.named(bin.Name, object{{"point", bin.ID}, {"vertex", g.id(bin.Vertex)}})
			g.add("demand", bin.Sector, geometry("Point", g.place.position(bin.At)), properties)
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
				properties := object{{"role", role(i, g.Owner[m.Vertex])}, {"vertex", g.id(m.Vertex)}, {"distance", m.Distance}}
				for r, name := range demands {
					properties = append(properties, member{name, g.Instance.Vertices[m.Vertex].Demand[r]})
				}
				g.add("vertex", i, g.place.point(m.Vertex), g.named(g.GivenName(m.Vertex), properties))
			}
		}
	}
}

func (g *collection) addCenters() {
	loads, minimums, capacities := fieldNames(g.Plan, "load_"), fieldNames(g.Plan, "minimum_"), fieldNames(g.Plan, "capacity_")
	for i, s := range g.Sectors {
		properties := object{{"size", len(s.Members)}, {"cost", s.Cost}}
		for r, resource := range g.Instance.Resources {
			properties = append(properties, member{loads[r], s.Load[r]}, member{capacities[r], resource.Capacity})
			if resource.Minimum.Sign() > 0 {
				properties = append(properties, member{minimums[r], resource.Minimum})
			}
		}
		g.add("center", i, g.place.point(s.Center), g.named(g.GivenName(s.Center), properties))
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
