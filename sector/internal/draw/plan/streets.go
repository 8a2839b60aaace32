package plan

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// Street is a stretch of street with the one sector that serves it, which is None if there is no cover.
type Street struct {
	atlas.Street
	Sector int
	// Demand holds a value for each resource. Where the units are junctions, it is the street's share of theirs.
	Demand []float64
	// Bins holds indices in Plan.Bins.
	Bins []int
}

// Bin is a row of the table of demands, with the sector that serves it, or None.
type Bin struct {
	atlas.DemandRow
	Sector int
	// Street is the index of the street that the bin is collected with. It is None if its sector has no street there.
	Street int
}

// Describe adds what the planner's files tell, and gives every street and every bin its sector.
// Where the atlas has no streets, the arcs of a graph stand for them.
func (p *Plan) Describe(about atlas.Atlas) *Plan {
	p.Atlas, p.Streets, p.Bins = about, nil, nil
	stretches := about.Streets
	if len(stretches) == 0 && about.Units != atlas.Areas && p.HasStreets() {
		stretches = streetsOfArcs(p.Instance)
	}
	for _, stretch := range stretches {
		p.Streets = append(p.Streets, Street{Street: stretch, Sector: None, Demand: make([]float64, len(p.Instance.Resources))})
	}
	if about.Demands != nil {
		for _, row := range about.Demands.Rows {
			bin := Bin{DemandRow: row, Sector: None, Street: None}
			if row.Vertex != None {
				bin.Sector = p.Owner[row.Vertex]
			}
			p.Bins = append(p.Bins, bin)
		}
	}
	if about.Units == atlas.Streets {
		p.followUnits()
	} else if len(p.Streets) > 0 {
		p.followJunctions()
	}
	for b, bin := range p.Bins {
		if bin.Street != None {
			p.Streets[bin.Street].Bins = append(p.Streets[bin.Street].Bins, b)
		}
	}
	return p
}

// StreetOf returns the index of the street that a vertex stands for, or None unless the units are streets.
func (p *Plan) StreetOf(v int) int {
	if p.streetOf == nil {
		return None
	}
	return p.streetOf[v]
}

// followUnits gives each street the sector, the demand and the bins of its own vertex.
func (p *Plan) followUnits() {
	p.streetOf = slices.Repeat([]int{None}, len(p.Owner))
	for s := range p.Streets {
		street := &p.Streets[s]
		p.streetOf[street.Vertex] = s
		street.Sector, street.Demand = p.Owner[street.Vertex], p.demandOf(street.Vertex)
	}
	for b, bin := range p.Bins {
		if bin.Vertex != None && bin.Shape == nil {
			p.Bins[b].Street = p.streetOf[bin.Vertex]
		}
	}
}

func (p *Plan) demandOf(v int) []float64 {
	demand := make([]float64, len(p.Instance.Resources))
	for r := range demand {
		demand[r] = p.Instance.Vertices[v].Demand[r].Float64()
	}
	return demand
}

// followJunctions gives a street to the sector that takes it to reach a junction of its own.
// Any other street goes with the end that is nearer to its owner's centre, and a tie to the first sector.
func (p *Plan) followJunctions() {
	p.between = map[[2]int][]int{}
	for s, street := range p.Streets {
		p.between[ordered(street.From, street.To)] = append(p.between[ordered(street.From, street.To)], s)
	}
	distance := make([]*big.Rat, len(p.Owner))
	for i, s := range p.Sectors {
		for _, m := range s.Members {
			if p.Owner[m.Vertex] != i {
				continue
			}
			distance[m.Vertex] = m.exact
			if way := p.Way(m); way != None && p.Streets[way].Sector == None {
				p.Streets[way].Sector = i
			}
		}
	}
	for s, street := range p.Streets {
		ends := slices.DeleteFunc([]int{street.From, street.To}, func(v int) bool { return distance[v] == nil })
		if street.Sector == None && len(ends) > 0 {
			nearer := slices.MinFunc(ends, func(u, v int) int { return cmp.Or(distance[u].Cmp(distance[v]), p.Owner[u]-p.Owner[v]) })
			p.Streets[s].Sector = p.Owner[nearer]
		}
	}
	p.shareDemand()
}

func ordered(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

// Way returns the index of the street from a member's parent to the member, or None unless the units are junctions.
func (p *Plan) Way(m Member) int {
	parallel := p.between[ordered(m.Parent, m.Vertex)]
	if m.Arc == None || len(parallel) == 0 {
		return None
	}
	length := p.Instance.Arcs[m.Arc].Length.Float64()
	misfit := func(s int) float64 { return math.Abs(p.Streets[s].Length - length) }
	return slices.MinFunc(parallel, func(s, t int) int { return cmp.Compare(misfit(s), misfit(t)) })
}

// mostStreetsPerVertex is twice what a planar graph can have. A graph with more is a table of distances, not a map.
const mostStreetsPerVertex = 6

// streetsOfArcs takes two opposite arcs of the same length and shape for one street.
func streetsOfArcs(in *sector.Instance) (streets []atlas.Street) {
	type course struct {
		from, to int
		length   float64
		// first and last are shape points.
		first, last sector.Point
	}
	unpaired := map[course]int{}
	for _, arc := range in.Arcs {
		forth := course{from: arc.From, to: arc.To, length: arc.Length.Float64()}
		if len(arc.Via) > 0 {
			forth.first, forth.last = arc.Via[0], arc.Via[len(arc.Via)-1]
		}
		if back := (course{forth.to, forth.from, forth.length, forth.last, forth.first}); in.Directed && unpaired[back] > 0 {
			unpaired[back]--
			continue
		}
		unpaired[forth]++
		if len(streets) >= mostStreetsPerVertex*len(in.Vertices) {
			return nil
		}
		from, to := in.Vertices[arc.From], in.Vertices[arc.To]
		street := atlas.Street{ID: from.ID + "_" + to.ID, Vertex: None, From: arc.From, To: arc.To, Length: forth.length}
		if from.HasCoordinates && to.HasCoordinates {
			street.Line = slices.Concat([]sector.Point{crs.PointOf(from)}, arc.Via, []sector.Point{crs.PointOf(to)})
		}
		streets = append(streets, street)
	}
	return streets
}
