package framework

import "context"

// Separator finds cuts. A cut is a bound on a quantity of a [Measurer] that every solution respects, and that the
// solution of the relaxation breaks. The search takes a cut on trust, as it does an oracle's proof, and only checks
// the best solution against the cut. A cut is handed down the tree for as long as it binds.
type Separator[P, C any] interface {
	// Separate is called at each fractional node, and again after every round of cuts, until it returns no cut.
	Separate(ctx context.Context, model Model[P, C], solution Solution[C], state CutState) ([]Decision, error)
	// Requirement names what every oracle must support to price these cuts (see [Capable]).
	// It is empty if the model's pricing problem takes account of the cuts by itself.
	Requirement() string
}

// CutState is what a [Separator] needs to decide whether more cuts will pay.
type CutState struct {
	// Depth is the depth of the node. It is 0 at the root.
	Depth int
	// Round counts the earlier rounds of cuts at this node, and Active counts the cuts that bind.
	Round, Active int
	// Gain is by how much the last round of cuts moved the bound. Room is as in [Node], but is at most 3% of
	// the cost, so that a poor best solution, or the lack of one, does not make every gain look small.
	Gain, Room float64
}
