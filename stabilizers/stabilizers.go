// Package stabilizers holds methods that speed up column generation, for any model.
//
// The methods can be combined. For instance, [Wentges] changes the duals that are priced, and [Multi] the columns that enter.
// Section numbers are those of J. Guillot's thesis.
package stabilizers

import "github.com/branchprice/bp/framework"

// All returns every stabilizer of this package.
func All() []framework.Component[framework.Stabilizer] {
	return []framework.Component[framework.Stabilizer]{None(), Wentges(), Directional(), Multi(), Volume(), Adam(), Box(), DCA(), DCAExact(), DCAReduced(), IPS()}
}

// None is plain column generation: the master's duals are priced, and the single best column enters.
func None() framework.Component[framework.Stabilizer] {
	return framework.Define("none", "the simplex duals; the single best column enters", func() framework.Stabilizer { return none{} })
}

type none struct{}

func (none) Reset() {}
