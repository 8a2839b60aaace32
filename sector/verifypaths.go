package sector

import (
	"cmp"
	"container/heap"
	"math/big"
	"slices"
	"sync"
)

// A verifier's cache holds up to maxCachedPaths paths, each of about bytesPerPath.
const (
	maxCachedPaths = 1 << 20
	bytesPerPath   = 100
)

// plainGraph finds the verifier's shortest paths, straight from their definition.
type plainGraph struct {
	// Lengths are numerators over this.
	denominator *big.Int
	out         [][]plainArc
	// capacity is the most paths that the cache holds, unless one search finds more.
	capacity int
	// reversed returns the graph of the paths that lead to a vertex.
	reversed func() *plainGraph

	mu          sync.Mutex
	cache       map[int]map[int]plainPath
	cachedPaths int
}

type plainArc struct {
	to     int
	length *big.Int
}

// plainPath runs from a centre to vertex, and passes parent last.
type plainPath struct {
	length               *big.Int
	arcs, parent, vertex int
}

func (p plainPath) before(q plainPath) bool {
	return cmp.Or(p.length.Cmp(q.length), p.arcs-q.arcs, p.parent-q.parent) < 0
}

func newPlainGraph(in *Instance) *plainGraph {
	decimals := 0
	for _, arc := range in.Arcs {
		decimals = max(decimals, -int(arc.Length.exponent))
	}
	g := &plainGraph{
		denominator: power(10, decimals),
		out:         make([][]plainArc, len(in.Vertices)),
		capacity:    maxCachedPaths,
		cache:       map[int]map[int]plainPath{},
	}
	g.reversed = func() *plainGraph { return g }
	if in.Directed {
		g.reversed = sync.OnceValue(g.withArcsReversed)
	}
	// Arcs of the same length share its numerator.
	numerators := map[Decimal]*big.Int{}
	for _, arc := range in.Arcs {
		length := numerators[arc.Length]
		if length == nil {
			length = new(big.Int).SetUint64(arc.Length.digits)
			length.Mul(length, power(10, decimals+int(arc.Length.exponent)))
			numerators[arc.Length] = length
		}
		g.out[arc.From] = append(g.out[arc.From], plainArc{arc.To, length})
		if !in.Directed {
			g.out[arc.To] = append(g.out[arc.To], plainArc{arc.From, length})
		}
	}
	return g
}

// paths returns shortest paths from the centre by their last vertex, at least to those of the sorted targets that it reaches.
func (g *plainGraph) paths(center int, targets []int) map[int]plainPath {
	g.mu.Lock()
	defer g.mu.Unlock()
	known := g.cache[center]
	if !slices.ContainsFunc(targets, func(v int) bool { return known[v].length == nil }) {
		return known
	}
	found := g.search(center, targets)
	g.cachedPaths += len(found) - len(known)
	if g.cachedPaths > g.capacity {
		clear(g.cache)
		g.cachedPaths = len(found)
	}
	g.cache[center] = found
	return found
}

func (g *plainGraph) search(center int, targets []int) map[int]plainPath {
	found := map[int]plainPath{}
	best := map[int]plainPath{}
	best[center] = plainPath{length: new(big.Int), parent: -1, vertex: center}
	queue, sum := &plainQueue{best[center]}, new(big.Int)
	for missing := len(targets); missing > 0 && queue.Len() > 0; {
		path, _ := heap.Pop(queue).(plainPath)
		if _, done := found[path.vertex]; done {
			continue
		}
		found[path.vertex] = path
		if _, wanted := slices.BinarySearch(targets, path.vertex); wanted {
			missing--
		}
		for _, arc := range g.out[path.vertex] {
			next := plainPath{sum.Add(path.length, arc.length), path.arcs + 1, path.vertex, arc.to}
			if best[arc.to].length == nil || next.before(best[arc.to]) {
				best[arc.to], sum = next, new(big.Int)
				heap.Push(queue, next)
			}
		}
	}
	return found
}

type plainQueue []plainPath

func (q *plainQueue) Len() int           { return len(*q) }
func (q *plainQueue) Less(i, j int) bool { return (*q)[i].before((*q)[j]) }
func (q *plainQueue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

func (q *plainQueue) Push(item any) {
	path, _ := item.(plainPath)
	*q = append(*q, path)
}

func (q *plainQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// plainDistance returns the distance under a metric: exact if it is rational, and else to 40 digits.
func plainDistance(metric Metric, a, b Vertex) *big.Rat {
	if metric == GreatCircle {
		return greatCircleDistance(a, b)
	}
	dx, dy := new(big.Rat).Sub(a.X.Rat(), b.X.Rat()), new(big.Rat).Sub(a.Y.Rat(), b.Y.Rat())
	square := dx.Add(dx.Mul(dx, dx), dy.Mul(dy, dy))
	if metric == Euclidean {
		// √(p/q) = √(p q s²) / (q s)
		denominator := new(big.Int).Mul(square.Denom(), power(10, 40))
		root := new(big.Int).Mul(square.Num(), power(10, 40))
		return square.SetFrac(root.Sqrt(root.Mul(root, denominator)), denominator)
	}
	root := new(big.Int).Quo(square.Num(), square.Denom())
	floor := new(big.Rat).SetInt(root.Sqrt(root))
	half := new(big.Rat).Add(floor, big.NewRat(1, 2))
	if metric == EuclideanRound && half.Mul(half, half).Cmp(square) <= 0 {
		return floor.Add(floor, big.NewRat(1, 1))
	}
	return floor
}
