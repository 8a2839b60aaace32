package layout

import (
	"cmp"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/dijkstra"
)

// reach is a vertex and how far away it is.
type reach struct {
	vertex   int
	distance float64
}

// space returns the vertices nearest to one, itself first, up to a number. It ignores directions.
type space func(from, most int) []reach

func spaceOf(in *sector.Instance) space {
	if in.Distances != nil {
		return matrixSpace(in.Distances)
	}
	neighbors := make([][]reach, len(in.Vertices))
	for _, arc := range in.Arcs {
		length := arc.Length.Float64()
		neighbors[arc.From] = append(neighbors[arc.From], reach{arc.To, length})
		neighbors[arc.To] = append(neighbors[arc.To], reach{arc.From, length})
	}
	return graphSpace(neighbors)
}

// pathTo labels a path with its vertex, so that the lower of two equally near vertices comes first.
func pathTo(vertex int, distance float64) dijkstra.Path[int] {
	return dijkstra.Path[int]{Vertex: vertex, Length: distance, Label: vertex}
}

// searchSpace finds the nearest vertices. The function extend offers the search the ways onward from a vertex.
func searchSpace(vertices int, extend func(search *dijkstra.Search[int], from int, at reach)) space {
	search := dijkstra.New(vertices, cmp.Compare[int])
	return func(from, most int) (found []reach) {
		search.Start(pathTo(from, 0))
		for len(found) < most && search.Next() {
			at := reach{search.Path().Vertex, search.Path().Length}
			found = append(found, at)
			extend(search, from, at)
		}
		return found
	}
}

// matrixSpace reads rows only, which spares it half the work; the layout averages the two directions.
func matrixSpace(distances [][]sector.Decimal) space {
	return searchSpace(len(distances), func(search *dijkstra.Search[int], from int, at reach) {
		if at.vertex != from {
			return
		}
		for v, distance := range distances[from] {
			search.Offer(pathTo(v, distance.Float64()))
		}
	})
}

func graphSpace(neighbors [][]reach) space {
	return searchSpace(len(neighbors), func(search *dijkstra.Search[int], _ int, at reach) {
		for _, next := range neighbors[at.vertex] {
			search.Offer(pathTo(next.vertex, at.distance+next.distance))
		}
	})
}
