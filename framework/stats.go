package framework

import "time"

// Stats counts the work of a search.
type Stats struct {
	// Nodes counts the nodes that were taken up to be solved.
	Nodes int
	// Iterations counts the rounds of column generation. A round is one master solve and its pricing.
	Iterations int
	// Columns counts the columns that entered the master from the model, an oracle or a heuristic.
	Columns int
	// Mispricings counts the pricings at stabilized duals that found no improving column.
	Mispricings int
	// Pivots counts the pivots of the LP engine.
	Pivots int64
	// OracleWork is the sum of Answer.Work.
	OracleWork int64
	// Probes counts the children that strong branching tried, Cuts the cuts that were added, Fixed the blocks
	// and variables that reduced costs removed, and Enumerations the nodes that listed all their columns.
	Probes, Cuts, Fixed, Enumerations int
	// Effort estimates the work from counts alone, in about nanoseconds. Components budget by effort rather than
	// by the clock, so that one seed gives one run. Effort starts from 0 in a search that is resumed.
	Effort float64
	// MasterTime is spent in the LP engine, and PricingTime in making and solving pricing problems.
	MasterTime, PricingTime time.Duration
	// HeuristicTime is spent in heuristics, apart from their MasterTime and PricingTime.
	HeuristicTime time.Duration
	Degeneracy    Degeneracy
	// Aggregation is filled in when the search ends.
	Aggregation Aggregation
}

// Degeneracy counts the iterations that left the master's value where it was (thesis, section 2.6.4).
type Degeneracy struct {
	// Primal counts such iterations before the last fall of their node's value, and Dual counts those after that fall.
	Primal, Dual int
	// LongestRun is the greatest number of such iterations in a row.
	LongestRun int
}

// Aggregation counts the work of stabilizers that group rows.
type Aggregation struct {
	// Calls, Steps and Time measure the disaggregation of duals. Time includes the pricing that the disaggregation asks for.
	Calls, Steps int
	Time         time.Duration
	// Solves counts the reduced masters that were solved, and Rows is the sum of their rows.
	Solves, Rows int
}

// Add adds the work of another search.
func (s *Stats) Add(other Stats) {
	s.Nodes += other.Nodes
	s.Iterations += other.Iterations
	s.Columns += other.Columns
	s.Mispricings += other.Mispricings
	s.Pivots += other.Pivots
	s.OracleWork += other.OracleWork
	s.Probes += other.Probes
	s.Cuts += other.Cuts
	s.Fixed += other.Fixed
	s.Enumerations += other.Enumerations
	s.Effort += other.Effort
	s.MasterTime += other.MasterTime
	s.PricingTime += other.PricingTime
	s.HeuristicTime += other.HeuristicTime
	s.Degeneracy.Primal += other.Degeneracy.Primal
	s.Degeneracy.Dual += other.Degeneracy.Dual
	s.Degeneracy.LongestRun = max(s.Degeneracy.LongestRun, other.Degeneracy.LongestRun)
	s.Aggregation.Calls += other.Aggregation.Calls
	s.Aggregation.Steps += other.Aggregation.Steps
	s.Aggregation.Time += other.Aggregation.Time
	s.Aggregation.Solves += other.Aggregation.Solves
	s.Aggregation.Rows += other.Aggregation.Rows
}
