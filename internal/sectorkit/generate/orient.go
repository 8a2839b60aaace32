package generate

// orient turns the streets of a connected network so that every vertex reaches every other even if
// only the bridges, which it marks, run both ways. By Robbins's theorem it is enough that
// the streets of a depth-first tree lead away from its root, and all others back towards it.
func orient(streets []street, vertices int) (bridge []bool) {
	streetsAt := make([][]int, vertices)
	for i, s := range streets {
		streetsAt[s.from] = append(streetsAt[s.from], i)
		streetsAt[s.to] = append(streetsAt[s.to], i)
	}
	bridge = make([]bool, len(streets))
	turned, depth := make([]bool, len(streets)), make([]int, vertices)

	// visit returns the least depth to which a street leads from the subtree of v.
	var visit func(v int) int
	visit = func(v int) int {
		least := depth[v]
		for _, i := range streetsAt[v] {
			if turned[i] {
				continue
			}
			next := streets[i].from + streets[i].to - v
			streets[i].from, streets[i].to, turned[i] = v, next, true
			reached := depth[next]
			if reached == 0 {
				depth[next] = depth[v] + 1
				reached = visit(next)
				bridge[i] = reached > depth[v]
			}
			least = min(least, reached)
		}
		return least
	}
	depth[0] = 1
	visit(0)
	return bridge
}
