package compact

import (
	"fmt"
	"math"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// run is what a call of Solve has found and proved.
type run struct {
	Settings
	formulation
	verifier *sector.Verifier
	start    time.Time
	cutoff   float64 // +Inf if there is none

	cover *sector.Cover
	// bound and rootBound are in the unit of costs.
	bound, rootBound float64
	nodes            int
	// reason is set once it is proved that there is no cover.
	reason string

	// overloads are sets of vertices that no sector can hold, and shortfalls sets that are too little for a sector.
	overloads, shortfalls [][]int
	// tooDear holds sets of pairs that cost more than the cutoff.
	tooDear [][]pair
}

// raise takes in a proved bound.
func (r *run) raise(bound float64) {
	if r.integral {
		bound = math.Ceil(bound)
	}
	r.bound = max(r.bound, bound)
}

func (r *run) proveNoCover() {
	r.reason = fmt.Sprintf("the compact model has no solution with at most %d sectors", r.net.MaxSectors)
	if r.net.MaxSectors == 1 {
		r.reason = "the compact model has no solution with one sector"
	}
	if r.net.Partition || r.net.MinSectors > 0 || r.net.Minimum != nil || r.net.MaxRadius != nil || r.net.Center != nil {
		r.reason += " under the planning rules"
	}
	if !math.IsInf(r.cutoff, 1) {
		r.reason = fmt.Sprintf("no cover costs at most the cutoff, %v", r.cutoff)
	}
}

// settled reports whether the best cover is proved optimal, or that there is none.
func (r *run) settled() bool {
	if r.cover == nil && r.reason == "" && r.length(r.bound) > r.cutoff {
		r.proveNoCover()
	}
	return r.reason != "" || r.progress().Gap <= framework.OptimalityGap
}

func (r *run) progress() framework.Progress {
	p := framework.Progress{
		Value: math.NaN(), Bound: math.NaN(), RootBound: math.NaN(), Gap: math.NaN(),
		Elapsed: time.Since(r.start), Stats: framework.Stats{Nodes: r.nodes},
	}
	if r.net == nil {
		return p
	}
	if r.objective != sector.Center {
		p.RootBound = r.length(r.rootBound)
	}
	if r.reason == "" {
		p.Bound = r.length(r.bound)
	}
	if r.cover != nil {
		p.Value, p.Bound, p.Gap = r.cover.Cost, min(p.Bound, r.cover.Cost), 0
		p.RootBound = min(p.RootBound, p.Value)
		if p.Value > 0 {
			p.Gap = (p.Value - p.Bound) / p.Value
		}
	}
	return p
}

func (r *run) result(stop framework.Stop) *sector.Result {
	result := &sector.Result{Status: framework.Unknown, Stop: stop, Cover: r.cover, Reason: r.reason, Progress: r.progress()}
	switch {
	case r.reason != "":
		result.Status, result.Stop = framework.Infeasible, framework.Finished
	case result.Gap <= framework.OptimalityGap:
		result.Status, result.Stop = framework.Optimal, framework.Finished
	case r.cover != nil:
		result.Status = framework.Feasible
	}
	return result
}

func (r *run) reportProgress() {
	for _, observer := range r.Observers {
		if observer.AfterRound != nil {
			p := r.progress()
			observer.AfterRound(framework.RoundReport{MasterValue: math.NaN(), Bound: p.Bound}, p)
		}
	}
}

func (r *run) reportCover() {
	for _, observer := range r.Observers {
		if observer.AfterSolution != nil {
			observer.AfterSolution("tree", r.progress())
		}
	}
}
