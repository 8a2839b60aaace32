package framework

import (
	"math"
	"time"
)

// meter counts the work of one thread.
type meter struct {
	// stats holds the work that the search's totals still lack.
	stats Stats
	// pricingEffort is the effort of all pricing since the search began.
	pricingEffort float64
	// flushedEffort and flushedTime are what has gone into the totals. The time is that of the master and of pricing.
	flushedEffort float64
	flushedTime   time.Duration
}

// These constants estimate the effort of each kind of work, in about nanoseconds.
const (
	// A pricing problem costs problemEffort, plus problemRowEffort for each row, plus oracleStepEffort for each step of the oracle.
	problemEffort    = 300
	problemRowEffort = 12
	oracleStepEffort = 35
	// Pricing a listed column costs scanEffort, plus scanQuantityEffort for each priced quantity.
	scanEffort         = 20
	scanQuantityEffort = 3
	// It costs listingEffort to put a column on a list, and filteringEffort to test whether the column may stay there.
	listingEffort   = 1000
	filteringEffort = 30
	// Unless the engine counts its own effort, a pivot costs pivotEffort, plus inverseEntryEffort for
	// each entry of the basis inverse, plus variableEffort for each variable.
	pivotEffort        = 500
	inverseEntryEffort = 0.25
	variableEffort     = 8
	// Beyond maxInverseRows any engine has sparse factors, whose cost grows only with the rows.
	maxInverseRows = 400
	// A solve costs as much as solveOverhead pivots, apart from its own pivots.
	solveOverhead = 4
)

// countProblem counts a pricing problem of a model with so many rows, and the steps that an oracle took on the problem.
func (m *meter) countProblem(rows int, work int64) {
	m.stats.OracleWork += work
	m.addPricingEffort(problemEffort + problemRowEffort*float64(rows) + oracleStepEffort*float64(work))
}

// countScan counts the pricing of listed columns.
func (m *meter) countScan(columns, quantities int) {
	m.addPricingEffort(float64((scanEffort + scanQuantityEffort*quantities) * columns))
}

func (m *meter) addPricingEffort(effort float64) {
	m.stats.Effort += effort
	m.pricingEffort += effort
}

// countSolve counts the pivots and the effort of one solve of a linear program.
func (m *meter) countSolve(pivots int, effort float64) {
	m.stats.Pivots += int64(pivots)
	m.stats.Effort += effort
}

// guessSolveEffort estimates the effort of a solve by an engine that is no lp.Meter.
func guessSolveEffort(pivots, rows, variables int) float64 {
	basisEffort := inverseEntryEffort * float64(rows) * float64(min(rows, maxInverseRows))
	return float64(pivots+solveOverhead) * (pivotEffort + basisEffort + variableEffort*float64(variables))
}

// effort is the thread's effort since the search began.
func (m *meter) effort() float64 { return m.flushedEffort + m.stats.Effort }

// solvingTime is the thread's time in the master and in pricing since the search began.
func (m *meter) solvingTime() time.Duration {
	return m.flushedTime + m.stats.MasterTime + m.stats.PricingTime
}

// flush returns the work since the last flush, which the caller must add to the totals.
func (m *meter) flush() Stats {
	stats := m.stats
	m.flushedEffort += stats.Effort
	m.flushedTime = m.solvingTime()
	m.stats = Stats{}
	return stats
}

// plateau counts the rounds that leave the master's value where it was.
type plateau struct {
	value  float64
	length int
	counts *Degeneracy
}

// step counts a round, and reports whether the round was degenerate.
func (p *plateau) step(value, tolerance float64) bool {
	if math.Abs(value-p.value) <= tolerance {
		p.length++
		p.counts.LongestRun = max(p.counts.LongestRun, p.length)
		return true
	}
	p.counts.Primal += p.length
	p.value = value
	p.length = 0
	return false
}

// end counts the last plateau of a phase.
func (p *plateau) end() { p.counts.Dual += p.length }
