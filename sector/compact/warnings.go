package compact

import (
	"fmt"
	"slices"

	"github.com/branchprice/bp/internal/sectorkit/sectormip"
	"github.com/branchprice/bp/sector"
)

// What MIP solvers allow at their default settings.
const (
	// maxPlainCapacity is the most units at which an excess of 1 still shows. Gurobi and CPLEX take a value
	// within 1e-5 of 1 for whole, which takes that share off a load; the limit keeps that below half a unit.
	maxPlainCapacity = 50_000
	// HiGHS refuses a coefficient from 1e15 on, and solvers take a cost of 1e20 for infinite.
	maxLength = 1e15
	// minLength is a hundred times the absolute tolerances on rows and on the gap.
	minLength = 1e-4
	// maxLengthRatio is where an error of 1e-9 in a variable of the largest cost outweighs the smallest.
	maxLengthRatio = 1e9
)

// warnings says where a solver at its default settings may give a wrong answer for the written model.
func (f formulation) warnings(in *sector.Instance) []string {
	return slices.Concat(f.loadWarnings(in), f.lengthWarnings())
}

func (f formulation) loadWarnings(in *sector.Instance) (warnings []string) {
	// Loads that were rounded down add up to nearly 2^61.
	const roundedTotal = 1 << 59
	for r, capacity := range f.net.Capacity {
		total := int64(0)
		for _, demand := range f.net.Demand[r] {
			total += demand
		}
		name := fmt.Sprintf("%+.40q", in.Resources[r].Name)
		if capacity > maxPlainCapacity && capacity < total {
			warnings = append(warnings, fmt.Sprintf(
				"the capacity of %s needs integrality and feasibility tolerances of %g; at its defaults a solver may overload a sector, so check its answer",
				name, sectormip.Tolerance))
		}
		if f.net.Minimum != nil && f.net.Minimum[r] > maxPlainCapacity && f.net.Minimum[r] <= total {
			warnings = append(warnings, fmt.Sprintf(
				"the minimum of %s needs integrality and feasibility tolerances of %g; at its defaults a solver may leave a sector short, so check its answer",
				name, sectormip.Tolerance))
		}
		if f.net.Rounded && total >= roundedTotal && in.Resources[r].Minimum.Sign() > 0 {
			warnings = append(warnings, fmt.Sprintf(
				"the demands of %s have more digits than the file holds, so at any tolerance it may admit a sector that just misses the minimum", name))
		}
		if f.net.Rounded && total >= roundedTotal && capacity < total {
			warnings = append(warnings, fmt.Sprintf(
				"the demands of %s have more digits than the file holds, so at any tolerance it may admit a sector that just exceeds the capacity", name))
		}
	}
	return warnings
}

func (f formulation) lengthWarnings() (warnings []string) {
	least, greatest := f.chargeRange()
	if greatest == 0 {
		return nil
	}
	least, greatest = f.length(least), f.length(greatest)
	if greatest >= maxLength {
		warnings = append(warnings, fmt.Sprintf(
			"distances reach %.3g, and a solver may refuse numbers so large or take them for infinite; give the lengths in a larger unit", greatest))
	}
	if least < minLength {
		warnings = append(warnings, fmt.Sprintf(
			"distances fall to %.3g, which a solver's default tolerances may not tell from 0; give the lengths in a smaller unit", least))
	}
	if greatest > maxLengthRatio*least {
		warnings = append(warnings, fmt.Sprintf(
			"distances range from %.3g to %.3g, and within a solver's tolerances the large ones may hide the small, so check its answer", least, greatest))
	}
	return warnings
}
