package sector

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
)

// distanceSearch solves the Center objective by bisection (section 1.3.3). Each step cuts the trees
// at a distance, and asks branch-and-price whether MaxSectors sectors still cover. Distances are in units.
type distanceSearch struct {
	*solver
	settings Settings
	// bound is the least distance that is not refuted, and value that of the best cover, or +Inf.
	bound, value float64
	solution     framework.Solution[Sector]
	// done is the work of the finished steps, and nextID the first node ID that they did not use.
	done    framework.Stats
	nextID  int
	started time.Time
	// trial is the distance of the last step, and resumed that step's checkpoint until it is taken up again.
	trial   float64
	resumed []byte
	limit   float64
	// reason says why a step ended without a proof.
	reason string
	// counters holds the sums of the steps' counters, or is nil.
	counters map[string]float64
}

func (s *solver) searchDistances(ctx context.Context, settings Settings) (*framework.Result[Sector], error) {
	if !(settings.Gap >= 0) || settings.Cutoff != nil && math.IsNaN(*settings.Cutoff) {
		return s.search(ctx, s.net, settings) // which refuses them; the steps have their own
	}
	d := &distanceSearch{solver: s, settings: settings, value: math.Inf(1), started: time.Now()}
	limit := math.Inf(1)
	if settings.Cutoff != nil {
		limit = *settings.Cutoff / s.net.Unit * (1 + 1e-15)
	}
	if err := d.begin(limit); err != nil {
		return nil, err
	}
	stop, err := d.bisect(ctx, limit)
	if stop == "" {
		return nil, err
	}
	if d.bound > limit {
		d.bound = math.Inf(1)
	}
	result := &framework.Result[Sector]{Status: framework.Unknown, Stop: stop, Solution: d.solution, Progress: d.progress(framework.Progress{})}
	result.Counters = d.counters
	if stop == framework.NoProof {
		result.Reason = d.reason
	}
	switch {
	case !math.IsInf(d.value, 1):
		result.Status = framework.Feasible // until the verified cost says more
	case math.IsInf(d.bound, 1) && err == nil:
		result.Status, result.Stop = framework.Infeasible, framework.Finished
	}
	return result, err
}

// bisect tries the distances from low to high, the largest first, so that there is a cover early.
func (d *distanceSearch) bisect(ctx context.Context, limit float64) (framework.Stop, error) {
	stop := framework.Finished
	high, _ := d.net.distancesAround(min(limit, math.Nextafter(d.value, -1)))
	for low := d.bound; low <= high; {
		trial, _ := d.net.distancesAround((low + high) / 2)
		if d.resumed != nil && low <= d.trial && d.trial <= high {
			trial = d.trial
		} else {
			d.resumed = nil
			if d.nextID == 0 && math.IsInf(d.value, 1) {
				trial = high
			}
		}
		switch {
		case d.settings.Gap > 0 && d.progress(framework.Progress{}).Gap <= d.settings.Gap:
			return framework.GapLimit, nil
		case d.settings.NodeLimit > 0 && d.done.Nodes >= d.settings.NodeLimit:
			return framework.NodeLimit, nil
		}
		step, err := d.step(ctx, trial)
		if step == nil {
			return "", err
		}
		_, above := d.net.distancesAround(trial)
		switch {
		case err != nil || step.Stop == framework.TimeLimit || step.Stop == framework.Interrupted || step.Stop == framework.NodeLimit || step.Stop == framework.MemoryLimit:
			return step.Stop, err
		case step.Status == framework.Infeasible:
			low, d.bound = above, above
		case step.Status != framework.Unknown:
			high, _ = d.net.distancesAround(math.Nextafter(d.value, -1))
		case step.Stop == framework.RootSolved:
			stop = step.Stop
			high, _ = d.net.distancesAround(math.Nextafter(trial, -1))
		default:
			low, stop, d.reason = above, step.Stop, step.Reason
		}
	}
	return stop, nil
}

