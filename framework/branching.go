package framework

import (
	"context"
	"fmt"
	"math"
)

// BranchingRule splits a node whose relaxation is fractional.
type BranchingRule interface {
	// Branch returns a split that cuts off the node's solution. That is usually the split of one of the node's candidates.
	Branch(ctx context.Context, node *Node) (Split, error)
}

// Node is a node of the search tree, as a branching rule sees it.
type Node struct {
	// Depth is 0 at the root.
	Depth int
	// Decisions lead from the root to the node.
	Decisions []Decision
	// Candidates are the quantities with a fractional value. There is at least one.
	Candidates []Candidate
	// Room is by how much the node's bound must worsen to close the node. It is +Inf while there is neither a solution nor a cutoff.
	// Room and all gains are in the model's own costs.
	Room float64
	// Probe estimates what each split gains. It solves the children's masters without pricing, with at most so many pivots each.
	// Probe is nil if the node's own master was not solved, so that the candidates come from a [WarmStarter].
	Probe func(ctx context.Context, splits []Split, pivots int) ([]Gains, error)
}

// Gains says by how much the bound worsens in each child of a split, up to the node's Room.
type Gains struct{ Down, Up float64 }

// Learner is a [BranchingRule] that is told how its splits turned out, as pseudo-costs need.
type Learner interface {
	// Learn is called when a child has first been solved, on the rule of the thread that solved it. The child's decision
	// moved its quantity by distance from the parent's solution, and worsened the bound by gain.
	Learn(decision Decision, distance, gain float64)
}

// NodeOrder chooses the open node that is solved next.
type NodeOrder interface {
	// Before reports whether node a is solved before node b. The answer must not change during a search.
	Before(a, b OpenNode) bool
}

// OpenNode is a node that waits to be solved. Later nodes have higher IDs.
type OpenNode struct {
	ID, Depth int
	// Bound is the node's bound, stated as a minimisation.
	Bound float64
}

// Quantity names something that is a whole number in every solution. The
// meaning of I and J depends on the family.
type Quantity struct {
	Family string
	I, J   int
}

// These are the families that the framework itself knows. A [Measurer] adds other families.
const (
	// StaticFamily is the integer variable Master.Statics[I].
	StaticFamily = "static"
	// VariableFamily is x(I, J): variable I of block J, for blocks with a Max of 1.
	VariableFamily = "x"
	// BlockFamily is the number of columns of block J.
	BlockFamily = "block"
	// PairFamily is the number of columns that hold both row I and a later row J. It needs Master.Pairs.
	PairFamily = "pair"
)

// String returns the quantity as family(I,J).
func (q Quantity) String() string { return fmt.Sprintf("%s(%d,%d)", q.Family, q.I, q.J) }

// Candidate is a quantity with its value in a relaxation.
type Candidate struct {
	Quantity Quantity
	Value    float64
}

// Fractionality is the distance from the value to the nearest whole number.
func (c Candidate) Fractionality() float64 { return math.Abs(c.Value - math.Round(c.Value)) }

// Split rounds the candidate down in one child and up in the other.
func (c Candidate) Split() Split { return Split{Quantity: c.Quantity, Below: int(math.Floor(c.Value))} }

// Split makes two children: Quantity ≤ Below, and Quantity ≥ Below + 1. No
// solution lies between the children, so no rule can lose a solution.
type Split struct {
	Quantity Quantity
	Below    int
}

// Decision bounds a quantity in a node and in all nodes below it.
type Decision struct {
	Quantity Quantity
	// Sense is AtLeast or AtMost.
	Sense Sense
	Bound int
}

// String returns the decision as an inequality.
func (d Decision) String() string { return fmt.Sprintf("%v %v %d", d.Quantity, d.Sense, d.Bound) }
