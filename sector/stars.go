package sector

import (
	"context"
	"slices"
)

// matrixForest grows the trees of an instance with a matrix of distances.
func matrixForest(ctx context.Context, in *Instance, net *Network) (forest, error) {
	var unit measure
	for j, row := range in.Distances {
		if err := ctx.Err(); err != nil {
			return forest{}, err
		}
		for v, distance := range row {
			if v != j {
				unit.include(distance)
			}
		}
	}
	trees, err := growStars(ctx, net, len(in.Vertices), func(j, v int) (float64, error) {
		return unit.floatCount(in.Distances[j][v], "distances")
	})
	return forest{trees: trees, unit: unit.rat(), whole: true}, err
}

type leaf struct {
	distance float64
	vertex   int32
}

func compareLeaves(a, b leaf) int {
	switch {
	case a.distance < b.distance:
		return -1
	case a.distance > b.distance:
		return 1
	}
	return int(a.vertex - b.vertex)
}

// growStars returns trees in which every vertex is a child of the centre.
func growStars(ctx context.Context, net *Network, n int, distance func(j, v int) (float64, error)) ([]*Tree, error) {
	trees := make([]*Tree, n)
	shapes := map[int]Tree{} // stars of one size share Parent and End
	leaves := make([]leaf, 0, n)
	for j := range trees {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !net.Fits([]int{j}) {
			continue
		}
		leaves = leaves[:0]
		for v := range n {
			if v == j || !net.Fits([]int{j, v}) {
				continue
			}
			d, err := distance(j, v)
			if err != nil {
				return nil, err
			}
			leaves = append(leaves, leaf{d, int32(v)})
		}
		slices.SortFunc(leaves, compareLeaves)
		size := 1 + len(leaves)
		t, known := shapes[size]
		if !known {
			t = starShape(size)
			shapes[size] = t
		}
		t.Vertex, t.Distance = make([]int32, size), make([]float64, size)
		t.Vertex[0] = int32(j)
		for i, l := range leaves {
			t.Vertex[i+1], t.Distance[i+1] = l.vertex, l.distance
		}
		trees[j] = &t
	}
	return trees, nil
}

func starShape(size int) Tree {
	t := Tree{Parent: make([]int32, size), End: make([]int32, size)}
	for k := range t.End {
		t.End[k] = int32(k + 1)
	}
	t.Parent[0], t.End[0] = -1, int32(size)
	return t
}
