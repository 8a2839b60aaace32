package sector

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"sort"
	"sync"
)

// stars is the geometry in which every vertex is a child of the centre.
type stars struct {
	net   *Network
	known scale
	// distance also reports whether its result is exactly a whole number.
	distance func(center, vertex int) (distance float64, whole bool)
	// reaches reports whether a vertex is within the instance's MaxRadius. It is nil if there is none.
	reaches func(center, vertex int) bool

	// places, unless it is nil, holds a point for each vertex. No distance falls short of the straight line by more than doubt.
	places [][3]float64
	doubt  float64
	// alongAxis lists the vertices by their coordinate on the axis, so that the neighbours of a vertex lie in a short strip.
	alongAxis []int32
	axis      int

	// The fields below are working memory.
	leaves []leaf
	// lastRadius is the radius of the last star that was asked for by its size.
	lastRadius float64
	// ends holds Tree.End for each size of a star, and a star's Tree.Parent is a prefix of parents.
	ends    map[int][]int32
	parents []int32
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

// matrixGeometry is that of an instance with a matrix of distances.
func matrixGeometry(ctx context.Context, in *Instance, net *Network) (geometry, error) {
	var unit measure
	for j, row := range in.Distances {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for v, distance := range row {
			if v != j {
				unit.include(distance)
			}
		}
	}
	known := scale{unit: unit.rat(), whole: true}
	for j, row := range in.Distances {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for v := range row {
			if v == j || !net.Fits([]int{j, v}) {
				continue
			}
			distance, err := unit.floatCount(row[v], "distances")
			if err != nil {
				return nil, err
			}
			known.limit = max(known.limit, distance)
		}
	}
	return newStars(in, net, known, func(j, v int) (float64, bool) {
		distance, _ := unit.floatCount(in.Distances[j][v], "distances") // Every distance of a star was checked above.
		return distance, true
	}), nil
}

func newStars(in *Instance, net *Network, known scale, distance func(center, vertex int) (float64, bool)) *stars {
	s := &stars{net: net, known: known, distance: distance, ends: map[int][]int32{}, parents: make([]int32, net.vertices)}
	s.parents[0] = -1
	for v := range int32(net.vertices) {
		s.alongAxis = append(s.alongAxis, v)
	}
	if in.MaxRadius != nil {
		s.reaches = s.limitedTo(in)
	}
	return s
}

// limitedTo returns the test of an instance's MaxRadius. Floating point decides all but the near ties.
func (s *stars) limitedTo(in *Instance) func(center, vertex int) bool {
	const doubt = 1e-9
	radius := in.MaxRadius.Rat()
	// The caller has yet to settle the unit.
	units := sync.OnceValue(func() float64 {
		units, _ := new(big.Rat).Quo(radius, s.known.unit).Float64()
		return units
	})
	return func(center, vertex int) bool {
		distance, _ := s.distance(center, vertex)
		switch {
		case distance < units()*(1-doubt) || distance > units()*(1+doubt):
			return distance < units()
		case in.Distances != nil:
			return in.Distances[center][vertex].Rat().Cmp(radius) <= 0
		}
		return plainDistance(in.Metric, in.Vertices[center], in.Vertices[vertex]).Cmp(radius) <= 0
	}
}

// place gives the vertices their points. It returns the length of the diagonal of the box around them.
func (s *stars) place(places [][3]float64) (diagonal float64) {
	var widest, farthest float64
	for axis := range 3 {
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range places {
			low = min(low, p[axis])
			high = max(high, p[axis])
		}
		if high-low > widest {
			s.axis, widest = axis, high-low
		}
		farthest = max(farthest, -low, high)
		diagonal = math.Hypot(diagonal, high-low)
	}
	// A distance may be rounded down to a whole number, and a coordinate lacks its last digits.
	s.doubt = 1e-12 * farthest
	if s.known.whole {
		s.doubt++
	}
	s.places = places
	slices.SortFunc(s.alongAxis, func(a, b int32) int { return cmp.Compare(places[a][s.axis], places[b][s.axis]) })
	return diagonal + s.doubt
}

func (s *stars) clone() geometry {
	c := *s
	c.leaves = nil
	c.ends = map[int][]int32{}
	return &c
}

func (s *stars) scale() scale { return s.known }

// near yields the other vertices that may lie within a radius of a vertex, and that fit into one sector with it.
func (s *stars) near(vertex int, radius float64, yield func(other int)) {
	strip := s.alongAxis
	reach := radius + s.doubt
	var here [3]float64
	if s.places != nil {
		here = s.places[vertex]
		strip = strip[sort.Search(len(strip), func(k int) bool { return s.places[strip[k]][s.axis] >= here[s.axis]-reach }):]
		strip = strip[:sort.Search(len(strip), func(k int) bool { return s.places[strip[k]][s.axis] > here[s.axis]+reach })]
	}
	for _, other := range strip {
		if s.places != nil {
			there := &s.places[other]
			x, y, z := there[0]-here[0], there[1]-here[1], there[2]-here[2]
			if x*x+y*y+z*z > reach*reach {
				continue
			}
		}
		if int(other) != vertex && s.net.Fits([]int{vertex, int(other)}) {
			yield(int(other))
		}
	}
}

func (s *stars) distances(center int, into []float64) (_ []float64, allWhole bool) {
	allWhole = true
	s.near(center, math.Inf(1), func(v int) {
		if s.reaches != nil && !s.reaches(center, v) {
			return
		}
		distance, whole := s.distance(center, v)
		allWhole = allWhole && whole
		into = append(into, distance)
	})
	return into, allWhole
}

func (s *stars) servers(vertex int, radius float64, yield func(center int32, distance float64)) {
	s.near(vertex, radius, func(center int) {
		if distance, _ := s.distance(center, vertex); distance <= radius {
			yield(int32(center), distance)
		}
	})
}

func (s *stars) ball(center int, radius float64, count int) (*Tree, float64) {
	complete := radius
	if count > 1 {
		complete = max(radius, s.lastRadius)
	}
	s.collect(center, complete)
	for 1+len(s.leaves) < count && complete < s.known.limit {
		complete = max(2*complete, s.known.limit/float64(len(s.parents)))
		s.collect(center, complete)
	}
	if complete >= s.known.limit || 1+len(s.leaves) == len(s.parents) {
		complete = math.Inf(1)
	}
	slices.SortFunc(s.leaves, compareLeaves)
	wanted := sort.Search(len(s.leaves), func(k int) bool { return k+1 >= count && s.leaves[k].distance > radius })
	if wanted < len(s.leaves) {
		s.lastRadius = s.leaves[wanted].distance
		complete = math.Nextafter(s.lastRadius, -1)
	}
	return s.star(center, s.leaves[:wanted]), complete
}

func (s *stars) skeleton(center int, radius float64, reach []float64, divisor float64) *Tree {
	s.collect(center, radius)
	s.leaves = slices.DeleteFunc(s.leaves, func(l leaf) bool { return l.distance/divisor > reach[l.vertex] })
	slices.SortFunc(s.leaves, compareLeaves)
	return s.star(center, s.leaves)
}

// bestMean is 0, since a leaf has no subtree beyond itself.
func (s *stars) bestMean(int, []float64, []float64, float64) (mean float64, visited int) { return 0, 0 }

// collect finds the leaves within a radius.
func (s *stars) collect(center int, radius float64) {
	s.leaves = s.leaves[:0]
	s.near(center, radius, func(v int) {
		if distance, _ := s.distance(center, v); distance <= radius && (s.reaches == nil || s.reaches(center, v)) {
			s.leaves = append(s.leaves, leaf{distance, int32(v)})
		}
	})
}

func (s *stars) star(center int, leaves []leaf) *Tree {
	size := 1 + len(leaves)
	if s.ends[size] == nil {
		ends := make([]int32, size)
		for k := range ends {
			ends[k] = int32(k + 1)
		}
		ends[0] = int32(size)
		s.ends[size] = ends
	}
	t := &Tree{Vertex: make([]int32, size), Parent: s.parents[:size:size], End: s.ends[size], Distance: make([]float64, size)}
	t.Vertex[0] = int32(center)
	for k, l := range leaves {
		t.Vertex[k+1] = l.vertex
		t.Distance[k+1] = l.distance
	}
	return t
}
