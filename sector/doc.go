// Package sector splits a street network into at most K connected sectors, within capacities, as compact as
// possible. It follows J. Guillot's thesis, whose chapter and section numbers the comments cite.
//
// An [Instance] is compiled into a [Network] of shortest-path trees, one for each centre. [Model] states that for the
// framework: a row for each vertex, and a block for each centre, whose pricing [Problem] is a knapsack on
// its tree. [Solve] does all of that, with settings from package presets, and has [Verify] check what it reports.
package sector
