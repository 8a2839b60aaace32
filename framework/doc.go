// Package framework is generic branch-and-price.
//
// A [Model] states a problem in Dantzig-Wolfe form. It has a [Master], and for each block a pricing problem of the
// model's own type. [Solve] searches the model with the components that [Settings] names: one or more [Oracle] stages, any
// number of [Stabilizer], [Separator] and [Heuristic] values, a [BranchingRule] and an LP engine. The packages stabilizers,
// branching and heuristics hold components that suit every model. Package frameworktest tests a component of your own.
//
// # What a proof rests on
//
// Only a Lagrangian bound closes a node, and that bound is made from the oracles' [Proof] values. Such a bound holds at any
// duals, so a fault of the LP engine, a stabilizer or a heuristic can cost time, but cannot make a wrong proof.
// The search checks every column and every solution against the model before it uses them. It must take the model,
// the oracles' proofs and the cuts on trust. If a column or a solution refutes one of them, the search stops with an error.
//
// # Where to read
//
// To write a model or a component, read model.go and oracle.go, and then stabilizer.go, branching.go, separator.go or heuristic.go.
//
// To follow a search, read three files in this order:
//
//  1. solve.go sets up the search, runs one worker for each thread, and makes the result.
//  2. tree_worker.go takes a node, solves it, and closes or splits it.
//  3. colgen.go solves one region by column generation. It holds a whole round, from top to bottom.
//
// The names of the other files show their group:
//
//   - colgen_*.go hold what a round calls: the pricer, the oracles, the stabilizers and the Lagrangian bound.
//     They also hold reduced-cost fixing and enumeration.
//   - master*.go hold the restricted master in its LP engine, with its scaling, its pool of columns and its probes.
//   - tree*.go hold the open nodes, the incumbents, the reports to observers, and the steps of a worker:
//     heuristics, cuts and branching.
//   - checkpoint*.go save and resume a search.
//
// All groups share four types. A program is the checked master, and a region is the part of it that a node or a dive leaves.
// A column is a checked column of the model, and a point is a solution made of such columns. Each has a file of its name.
// Inside the search every problem is a minimisation, and only the calls of the model and its oracles see the types P and C.
package framework
