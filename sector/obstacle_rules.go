package sector

// This file finds the simple causes for which the planning rules leave no cover.

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/branchprice/bp/sector/internal/geo/parts"
)

// centersWith lists the vertices that have a rule.
func (in *Instance) centersWith(rule CenterRule) (vertices []int) {
	for v, vertex := range in.Vertices {
		if vertex.Center == rule {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

func (in *Instance) impossibleCount() Obstruction {
	required, possible := in.centersWith(CenterRequired), len(in.Vertices)-len(in.centersWith(CenterNever))
	switch {
	case possible == 0:
		return obstruction(nil, "no vertex may be a centre")
	case in.MinSectors > in.MaxSectors:
		return obstruction(nil, "at least %d sectors are required, but at most %d are allowed", in.MinSectors, in.MaxSectors)
	case in.MinSectors > possible:
		return obstruction(nil, "at least %d sectors are required, but only %d of the vertices may be a centre", in.MinSectors, possible)
	case len(required) > in.MaxSectors:
		return obstruction(required, "%d vertices must be centres, so it takes at least %[1]d sectors, not %d", len(required), in.MaxSectors)
	}
	return Obstruction{}
}

func (in *Instance) unreachableMinimum(r int) Obstruction {
	resource := in.Resources[r]
	if resource.Minimum.Sign() == 0 {
		return Obstruction{}
	}
	minimum := resource.Minimum.Rat()
	if minimum.Cmp(resource.Capacity.Rat()) > 0 {
		return obstruction(nil, "the minimum of %v for %s exceeds its capacity of %v", resource.Minimum, in.resourceName(r), resource.Capacity)
	}
	total, decimals := in.totalDemand(r)
	if minimum.Cmp(total) > 0 {
		return obstruction(nil, "the minimum of %v for %s exceeds the total demand, %s", resource.Minimum, in.resourceName(r), total.FloatString(decimals))
	}
	// Only sectors that do not overlap have to share the total.
	fewest := max(in.MinSectors, len(in.centersWith(CenterRequired)), filled(total, resource.Capacity))
	if !in.Partition || minimum.Mul(minimum, big.NewRat(int64(fewest), 1)).Cmp(total) <= 0 {
		return Obstruction{}
	}
	return obstruction(nil, "the total demand for %s, %s, cannot give the minimum of %v to each of %d sectors, and there cannot be fewer; it takes a smaller minimum, or sectors that may overlap",
		in.resourceName(r), total.FloatString(decimals), resource.Minimum, fewest)
}

// lightParts finds the separate parts of the graph that are too small for a sector.
func (in *Instance) lightParts() Obstruction {
	if in.Distances != nil || in.Metric != "" {
		return Obstruction{}
	}
	part, count := parts.Weak(len(in.Vertices), in.plainArcs())
	for r, resource := range in.Resources {
		totals, minimum := in.totalsByPart(r, part, count), resource.Minimum.Rat()
		var light []int
		for v := range in.Vertices {
			if count > 1 && totals[part[v]].Cmp(minimum) < 0 {
				light = append(light, v)
			}
		}
		if len(light) > 0 {
			return obstruction(light, "vertex %s lies in a separate part of the network, whose demand for %s is below the minimum of %v; it takes a smaller minimum, or arcs that join the parts",
				in.vertexName(light[0]), in.resourceName(r), resource.Minimum)
		}
	}
	return Obstruction{}
}

// maxSearchedPairs is the most pairs of a centre and a vertex that unservedVertices looks at. The search proves the same later.
const maxSearchedPairs = 4 << 20

// unservedVertices finds those that are in the tree of no vertex that may be a centre.
func (in *Instance) unservedVertices() Obstruction {
	n, never := len(in.Vertices), in.centersWith(CenterNever)
	if len(never) == 0 || len(never) == n || (n-len(never))*n > maxSearchedPairs {
		return Obstruction{}
	}
	net := &Network{vertices: n}
	for r := range in.Resources {
		net.addResource(in, r)
	}
	g, err := newGeometry(context.Background(), in, net)
	if err != nil {
		return Obstruction{} // Compile reports that.
	}
	g = g.clone()
	unserved, served := slices.DeleteFunc(never, func(v int) bool { return !net.Fits([]int{v}) }), make([]bool, n)
	for center, vertex := range in.Vertices {
		if len(unserved) == 0 || vertex.Center == CenterNever || !net.Fits([]int{center}) {
			continue
		}
		t, _ := g.ball(center, math.Inf(1), 0)
		for _, v := range t.Vertex {
			served[v] = true
		}
		unserved = slices.DeleteFunc(unserved, func(v int) bool { return served[v] })
	}
	if len(unserved) == 0 {
		return Obstruction{}
	}
	limits, others := "the capacities", ""
	if in.MaxRadius != nil {
		limits += fmt.Sprintf(" and the greatest distance of %v", *in.MaxRadius)
	}
	if len(unserved) > 1 {
		others = fmt.Sprintf(", and the same holds for %d vertices in all", len(unserved))
	}
	return obstruction(unserved, "no vertex that may be a centre reaches vertex %s within %s%s; it takes more possible centres, or wider limits",
		in.vertexName(unserved[0]), limits, others)
}

// noCover says what a search has proved when it has found no cover.
func (in *Instance) noCover(objective Objective) string {
	var rules []string
	add := func(holds bool, rule string) {
		if holds {
			rules = append(rules, rule)
		}
	}
	add(in.Partition, "no overlap")
	add(in.MinSectors > 1, fmt.Sprintf("at least %d sectors", in.MinSectors))
	add(in.hasMinimums(), "the minimum loads")
	add(in.MaxRadius != nil, "the greatest distance")
	add(len(in.centersWith(CenterRequired)) > 0, "the required centres")
	add(len(in.centersWith(CenterNever)) > 0, "the possible centres")
	add(objective == Diameter && in.Directed, "members that reach each other")
	reason := fmt.Sprintf("no %d sectors within the capacities hold every vertex", min(in.MaxSectors, len(in.Vertices)))
	if len(rules) > 0 {
		reason += " and keep the rules: " + strings.Join(rules, ", ")
	}
	return reason
}