// step looks for any cover within a distance.
func (d *distanceSearch) step(ctx context.Context, distance float64) (*framework.Result[Sector], error) {
	settings, sectors := d.settings, float64(d.net.MaxSectors)
	settings.Cutoff, settings.Gap, settings.Observers = &sectors, 1, d.relayed()
	d.trial, d.saved.bisection = distance, d.appendTo
	settings.Start, settings.Checkpoints, d.resumed = nil, d.saved.forSearch(d.resumed), nil
	if settings.NodeLimit > 0 {
		settings.NodeLimit -= d.done.Nodes
	}
	net, _ := d.net.within(context.WithoutCancel(ctx), distance)
	step, err := d.search(ctx, net, settings)
	if step == nil {
		return nil, err
	}
	d.done.Add(step.Stats)
	d.addCounters(step.Counters)
	d.nextID += 2*step.Stats.Nodes + 1
	if len(step.Solution.Columns) == 0 {
		return step, err
	}
	d.keep(sectorsOf(step.Solution), math.Inf(1), "tree")
	return step, err
}

func (d *distanceSearch) addCounters(counters map[string]float64) {
	for name, count := range counters {
		if d.counters == nil {
			d.counters = make(map[string]float64)
		}
		d.counters[name] += count
	}
}

// keep makes a cover the best, if it is better and within a limit.
func (d *distanceSearch) keep(cover []Sector, limit float64, source string) {
	cover, value := d.net.trim(cover), 0.0
	for _, s := range cover {
		t := d.net.treeHolding(s)
		for k, v := range t.Vertex {
			if _, held := slices.BinarySearch(s.Vertices, int(v)); held {
				value = max(value, t.Distance[k])
			}
		}
	}
	if value >= d.value || value > limit {
		return
	}
	d.solution, d.value = *AsSolution(cover), value
	for _, o := range d.settings.Observers {
		if o.AfterSolution != nil {
			o.AfterSolution(source, d.progress(framework.Progress{}))
		}
	}
}

// progress turns that of a step into that of the whole search.
func (d *distanceSearch) progress(step framework.Progress) framework.Progress {
	length := func(units float64) float64 {
		if math.IsInf(units, 1) {
			return math.NaN()
		}
		return d.net.Length(units)
	}
	step.Value, step.Bound, step.RootBound = length(d.value), length(d.bound), math.NaN()
	step.Gap = (step.Value - step.Bound) / step.Value
	if d.value == 0 {
		step.Gap = 0
	}
	step.Elapsed = time.Since(d.started)
	step.Stats.Add(d.done)
	return step
}

// relayed returns the observers of a step. Its reports count sectors, and its nodes follow those of earlier steps.
func (d *distanceSearch) relayed() []framework.Observer {
	observers := make([]framework.Observer, len(d.settings.Observers))
	for i, o := range d.settings.Observers {
		if d.nextID == 0 {
			observers[i].AfterNotice = o.AfterNotice
		}
		if o.AfterStep != nil {
			observers[i].AfterStep = func(p framework.Progress) { o.AfterStep(d.progress(p)) }
		}
		if o.AfterMaster != nil {
			observers[i].AfterMaster = func(r *framework.MasterReport) {
				r.Node += d.nextID
				o.AfterMaster(r)
			}
		}
		if o.AfterRound != nil {
			observers[i].AfterRound = func(r framework.RoundReport, p framework.Progress) {
				r.Node += d.nextID
				o.AfterRound(r, d.progress(p))
			}
		}
		if o.AfterNode != nil {
			observers[i].AfterNode = func(r framework.NodeReport, p framework.Progress) {
				r.ID += d.nextID
				if r.Parent >= 0 {
					r.Parent += d.nextID
				}
				o.AfterNode(r, d.progress(p))
			}
		}
	}
	return observers
}

// distancesAround returns the largest distance up to x, or −Inf, and the least above it, or +Inf.
func (n *Network) distancesAround(x float64) (below, above float64) {
	below, above = math.Inf(-1), math.Inf(1)
	for _, t := range n.Trees {
		if t == nil {
			continue
		}
		for _, distance := range t.Distance {
			if distance <= x {
				below = max(below, distance)
			} else {
				above = min(above, distance)
			}
		}
	}
	return below, above
}
