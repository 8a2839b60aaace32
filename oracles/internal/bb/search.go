package bb

import (
	"math"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// search solves the tree knapsack within one radius (problem 11).
//
// At each node, the fixed and the free items together are T*, a maximum subtree for the node's
// multipliers: no free subtree has a negative Lagrangian profit. Multipliers only rise, so T* only shrinks.
type search struct {
	knapsack  knapsack.Knapsack
	watch     knapsack.Watch
	direction Direction
	nodes     int64

	// penalty is that of the radius. ceiling bounds the profit, before it, of all that has been pruned or found.
	penalty, ceiling float64

	// members is the first T*, in depth-first order.
	members []int32
	status  []status
	// decided lists the items that branching fixed or excluded, for undoing.
	decided []int32
	// room is what the fixed items leave, and spare what T* leaves: negative where it violates a capacity.
	room, spare []int64

	// multipliers holds a vector for each depth of the search.
	multipliers []float64
	// rise is the direction in which they move, and perUnit the inverse of each capacity.
	rise, perUnit []float64
	// subtrees is indexed by item + 1, so that 0 is the parent of the roots.
	subtrees []subtree
	chosen   []int32
}

type status uint8

const (
	excluded status = iota // the set L of section 1.4.3
	free                   // F
	fixed                  // U
)

// subtree holds the Lagrangian profit of a subtree of T*, and the rate at which that falls as the multipliers rise.
type subtree struct{ profit, slope float64 }

// solve searches the items of at most a level, and returns a bound on their profit before the penalty.
func (s *search) solve(level int) float64 {
	k := &s.knapsack
	s.penalty, s.ceiling = k.Levels[level], 0
	profit := s.startWithMaximumSubtree(int32(level))
	s.watch.Count(len(k.Items))
	s.multipliers = knapsack.Resize(s.multipliers, (len(s.members)+2)*len(k.Room))
	clear(s.multipliersAt(0))
	if !s.prunes(profit) {
		s.explore(0, 0, profit)
	}
	return s.ceiling
}

// startWithMaximumSubtree solves problem 12 with zero multipliers, and returns its profit.
func (s *search) startWithMaximumSubtree(level int32) float64 {
	k := &s.knapsack
	s.subtrees, s.status = knapsack.Resize(s.subtrees, len(k.Items)+1), knapsack.Resize(s.status, len(k.Items))
	clear(s.subtrees)
	clear(s.status)
	for i := len(k.Items) - 1; i >= 0; i-- {
		if item := &k.Items[i]; item.Level <= level {
			s.subtrees[i+1].profit += item.Profit
			if s.subtrees[i+1].profit > 0 {
				s.subtrees[item.Parent+1].profit += s.subtrees[i+1].profit
			}
		}
	}
	s.members, s.decided = s.members[:0], s.decided[:0]
	s.room, s.spare = append(s.room[:0], k.Room...), append(s.spare[:0], k.Room...)
	for i := int32(0); int(i) < len(k.Items); {
		if s.subtrees[i+1].profit <= 0 {
			i = k.Items[i].End
			continue
		}
		s.members, s.status[i] = append(s.members, i), free
		knapsack.Use(k.Weight(int(i)), s.spare)
		i++
	}
	profit := s.subtrees[0].profit
	clear(s.subtrees)
	return profit
}

// explore evaluates a node, given the profit of its fixed items and its parent's bound, and branches.
//
// It returns the node's last bound. Excluding critical items is the descent on the Lagrangian dual, so the
// bound of the child that excludes one holds for its parent too (section 1.4.3), and may prune the other child.
func (s *search) explore(depth int, fixedProfit, bound float64) float64 {
	s.nodes++
	if s.watch.Ended(len(s.knapsack.Items) + 1) {
		return bound
	}
	if !s.chooseDirection() {
		s.offer()
		return bound
	}
	critical, lagrangian := s.raiseMultipliers(depth)
	bound = min(bound, fixedProfit+lagrangian)
	if s.prunes(bound) {
		return bound
	}
	mark := len(s.decided)
	s.exclude(critical)
	bound = s.explore(depth+1, fixedProfit, bound)
	s.undo(mark)
	if s.prunes(bound) {
		return bound
	}
	if profit, fits := s.fix(critical); fits {
		s.explore(depth+1, fixedProfit+profit, bound)
	}
	s.undo(mark)
	return bound
}

func (s *search) prunes(bound float64) bool {
	if bound-s.penalty > s.knapsack.Threshold() {
		return false
	}
	s.ceiling = max(s.ceiling, bound)
	return true
}

// offer ends a leaf: T* fits, and no subtree of it is worth removing.
func (s *search) offer() {
	profit := 0.0
	s.chosen = s.chosen[:0]
	for _, i := range s.members {
		if s.status[i] != excluded {
			s.chosen, profit = append(s.chosen, i), profit+s.knapsack.Items[i].Profit
		}
	}
	s.ceiling = max(s.ceiling, profit)
	s.knapsack.Offer(s.chosen)
}

// chooseDirection sets rise, and reports whether T* violates any capacity.
// A violation is measured as a share of its capacity, since resources differ in their units.
func (s *search) chooseDirection() bool {
	worst, worstShare := -1, 0.0
	for r, spare := range s.spare {
		s.rise[r] = 0
		share := -float64(spare) * s.perUnit[r]
		if share > 0 && s.direction == Proportional {
			s.rise[r] = share * s.perUnit[r]
		}
		if share > worstShare {
			worst, worstShare = r, share
		}
	}
	if worst >= 0 && s.direction == Steepest {
		s.rise[worst] = s.perUnit[worst]
	}
	return worst >= 0
}

// raiseMultipliers moves along rise until the Lagrangian profit of a free subtree is zero, and stores the
// result for the children. It returns that subtree's root, the critical item, and the bound on the free items.
func (s *search) raiseMultipliers(depth int) (critical int32, bound float64) {
	k, multipliers := &s.knapsack, s.multipliersAt(depth)
	step := math.Inf(1)
	var all subtree
	for m := len(s.members) - 1; m >= 0; m-- {
		i := s.members[m]
		if s.status[i] != free {
			continue
		}
		own, t := subtree{profit: k.Items[i].Profit}, s.subtrees[i+1]
		for r, w := range k.Weight(int(i)) {
			own.profit -= multipliers[r] * float64(w)
			own.slope += s.rise[r] * float64(w)
		}
		all.add(own)
		t.add(own)
		if t.slope > 0 && t.profit < step*t.slope {
			critical, step = i, t.profit/t.slope
		}
		s.subtrees[i+1] = subtree{}
		if parent := k.Items[i].Parent; parent >= 0 && s.status[parent] == free {
			s.subtrees[parent+1].add(t)
		}
	}
	step = max(step, 0)
	raised := s.multipliersAt(depth + 1)
	for r := range raised {
		raised[r] = multipliers[r] + step*s.rise[r]
	}
	return critical, all.profit - step*all.slope + knapsack.Cost(raised, s.room)
}

func (t *subtree) add(other subtree) { t.profit, t.slope = t.profit+other.profit, t.slope+other.slope }

func (s *search) multipliersAt(depth int) []float64 {
	return s.multipliers[depth*len(s.room):][:len(s.room)]
}

// exclude removes an item and its descendants from T*.
func (s *search) exclude(item int32) {
	for i := item; i < s.knapsack.Items[item].End; i++ {
		if s.status[i] == free {
			s.status[i], s.decided = excluded, append(s.decided, i)
			knapsack.Release(s.knapsack.Weight(int(i)), s.spare)
		}
	}
}

// fix imposes an item and its ancestors. It returns the profit that they add, and whether they fit.
func (s *search) fix(item int32) (profit float64, fits bool) {
	k := &s.knapsack
	for i := item; i >= 0 && s.status[i] == free; i = k.Items[i].Parent {
		if !knapsack.Fits(k.Weight(int(i)), s.room) {
			return 0, false
		}
		s.status[i], s.decided = fixed, append(s.decided, i)
		knapsack.Use(k.Weight(int(i)), s.room)
		profit += k.Items[i].Profit
	}
	return profit, true
}

// undo frees the items decided since mark.
func (s *search) undo(mark int) {
	for _, i := range s.decided[mark:] {
		weight := s.knapsack.Weight(int(i))
		if s.status[i] == fixed {
			knapsack.Release(weight, s.room)
		} else {
			knapsack.Use(weight, s.spare)
		}
		s.status[i] = free
	}
	s.decided = s.decided[:mark]
}
