package result

import "github.com/branchprice/bp/framework"

// Stats counts the work of a run.
type Stats struct {
	Nodes            int     `json:"nodes"`
	Iterations       int     `json:"iterations"`
	Columns          int     `json:"columns"`
	MasterSeconds    float64 `json:"master_seconds"`
	PricingSeconds   float64 `json:"pricing_seconds"`
	HeuristicSeconds float64 `json:"heuristic_seconds"`
	// TotalSeconds is the result's Seconds, with those of the runs before its checkpoint.
	TotalSeconds           float64 `json:"total_seconds"`
	Mispricings            int     `json:"mispricings"`
	Pivots                 int64   `json:"pivots"`
	OracleWork             int64   `json:"oracle_work"`
	OracleWorkPerIteration float64 `json:"oracle_work_per_iteration"`
	Probes                 int     `json:"probes"`
	Cuts                   int     `json:"cuts"`
	Fixed                  int     `json:"fixed"`
	Enumerations           int     `json:"enumerations"`

	// These are the statistics of section 2.6.4 of the thesis. Shares are of Iterations.
	PrimalDegenerate      int     `json:"primal_degenerate"`
	DualDegenerate        int     `json:"dual_degenerate"`
	PrimalDegenerateShare float64 `json:"primal_degenerate_share"`
	DualDegenerateShare   float64 `json:"dual_degenerate_share"`
	LongestDegenerateRun  int     `json:"longest_degenerate_run"`
	DisaggregationCalls   int     `json:"disaggregation_calls"`
	DisaggregationSteps   int     `json:"disaggregation_steps"`
	DisaggregationSeconds float64 `json:"disaggregation_seconds"`
	ReducedMasterSolves   int     `json:"reduced_master_solves"`
	ReducedMasterMeanRows float64 `json:"reduced_master_mean_rows"`
}

func statsOf(s framework.Stats) Stats {
	return Stats{
		Nodes:                  s.Nodes,
		Iterations:             s.Iterations,
		Columns:                s.Columns,
		MasterSeconds:          s.MasterTime.Seconds(),
		PricingSeconds:         s.PricingTime.Seconds(),
		HeuristicSeconds:       s.HeuristicTime.Seconds(),
		Mispricings:            s.Mispricings,
		Pivots:                 s.Pivots,
		OracleWork:             s.OracleWork,
		OracleWorkPerIteration: mean(s.OracleWork, s.Iterations),
		Probes:                 s.Probes,
		Cuts:                   s.Cuts,
		Fixed:                  s.Fixed,
		Enumerations:           s.Enumerations,

		PrimalDegenerate:      s.Degeneracy.Primal,
		DualDegenerate:        s.Degeneracy.Dual,
		PrimalDegenerateShare: mean(s.Degeneracy.Primal, s.Iterations),
		DualDegenerateShare:   mean(s.Degeneracy.Dual, s.Iterations),
		LongestDegenerateRun:  s.Degeneracy.LongestRun,
		DisaggregationCalls:   s.Aggregation.Calls,
		DisaggregationSteps:   s.Aggregation.Steps,
		DisaggregationSeconds: s.Aggregation.Time.Seconds(),
		ReducedMasterSolves:   s.Aggregation.Solves,
		ReducedMasterMeanRows: mean(s.Aggregation.Rows, s.Aggregation.Solves),
	}
}

// mean is 0 over nothing.
func mean[T int | int64](sum T, count int) float64 {
	if count == 0 {
		return 0
	}
	return float64(sum) / float64(count)
}
