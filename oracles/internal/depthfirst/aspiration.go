package depthfirst

// Where the threshold lies far below a level's Lagrangian bound, the best set seldom does. A search that aspires
// to nearly the bound has few items to decide, so the oracle tries that first, as aspiration search does in games.

const (
	// Smaller problems are not worth a search that may fail.
	leastAspiringItems = 30
	// lossGrowth is the factor by which the allowed loss grows after a failed search.
	lossGrowth = 3
	// lossStep is the factor by which usualLoss moves toward each new loss.
	lossStep = 1.1
)

// exploreFromAbove is explore in steps that aspire to less and less.
func (o *Oracle) exploreFromAbove(multipliers []float64, level int, allowed effort) bool {
	relaxed := o.weighLosses(level) + o.Threshold()
	for loss := o.usualLoss; o.worthAspiring(relaxed, loss); loss *= lossGrowth {
		bound := o.bounds[level]
		if relaxed-loss >= bound {
			continue
		}
		o.Aspire(relaxed - loss)
		complete := o.explore(multipliers, level, allowed)
		reached := o.Threshold()
		o.Aspire(closed)
		if !complete {
			// What the search has proved holds only for the sets above its aspiration.
			o.bounds[level] = min(bound, max(o.bounds[level], reached))
			if o.rough && !o.HasBest() {
				break
			}
			return false
		}
		o.bounds[level] = min(bound, reached)
		if reached <= o.Threshold() {
			o.noteLoss(relaxed)
			return true
		}
	}
	before := o.Threshold()
	complete := o.explore(multipliers, level, allowed)
	if o.Threshold() > before {
		o.noteLoss(relaxed)
	}
	return complete
}

// worthAspiring reports whether a loss from the Lagrangian bound is under half of what the threshold allows.
func (o *Oracle) worthAspiring(relaxed, loss float64) bool {
	return loss > 0 && 2*loss < relaxed-o.Threshold() && len(o.Items) > leastAspiringItems
}

// noteLoss moves usualLoss toward what the best set falls short of a Lagrangian bound.
func (o *Oracle) noteLoss(relaxed float64) {
	loss := max(0, relaxed-o.Threshold())
	switch {
	case o.usualLoss == 0:
		o.usualLoss = loss
	case loss > o.usualLoss:
		o.usualLoss *= lossStep
	default:
		o.usualLoss /= lossStep
	}
}
