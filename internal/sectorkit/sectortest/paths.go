// Package sectortest gives tests small random instances and their answers by
// brute force. It works straight from the definitions, in exact arithmetic, and
// shares no code with sector.Compile or sector.Verify.
package sectortest

import (
	"cmp"
	"math/big"

	"github.com/branchprice/bp/sector"
)

// Path is the shortest path from a centre to a vertex.
type Path struct {
	// Length is nil if there is no path. An irrational length is cut after rootDecimals decimals.
	Length *big.Rat
	Arcs   int
	// Parent is the vertex before the last; −1 for the centre itself.
	Parent int
}

const rootDecimals = 60

// Paths returns the path from the centre to each vertex.
func Paths(in *sector.Instance, center int) []Path {
	paths := make([]Path, len(in.Vertices))
	for v := range paths {
		switch {
		case v == center:
			paths[v] = Path{Length: new(big.Rat), Parent: -1}
		case in.Distances != nil:
			paths[v] = Path{in.Distances[center][v].Rat(), 1, center}
		case in.Metric != "":
			paths[v] = Path{straightLine(in.Metric, in.Vertices[center], in.Vertices[v]), 1, center}
		}
	}
	// Bellman and Ford's method.
	for improved := true; improved; {
		improved = false
		for _, arc := range in.Arcs {
			improved = relax(paths, arc.From, arc.To, arc.Length) || improved
			improved = !in.Directed && relax(paths, arc.To, arc.From, arc.Length) || improved
		}
	}
	return paths
}

func relax(paths []Path, from, to int, length sector.Decimal) bool {
	if paths[from].Length == nil {
		return false
	}
	old, next := paths[to], Path{length.Rat(), paths[from].Arcs + 1, from}
	next.Length.Add(next.Length, paths[from].Length)
	if old.Length != nil && cmp.Or(next.Length.Cmp(old.Length), next.Arcs-old.Arcs, next.Parent-old.Parent) >= 0 {
		return false
	}
	paths[to] = next
	return true
}

func straightLine(metric sector.Metric, a, b sector.Vertex) *big.Rat {
	dx, dy := new(big.Rat).Sub(a.X.Rat(), b.X.Rat()), new(big.Rat).Sub(a.Y.Rat(), b.Y.Rat())
	square := dx.Add(dx.Mul(dx, dx), dy.Mul(dy, dy))
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(rootDecimals), nil)
	root := new(big.Int).Mul(square.Num(), scale)
	root.Mul(root, scale).Quo(root, square.Denom()).Sqrt(root)
	switch metric {
	case sector.EuclideanRound:
		root.Add(root, new(big.Int).Rsh(scale, 1))
	case sector.Euclidean:
		return new(big.Rat).SetFrac(root, scale)
	}
	return new(big.Rat).SetInt(root.Quo(root, scale))
}
