package highs

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync"
	"time"
	"unsafe"
)

// search is one run of the MIP solver. It may outlive SolveMIP, so it holds
// its own copy of the program. It always minimises.
type search struct {
	rows, columns additions
	byRows        bool
	kinds         []int32 // by column; nil if none is integer
	sign          float64 // turns the caller's objective into the one minimised, and back
	offset        float64
	cutoff        float64
	options       MIPOptions

	news      chan MIPResult // for options.Watch
	abandoned chan struct{}  // closed when SolveMIP returns

	mutex sync.Mutex
	best  MIPResult
}

func newSearch(mip MIP, options MIPOptions) *search {
	s := &search{byRows: mip.byRows(), sign: 1, cutoff: math.Inf(1), options: options}
	s.options.Tuning = maps.Clone(options.Tuning)
	s.options.OptionalTuning = maps.Clone(options.OptionalTuning)
	s.news = make(chan MIPResult)
	s.abandoned = make(chan struct{})
	s.best = MIPResult{Status: MIPStopped, Objective: math.Inf(1), Bound: math.Inf(-1)}
	if mip.Maximize {
		s.sign = -1
	}
	s.offset = s.sign * mip.Offset
	if options.Cutoff != nil {
		s.cutoff = s.sign * *options.Cutoff
	}
	return s
}

// copyProgram reports whether it finished before ctx ended.
func (s *search) copyProgram(ctx context.Context, mip MIP) bool {
	for _, row := range mip.Rows {
		if ctx.Err() != nil {
			return false
		}
		s.rows.add(0, row.Lower, row.Upper, row.Entries)
	}
	for _, column := range mip.Columns {
		if ctx.Err() != nil {
			return false
		}
		s.columns.add(s.sign*column.Cost, column.Lower, column.Upper, column.Entries)
	}
	if slices.Contains(mip.Integer, true) {
		s.kinds = make([]int32, len(mip.Integer))
		for j, integer := range mip.Integer {
			if integer {
				s.kinds[j] = kindInteger
			}
		}
	}
	return ctx.Err() == nil
}

func (s *search) run(ctx context.Context) error {
	// A scheduler belongs to its OS thread and keeps its first size. So stay on
	// one thread, drop what an LP left there, and end the workers afterwards,
	// which destroy does only from HiGHS 1.12 on.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	in, err := newInstance()
	if err != nil {
		return err
	}
	defer in.destroy()
	in.c.resetScheduler(1)
	defer in.c.resetScheduler(1)

	s.load(in)
	s.configure(ctx, in)
	columns := int(in.c.columnCount(in.h))
	in.listen(func(event int32, out uintptr) bool {
		if s.hear(in.c, event, out, columns) && s.options.Watch != nil {
			s.tell(event == onImprovingSolution)
		}
		return ctx.Err() != nil
	}, onSimplexIteration, onImprovingSolution, onMIPProgress)
	if in.err != nil {
		return in.err
	}
	in.c.run(in.h)
	status := in.c.modelStatus(in.h)
	if status == modelUnboundedOrInfeasible || status == modelUnbounded {
		return s.settleUnbounded(ctx, in)
	}
	return s.finish(in, status)
}

func (s *search) load(in *instance) {
	if s.byRows {
		s.columns.sendAsColumns(in)
	}
	s.rows.sendAsRows(in)
	s.columns.sendAsColumns(in)
	s.rows = additions{}
	s.columns = additions{}
	in.check("set the offset", in.c.changeOffset(in.h, s.offset))
	if s.kinds != nil {
		in.check("make columns integer", in.c.changeIntegrality(in.h, 0, int32(len(s.kinds)-1), s.kinds))
	}
}

func (s *search) configure(ctx context.Context, in *instance) {
	in.set("mip_rel_gap", s.options.RelativeGap)
	in.set("mip_abs_gap", s.options.AbsoluteGap)
	in.set("random_seed", s.options.Seed&math.MaxInt32)
	in.set("threads", max(1, s.options.Threads))
	if s.options.NodeLimit > 0 {
		in.set("mip_max_nodes", min(s.options.NodeLimit, math.MaxInt32))
	}
	if s.kinds != nil && !math.IsInf(s.cutoff, 0) {
		in.set("objective_bound", s.cutoff)
	}
	for name, value := range s.options.OptionalTuning {
		in.c.setOption(in.h, name, fmt.Sprint(value))
	}
	for name, value := range s.options.Tuning {
		in.set(name, value)
	}
	// HiGHS looks at its clock in more places than it calls back.
	if deadline, ok := ctx.Deadline(); ok {
		in.set("time_limit", max(0, time.Until(deadline).Seconds()))
	}
}

