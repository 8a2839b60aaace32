package sectortest

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// Widen spreads an instance's lengths over twelve orders of magnitude. It leaves coordinates as they are.
func Widen(in *sector.Instance, seed int) {
	d := newDice(seed, 1001)
	widened := func(length sector.Decimal) sector.Decimal {
		if length.Float64() == 0 {
			return length
		}
		return decimal(1+d.IntN(999), d.pick(-3, -3, -3, -2, 0, 3, 6, 6))
	}
	for k, arc := range in.Arcs {
		in.Arcs[k].Length = widened(arc.Length)
	}
	for _, row := range in.Distances {
		for v, length := range row {
			row[v] = widened(length)
		}
	}
}

// Pad returns an instance with so many more vertices, and the same optimum as one whose optimum is given.
//
// The new vertices form a few distant clusters, each with one more sector to serve it at no cost. The hub of a cluster
// fills every capacity, so that this sector is of no use to the others.
func Pad(in *sector.Instance, seed, vertices int, optimum float64, feasible bool) *sector.Instance {
	d := newDice(seed, 1002)
	padded := *in
	padded.Vertices, padded.Arcs = slices.Clone(in.Vertices), slices.Clone(in.Arcs)
	padded.MaxSectors = min(in.MaxSectors, len(in.Vertices))
	// Any cover that crosses from one cluster to another costs more than the optimum.
	far := int(math.Ceil(math.Log10(optimum+extent(in)+1))) + d.pick(1, 1, 3, 6)
	cluster := make([]int, len(in.Vertices))
	clusters := d.pick(1, 2, 5, 40)
	for k := 1; k <= clusters; k++ {
		padded.MaxSectors++
		hub := len(padded.Vertices)
		for range (vertices + clusters - 1) / clusters {
			v := len(padded.Vertices)
			padded.Vertices = append(padded.Vertices, paddingVertex(in, v, v == hub, decimal(k, far)))
			cluster = append(cluster, k)
			if v != hub && in.Metric == "" && in.Distances == nil {
				padded.Arcs = append(padded.Arcs, sector.Arc{From: hub + d.IntN(v-hub), To: v})
			}
		}
		if feasible && len(in.Arcs) > 0 && d.oneIn(2) {
			padded.Arcs = append(padded.Arcs, sector.Arc{From: d.IntN(len(in.Vertices)), To: hub, Length: decimal(1, far)})
		}
	}
	if in.Distances != nil {
		padded.Distances = padMatrix(in.Distances, cluster, decimal(1, far))
	}
	return &padded
}

// extent is the largest magnitude of a coordinate.
func extent(in *sector.Instance) (largest float64) {
	for _, v := range in.Vertices {
		largest = max(largest, math.Abs(v.X.Float64()), math.Abs(v.Y.Float64()))
	}
	return largest
}

func paddingVertex(in *sector.Instance, number int, isHub bool, x sector.Decimal) sector.Vertex {
	vertex := sector.Vertex{ID: fmt.Sprintf("p%d", number), Demand: make([]sector.Decimal, len(in.Resources))}
	if in.Vertices[0].HasCoordinates {
		vertex.X, vertex.HasCoordinates = x, true
	}
	if isHub {
		for r, resource := range in.Resources {
			vertex.Demand[r] = resource.Capacity
		}
	}
	return vertex
}

func padMatrix(distances [][]sector.Decimal, cluster []int, far sector.Decimal) [][]sector.Decimal {
	padded := make([][]sector.Decimal, len(cluster))
	for j := range padded {
		padded[j] = make([]sector.Decimal, len(cluster))
		for v := range padded[j] {
			if cluster[j] != cluster[v] {
				padded[j][v] = far
			} else if cluster[j] == 0 {
				padded[j][v] = distances[j][v]
			}
		}
	}
	return padded
}
