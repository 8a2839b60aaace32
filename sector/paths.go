package sector

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// hopBits is the room for a path's number of arcs, which is below maxSolvedVertices.
const hopBits = 20

// pathKey is a path's exact length, followed by its number of arcs in the last
// hopBits, so that one comparison orders paths by both. Word 0 is the lowest.
type pathKey interface {
	[1]uint64 | [2]uint64 | [4]uint64
}

func addKeys[K pathKey](a, b K) K {
	var carry uint64
	for i := range len(a) {
		a[i], carry = bits.Add64(a[i], b[i], carry)
	}
	return a
}

func keyLess[K pathKey](a, b K) bool {
	for i := len(a) - 1; i > 0; i-- {
		if a[i] != b[i] {
			return a[i] < b[i]
		}
	}
	return a[0] < b[0]
}

// arcKey returns the key of one arc. It uses up length.
func arcKey[K pathKey](length *big.Int) K {
	var key K
	length.Lsh(length, hopBits)
	for i, word := range length.Bits() {
		at := i * bits.UintSize
		key[at/64] |= uint64(word) << (at % 64)
	}
	key[0]++
	return key
}

// keyLength returns the length in a key: exact below 2^53, and never less for a longer path.
func keyLength[K pathKey](key K) float64 {
	key[0] &^= 1<<hopBits - 1
	for i := len(key) - 1; i > 0; i-- {
		if key[i] != 0 {
			zeros := bits.LeadingZeros64(key[i])
			return math.Ldexp(float64(key[i]<<zeros|key[i-1]>>(64-zeros)), 64*i-zeros-hopBits)
		}
	}
	return float64(key[0] >> hopBits)
}

// graphGeometry finds shortest paths, on the narrowest keys that no path overflows.
func graphGeometry(ctx context.Context, in *Instance, net *Network) (geometry, error) {
	var unit measure
	arcs := make([]Arc, 0, len(in.Arcs))
	for _, arc := range in.Arcs {
		if arc.From != arc.To {
			arcs = append(arcs, arc)
			unit.include(arc.Length)
		}
	}
	longest := 0.0
	for _, arc := range arcs {
		length, err := unit.floatCount(arc.Length, "lengths")
		if err != nil {
			return nil, err
		}
		longest = max(longest, length)
	}
	build := newPathSearch[[4]uint64]
	switch largestKey := (longest + 1) * float64(len(in.Vertices)) * (1 << hopBits); {
	case largestKey < 1<<63:
		build = newPathSearch[[1]uint64]
	case largestKey < 1<<127:
		build = newPathSearch[[2]uint64]
	}
	return build(ctx, in, arcs, unit, net)
}

// step is a vertex with the key of an arc or a path that leads to it.
type step[K pathKey] struct {
	key    K
	vertex int32
}

// pathSearch is Dijkstra's algorithm, with its memory kept from one centre to the next.
type pathSearch[K pathKey] struct {
	net   *Network
	known scale
	// out and in hold the arcs that leave and enter each vertex.
	out, in [][]step[K]
	// beyond is the least key of a path that exceeds the instance's MaxRadius.
	beyond K
	// best is unreached, except at the vertices in reached.
	best      []K
	unreached K
	reached   []int32
	queue     []step[K]
	tree      *treeBuilder
}

func newPathSearch[K pathKey](ctx context.Context, in *Instance, arcs []Arc, unit measure, net *Network) (geometry, error) {
	n := len(in.Vertices)
	s := &pathSearch[K]{net: net, known: scale{unit: unit.rat(), whole: true}, out: make([][]step[K], n)}
	s.unreached[len(s.unreached)-1] = math.MaxUint64
	s.in = s.out
	if in.Directed {
		s.in = make([][]step[K], n)
	}
	// A path leaves each vertex at most once.
	longestOut := make([]float64, n)
	for a, arc := range arcs {
		if a%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		key := arcKey[K](unit.count(arc.Length))
		s.out[arc.From] = append(s.out[arc.From], step[K]{key, int32(arc.To)})
		s.in[arc.To] = append(s.in[arc.To], step[K]{key, int32(arc.From)})
		longestOut[arc.From] = max(longestOut[arc.From], keyLength(key))
		longestOut[arc.To] = max(longestOut[arc.To], keyLength(key))
	}
	for _, length := range longestOut {
		s.known.limit += length
	}
	s.beyond = s.unreached
	if in.MaxRadius != nil {
		radius := new(big.Rat).Quo(in.MaxRadius.Rat(), s.known.unit)
		above := new(big.Int).Quo(radius.Num(), radius.Denom())
		above.Add(above, big.NewInt(1))
		if above.BitLen()+hopBits < 64*len(s.beyond) { // No path is longer than a key can hold.
			s.beyond = arcKey[K](above)
		}
	}
	return s, nil
}

func (s *pathSearch[K]) scale() scale { return s.known }

// clone gives the search its working memory. The clone shares the lists of arcs until it shortens them.
func (s *pathSearch[K]) clone() geometry {
	n := len(s.out)
	c := &pathSearch[K]{net: s.net, known: s.known, out: slices.Clone(s.out), in: s.in, beyond: s.beyond, unreached: s.unreached, tree: newTreeBuilder(s.net, n)}
	if &s.in[0] == &s.out[0] {
		c.in = c.out
	}
	c.best = slices.Repeat([]K{s.unreached}, n)
	return c
}

