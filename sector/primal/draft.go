package primal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// draft is a set of sectors that may leave some vertices out, at a fine.
type draft struct {
	model   *sector.Model
	sectors []sector.Sector
	// fine is that for a vertex of mean demand.
	fine float64
}

func draftOf(model *sector.Model, solution framework.Solution[sector.Sector]) *draft {
	d := &draft{model: model}
	for _, use := range solution.Columns {
		d.add(use.Column)
	}
	return d
}

func (d *draft) add(s sector.Sector) {
	d.sectors = append(d.sectors, sector.Sector{Center: s.Center, Vertices: s.Vertices})
}

// diveForDraft fixes the heaviest column for as long as the rest stays feasible, and then takes those that cover most.
// With tight capacities a dive seldom ends in a cover, but it ends near a good one.
func diveForDraft(ctx context.Context, model *sector.Model, r framework.Relaxation[sector.Sector]) (*draft, error) {
	d := &draft{model: model, fine: r.Value() / float64(model.Network().MaxSectors)}
	var columns []framework.Use[sector.Sector]
	for r != nil {
		columns = r.Solution().Columns
		heaviest := 0
		for k, use := range columns {
			if use.Weight > columns[heaviest].Weight {
				heaviest = k
			}
		}
		if len(columns) == 0 {
			break
		}
		d.add(columns[heaviest].Column)
		var err error
		r, err = r.Fix(ctx, heaviest)
		if err != nil {
			return nil, err
		}
	}
	for len(d.sectors) < model.Network().MaxSectors {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		orphans := d.orphans()
		gain := func(use framework.Use[sector.Sector]) (count int) {
			for _, v := range use.Column.Vertices {
				if _, found := slices.BinarySearch(orphans, v); found {
					count++
				}
			}
			return count
		}
		columns = slices.DeleteFunc(columns, func(use framework.Use[sector.Sector]) bool {
			return gain(use) == 0 || slices.ContainsFunc(d.sectors, func(s sector.Sector) bool { return s.Center == use.Block })
		})
		if len(columns) == 0 {
			break
		}
		d.add(slices.MaxFunc(columns, func(a, b framework.Use[sector.Sector]) int { return cmp.Compare(gain(a), gain(b)) }).Column)
	}
	return d, nil
}

func (d *draft) orphans() (orphans []int) {
	held := make([]bool, len(d.model.Network().Trees))
	for _, s := range d.sectors {
		for _, v := range s.Vertices {
			held[v] = true
		}
	}
	for v := range held {
		if !held[v] {
			orphans = append(orphans, v)
		}
	}
	return orphans
}

// fineOf rises with a vertex's demand, so that trading a large orphan for a small one counts as progress.
func (d *draft) fineOf(v int) float64 {
	net, size := d.model.Network(), 0.0
	for r, demand := range net.Demand {
		size += float64(demand[v]) / float64(net.Capacity[r]+1) * float64(len(demand)) / float64(net.MaxSectors*len(net.Demand))
	}
	return math.Ceil(d.fine*(1+size)/2) + 1
}

// costOf returns that of some sectors and orphans.
func (d *draft) costOf(sectors []sector.Sector, orphans []int) (cost float64, err error) {
	for _, s := range sectors {
		described, err := d.model.Describe(s.Center, s)
		if err != nil {
			return 0, err
		}
		cost += described.Cost
	}
	for _, v := range orphans {
		cost += d.fineOf(v)
	}
	return cost, nil
}

// choose takes, again and again, a sector that could serve the chosen ones' vertices at
// little loss. It begins at an orphan, if there is one, and else at a random sector.
func (d *draft) choose(size int, orphans []int, scope scope) (freed, kept []sector.Sector) {
	trees := d.model.Network().Trees
	detour := func(to, from sector.Sector) float64 {
		least := math.Inf(1)
		for _, v := range from.Vertices {
			if k := d.model.Node(to.Center, v); k >= 0 {
				least = min(least, trees[to.Center].Distance[k]-trees[from.Center].Distance[d.model.Node(from.Center, v)]/2)
			}
		}
		return least
	}
	kept, closeness := slices.Clone(d.sectors), make([]float64, len(d.sectors))
	approach := func(taken sector.Sector) (next int) {
		most := -1.0
		for k, s := range kept {
			gap := max(min(detour(s, taken), detour(taken, s)), 0) + d.model.Radius(taken)/4 + 1e-9
			closeness[k] += 1 / (gap * gap)
			if key := closeness[k] * (0.3 + scope.Rand().Float64()); key > most {
				next, most = k, key
			}
		}
		return next
	}
	next := scope.Rand().IntN(len(kept))
	if len(orphans) > 0 {
		v := orphans[scope.Rand().IntN(len(orphans))]
		next = approach(sector.Sector{Center: v, Vertices: []int{v}})
		clear(closeness)
	}
	for len(freed) < size {
		taken := kept[next]
		freed, kept, closeness = append(freed, taken), slices.Delete(kept, next, next+1), slices.Delete(closeness, next, next+1)
		next = approach(taken)
	}
	return freed, kept
}
