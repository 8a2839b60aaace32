package plan

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
)

// shareDemand hands the demand of the junctions on to their streets. A bin goes to the nearest street of
// its own sector at its junction. What is left is shared by length, which gives back the lengths if they are the demand.
func (p *Plan) shareDemand() {
	streetsAt := make([][]int, len(p.Owner))
	for s, street := range p.Streets {
		streetsAt[street.From] = append(streetsAt[street.From], s)
		streetsAt[street.To] = append(streetsAt[street.To], s)
	}
	left := make([][]float64, len(p.Owner))
	for v := range left {
		left[v] = p.demandOf(v)
	}
	plane := p.plane()
	for b, bin := range p.Bins {
		if bin.Vertex == None || bin.Shape != nil {
			continue
		}
		floats.Sub(left[bin.Vertex], bin.Demand)
		own := slices.DeleteFunc(slices.Clone(streetsAt[bin.Vertex]), func(s int) bool { return p.Streets[s].Sector != bin.Sector })
		if len(own) == 0 {
			continue
		}
		away := func(s int) float64 { return plane.distance(bin.At, p.Streets[s].Line) }
		p.Bins[b].Street = slices.MinFunc(own, func(s, t int) int { return cmp.Compare(away(s), away(t)) })
		floats.Add(p.Streets[p.Bins[b].Street].Demand, bin.Demand)
	}
	for v, streets := range streetsAt {
		total := 0.0
		for _, s := range streets {
			total += p.Streets[s].Length
		}
		for _, s := range streets {
			share := 1 / float64(len(streets))
			if total > 0 {
				share = p.Streets[s].Length / total
			}
			floats.AddScaled(p.Streets[s].Demand, share, left[v])
		}
	}
}

// distance returns that from a point to a line. It is infinite if the line is empty.
func (pl plane) distance(point sector.Point, line []sector.Point) float64 {
	at, least := pl.of(point), math.Inf(1)
	for i := 1; i < len(line); i++ {
		from := pl.of(line[i-1])
		along, share := r2.Sub(pl.of(line[i]), from), 0.0
		if square := r2.Norm2(along); square > 0 {
			share = min(max(r2.Dot(r2.Sub(at, from), along)/square, 0), 1)
		}
		least = min(least, r2.Norm(r2.Sub(at, r2.Add(from, r2.Scale(share, along)))))
	}
	return least
}
