package input

import (
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// checkLengths refuses an instance in which every cover would cost 0. One in bp's own format is taken at its word.
func (d *draft) checkLengths(s *source) error {
	cause := d.whyNoLength()
	switch {
	case cause == "":
	case d.isNative:
		s.warnf("every length is 0, so every cover costs 0")
	default:
		return s.errorf("every length comes out as 0, so every cover would cost 0; %s", cause)
	}
	return nil
}

// whyNoLength returns "" if some two vertices are apart, or if no lengths are given.
func (d *draft) whyNoLength() string {
	switch {
	case len(d.Vertices) < 2:
		return ""
	case d.Metric != "":
		return d.whyPointsCoincide()
	case d.Distances != nil:
		for from, row := range d.Distances {
			for to, distance := range row {
				if from != to && distance.Sign() != 0 {
					return ""
				}
			}
		}
		return "check the matrix"
	case len(d.Arcs) == 0 || slices.ContainsFunc(d.Arcs, func(arc sector.Arc) bool { return arc.Length.Sign() != 0 }):
		return ""
	case d.units == atlas.Areas:
		return "its polygons all have one centroid"
	case d.hasLines:
		return "check the unit of the coordinates, and the system that the file names"
	}
	return "check the column or the key that gives the lengths"
}

func (d *draft) whyPointsCoincide() string {
	low := crs.PointOf(d.Vertices[0])
	high, first := low, d.Vertices[0]
	coincide := true
	for _, vertex := range d.Vertices {
		at := crs.PointOf(vertex)
		low = sector.Point{X: math.Min(low.X, at.X), Y: math.Min(low.Y, at.Y)}
		high = sector.Point{X: math.Max(high.X, at.X), Y: math.Max(high.Y, at.Y)}
		coincide = coincide && vertex.X == first.X && vertex.Y == first.Y
	}
	switch extent := straightBetween(low, high); {
	case coincide:
		return "all the points have the same coordinates"
	case d.Metric == sector.EuclideanRound && extent < 0.5, d.Metric == sector.EuclideanFloor && extent < 1:
		return "the distances are rounded to whole numbers, which --metric euclidean prevents"
	}
	return ""
}
