package simplex

import (
	"context"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
)

// basis is the linear algebra of the simplex. Its methods read and write the vectors of the solver.
type basis interface {
	// reserve sizes the scratch memory at the start of a solve.
	reserve()
	// factor starts from the variables whose position is basic, repairs them into a basis, and lists them in basic.
	factor(ctx context.Context) error
	// border extends the basis by the logicals of new last rows.
	border(rows []lp.Row)
	// scaleRow multiplies a row of the inverse by a factor.
	scaleRow(row int, factor float64)
	// solve sets x to the inverse times b.
	solve(x, b []float64)
	// solveTransposed sets y to c times the inverse.
	solveTransposed(y, c []float64)

	// primalWeights and dualWeights prepare the weights for a pass.
	primalWeights(ctx context.Context) error
	dualWeights()

	// transform sets alpha to the inverse times a variable's column.
	transform(v *variable)
	// primalPivot follows transform. It pivots, and updates the reduced costs and their weights from those of the entering variable.
	primalPivot(row int, cost, weight float64)

	// invertRow computes rho, a row of the inverse, and returns its squared length.
	invertRow(row int) float64
	// combineRows sets rho to a combination of rows of the inverse.
	combineRows(multiples []lu.Entry)
	// price sets pivotRow to rho times the columns outside the basis.
	price()
	// dualPivot follows invertRow and transform. It pivots, and updates the basic values and their weights
	// from the leaving variable's excess over its bound and from its weight.
	dualPivot(row int, excess, weight float64)

	// refresh is called after each exchange. It reports false if the pass cannot go on without factor.
	refresh(ctx context.Context) bool
}
