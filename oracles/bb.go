package oracles

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/bb"
	"github.com/branchprice/bp/sector"
)

// BBProp is branch-and-bound on critical subtrees, once for each radius. The
// multipliers rise in proportion to the violations of the capacities (sections 2.3.2 and 3.3.1).
func BBProp() framework.Component[sector.Oracle] {
	return framework.Define("bb-prop", "branch-and-bound; multipliers rise in proportion to the violations",
		func() sector.Oracle { return bb.New(bb.Settings{Direction: bb.Proportional}) }).In(framework.Variant)
}

// BBSteep is [BBProp] in which only the multiplier of the most violated capacity rises.
func BBSteep() framework.Component[sector.Oracle] {
	return framework.Define("bb-steep", "branch-and-bound; only the multiplier of the most violated capacity rises",
		func() sector.Oracle { return bb.New(bb.Settings{Direction: bb.Steepest}) }).In(framework.Variant)
}

// BBSteepBC is [BBSteep] as a [framework.BatchOracle]: centres that often won go
// first, and the best reduced cost so far cuts the others off (section 2.6.2).
func BBSteepBC() framework.Component[sector.Oracle] {
	return framework.Define("bb-steep-bc", "bb-steep; centres that often won go first and cut the others off",
		func() sector.Oracle { return bb.NewBestCenter(bb.Settings{Direction: bb.Steepest}) }).In(framework.Variant)
}

// BBSteepBR is [BBSteep] in which the radius that often won goes first, and then
// radii descend, each bounding the smaller ones (sections 3.3.1 and 3.4.2).
func BBSteepBR() framework.Component[sector.Oracle] {
	return framework.Define("bb-steep-br", "bb-steep; the radius that often won goes first, then radii descend", newBBSteepBR).In(framework.Variant)
}

func newBBSteepBR() sector.Oracle {
	return bb.New(bb.Settings{Direction: bb.Steepest, BestRadius: true})
}
