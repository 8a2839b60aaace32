package plan

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// plane moves and stretches the instance's coordinates so that a step east is as long as a step north.
type plane struct {
	origin  sector.Point
	stretch r2.Vec
	degrees bool
}

func (p *Plan) plane() plane {
	in := p.Instance
	pl := plane{stretch: r2.Vec{X: 1, Y: 1}}
	if v := slices.IndexFunc(in.Vertices, func(v sector.Vertex) bool { return v.HasCoordinates }); v >= 0 {
		pl.origin = crs.PointOf(in.Vertices[v])
	}
	pl.degrees = (in.Metric == sector.GreatCircle || crs.InDegrees(in.CRS)) && crs.LocatorOf(in) != nil
	if pl.degrees {
		pl.stretch.X, pl.stretch.Y = crs.MetresPerDegree(pl.origin.Y)
	}
	return pl
}

func (pl plane) back(at r2.Vec) sector.Point {
	return sector.Point{X: pl.origin.X + at.X/pl.stretch.X, Y: pl.origin.Y + at.Y/pl.stretch.Y}
}

func (pl plane) of(point sector.Point) r2.Vec {
	east := point.X - pl.origin.X
	if pl.degrees {
		east = crs.Wrap(east)
	}
	return r2.Vec{X: east * pl.stretch.X, Y: (point.Y - pl.origin.Y) * pl.stretch.Y}
}
