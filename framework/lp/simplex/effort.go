package simplex

// These constants estimate the effort of each kind of work, in about nanoseconds.
const (
	pivotEffort = 500
	// inverseEntryEffort is for an entry of the dense inverse, and factorStepEffort for a step of the sparse factors.
	inverseEntryEffort = 0.12
	factorStepEffort   = 1.3
	// A product with the matrix costs rowEntryEffort for each entry if it goes by row. If it goes by column, it costs columnEffort for each
	// column and columnEntryEffort for each entry.
	rowEntryEffort    = 0.9
	columnEffort      = 2
	columnEntryEffort = 0.3
	// An entry of a vector costs sweepEffort in a pass of a kernel, and visitEffort by itself.
	sweepEffort = 0.6
	visitEffort = 6
	// copyEffort is for storing an entry of the matrix, and layoutEffort for a variable at the start of a solve or a pass.
	copyEffort   = 4
	layoutEffort = 20
)

// Effort implements [lp.Meter].
func (s *solver) Effort() float64 {
	return s.effort + s.values.effort + s.reduced.effort + factorStepEffort*float64(s.sparse.factors.Steps)
}

// pricingEffort is the effort of a product with all columns.
func (s *solver) pricingEffort() float64 {
	return columnEffort*float64(len(s.nonbasic)) + columnEntryEffort*float64(s.nonzeros())
}

// densePivotEffort is the effort of a pivot with the dense inverse.
func (s *solver) densePivotEffort() float64 {
	m := float64(len(s.logicals))
	return pivotEffort + inverseEntryEffort*m*m + s.pricingEffort() + 2*sweepEffort*float64(len(s.nonbasic))
}
