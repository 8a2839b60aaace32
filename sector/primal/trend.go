package primal

import (
	"math"

	"github.com/branchprice/bp/framework"
)

// trend follows the bound of a search. While the bound rises, the duals and the hints of the search are still improving.
type trend struct {
	// bound is the bound after its last marked rise, and effort that of the search then.
	bound, effort float64
}

const (
	// A rise is marked if it is at least markedRise of the gap that remains. Without a cover, that gap is taken to be assumedGap.
	markedRise = 0.25
	assumedGap = 0.05
	// The bound has settled once the effort has grown by the factor settling since the last marked rise.
	settling = 1.25
)

// follow reports whether the bound has made a marked rise since the last one.
func (t *trend) follow(p framework.Progress) (risen bool) {
	gap := p.Value - p.Bound
	if math.IsNaN(gap) {
		gap = assumedGap * p.Bound
	}
	risen = p.Bound-t.bound > markedRise*gap
	if risen {
		t.bound = p.Bound
		t.effort = p.Stats.Effort
	}
	return risen
}

func (t *trend) settled(p framework.Progress) bool { return p.Stats.Effort > settling*t.effort }
