package planfile

import (
	"github.com/peterstace/simplefeatures/geom"

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// layer is a table with a shape for each row. A row without a place has an empty shape.
type layer struct {
	*table
	name  string
	look  look
	shape func(row int) geom.Geometry
}

// layersOf returns the layers of a plan. The first holds its units.
func layersOf(p *plan.Plan, colors []palette.Color) []layer {
	layers := []layer{unitLayer(p)}
	if p.Atlas.Units != atlas.Streets && len(p.Streets) > 0 {
		layers = append(layers, layer{streetTable(p), "streets", streetLook, func(s int) geom.Geometry { return lineOf(p.Streets[s].Line) }})
	}
	if len(p.Bins) > 0 {
		layers = append(layers, binLayer(p))
	}
	sectors, outlines := sectorTable(p, colors), outlinesOf(p)
	layers = append(layers,
		layer{sectors, "centers", centerLook, func(i int) geom.Geometry { return placeOf(p, p.Sectors[i].Center) }},
		layer{sectors, "outlines", outlineLook, func(i int) geom.Geometry { return outlines[i].AsGeometry() }},
	)
	if len(p.Marks) > 0 {
		layers = append(layers, obstacleLayer(p))
	}
	return layers
}

func unitLayer(p *plan.Plan) layer {
	units := layer{unitTable(p), "places", placeLook, func(v int) geom.Geometry { return placeOf(p, v) }}
	switch {
	case p.Atlas.Units == atlas.Streets:
		units.name, units.look = "streets", streetLook
		units.shape = func(v int) geom.Geometry { return lineOf(p.Streets[p.StreetOf(v)].Line) }
	case p.Atlas.Units == atlas.Areas:
		units.name, units.look = "areas", areaLook
		units.shape = func(v int) geom.Geometry { return polygonsOf(p.Atlas.Places[v].Shape).AsGeometry() }
	case len(p.Streets) > 0:
		units.name = "junctions"
	}
	return units
}

func binLayer(p *plan.Plan) layer {
	if !hasBins(p) {
		return layer{binTable(p), "demand_areas", areaLook, func(b int) geom.Geometry { return polygonsOf(p.Bins[b].Shape).AsGeometry() }}
	}
	return layer{binTable(p), "bins", binLook, func(b int) geom.Geometry {
		bin := p.Bins[b]
		switch {
		case bin.HasCoordinates:
			return geom.XY(bin.At).AsPoint().AsGeometry()
		case bin.Vertex != plan.None:
			return placeOf(p, bin.Vertex)
		}
		return geom.Geometry{}
	}}
}

// obstacleLayer has a row for each vertex of each obstacle, and one without a place for an obstacle that has no vertex.
func obstacleLayer(p *plan.Plan) layer {
	var texts []string
	var vertices []int
	for _, mark := range p.Marks {
		for _, v := range mark.Vertices {
			texts, vertices = append(texts, mark.Text), append(vertices, v)
		}
		if len(mark.Vertices) == 0 {
			texts, vertices = append(texts, mark.Text), append(vertices, plan.None)
		}
	}
	t := newTable(len(texts))
	t.addText("reason", func(row int) string { return texts[row] })
	t.addText("unit", func(row int) string { return idOf(p, vertices[row]) })
	return layer{t, "obstacles", obstacleLook, func(row int) geom.Geometry { return placeOf(p, vertices[row]) }}
}

// outlinesOf joins the areas of each sector. Other units have no ground of their own, nor have areas that are too faulty to join.
func outlinesOf(p *plan.Plan) (outlines []geom.MultiPolygon) {
	if p.Atlas.Units == atlas.Areas {
		if joined, ok := joinAreas(p); ok {
			return joined
		}
	}
	for _, ground := range p.Outlines() {
		outlines = append(outlines, polygonsOf(ground))
	}
	return outlines
}

func joinAreas(p *plan.Plan) (outlines []geom.MultiPolygon, ok bool) {
	areas := make([][]geom.Geometry, len(p.Sectors))
	for v, i := range p.Owner {
		if i != plan.None {
			areas[i] = append(areas[i], polygonsOf(p.Atlas.Places[v].Shape).AsGeometry())
		}
	}
	for _, own := range areas {
		union, err := geom.UnionMany(own)
		if err != nil {
			return nil, false
		}
		var polygons []geom.Polygon
		for _, part := range union.Dump() {
			if polygon, isPolygon := part.AsPolygon(); isPolygon {
				polygons = append(polygons, polygon)
			}
		}
		outlines = append(outlines, geom.NewMultiPolygon(polygons))
	}
	return outlines, true
}

func placeOf(p *plan.Plan, v int) geom.Geometry {
	if v == plan.None || !p.Instance.Vertices[v].HasCoordinates {
		return geom.Geometry{}
	}
	return geom.XY(crs.PointOf(p.Instance.Vertices[v])).AsPoint().AsGeometry()
}

// lineOf returns no shape for a line that never leaves its first point, which no GIS accepts.
func lineOf(points []sector.Point) geom.Geometry {
	line := lineStringOf(points)
	if line.Validate() != nil {
		return geom.Geometry{}
	}
	return line.AsGeometry()
}

func lineStringOf(points []sector.Point) geom.LineString {
	coordinates := make([]float64, 0, 2*len(points))
	for _, point := range points {
		coordinates = append(coordinates, point.X, point.Y)
	}
	return geom.NewLineString(geom.NewSequence(coordinates, geom.DimXY))
}

func polygonsOf(shape []atlas.Polygon) geom.MultiPolygon {
	polygons := make([]geom.Polygon, len(shape))
	for k, polygon := range shape {
		rings := make([]geom.LineString, len(polygon))
		for r, ring := range polygon {
			rings[r] = lineStringOf(ring)
		}
		polygons[k] = geom.NewPolygon(rings)
	}
	return geom.NewMultiPolygon(polygons)
}
