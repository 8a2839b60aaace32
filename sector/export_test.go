package sector

import (
	"context"
	"testing"

	"github.com/branchprice/bp/framework"
)

func (n *Network) Trim(sectors []Sector) []Sector { return n.trim(sectors) }

// NarrowerOf returns the narrower of an instance's model, and that model.
func NarrowerOf(ctx context.Context, in *Instance, objective Objective) (framework.Narrower[Problem], *Model, error) {
	model, err := ModelOf(ctx, in, objective)
	return narrower{model}, model, err
}

// TreatAllAsLarge makes every network take the paths of a large one, with room for so many nodes of skeletons, until the test ends.
// Whole trees then never pay, as they soon would in a tiny network.
func TreatAllAsLarge(t *testing.T, pricedNodes int64) {
	usualSize, usualNodes, usualEffort := leastLarge, maxPricedNodes, wholeNodeEffort
	t.Cleanup(func() { leastLarge, maxPricedNodes, wholeNodeEffort = usualSize, usualNodes, usualEffort })
	leastLarge, maxPricedNodes, wholeNodeEffort = 0, pricedNodes, 1e9
}

// LetWholeTreesPay follows TreatAllAsLarge. A search then changes from skeletons to whole trees once it has checked its horizon.
func LetWholeTreesPay() { wholeNodeEffort = 0 }