// start begins a search at a vertex.
func (s *pathSearch[K]) start(vertex int32) {
	var zero K
	for _, v := range s.reached {
		s.best[v] = s.unreached
	}
	s.best[vertex] = zero
	s.reached = append(s.reached[:0], vertex)
	s.queue = append(s.queue[:0], step[K]{zero, vertex})
}

// improve records a shorter path to a vertex.
func (s *pathSearch[K]) improve(vertex int32, key K) {
	if s.best[vertex] == s.unreached {
		s.reached = append(s.reached, vertex)
	}
	s.best[vertex] = key
	s.push(step[K]{key, vertex})
}

func (s *pathSearch[K]) ball(center int, radius float64, count int) (*Tree, float64) {
	complete := s.grow(center, radius, count, nil)
	return s.tree.build(), complete
}

func (s *pathSearch[K]) skeleton(center int, radius float64, reach []float64, divisor float64) *Tree {
	s.grow(center, radius, 0, func(v int32, distance float64) bool { return distance/divisor <= reach[v] })
	return s.tree.build()
}

func (s *pathSearch[K]) bestMean(vertex int, rewards, reach []float64, divisor float64) (mean float64, visited int) {
	admits := func(v int32, depth float64) bool { return depth/divisor+reach[vertex] <= reach[v] }
	if !slices.ContainsFunc(s.out[vertex], func(arc step[K]) bool { return admits(arc.vertex, keyLength(arc.key)) }) {
		return 0, 0
	}
	s.grow(vertex, math.Inf(1), 0, admits)
	return s.tree.bestMean(rewards, divisor, reach[vertex]), len(s.reached)
}

// grow gives the tree builder the vertices within a radius, and at least the count nearest. If admits is not nil,
// it decides which of them may be kept. The result is the distance up to which the tree is complete.
func (s *pathSearch[K]) grow(center int, radius float64, count int, admits func(vertex int32, distance float64) bool) float64 {
	best := s.best
	parent := s.tree.parent
	s.start(int32(center))
	s.tree.reset()
	parent[center] = -1
	complete := math.Inf(1)
	// Paths through vertices that are left out still count, as they decide who
	// is whose parent; but once no child of a kept vertex waits, the tree is whole.
	var horizon K
	for len(s.queue) > 0 && !keyLess(horizon, s.queue[0].key) && keyLess(s.queue[0].key, s.beyond) {
		at := s.pop()
		if at.key != best[at.vertex] {
			continue
		}
		distance := keyLength(at.key)
		if distance > radius && len(s.tree.kept) >= max(count, 1) {
			complete = math.Nextafter(distance, -1)
			break
		}
		kept := (admits == nil || admits(at.vertex, distance)) && s.tree.add(at.vertex, distance)
		for _, arc := range s.out[at.vertex] {
			key := addKeys(at.key, arc.key)
			switch {
			case keyLess(best[arc.vertex], key):
				continue
			case key == best[arc.vertex]:
				parent[arc.vertex] = min(parent[arc.vertex], at.vertex)
			default:
				parent[arc.vertex] = at.vertex
				s.improve(arc.vertex, key)
			}
			if kept && keyLess(horizon, key) && (admits == nil || admits(arc.vertex, keyLength(key))) {
				horizon = key
			}
		}
	}
	// An arc that some path beats is in no tree, so later searches need not try it.
	isBeaten := func(arc step[K]) bool { return keyLess(best[arc.vertex], arc.key) }
	if slices.ContainsFunc(s.out[center], isBeaten) {
		s.out[center] = slices.Clone(slices.DeleteFunc(slices.Clone(s.out[center]), isBeaten))
	}
	return complete
}

func (s *pathSearch[K]) distances(center int, into []float64) ([]float64, bool) {
	tree, _ := s.ball(center, math.Inf(1), 0)
	return append(into, tree.Distance...), true
}

// servers searches against the direction of the arcs, and disregards the capacities.
func (s *pathSearch[K]) servers(vertex int, radius float64, yield func(center int32, distance float64)) {
	s.start(int32(vertex))
	for len(s.queue) > 0 {
		at := s.pop()
		if at.key != s.best[at.vertex] {
			continue
		}
		distance := keyLength(at.key)
		if distance > radius {
			return
		}
		yield(at.vertex, distance)
		for _, arc := range s.in[at.vertex] {
			if key := addKeys(at.key, arc.key); keyLess(key, s.best[arc.vertex]) {
				s.improve(arc.vertex, key)
			}
		}
	}
}

func (s *pathSearch[K]) push(item step[K]) {
	s.queue = append(s.queue, item)
	queue, at := s.queue, len(s.queue)-1
	for ; at > 0 && keyLess(item.key, queue[(at-1)/2].key); at = (at - 1) / 2 {
		queue[at] = queue[(at-1)/2]
	}
	queue[at] = item
}

func (s *pathSearch[K]) pop() step[K] {
	queue, last := s.queue, len(s.queue)-1
	first, item, at := queue[0], queue[last], 0
	for child := 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && keyLess(queue[child+1].key, queue[child].key) {
			child++
		}
		if !keyLess(queue[child].key, item.key) {
			break
		}
		queue[at] = queue[child]
	}
	queue[at], s.queue = item, queue[:last]
	return first
}
