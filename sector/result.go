package sector

import (
	"errors"

	"github.com/branchprice/bp/framework"
)

// Result is the outcome of a search for a cover. Its figures are in the instance's own lengths.
type Result struct {
	Status framework.Status
	Stop   framework.Stop
	// Cover is the best one, verified; it is nil unless Status is Optimal or Feasible.
	Cover *Cover
	// Reason says why there is no cover, if Status is Infeasible, and why there is no proof, if Stop is NoProof.
	Reason string
	framework.Progress
	// counters is a pointer, so that results can be compared with ==. It is nil if nothing was counted.
	counters *map[string]float64
}

// Counters returns what the components counted, as in [framework.Result].
func (r *Result) Counters() map[string]float64 {
	if r.counters == nil {
		return nil
	}
	return *r.counters
}

// ErrInstance is wrapped by the errors that blame the instance or the objective.
var ErrInstance = errors.New("invalid instance")
