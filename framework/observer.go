package framework

import "github.com/branchprice/bp/framework/lp"

// Observer holds hooks, any of which may be nil. The search calls them one at a time, and waits for them.
type Observer struct {
	// AfterMaster is given a copy of each master that was solved outside a dive. Making the copies takes time.
	AfterMaster func(*MasterReport)
	// AfterStep is called during long work that has no rounds, such as a [WarmStarter]'s.
	AfterStep func(Progress)
	// AfterNotice is told of a technique that was turned off, and why.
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
	Node   int
	Diving bool
	// Feasibility marks a round that ignores costs, to decide whether the node has any solution.
	Feasibility bool
	// MasterValue is the optimum of the restricted master, which is no bound.
	MasterValue float64
	// Bound is the round's best Lagrangian bound, or NaN.
	Bound float64
	// Entered counts the columns that entered the master.
	Entered     int
	Mispricings int
	// DualDistance is the Euclidean distance from the duals that the round before priced last, over
	// Master.Rows. It is NaN in the first round on a master.
	DualDistance float64
}

// MasterReport is a restricted master with its optimum, in the model's sense and Unit.
type MasterReport struct {
	Node        int
	Maximize    bool
	Feasibility bool // as in [RoundReport]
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
	// Decision is the one that made the node; it is zero at the root.
	Decision Decision
	// Bound is the node's own, in the model's sense and Unit, or NaN.
	Bound float64
	Fate  Fate
}

// Fate is what became of a node.
type Fate string

// The fates of a node.
const (
	Branched Fate = "branched"
	Pruned   Fate = "pruned"     // its bound shows that it holds nothing better than the best solution
	Empty    Fate = "infeasible" // it is proved to hold no solution
	Unproved Fate = "unproved"   // it was set aside, and its bound still limits the run's
)
