package compact

import (
	"slices"

	"github.com/branchprice/bp/internal/sectorkit/sectormip"
	"github.com/branchprice/bp/sector"
)

// costs is what the objective makes of a network's distances.
type costs struct {
	// length converts a cost from the unit of costs to the instance's own lengths.
	length func(units float64) float64
	// integral says that every cover costs a whole number of that unit.
	integral bool
	// weights is nil unless the objective is a weighted Median, and spans is nil unless it is Diameter.
	weights []float64
	spans   [][]float64
}

func costsOf(net *sector.Network, objective sector.Objective) costs {
	c := costs{length: net.Length, integral: net.Integral}
	switch objective {
	case sector.Median:
		c.length, c.weights = net.WeightedLength, net.Weight
	case sector.Diameter:
		model := sector.NewModel(net, objective)
		c.spans, c.integral = model.Spans(), model.Master().Integral
	default:
	}
	return c
}

// chargesOf returns those of a tree. A sector pays the sum of its charges under Median, and otherwise the largest.
func (c costs) chargesOf(t *sector.Tree) []sectormip.Charge {
	if c.spans != nil {
		return sectormip.SpanCharges(t, c.spans)
	}
	amounts := slices.Clone(t.Distance)
	if c.weights != nil {
		for k, v := range t.Vertex {
			amounts[k] *= c.weights[v]
		}
	}
	return sectormip.NodeCharges(amounts)
}
