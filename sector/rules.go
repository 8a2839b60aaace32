package sector

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// addRules gives the network the planning rules that its resources and its trees do not hold.
func (n *Network) addRules(in *Instance) {
	n.Partition, n.MinSectors = in.Partition, in.MinSectors
	if in.hasCenterRules() {
		for _, v := range in.Vertices {
			n.Center = append(n.Center, v.Center)
		}
	}
	if !in.hasWeights() {
		return
	}
	var unit measure
	for _, v := range in.Vertices {
		unit.include(v.weight())
	}
	n.weightUnit = unit.rat()
	for _, v := range in.Vertices {
		weight, _ := unit.count(v.weight()).Float64()
		n.Weight = append(n.Weight, weight)
	}
}

// hasRules reports whether the instance has a planning rule that restricts its covers, as all but the weights do.
func (in *Instance) hasRules() bool {
	return in.Partition || in.MinSectors > 1 || in.MaxRadius != nil || in.hasCenterRules() || in.hasMinimums()
}

func (in *Instance) hasMinimums() bool {
	return slices.ContainsFunc(in.Resources, func(r Resource) bool { return r.Minimum.Sign() > 0 })
}

// withoutWeights returns the instance, or a copy of it that has no weights.
func (in *Instance) withoutWeights() *Instance {
	if !in.hasWeights() {
		return in
	}
	plain := *in
	plain.Vertices = slices.Clone(in.Vertices)
	for v := range plain.Vertices {
		plain.Vertices[v].Weight = nil
	}
	return &plain
}

func (in *Instance) hasCenterRules() bool {
	return slices.ContainsFunc(in.Vertices, func(v Vertex) bool { return v.Center != CenterAllowed })
}

func (in *Instance) hasWeights() bool {
	return slices.ContainsFunc(in.Vertices, func(v Vertex) bool { return v.weight() != Decimal{digits: 1} })
}

func (n *Network) centerRule(vertex int) CenterRule {
	if n.Center == nil {
		return CenterAllowed
	}
	return n.Center[vertex]
}

func (n *Network) weight(vertex int) float64 {
	if n.Weight == nil {
		return 1
	}
	return n.Weight[vertex]
}

// heaviestWeight is at least 1.
func (n *Network) heaviestWeight() float64 {
	if n.Weight == nil {
		return 1
	}
	return max(1, slices.Max(n.Weight))
}

// shrinkWeights divides the weights by a power of two, which adds no rounding, so that the heaviest is about 1.
func (n *Network) shrinkWeights() {
	if n.Weight == nil {
		return
	}
	divisor := math.Ldexp(1, exponentOf(n.heaviestWeight())-1)
	for v := range n.Weight {
		n.Weight[v] /= divisor
	}
	n.weightUnit.Mul(n.weightUnit, new(big.Rat).SetFloat64(divisor))
}

// Unruled returns a model with the same units, in which every vertex may be a centre and no MaxRadius cuts the trees.
// Heuristics find neighbours in it. It is the model itself if there are no such rules, or if the network was not compiled.
func (m *Model) Unruled(ctx context.Context) (*Model, error) {
	// A step of the bisection for Center cuts the trees too, and a partition is hard to find within such trees.
	isCut := m.net.MaxRadius != nil || m.objective == Center && m.net.Partition
	if m.net.in == nil || m.net.Center == nil && !isCut {
		return m, nil
	}
	in, net := *m.net.in, *m.net
	in.MaxRadius = nil
	net.Trees, net.Center, net.MaxRadius, net.Integral = nil, nil, nil, false
	original, err := newGeometry(ctx, &in, &net)
	if err != nil {
		return nil, err
	}
	net.geometry = &sharedGeometry{original: original}
	unruled := NewModel(&net, m.objective)
	unruled.spans = m.spans
	return unruled, nil
}
