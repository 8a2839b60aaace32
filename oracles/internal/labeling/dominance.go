package labeling

import (
	"math"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// removeDominated applies a dominance rule of section 3.3.2.2 to the current labels.
// It returns false if the budget has run out.
//
// Both rules ask for as much profit, which an earlier label has, and as much room. Rule 1 also
// asks for a penalty as small, and rule 2 only for as much profit net of the penalty.
func (o *Oracle) removeDominated() bool {
	if len(o.current) < 2 {
		return true
	}
	o.front.reset(len(o.knapsack.Room))
	kept := o.current[:0]
	for _, id := range o.current {
		l := o.labels.at(id)
		standing := -o.knapsack.Levels[l.level]
		if o.options.NetDominance {
			standing += l.profit
		}
		if room := o.labels.room(id); !o.front.dominates(standing, room) {
			o.front.add(standing, room)
			kept = append(kept, id)
		}
		if o.budget.spent(len(kept)) {
			return false
		}
	}
	o.current = kept
	return true
}

// front holds the standing and the room of the labels kept so far, packed for scanning.
type front struct {
	standings []float64
	rooms     []int64
	// mostRoom spares the scan for a label with more of some resource than any before it.
	mostRoom []int64
}

func (f *front) reset(resources int) {
	f.standings, f.rooms, f.mostRoom = f.standings[:0], f.rooms[:0], knapsack.Resize(f.mostRoom, resources)
	for r := range f.mostRoom {
		f.mostRoom[r] = math.MinInt64
	}
}

func (f *front) add(standing float64, room []int64) {
	f.standings = append(f.standings, standing)
	for r, left := range room {
		f.rooms, f.mostRoom[r] = append(f.rooms, left), max(f.mostRoom[r], left)
	}
}

func (f *front) dominates(standing float64, room []int64) bool {
	if !knapsack.Fits(room, f.mostRoom) {
		return false
	}
	// The latest labels have the least profit, and so tend to have the most room.
	for i := len(f.standings) - 1; i >= 0; i-- {
		if f.standings[i] >= standing && knapsack.Fits(room, f.rooms[i*len(room):]) {
			return true
		}
	}
	return false
}
