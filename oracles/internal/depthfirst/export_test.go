package depthfirst

import (
	"slices"
	"testing"
)

// AidEverySearch makes every first attempt that needs a search fail, until the test ends.
func AidEverySearch(t *testing.T) {
	stops, nodes, withTriples := fewStops, firstNodes, firstNodesWithTriples
	t.Cleanup(func() { fewStops, firstNodes, firstNodesWithTriples = stops, nodes, withTriples })
	fewStops, firstNodes, firstNodesWithTriples = 0, 0, 0
}

// LimitBeams lets a beam make only so many sets, until the test ends.
func LimitBeams(t *testing.T, trails int) {
	usual := maxTrails
	t.Cleanup(func() { maxTrails = usual })
	maxTrails = trails
}

// LastSearchUsed names the aids of the oracle's last search.
func (o *Oracle) LastSearchUsed() (aids []string) {
	if len(o.fronts) > 0 {
		aids = append(aids, "a front")
	}
	if len(o.fronts) > 1 {
		aids = append(aids, "a second mix")
	}
	if len(o.trails) > 0 {
		aids = append(aids, "a beam")
	}
	if len(o.stops) > 1 && o.stops[len(o.stops)-2].item == noItem {
		aids = append(aids, "an unfolding")
	}
	if len(o.trails) > 0 && len(o.tracked) > 0 {
		aids = append(aids, "a beam with triples")
	}
	if len(o.fronts) > 0 && slices.Min(o.fronts[0].mix) < 0 {
		aids = append(aids, "a front on a minimum")
	}
	if len(o.trails) > 0 && o.Short {
		aids = append(aids, "a beam with minimums")
	}
	if o.beamIsFull() {
		aids = append(aids, "a full beam")
	}
	return aids
}
