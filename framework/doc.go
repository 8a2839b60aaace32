// Package framework is generic branch-and-price.
//
// A [Model] states a problem in Dantzig-Wolfe form: a [Master], and for each block a pricing problem of the
// model's own type. [Solve] searches it with the components named in [Settings]: one or more [Oracle] stages, any
// number of [Stabilizer] and [Heuristic] values, a [BranchingRule] and an LP engine. Packages stabilizers, branching
// and heuristics hold components that suit every model.
//
// # What a proof rests on
//
// A node is closed only by a Lagrangian bound, made from the oracles' [Proof] values. Such a bound holds at any
// duals, so a fault of the LP engine, a stabilizer or a heuristic can cost time, but cannot make a wrong proof.
// Every column and every solution is checked against the model before it is used. What the search must take on
// trust is the model, and the oracles' proofs; it stops with an error when what it has seen refutes one.
//
// # Where to read
//
// generation.go is the column generation loop, round.go one round of it, bound.go the Lagrangian bound, and tree.go the search.
package framework
