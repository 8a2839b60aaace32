// Package parts finds the connected parts of a graph, in linear time and without recursion.
package parts

import "slices"

// Arc runs from its first vertex to its second.
type Arc [2]int

// Strong gives each of n vertices the number, from 0, of its strongly connected part.
func Strong(n int, arcs []Arc) (part []int, count int) {
	out, in := make([][]int, n), make([][]int, n)
	for _, a := range arcs {
		out[a[0]], in[a[1]] = append(out[a[0]], a[1]), append(in[a[1]], a[0])
	}
	// Kosaraju: the vertex that a depth-first search leaves last lies in a part that no other leads to.
	order := finishingOrder(out)
	slices.Reverse(order)
	return flood(in, order)
}

// Weak is Strong with the directions ignored.
func Weak(n int, arcs []Arc) (part []int, count int) {
	next, order := make([][]int, n), make([]int, n)
	for _, a := range arcs {
		next[a[0]], next[a[1]] = append(next[a[0]], a[1]), append(next[a[1]], a[0])
	}
	for v := range order {
		order[v] = v
	}
	return flood(next, order)
}

// finishingOrder uses up the lists in out.
func finishingOrder(out [][]int) (order []int) {
	seen := make([]bool, len(out))
	var path []int
	for root := range out {
		if !seen[root] {
			seen[root], path = true, append(path, root)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			if len(out[v]) == 0 {
				order, path = append(order, v), path[:len(path)-1]
				continue
			}
			w := out[v][0]
			out[v] = out[v][1:]
			if !seen[w] {
				seen[w], path = true, append(path, w)
			}
		}
	}
	return order
}

// flood makes a part of what each root reaches and no earlier one did.
func flood(next [][]int, roots []int) (part []int, count int) {
	part = slices.Repeat([]int{-1}, len(next))
	var open []int
	for _, root := range roots {
		if part[root] >= 0 {
			continue
		}
		part[root], open = count, append(open, root)
		for len(open) > 0 {
			v := open[len(open)-1]
			open = open[:len(open)-1]
			for _, w := range next[v] {
				if part[w] < 0 {
					part[w], open = count, append(open, w)
				}
			}
		}
		count++
	}
	return part, count
}
