package compact

import (
	"context"
	"math"

	"github.com/branchprice/bp/internal/mipscale"
)

// scaledModel is a model whose charges suit HiGHS's tolerances. Its bounds
// are sure to within 4e-10 of the ceiling, so where the optimum turns out to be
// far smaller, it is built again with a lower one. That never raises a cost,
// so its bounds still hold.
type scaledModel struct {
	*model
	// factor turns the unit of costs into the model's.
	factor float64
}

func (f formulation) buildScaled(ctx context.Context, ceiling float64) (scaledModel, error) {
	factor := mipscale.For(ceiling)
	m, err := f.build(ctx, ceiling, func(units float64) float64 { return units * factor }, nil)
	return scaledModel{model: m, factor: factor}, err
}

// sure turns a bound of HiGHS's into one that holds in spite of its tolerances, in the unit of costs.
func (m scaledModel) sure(bound float64) float64 {
	return (bound*(1-1e-12) - mipscale.Margin) / m.factor
}

// chargeRange returns the least charge above 0, or +Inf, and the greatest that a sector can pay.
func (f formulation) chargeRange() (least, greatest float64) {
	least = math.Inf(1)
	for t := range f.trees {
		for _, charge := range f.chargesOf(t) {
			if charge.Amount > 0 && !math.IsInf(charge.Amount, 1) {
				least, greatest = min(least, charge.Amount), max(greatest, charge.Amount)
			}
		}
	}
	return least, greatest
}
