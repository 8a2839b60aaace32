package sector

import (
	"errors"

	"github.com/branchprice/bp/framework"
)

// Cover is a verified solution. Its figures are in the instance's own lengths
// and demands, each rounded once from its exact value.
type Cover struct {
	Cost    float64
	Sectors []PricedSector
}

// Solution states the cover as Settings.Start takes it.
func (c *Cover) Solution() *framework.Solution[Sector] {
	sectors := make([]Sector, len(c.Sectors))
	for k, s := range c.Sectors {
		sectors[k] = s.Sector
	}
	return AsSolution(sectors)
}

// PricedSector is a sector with its cost, and its load of each resource.
// Under the objective Center, its cost is its radius.
type PricedSector struct {
	Sector
	Cost float64
	Load []float64
}

// Verify checks that the sectors are a cover of the instance, and prices it.
// The error names the rule that they break.
func Verify(in *Instance, objective Objective, sectors []Sector) (*Cover, error) {
	v, err := NewVerifier(in)
	if err != nil {
		return nil, err
	}
	return v.Verify(objective, sectors)
}

// Verifier checks many covers of one instance. It works from the instance in
// exact arithmetic and shares no code with Compile, so that one fault cannot
// deceive both. It is safe for concurrent use.
type Verifier struct {
	in    *Instance
	graph *plainGraph
}

// NewVerifier validates the instance, which must not change afterwards.
func NewVerifier(in *Instance) (*Verifier, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	v := &Verifier{in: in}
	if in.Distances == nil && in.Metric == "" {
		v.graph = newPlainGraph(in)
	}
	return v, nil
}

// limitMemory keeps the verifier's cache to a small part of so many bytes.
func (v *Verifier) limitMemory(bytes int64) {
	if v.graph != nil {
		v.graph.capacity = int(min(maxCachedPaths, bytes/32/bytesPerPath))
	}
}

// Verify is like the function Verify. A sector's vertices may come in any order; the cover has sorted copies.
func (v *Verifier) Verify(objective Objective, sectors []Sector) (*Cover, error) {
	cover, violations, err := v.Inspect(objective, sectors)
	switch {
	case err != nil:
		return nil, err
	case len(violations) > 0:
		return nil, errors.New(violations[0].Message)
	}
	return cover, nil
}
