// Package plan reads a cover as a planner does: by which streets each sector
// reaches its vertices, and which sector serves each vertex, street and bin.
package plan

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// None stands for a vertex, arc or sector that there is not.
const None = -1

// Plan is an instance with its cover.
type Plan struct {
	Instance *sector.Instance
	// Sectors are in the cover's order. People count them from 1.
	Sectors []Sector
	// Owner is the sector that serves each vertex, or None if there is no cover. A centre belongs
	// to its own sector, any other vertex to the nearest centre that holds it, and a tie to the first.
	Owner []int

	// Atlas, Streets and Bins are empty until [Plan.Describe] is called.
	Atlas atlas.Atlas
	// Streets holds each stretch of street once.
	Streets []Street
	// Bins holds the rows of the table of demands, in their order.
	Bins []Bin

	// Marks are what stands in the way of a cover.
	Marks []Mark
	// Advice lists changes that were tried and give a cover, each as a sentence.
	Advice []string
	// Nearest says that Sectors are no cover, but the nearest plan that was found. They break rules.
	Nearest bool

	// streetOf holds the street of each vertex, where the units are streets.
	streetOf []int
	// between holds the streets that join two junctions, the lesser first.
	between map[[2]int][]int
}

// Mark is an obstacle to a cover. It may concern no vertex in particular.
type Mark struct {
	Text     string
	Vertices []int
}

// Sector is a sector with its tree.
type Sector struct {
	Center int
	Cost   float64
	Load   []float64
	// Members start with the centre, and each comes after its parent.
	Members []Member
}

// Member is a vertex in a sector's tree.
type Member struct {
	Vertex int
	// Parent is the vertex before it on the way from the centre, and Arc leads from there, if the instance has arcs.
	Parent, Arc int
	// Distance runs from the centre.
	Distance float64

	exact *big.Rat
}

// New returns the plan of a cover, which may be nil. A member that its centre cannot reach within the sector is left out.
func New(in *sector.Instance, cover *sector.Cover) *Plan {
	p := &Plan{Instance: in, Owner: make([]int, len(in.Vertices))}
	for v := range p.Owner {
		p.Owner[v] = None
	}
	if cover == nil {
		return p
	}
	grow := star
	if p.HasStreets() {
		grow = newStreets(in).tree
	}
	for _, s := range cover.Sectors {
		p.Sectors = append(p.Sectors, Sector{s.Center, s.Cost, s.Load, grow(in, s.Sector)})
	}
	p.chooseOwners()
	return p
}

func (p *Plan) chooseOwners() {
	nearest := make([]*big.Rat, len(p.Owner))
	for i, s := range p.Sectors {
		for _, m := range s.Members {
			if m.Vertex == s.Center || nearest[m.Vertex] == nil || m.exact.Cmp(nearest[m.Vertex]) < 0 {
				p.Owner[m.Vertex], nearest[m.Vertex] = i, m.exact
			}
		}
	}
}

// HasStreets says whether the instance is a graph. If not, every member hangs straight from its centre.
func (p *Plan) HasStreets() bool { return p.Instance.Distances == nil && p.Instance.Metric == "" }

// Via returns the shape points on the way from a member's parent to the member.
func (p *Plan) Via(m Member) []sector.Point {
	if m.Arc == None {
		return nil
	}
	arc := p.Instance.Arcs[m.Arc]
	if arc.From == m.Parent {
		return arc.Via
	}
	reversed := make([]sector.Point, len(arc.Via))
	for i, point := range arc.Via {
		reversed[len(reversed)-1-i] = point
	}
	return reversed
}

// Shared returns the vertices that some sector passes through, each once.
func (p *Plan) Shared() (vertices []int) {
	seen := make([]bool, len(p.Owner))
	for i, s := range p.Sectors {
		for _, m := range s.Members {
			if p.Owner[m.Vertex] != i && !seen[m.Vertex] {
				seen[m.Vertex], vertices = true, append(vertices, m.Vertex)
			}
		}
	}
	return vertices
}

// Name returns what people call a vertex: the name of its street or place, or else its id.
func (p *Plan) Name(v int) string { return cmp.Or(p.GivenName(v), p.Instance.Vertices[v].ID) }

// GivenName returns the name of a vertex's street or place, which may be empty.
func (p *Plan) GivenName(v int) string {
	switch {
	case p.StreetOf(v) != None:
		return p.Streets[p.StreetOf(v)].Name
	case len(p.Atlas.Places) > 0:
		return p.Atlas.Places[v].Name
	}
	return ""
}

// ResourceNames returns the name of each resource, or its number if it has none.
func (p *Plan) ResourceNames() []string {
	names := make([]string, len(p.Instance.Resources))
	for r, resource := range p.Instance.Resources {
		names[r] = resource.Name
		if resource.Name == "" {
			names[r] = fmt.Sprintf("resource %d", r+1)
		}
	}
	return names
}
