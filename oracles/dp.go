package oracles

import (
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/labeling"
	"github.com/branchprice/bp/sector"
)

// DP sets labels in depth-first order, with the continuous-knapsack and one-resource Lagrangian
// completion bounds (sections 1.4.2 and 2.3.3). Like every label-setting oracle, it has the
// parameter memory-mb; a call that reaches it returns its best column and no proof.
// Like every one with bounds, it has the parameter greedy-start.
func DP() framework.Component[sector.Oracle] {
	return labelSetting("dp", "labels, with continuous-knapsack and one-resource completion bounds",
		labeling.Options{ContinuousBound: true, OneResourceBound: true, GreedyStart: true})
}

// DPBase sets labels with a radius, and removes them by dominance rule 1 alone (section 3.3.2.2).
func DPBase() framework.Component[sector.Oracle] {
	return withMemoryLimit("dp-base", "labels, with dominance rule 1 alone", func(bytes int64) sector.Oracle {
		return labeling.New(labeling.Options{}, bytes)
	}).In(framework.Variant)
}

// DPAll is [DPBase] with the five options of section 3.4.3.
func DPAll() framework.Component[sector.Oracle] {
	return labelSetting("dp-all", "labels, with rule 2, arc filtering, sorted children and two completion bounds", allOptions()).In(framework.Variant)
}

// DPNoDom is [DPAll] without dominance rule 2.
func DPNoDom() framework.Component[sector.Oracle] {
	return allBut("dom", "dominance rule 2", func(o *labeling.Options) { o.NetDominance = false })
}

// DPNoFilt is [DPAll] without Lagrangian arc filtering.
func DPNoFilt() framework.Component[sector.Oracle] {
	return allBut("filt", "Lagrangian arc filtering", func(o *labeling.Options) { o.Filter = false })
}

// DPNoSort is [DPAll] without the ordering of children by the radius of their subtrees.
func DPNoSort() framework.Component[sector.Oracle] {
	return allBut("sort", "children sorted by radius", func(o *labeling.Options) { o.Sort = false })
}

// DPNoSgCB is [DPAll] without the completion bound at the subgradient method's multipliers.
func DPNoSgCB() framework.Component[sector.Oracle] {
	return allBut("sgcb", "the subgradient completion bound", func(o *labeling.Options) { o.SubgradientBound = false })
}

// DPNoStCB is [DPAll] without the one-resource completion bound.
func DPNoStCB() framework.Component[sector.Oracle] {
	return allBut("stcb", "the one-resource completion bound", func(o *labeling.Options) { o.OneResourceBound = false })
}

func allOptions() labeling.Options {
	return labeling.Options{NetDominance: true, Filter: true, Sort: true, SubgradientBound: true, OneResourceBound: true, GreedyStart: true}
}

func allBut(option, description string, turnOff func(*labeling.Options)) framework.Component[sector.Oracle] {
	options := allOptions()
	turnOff(&options)
	return labelSetting("dp-no-"+option, "dp-all without "+description, options).In(framework.Variant)
}

func labelSetting(name, summary string, options labeling.Options) framework.Component[sector.Oracle] {
	type parameters struct {
		MemoryMB    int  `param:"memory-mb" help:"megabytes of labels and tables for each thread; a call that needs more proves nothing"`
		GreedyStart bool `param:"greedy-start" help:"take a greedy sector for the first primal bound"`
	}
	defaults := parameters{MemoryMB: defaultMemoryMB, GreedyStart: options.GreedyStart}
	return framework.DefineWith(name, summary, defaults, func(p parameters) (sector.Oracle, error) {
		bytes, err := memoryBytes(p.MemoryMB)
		if err != nil {
			return nil, err
		}
		chosen := options
		chosen.GreedyStart = p.GreedyStart
		return labeling.New(chosen, bytes), nil
	})
}

func withMemoryLimit(name, summary string, build func(bytes int64) sector.Oracle) framework.Component[sector.Oracle] {
	type parameters struct {
		MemoryMB int `param:"memory-mb" help:"megabytes of labels and tables for each thread; a call that needs more proves nothing"`
	}
	return framework.DefineWith(name, summary, parameters{MemoryMB: defaultMemoryMB}, func(p parameters) (sector.Oracle, error) {
		bytes, err := memoryBytes(p.MemoryMB)
		if err != nil {
			return nil, err
		}
		return build(bytes), nil
	})
}

const defaultMemoryMB, maxMemoryMB = 512, 1 << 20

func memoryBytes(megabytes int) (int64, error) {
	if megabytes < 1 || megabytes > maxMemoryMB {
		return 0, fmt.Errorf("memory-mb must be from 1 to %d, not %d", maxMemoryMB, megabytes)
	}
	return int64(megabytes) << 20, nil
}
