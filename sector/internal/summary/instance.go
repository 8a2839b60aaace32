// Package summary describes instances and covers in words.
package summary

import (
	"fmt"
	"strings"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
)

// Describe says in a few words what an instance holds.
func Describe(in *sector.Instance) string {
	parts := []string{
		human.Count(len(in.Vertices), "vertex", "vertices"),
		describeLengths(in),
	}
	if in.MaxSectors > 0 && in.MinSectors == 0 { // Otherwise the rules tell the number.
		parts = append(parts, "at most "+human.Count(in.MaxSectors, "sector", "sectors"))
	}
	if len(in.Resources) == 0 {
		return strings.Join(append(parts, "no capacities"), ", ")
	}
	capacities := make([]string, len(in.Resources))
	for r, resource := range in.Resources {
		capacities[r] = fmt.Sprintf("%s %s", resourceName(in, r), resource.Capacity)
		if resource.CapacityMissing {
			capacities[r] = resourceName(in, r) + " not given"
		}
	}
	return strings.Join(parts, ", ") + "; capacity: " + strings.Join(capacities, ", ")
}

func describeLengths(in *sector.Instance) string {
	switch {
	case in.Metric != "":
		return string(in.Metric) + " distances"
	case in.Distances != nil:
		return "a distance matrix"
	case in.Directed:
		return human.Count(len(in.Arcs), "one-way arc", "one-way arcs")
	}
	return human.Count(len(in.Arcs), "arc", "arcs")
}

func resourceName(in *sector.Instance, r int) string {
	if name := in.Resources[r].Name; name != "" {
		return human.Escape(name)
	}
	return fmt.Sprintf("resource %d", r+1)
}
