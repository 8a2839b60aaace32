package framework

import "github.com/branchprice/bp/framework/lp"

// Observer holds hooks, any of which may be nil. The search calls one hook at a time, and waits for it to return.
type Observer struct {
	// AfterMaster is given a copy of each master that was solved outside a dive. Making the copies takes time.
	AfterMaster func(*MasterReport)
	// AfterStep is called during long work that has no rounds, such as a [WarmStarter]'s.
	AfterStep func(Progress)
	// AfterNotice is given a message for the user, such as why a technique was turned off.
	AfterNotice func(message string)
	// AfterRound is called after each round of column generation.
	AfterRound func(RoundReport, Progress)
	// AfterNode is called when a node has been closed or split.
	AfterNode func(NodeReport, Progress)
	// AfterSolution is called for each new best solution, with the name of the heuristic that found it, or "tree".
	AfterSolution func(source string, progress Progress)
}

// RoundReport describes a round of column generation. Its figures are in the model's sense and Unit.
type RoundReport struct {
	// Node is the ID of the node that is being solved, or below which a heuristic dives.
	Node int
	// Diving marks a round of a heuristic's dive.
	Diving bool
	// Feasibility marks a round of the Farkas phase, which ignores the costs to decide whether the node has any solution.
	Feasibility bool
	// MasterValue is the optimum of the restricted master. It is not a bound.
	MasterValue float64
	// Bound is the round's best Lagrangian bound, or NaN.
	Bound float64
	// Entered counts the columns that entered the master.
	Entered int
	// Mispricings counts the pricings at stabilized duals that found no improving column.
	Mispricings int
	// DualDistance is the Euclidean distance, over Master.Rows, between the duals that this round and the
	// previous round priced last. It is NaN in the first round on a master.
	DualDistance float64
}

// MasterReport is a restricted master with its optimum, in the model's sense and Unit.
type MasterReport struct {
	Node     int
	Maximize bool
	// Feasibility is as in [RoundReport].
	Feasibility bool
	Value       float64
	// Rows are in the order of [Round.Duals].
	Rows      []RowReport
	Variables []VariableReport
}

// RowReport is a row of a master. Its Name is row(i), decision(i), cut(i), columns or block(j).
type RowReport struct {
	Name               string
	Lower, Upper, Dual float64
}

// VariableReport is a variable of a master. Its Name is static(i), artificial(k) or column(k).
type VariableReport struct {
	Name string
	// Block is −1 for a static or artificial variable.
	Block int
	lp.Column
	Value, ReducedCost float64
}

// NodeReport describes a node of the search tree. The root has ID 0 and Parent −1.
type NodeReport struct {
	ID, Parent, Depth int
	// Decision is the decision that made the node. It is zero at the root.
	Decision Decision
	// Bound is the node's own bound, in the model's sense and Unit, or NaN.
	Bound float64
	Fate  Fate
}

// Fate is what became of a node.
type Fate string

// These are the fates of a node.
const (
	// Branched means that the node was split into two children.
	Branched Fate = "branched"
	// Pruned means that the node's bound shows it to hold nothing better than the best solution.
	Pruned Fate = "pruned"
	// Empty means that the node is proved to hold no solution.
	Empty Fate = "infeasible"
	// Unproved means that the node was set aside without a proof. Its bound still limits the bound of the search.
	Unproved Fate = "unproved"
)
