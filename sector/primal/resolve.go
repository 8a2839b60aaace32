package primal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Resolve takes a few neighbouring sectors out of the best cover, and covers what only they held
// by a short branch-and-price with the given settings. It takes more sectors once few no longer gain.
func Resolve(settings sector.Settings) framework.Component[sector.Heuristic] {
	return budget.Define("resolve", "solve a few neighbouring sectors of the best cover again, exactly", 0.15,
		func(b budget.Budget) sector.Heuristic {
			return &resolve{Budget: b, settings: settings, size: 3, tried: make(map[uint64]bool)}
		})
}

const patchNodes = 30

type resolve struct {
	budget.Budget
	settings sector.Settings
	// size is the number of sectors taken out, and failures counts the tries since it last gained.
	size, failures int
	tried          map[uint64]bool
}

func (r *resolve) Search(ctx context.Context, scope scope, _ framework.Relaxation[sector.Sector]) error {
	model, ok := scope.Model().(*sector.Model)
	for ok && !model.Network().Rounded && ctx.Err() == nil && r.Due(scope.Progress()) {
		var cover []sector.Sector
		for _, use := range scope.Best().Columns {
			cover = append(cover, sector.Sector{Center: use.Block, Vertices: use.Column.Vertices})
		}
		// Taking out most of the sectors would be the whole search again.
		largest := 2 * len(cover) / 3
		if largest < 2 || model.Objective() == sector.Center {
			break
		}
		if r.failures*r.size >= 2*len(cover) {
			r.size, r.failures = r.size+1, 0
		}
		if r.size > largest {
			r.size = max(2, largest/2)
		}
		r.failures++
		before := scope.Progress()
		freed, kept := choose(model, cover, r.size, scope)
		if key := fingerprint(freed); !r.tried[key] {
			r.tried[key] = true
			if err := r.solve(ctx, scope, model, freed, kept); err != nil {
				return err
			}
		}
		scope.Spend(1000 * float64(len(model.Network().Trees)))
		r.Charge(before, scope.Progress())
	}
	return ctx.Err()
}

// choose takes a random sector, and then again and again one that could serve the chosen ones' vertices at little loss.
func choose(model *sector.Model, cover []sector.Sector, size int, scope scope) (freed, kept []sector.Sector) {
	trees := model.Network().Trees
	detour := func(to, from sector.Sector) float64 {
		least := math.Inf(1)
		for _, v := range from.Vertices {
			if k := model.Node(to.Center, v); k >= 0 {
				least = min(least, trees[to.Center].Distance[k]-trees[from.Center].Distance[model.Node(from.Center, v)]/2)
			}
		}
		return least
	}
	kept, closeness := cover, make([]float64, len(cover))
	for next := scope.Rand().IntN(len(kept)); len(freed) < size; {
		taken := kept[next]
		freed, kept, closeness = append(freed, taken), slices.Delete(kept, next, next+1), slices.Delete(closeness, next, next+1)
		most := -1.0
		for k, s := range kept {
			gap := max(min(detour(s, taken), detour(taken, s)), 0) + model.Radius(taken)/4 + 1e-9
			closeness[k] += 1 / (gap * gap)
			if key := closeness[k] * (0.3 + scope.Rand().Float64()); key > most {
				next, most = k, key
			}
		}
	}
	return freed, kept
}

func fingerprint(sectors []sector.Sector) (sum uint64) {
	for _, s := range sectors {
		hash := uint64(s.Center) + 1
		for _, v := range s.Vertices {
			hash = (hash ^ hash>>29 ^ uint64(v)) * 0x9e3779b97f4a7c15
		}
		sum += hash
	}
	return sum
}

func (r *resolve) solve(ctx context.Context, scope scope, model *sector.Model, freed, kept []sector.Sector) error {
	part, cost := newPatch(model, freed, kept), 0.0
	for _, s := range freed {
		described, err := model.Describe(s.Center, s)
		if err != nil {
			return err
		}
		cost += described.Cost
	}
	settings, cutoff := r.settings, cost*(1-1e-6)
	settings.Cutoff, settings.NodeLimit, settings.Seed = &cutoff, patchNodes, scope.Rand().Uint64()
	// A patch that turns out hard must not hold up the search.
	limit := max(2e7, r.Spent*0.2)
	short, stop := context.WithCancel(ctx)
	defer stop()
	watch := func(p framework.Progress) {
		if p.Stats.Effort > limit {
			stop()
		}
	}
	settings.Observers = []framework.Observer{{AfterStep: watch, AfterRound: func(_ framework.RoundReport, p framework.Progress) { watch(p) }}}
	result, err := framework.Solve(short, part, settings)
	if err != nil {
		return errors.Join(ctx.Err(), fmt.Errorf("in a part of the network: %w", err))
	}
	if scope.Spend(result.Stats.Effort); len(result.Solution.Columns) == 0 {
		return nil
	}
	for _, use := range result.Solution.Columns {
		kept = append(kept, part.original(use.Column))
	}
	r.failures = 0
	return submit(scope, model, kept)
}

// patch is the model of what some sectors alone cover. Its vertices are those, and then the ones on the way to them.
type patch struct {
	*sector.Model
	vertices []int
	needed   int
}

func newPatch(model *sector.Model, freed, kept []sector.Sector) *patch {
	net := model.Network()
	n := len(net.Trees)
	covered, taken, number := make([]bool, n), make([]bool, n), slices.Repeat([]int32{-1}, n)
	for _, s := range kept {
		taken[s.Center] = true
		for _, v := range s.Vertices {
			covered[v] = true
		}
	}
	p := &patch{}
	admit := func(v int) int32 {
		if number[v] < 0 {
			number[v], p.vertices = int32(len(p.vertices)), append(p.vertices, v)
		}
		return number[v]
	}
	for _, wanted := range []bool{false, true} {
		for _, s := range freed {
			for _, v := range s.Vertices {
				if covered[v] == wanted {
					admit(v)
				}
			}
		}
		p.needed = cmp.Or(p.needed, len(p.vertices))
	}
	small := &sector.Network{Capacity: net.Capacity, MaxSectors: net.MaxSectors - len(kept), Unit: 1, Integral: net.Integral}
	for _, center := range p.vertices {
		var t *sector.Tree
		if !taken[center] {
			t = net.Trees[center].Restrict(func(v int32) int32 { return number[v] })
		}
		small.Trees = append(small.Trees, t)
	}
	for _, demand := range net.Demand {
		row := make([]int64, len(p.vertices))
		for i, v := range p.vertices {
			row[i] = demand[v]
		}
		small.Demand = append(small.Demand, row)
	}
	p.Model = sector.NewModel(small, model.Objective())
	return p
}

// Master asks for no cover of the vertices that other sectors hold.
func (p *patch) Master() framework.Master {
	master := p.Model.Master()
	for v := p.needed; v < len(master.Rows); v++ {
		master.Rows[v].RHS = 0
	}
	return master
}

func (p *patch) original(s sector.Sector) sector.Sector {
	original := sector.Sector{Center: p.vertices[s.Center]}
	for _, v := range s.Vertices {
		original.Vertices = append(original.Vertices, p.vertices[v])
	}
	slices.Sort(original.Vertices)
	return original
}
