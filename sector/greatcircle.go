package sector

import (
	"context"
	"math"
	"math/big"

	"github.com/branchprice/bp/sector/internal/geo/earth"
)

// GreatCircle is the distance along the Earth's surface in metres, rounded to a centimetre. X is the longitude and Y the latitude.
const GreatCircle Metric = "great-circle"

func (v Vertex) onEarth() earth.Position { return earth.At(v.X.Float64(), v.Y.Float64()) }

// greatCircleGeometry is that of an instance with that metric.
func greatCircleGeometry(_ context.Context, in *Instance, net *Network) (geometry, error) {
	const centimetres = 100
	at := make([]earth.Position, len(in.Vertices))
	places := make([][3]float64, len(in.Vertices))
	for v, vertex := range in.Vertices {
		at[v] = vertex.onEarth()
		places[v] = [3]float64{centimetres * at[v][0], centimetres * at[v][1], centimetres * at[v][2]}
	}
	s := newStars(in, net, scale{unit: big.NewRat(1, centimetres), whole: true}, func(j, v int) (float64, bool) {
		return at[j].Centimetres(at[v]), true
	})
	s.known.limit = math.Pi / 2 * s.place(places) // No arc is longer than half a circle over its chord.
	return s, nil
}

func greatCircleDistance(a, b Vertex) *big.Rat {
	return big.NewRat(int64(a.onEarth().Centimetres(b.onEarth())), 100)
}
