// Package cases lets the driver audit the pricing problems of sectorization, and store them as bp-recording/1.
package cases

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/internal/sectorkit/magnitude"
	"github.com/branchprice/bp/sector"
)

// Case is a pricing problem of sectorization, as the driver looks at it.
type Case = pricing.Case[sector.Problem, sector.Sector]

// Cases implements [pricing.Cases]. A problem holds all that its checks need, so recordings stand without their instance.
type Cases struct{}

// Of implements [pricing.Cases].
func (Cases) Of(p *sector.Problem) Case { return problemCase{p} }

// NewEncoder implements [pricing.Cases].
func (Cases) NewEncoder() pricing.Encoder[sector.Problem, sector.Sector] {
	return &encoder{numbers: map[*sector.Tree]int{}}
}

// NewDecoder implements [pricing.Cases].
func (Cases) NewDecoder() pricing.Decoder[sector.Problem, sector.Sector] { return &decoder{} }

type problemCase struct{ p *sector.Problem }

func (c problemCase) Problem() *sector.Problem                { return c.p }
func (c problemCase) Block() int                              { return c.p.Tree.Center() }
func (c problemCase) Cutoff() float64                         { return c.p.Cutoff }
func (c problemCase) Hasty() bool                             { return c.p.Hasty }
func (c problemCase) Magnitude() float64                      { return magnitude.Of(c.p) }
func (c problemCase) Profit(s sector.Sector) (float64, error) { return c.p.Value(s) }
func (c problemCase) Show(s sector.Sector) string             { return fmt.Sprint(s.Vertices) }

func (c problemCase) Requirements() []string {
	if len(c.p.Triples) == 0 {
		return nil
	}
	return []string{sector.TripleRequirement}
}

func (c problemCase) WithCutoff(cutoff float64) Case {
	p := *c.p
	p.Cutoff, p.Hasty = cutoff, false
	p.Profit, p.Penalty, p.Triples = slices.Clone(p.Profit), slices.Clone(p.Penalty), slices.Clone(p.Triples)
	p.Forced, p.Forbidden = slices.Clone(p.Forced), slices.Clone(p.Forbidden)
	return problemCase{&p}
}

func (c problemCase) WithVariable(vertex int) Case {
	node := slices.IndexFunc(c.p.Tree.Vertex, func(v int32) bool { return int(v) == vertex })
	if node < 0 {
		return nil
	}
	p := *c.p
	p.Forced = append(slices.Clip(p.Forced), node)
	return problemCase{&p}
}

// encoder writes a tree when it first meets it, and the resources if they are new too.
type encoder struct {
	resources *resources
	numbers   map[*sector.Tree]int
}

func (e *encoder) Header() (any, error) { return line{Format: Format}, nil }

func (e *encoder) Encode(c Case) (shared []any, _ any) {
	p := c.Problem()
	number, known := e.numbers[p.Tree]
	if !known {
		given := &resources{p.Demand, p.Capacity}
		if !reflect.DeepEqual(given, e.resources) {
			e.resources = given
			shared = append(shared, line{Resources: given})
		}
		shared = append(shared, line{Tree: &tree{p.Tree.Vertex, p.Tree.Parent, p.Tree.Distance}})
		number = len(e.numbers)
		e.numbers[p.Tree] = number
	}
	posed := &problem{Tree: &number, Profit: p.Profit, Penalty: p.Penalty, Forced: p.Forced, Forbidden: p.Forbidden}
	for _, cut := range p.Triples {
		posed.Triples = append(posed.Triples, triple{cut.Nodes[:], cut.Penalty})
	}
	if !math.IsInf(p.Cutoff, -1) {
		posed.Cutoff = &p.Cutoff
	}
	return shared, line{Problem: posed}
}
