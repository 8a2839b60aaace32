package sector_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

func TestASearchResumedAfterEveryNodeFindsTheOptimum(t *testing.T) {
	for _, objective := range sector.Objectives() {
		runs := 0
		for k, in := range fractional[objective]() {
			unaided := everything(0, 1+k%2)
			unaided.Heuristics = nil
			var state []byte
			for step, last := 0, (*sector.Result)(nil); ; step++ {
				name := fmt.Sprintf("%s, %s, run %d", in.Name, objective, step)
				s := list(unaided, presets.Thesis(objective), presets.Thesis(objective))[(step+k)%3]
				s.NodeLimit, s.Checkpoints = step+1, framework.Checkpoints{Resume: state, Save: func(saved []byte) { state = saved }}
				r := solve(t, name, in.Instance, objective, s)
				if last != nil && (r.Bound < last.Bound || r.Value > last.Value || last.Cover != nil && r.Cover == nil) {
					t.Fatalf("%s: %g to %g, after %g to %g", name, r.Bound, r.Value, last.Bound, last.Value)
				}
				last, runs = r, runs+min(step, 1)
				if r.Stop != framework.NodeLimit {
					requireOptimum(t, name, r, in.cost, in.feasible)
					break
				}
			}
		}
		if runs == 0 {
			t.Errorf("%s: no search was resumed", objective)
		}
	}
}

func TestACheckpointIsTiedToItsInstanceAndObjective(t *testing.T) {
	for _, objective := range sector.Objectives() {
		s := presets.Default()
		s.Checkpoints.Save = func(state []byte) { s.Checkpoints.Resume = state }
		solve(t, "saving", threeInALane(), objective, s)
		s.Checkpoints.Save = nil
		for name, change := range map[string]func(*sector.Instance){
			"sectors":   func(in *sector.Instance) { in.MaxSectors++ },
			"capacity":  func(in *sector.Instance) { in.Resources[0].Capacity = decimal("1e3") },
			"demand":    func(in *sector.Instance) { in.Vertices[1].Demand[0] = decimal("0.001") },
			"length":    func(in *sector.Instance) { in.Arcs[0].Length = decimal("0.001") },
			"partition": func(in *sector.Instance) { in.Partition = true },
			"fewest":    func(in *sector.Instance) { in.MinSectors = 2 },
			"radius":    func(in *sector.Instance) { in.MaxRadius = new(decimal("9")) },
			"minimum":   func(in *sector.Instance) { in.Resources[0].Minimum = decimal("1") },
			"centre":    func(in *sector.Instance) { in.Vertices[0].Center = sector.CenterNever },
			"weight":    func(in *sector.Instance) { in.Vertices[0].Weight = new(decimal("2")) },
			"direction": func(in *sector.Instance) { in.Directed = !in.Directed },
		} {
			in := threeInALane()
			change(in)
			if _, err := sector.Solve(t.Context(), in, objective, s); !errors.Is(err, framework.ErrCheckpoint) {
				t.Errorf("%s, another %s: %v", objective, name, err)
			}
		}
		renamed := threeInALane()
		renamed.Name = "another name"
		for _, other := range sector.Objectives() {
			if _, err := sector.Solve(t.Context(), renamed, other, s); errors.Is(err, framework.ErrCheckpoint) != (other != objective) {
				t.Errorf("%s resumed as %s: %v", objective, other, err)
			}
		}
	}
}

func TestACoverOfAnyObjectiveIsAStart(t *testing.T) {
	for _, objective := range sector.Objectives() {
		for _, in := range fewFractional(objective) {
			other := solve(t, in.Name, in.Instance, sector.Median, presets.Default())
			if other.Cover == nil {
				continue
			}
			first, s := "", presets.Thesis(objective)
			s.Start = other.Cover.Solution()
			s.Observers = list(framework.Observer{AfterSolution: func(source string, p framework.Progress) {
				if first == "" && !math.IsNaN(p.Value) {
					first = source
				}
			}})
			requireOptimum(t, in.Name, solve(t, in.Name, in.Instance, objective, s), in.cost, true)
			if first != "start" {
				t.Errorf("%s, %s: the first cover came from %q", in.Name, objective, first)
			}
		}
	}
}
