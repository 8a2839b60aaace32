package labeling

import "github.com/branchprice/bp/oracles/internal/knapsack"

// envelopes holds the completion bounds of section 2.3.3, which keep one resource and drop the others.
//
// For each item and resource, the bound on the profit of the items from there on is a concave
// function of the room. Its slopes are the multipliers at which the Lagrangian subforest changes,
// or, without precedence, the ratios of the critical items of a continuous knapsack. Each function is
// the concave envelope of those of taking and of skipping the item, so all are built in quadratic time.
type envelopes struct {
	corners []corner
	// spans gives the corners for each item and resource.
	spans     []span
	resources int
}

type corner struct {
	weight int64
	profit float64
}

type span struct{ start, end int32 }

const (
	cornerBytes = 16

	withPrecedence, withoutPrecedence = true, false
)

// build returns false if the budget has run out.
func (e *envelopes) build(k *knapsack.Knapsack, precedence bool, b *budget) bool {
	n := len(k.Items)
	e.resources, e.corners = len(k.Room), append(e.corners[:0], corner{})
	e.spans = knapsack.Resize(e.spans, (n+1)*e.resources)
	for r, room := range k.Room {
		e.spans[n*e.resources+r] = span{0, 1}
		for i := n - 1; i >= 0; i-- {
			afterSkip, start := i+1, len(e.corners)
			if precedence {
				afterSkip = int(k.Items[i].End)
			}
			e.appendEnvelope(e.of(afterSkip, r), e.of(i+1, r), corner{k.Weight(i)[r], k.Items[i].Profit}, room)
			e.spans[i*e.resources+r] = span{int32(start), int32(len(e.corners))}
			b.charge(cornerBytes * int64(len(e.corners)-start))
			if b.spent(len(e.corners) - start) {
				return false
			}
		}
	}
	return true
}

func (e *envelopes) of(item, resource int) []corner {
	s := e.spans[item*e.resources+resource]
	return e.corners[s.start:s.end]
}

// appendEnvelope appends the rising concave envelope of skip, and of take moved by item, as far as room.
func (e *envelopes) appendEnvelope(skip, take []corner, item corner, room int64) {
	hull, start := e.corners, len(e.corners)
	for len(skip)+len(take) > 0 {
		var next corner
		if len(take) == 0 || len(skip) > 0 && skip[0].weight <= take[0].weight+item.weight {
			next, skip = skip[0], skip[1:]
		} else {
			next, take = corner{take[0].weight + item.weight, take[0].profit + item.profit}, take[1:]
		}
		n := len(hull)
		if n > start && next.profit <= hull[n-1].profit {
			continue
		}
		if n > start && next.weight == hull[n-1].weight {
			n--
		}
		for n > start+1 && !above(hull[n-1], hull[n-2], next) {
			n--
		}
		hull = append(hull[:n], next)
	}
	for len(hull) > start+1 && hull[len(hull)-2].weight >= room {
		hull = hull[:len(hull)-1]
	}
	e.corners = hull
}

// above reports whether c lies above the line from left to right.
func above(c, left, right corner) bool {
	return (c.profit-left.profit)*float64(right.weight-left.weight) > (right.profit-left.profit)*float64(c.weight-left.weight)
}

// exceed reports whether, for every resource, the bound on the items from item on is more than needed.
func (e *envelopes) exceed(item int, room []int64, needed float64) bool {
	for r, left := range room {
		if valueAt(e.of(item, r), left) <= needed {
			return false
		}
	}
	return true
}

// valueAt finds the critical corner by binary search, and interpolates. The first corner has no weight.
func valueAt(corners []corner, room int64) float64 {
	low, high := 0, len(corners)-1
	if corners[high].weight <= room {
		return corners[high].profit
	}
	for high-low > 1 {
		if middle := (low + high) / 2; corners[middle].weight <= room {
			low = middle
		} else {
			high = middle
		}
	}
	left, right := corners[low], corners[high]
	return left.profit + (right.profit-left.profit)*float64(room-left.weight)/float64(right.weight-left.weight)
}
