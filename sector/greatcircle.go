package sector

import (
	"context"
	"math/big"

	"github.com/branchprice/bp/sector/internal/geo/earth"
)

// GreatCircle is the distance along the Earth's surface in metres, rounded to a centimetre. X is the longitude and Y the latitude.
const GreatCircle Metric = "great-circle"

func (v Vertex) onEarth() earth.Position { return earth.At(v.X.Float64(), v.Y.Float64()) }

// greatCircleForest grows the trees of an instance with that metric.
func greatCircleForest(ctx context.Context, in *Instance, net *Network) (forest, error) {
	at := make([]earth.Position, len(in.Vertices))
	for v, vertex := range in.Vertices {
		at[v] = vertex.onEarth()
	}
	trees, err := growStars(ctx, net, len(at), func(j, v int) (float64, error) { return at[j].Centimetres(at[v]), nil })
	return forest{trees: trees, unit: big.NewRat(1, 100), whole: true}, err
}

func greatCircleDistance(a, b Vertex) *big.Rat {
	return big.NewRat(int64(a.onEarth().Centimetres(b.onEarth())), 100)
}
