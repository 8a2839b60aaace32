// Package oracles holds the pricing algorithms of sectorization.
//
// Each function returns a component, from which a search makes one oracle for each thread. Every oracle takes any
// number of resources, with or without penalties. Section numbers are those of J. Guillot's thesis.
// Package [github.com/branchprice/bp/oracles/oracletest] tests an oracle of your own.
package oracles

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// All returns every oracle of this package.
func All() []framework.Component[sector.Oracle] {
	return []framework.Component[sector.Oracle]{
		Auto(), BBProp(), BBSteep(), BBSteepBC(), BBSteepBR(),
		DP(), DPBase(), DPAll(), DPNoDom(), DPNoFilt(), DPNoSort(), DPNoSgCB(), DPNoStCB(),
		Greedy(), Race(), MIP(),
	}
}
