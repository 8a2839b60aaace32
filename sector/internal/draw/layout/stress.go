// Package layout gives positions to the vertices of an instance that has none.
package layout

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
)

// A vertex keeps its distance from its nearest vertices, and from a few pivots that stand for all others.
const (
	nearVertices = 20
	maxPivots    = 40
	epochs       = 30
)

// ByDistance places the vertices so that they are about as far apart as in the instance, in a
// unit of its own. The distortion is the mean relative error of the distances to the pivots.
//
// It is the sparse stress model, started by pivot MDS (Brandes and Pich, 2006)
// and descended term by term (Zheng, Pawar and Goodman, 2019).
func ByDistance(in *sector.Instance) (positions []r2.Vec, distortion float64) {
	n, within := len(in.Vertices), spaceOf(in)
	if n == 1 {
		return make([]r2.Vec, 1), 0
	}
	pivots := choosePivots(n, within)
	positions = pivots.project()
	far := len(pivots.vertices) * (n - 1)
	terms := make([]term, 0, nearVertices*n+far)
	terms = pivots.appendNearTerms(terms, within)
	terms = slices.AppendSeq(terms, pivots.farTerms)
	descend(positions, terms)
	for t := range pivots.farTerms {
		drawn := r2.Norm(r2.Sub(positions[t.moved], positions[t.from]))
		distortion += math.Abs(drawn-t.distance) / t.distance / float64(far)
	}
	return positions, distortion
}

type pivots struct {
	vertices []int
	// distance[k][v] runs from pivot k to vertex v, in units.
	distance [][]float64
	// unit is the greatest distance from a pivot, so that the instance's scale does not matter.
	unit float64
}

// choosePivots takes, each time, the vertex that is farthest from the pivots so far.
func choosePivots(n int, within space) *pivots {
	p := &pivots{}
	unreached := slices.Repeat([]float64{math.Inf(1)}, n)
	nearest := slices.Clone(unreached)
	for range min(n, maxPivots) {
		pivot, row := slices.Index(nearest, slices.Max(nearest)), slices.Clone(unreached)
		for _, r := range within(pivot, n) {
			row[r.vertex], nearest[r.vertex], p.unit = r.distance, min(nearest[r.vertex], r.distance), max(p.unit, r.distance)
		}
		nearest[pivot] = -1
		p.vertices, p.distance = append(p.vertices, pivot), append(p.distance, row)
	}
	if p.unit == 0 {
		p.unit = 1
	}
	for k, row := range p.distance {
		for v := range row {
			row[v] = p.inUnits(row[v])
		}
		row[p.vertices[k]] = 0
	}
	return p
}

// inUnits sets apart vertices at no distance, and sets side by side parts that no path joins.
func (p *pivots) inUnits(distance float64) float64 {
	return min(max(distance/p.unit, 0.1/math.Sqrt(float64(len(p.distance[0])))), 1.2)
}

// project is classical scaling on the columns of the pivots alone.
func (p *pivots) project() []r2.Vec {
	k, n := len(p.vertices), len(p.distance[0])
	centred := mat.NewDense(k, n, nil)
	rowMean, columnMean, mean := make([]float64, k), make([]float64, n), 0.0
	for i, row := range p.distance {
		for v, d := range row {
			rowMean[i] += d * d / float64(n)
			columnMean[v] += d * d / float64(k)
		}
		mean += rowMean[i] / float64(k)
	}
	centred.Apply(func(i, v int, _ float64) float64 {
		return rowMean[i] + columnMean[v] - mean - p.distance[i][v]*p.distance[i][v]
	}, centred)

	positions := make([]r2.Vec, n)
	var (
		product mat.SymDense
		eigen   mat.EigenSym
		axes    mat.Dense
	)
	product.SymOuterK(1, centred)
	if !eigen.Factorize(&product, true) {
		return positions // the descent spreads them out
	}
	eigen.VectorsTo(&axes)
	extent := math.SmallestNonzeroFloat64
	for v := range positions {
		column := centred.ColView(v)
		positions[v] = r2.Vec{X: mat.Dot(column, axes.ColView(k-1)), Y: mat.Dot(column, axes.ColView(k-2))}
		extent = max(extent, r2.Norm(positions[v]))
	}
	for v, at := range positions {
		positions[v] = r2.Vec{X: at.X / extent / 2, Y: at.Y / extent / 2}
	}
	return positions
}

// term pulls or pushes one vertex towards a distance from another.
type term struct {
	moved, from      int32
	distance, weight float64
}

func (p *pivots) appendNearTerms(terms []term, within space) []term {
	for v := range p.distance[0] {
		for _, r := range within(v, nearVertices+1)[1:] {
			d := p.inUnits(r.distance)
			terms = append(terms, term{int32(v), int32(r.vertex), d, 1 / (d * d)})
		}
	}
	return terms
}

// farTerms yields the terms of the pivots. It weighs each pivot as the share of the vertices that it stands for.
func (p *pivots) farTerms(yield func(term) bool) {
	share := float64(len(p.distance[0])) / float64(len(p.vertices))
	for k, pivot := range p.vertices {
		for v, d := range p.distance[k] {
			weight := max(1, share*min(d, 0.5)) / (d * d)
			if v != pivot && !yield(term{int32(v), int32(pivot), d, weight}) {
				return
			}
		}
	}
}

// descend mends one term at a time, in a seeded order, by steps that shrink from epoch to epoch.
func descend(positions []r2.Vec, terms []term) {
	random := rand.New(rand.NewPCG(1, 1))
	random.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
	lightest, heaviest := math.Inf(1), 0.0
	for _, t := range terms {
		lightest, heaviest = min(lightest, t.weight), max(heaviest, t.weight)
	}
	for v := range positions { // so that no two start in one place, nor all on a line
		positions[v] = r2.Add(positions[v], r2.Vec{X: 1e-3 * random.Float64(), Y: 1e-3 * random.Float64()})
	}
	first, last := 0.2/lightest, 0.05/heaviest
	for epoch := range epochs {
		step := first * math.Pow(last/first, float64(epoch)/(epochs-1))
		for _, t := range terms {
			apart := r2.Sub(positions[t.moved], positions[t.from])
			if length := math.Sqrt(r2.Norm2(apart)); length > 0 {
				move := min(step*t.weight, 1) * (t.distance - length) / length / 2
				positions[t.moved] = r2.Add(positions[t.moved], r2.Scale(move, apart))
			}
		}
	}
}