// hear keeps the progress that a callback reports, in case HiGHS does not
// return in time. It reports whether there was any.
func (s *search) hear(c *library, event int32, out uintptr, columns int) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	switch event {
	case onImprovingSolution:
		s.best.Objective = *(*float64)(c.callbackItem(out, "objective_function_value"))
		s.best.Values = slices.Clone(unsafe.Slice((*float64)(c.callbackItem(out, "mip_solution")), columns))
		return true
	case onMIPProgress:
		bound, nodes := s.best.Bound, s.best.Nodes
		s.best.Bound = max(bound, *(*float64)(c.callbackItem(out, "mip_dual_bound")))
		s.best.Nodes = int(*(*int64)(c.callbackItem(out, "mip_node_count")))
		return s.best.Bound != bound || s.best.Nodes != nodes
	}
	return false
}

// tell hands the state of the search to SolveMIP, if that still waits.
func (s *search) tell(newSolution bool) {
	news := s.result()
	if !newSolution {
		news.Values = nil
	}
	select {
	case s.news <- news:
	case <-s.abandoned:
	}
}

// finish reads the answer of a run that has ended.
func (s *search) finish(in *instance, status int32) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	best := &s.best
	if status == modelEmpty {
		if in.zeroIsFeasible() {
			*best = MIPResult{Status: MIPOptimal, Values: []float64{}, Objective: s.offset, Bound: s.offset}
			return in.err
		}
		status = modelInfeasible
	}
	if in.info("primal_solution_status") == solutionFeasible {
		best.Objective = in.c.objective(in.h)
		best.Values = make([]float64, in.c.columnCount(in.h))
		in.check("return the solution", in.c.getSolution(in.h, best.Values, nil, nil, nil))
	}
	var nodes int64
	if in.c.int64Info(in.h, "mip_node_count", &nodes) == callSucceeded && nodes >= 0 { // the MIP solver ran
		best.Nodes = int(nodes)
		in.check("return the bound", in.c.floatInfo(in.h, "mip_dual_bound", &best.Bound))
	} else if status == modelOptimal {
		best.Bound = best.Objective
	}

	switch {
	case status == modelOptimal && best.Values != nil:
		best.Status = MIPOptimal
	case status == modelInfeasible:
		*best = MIPResult{Status: MIPInfeasible, Objective: math.Inf(1), Bound: math.Inf(1), Nodes: best.Nodes}
	case status == modelSolutionLimit:
		best.Status = MIPNodeLimit
	case status != modelTimeLimit && status != modelInterrupted:
		return fmt.Errorf("highs: HiGHS could not solve the MIP (model status %d)", status)
	}
	return in.err
}

// settleUnbounded decides a program whose relaxation has a ray: it is
// unbounded if it has any solution, which a run without costs finds out.
func (s *search) settleUnbounded(ctx context.Context, in *instance) error {
	var costs changes
	for j := range int(in.c.columnCount(in.h)) {
		costs.put(j, 0, 0)
	}
	in.check("change costs", in.c.changeCosts(in.h, costs.count(), costs.index, costs.first))
	in.set("objective_bound", "inf")
	in.listen(func(int32, uintptr) bool { return ctx.Err() != nil }, onSimplexIteration, onMIPProgress)
	in.c.run(in.h)

	feasibility := newSearch(MIP{}, MIPOptions{})
	if err := feasibility.finish(in, in.c.modelStatus(in.h)); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.best = MIPResult{Status: feasibility.best.Status, Objective: math.Inf(1), Bound: math.Inf(-1)}
	if feasibility.best.Values != nil {
		s.best.Status = MIPUnbounded
	} else if s.best.Status == MIPInfeasible {
		s.best.Bound = math.Inf(1)
	}
	return nil
}

// result returns the state of the search in the caller's terms.
func (s *search) result() MIPResult {
	s.mutex.Lock()
	r := s.best
	s.mutex.Unlock()

	// HiGHS discards what lies beyond the cutoff, so it proves nothing there,
	// yet it may call a solution that it met there optimal.
	r.Bound = min(r.Bound, r.Objective, s.cutoff)
	if s.options.Cutoff != nil && r.Objective >= s.cutoff {
		r.Values = nil
		r.Objective = math.Inf(1)
		if r.Status == MIPOptimal || r.Status == MIPInfeasible {
			r.Status = MIPCutOff
		}
	}
	r.Objective = s.sign*r.Objective + 0
	r.Bound = s.sign*r.Bound + 0 // adding 0 turns -0 into 0
	return r
}
