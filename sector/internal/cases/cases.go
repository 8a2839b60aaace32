// Package cases lets the driver audit the pricing problems of sectorization, and store them as bp-recording/1 or /2.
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

func (c problemCase) Requirements() (requirements []string) {
	need := func(requirement string, hasPart bool) {
		if hasPart {
			requirements = append(requirements, requirement)
		}
	}
	need(sector.TripleRequirement, len(c.p.Triples) > 0)
	need(sector.MinimumRequirement, len(c.p.Minimum) > 0)
	need(sector.PairRequirement, len(c.p.Pairs) > 0)
	need(sector.SpanRequirement, c.p.Span != nil)
	return requirements
}

func (c problemCase) WithCutoff(cutoff float64) Case {
	p := *c.p
	p.Cutoff, p.Hasty = cutoff, false
	p.Profit, p.Penalty, p.Triples = slices.Clone(p.Profit), slices.Clone(p.Penalty), slices.Clone(p.Triples)
	p.Forced, p.Forbidden, p.Pairs = slices.Clone(p.Forced), slices.Clone(p.Forbidden), slices.Clone(p.Pairs)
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
	spans     [][]float64
	// upgraded says that the recording has gone over to the second version, which it does only when a problem needs that.
	upgraded bool
}

func (e *encoder) Header() (any, error) { return line{Format: Format}, nil }

func (e *encoder) Encode(c Case) (shared []any, _ any) {
	p := c.Problem()
	if !e.upgraded && (len(p.Minimum) > 0 || len(p.Pairs) > 0 || p.Span != nil) {
		*e = encoder{numbers: map[*sector.Tree]int{}, upgraded: true}
		shared = append(shared, line{Format: secondFormat})
	}
	if p.Span != nil && !reflect.DeepEqual(p.Span, e.spans) {
		e.spans = p.Span
		shared = append(shared, line{Spans: spansOf(p.Span)})
	}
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
	posed.Minimum = p.Minimum
	for _, parted := range p.Pairs {
		posed.Pairs = append(posed.Pairs, pair{parted.Nodes[:], parted.Penalty})
	}
	if p.Span != nil {
		posed.SpanWeight = &p.SpanWeight
	}
	if !math.IsInf(p.Cutoff, -1) {
		posed.Cutoff = &p.Cutoff
	}
	return shared, line{Problem: posed}
}
