package sector

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// hopBits is the room for a path's number of arcs, which is below MaxVertices.
const hopBits = 14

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

// graphForest grows the shortest-path trees, on the narrowest keys that no path overflows.
func graphForest(ctx context.Context, in *Instance, net *Network) (forest, error) {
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
			return forest{}, err
		}
		longest = max(longest, length)
	}
	grow := growTrees[[4]uint64]
	switch largestKey := (longest + 1) * float64(len(in.Vertices)) * (1 << hopBits); {
	case largestKey < 1<<63:
		grow = growTrees[[1]uint64]
	case largestKey < 1<<127:
		grow = growTrees[[2]uint64]
	}
	trees, err := grow(ctx, in, arcs, unit, net)
	return forest{trees: trees, unit: unit.rat(), whole: true}, err
}

// step is a vertex with the key of an arc or a path that leads to it.
type step[K pathKey] struct {
	key    K
	vertex int32
}

// pathSearch is Dijkstra's algorithm, with its memory kept from one centre to the next.
type pathSearch[K pathKey] struct {
	out   [][]step[K]
	best  []K
	queue []step[K]
	tree  *treeBuilder
}

func growTrees[K pathKey](ctx context.Context, in *Instance, arcs []Arc, unit measure, net *Network) ([]*Tree, error) {
	n := len(in.Vertices)
	s := pathSearch[K]{out: make([][]step[K], n), best: make([]K, n), tree: newTreeBuilder(net, n)}
	for a, arc := range arcs {
		if a%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		key := arcKey[K](unit.count(arc.Length))
		s.out[arc.From] = append(s.out[arc.From], step[K]{key, int32(arc.To)})
		if !in.Directed {
			s.out[arc.To] = append(s.out[arc.To], step[K]{key, int32(arc.From)})
		}
	}
	trees := make([]*Tree, n)
	for j := range trees {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		trees[j] = s.treeOf(int32(j))
	}
	return trees, nil
}

func (s *pathSearch[K]) treeOf(center int32) *Tree {
	var zero, unreached K
	unreached[len(unreached)-1] = math.MaxUint64
	best, parent := s.best, s.tree.parent
	for v := range best {
		best[v] = unreached
	}
	best[center], parent[center] = zero, -1
	s.queue = append(s.queue[:0], step[K]{zero, center})
	s.tree.reset()
	// Paths through vertices that are left out still count, as they decide who
	// is whose parent; but once no child of a kept vertex waits, the tree is whole.
	horizon := zero
	for len(s.queue) > 0 && !keyLess(horizon, s.queue[0].key) {
		at := s.pop()
		if at.key != best[at.vertex] {
			continue
		}
		kept := s.tree.add(at.vertex, keyLength(at.key))
		for _, arc := range s.out[at.vertex] {
			key := addKeys(at.key, arc.key)
			switch {
			case keyLess(best[arc.vertex], key):
				continue
			case key == best[arc.vertex]:
				parent[arc.vertex] = min(parent[arc.vertex], at.vertex)
			default:
				best[arc.vertex], parent[arc.vertex] = key, at.vertex
				s.push(step[K]{key, arc.vertex})
			}
			if kept && keyLess(horizon, key) {
				horizon = key
			}
		}
	}
	// An arc that some path beats is in no tree, so later searches need not try it.
	s.out[center] = slices.DeleteFunc(s.out[center], func(arc step[K]) bool { return keyLess(best[arc.vertex], arc.key) })
	return s.tree.build()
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
