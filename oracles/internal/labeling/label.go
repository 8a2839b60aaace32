package labeling

import (
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// label is a partial solution (p, k, w, r). The list that holds it gives k, and the store its room, W − w.
type label struct {
	// profit is before the penalty.
	profit float64
	// level is the radius.
	level int32
	// item is the last one taken, by the label previous.
	item, previous int32
}

// store holds the labels of one call, which are known by their indices. Label 0 is the empty solution.
type store struct {
	labels    []label
	rooms     []int64
	resources int
}

// reset leaves only the empty solution, and returns it.
func (s *store) reset(room []int64) int32 {
	s.labels, s.rooms, s.resources = append(s.labels[:0], label{}), append(s.rooms[:0], room...), len(room)
	return 0
}

func (s *store) at(id int32) *label { return &s.labels[id] }

func (s *store) room(id int32) []int64 { return s.rooms[int(id)*s.resources:][:s.resources] }

// bytesEach counts a label and its room, here and in the front, and its index in two lists.
func (s *store) bytesEach() int64 { return 24 + 8 + 2*8*int64(s.resources) + 2*indexBytes }

// take returns a new label: a given one with one more item.
func (s *store) take(id int32, k *knapsack.Knapsack, item int) int32 {
	from, weight := s.labels[id], k.Weight(item)
	for r, room := range s.room(id) {
		s.rooms = append(s.rooms, room-weight[r])
	}
	s.labels = append(s.labels, label{
		profit: from.profit + k.Items[item].Profit, level: max(from.level, k.Items[item].Level), item: int32(item), previous: id,
	})
	return int32(len(s.labels) - 1)
}

func (s *store) dropLast() {
	s.labels, s.rooms = s.labels[:len(s.labels)-1], s.rooms[:len(s.rooms)-s.resources]
}

// items appends the items of a label.
func (s *store) items(to []int32, id int32) []int32 {
	for ; id != 0; id = s.labels[id].previous {
		to = append(to, s.labels[id].item)
	}
	return to
}

// precedes orders labels by decreasing profit, and breaks ties so that a label comes after those that dominate it.
func (s *store) precedes(a, b int32) bool {
	la, lb := s.at(a), s.at(b)
	if la.profit != lb.profit {
		return la.profit > lb.profit
	}
	if order := slices.Compare(s.room(a), s.room(b)); order != 0 {
		return order > 0
	}
	return la.level <= lb.level
}

// merge appends two ordered lists as one.
func (s *store) merge(to, a, b []int32) []int32 {
	for len(a) > 0 && len(b) > 0 {
		if s.precedes(a[0], b[0]) {
			to, a = append(to, a[0]), a[1:]
		} else {
			to, b = append(to, b[0]), b[1:]
		}
	}
	return append(append(to, a...), b...)
}
