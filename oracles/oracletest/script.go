package oracletest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/sectorkit/magnitude"
	"github.com/branchprice/bp/sector"
)

// script is the calls that one oracle gets. A call of several problems is a
// batch for a BatchOracle, and one Price after another for any other oracle.
type script [][]*sector.Problem

func newScript(seed uint64, trial int, supported parts) script {
	g := generator{rand.New(rand.NewPCG(seed, uint64(trial)))}
	var s script
	vertices := 1 + trial%14
	rounds := Generate(g.Uint64(), vertices)
	if supported.minimum && g.IntN(3) == 0 {
		g.addMinimums(slices.Concat(rounds...))
	}
	if supported.spans && g.IntN(4) == 0 {
		g.addSpans(slices.Concat(rounds...), vertices)
	}
	for _, round := range rounds {
		// Faults of pruning show when the cutoff is close to the optimum.
		hasty := g.IntN(5) == 0
		for _, p := range round {
			p.Hasty = hasty
			if supported.triples {
				g.addTriples(p)
			}
			if supported.pairs && trial%3 == 0 {
				g.addPairs(p)
			}
			if best := optimum(p); g.IntN(2) == 0 && !math.IsInf(best, 0) {
				p.Cutoff = best + magnitude.Of(p)*pick(g, 0, 1e-7, -1e-7, -0.02, -0.1*g.Float64())
			}
		}
		s = append(s, slices.Collect(slices.Chunk(round, pick(g, 1, len(round), len(round))))...)
	}
	return s
}

// clone copies everything. Problems that shared a Tree share its copy.
func (s script) clone() script {
	trees := map[*sector.Tree]*sector.Problem{}
	copied := make(script, len(s))
	for i, call := range s {
		for _, p := range call {
			if trees[p.Tree] == nil {
				trees[p.Tree] = cloneCenter(p)
			}
			q := *trees[p.Tree]
			q.Profit, q.Penalty, q.Cutoff = slices.Clone(p.Profit), slices.Clone(p.Penalty), p.Cutoff
			q.Forced, q.Forbidden = slices.Clone(p.Forced), slices.Clone(p.Forbidden)
			q.Triples, q.Hasty = slices.Clone(p.Triples), p.Hasty
			q.Pairs, q.SpanWeight = slices.Clone(p.Pairs), p.SpanWeight
			copied[i] = append(copied[i], &q)
		}
	}
	return copied
}

// cloneCenter copies what all the problems of a centre share.
func cloneCenter(p *sector.Problem) *sector.Problem {
	t := p.Tree
	q := &sector.Problem{Capacity: slices.Clone(p.Capacity), Demand: slices.Clone(p.Demand), Tree: &sector.Tree{
		Vertex: slices.Clone(t.Vertex), Parent: slices.Clone(t.Parent), End: slices.Clone(t.End), Distance: slices.Clone(t.Distance),
	}}
	for r, row := range q.Demand {
		q.Demand[r] = slices.Clone(row)
	}
	q.Minimum = slices.Clone(p.Minimum)
	for _, row := range p.Span {
		q.Span = append(q.Span, slices.Clone(row))
	}
	return q
}

// String prints the problems as Go source.
func (s script) String() string {
	var b strings.Builder
	for i, call := range s {
		for j, p := range call {
			fmt.Fprintf(&b, "// call %d, problem %d\n&sector.Problem{\n\tTree: %#v,\n", i+1, j+1, p.Tree)
			printField(&b, "Demand", p.Demand)
			printField(&b, "Capacity", p.Capacity)
			printField(&b, "Minimum", p.Minimum)
			printField(&b, "Profit", p.Profit)
			printField(&b, "Penalty", p.Penalty)
			printField(&b, "Triples", p.Triples)
			printField(&b, "Pairs", p.Pairs)
			if p.Span != nil {
				fmt.Fprintf(&b, "\tSpan: %s,\n\tSpanWeight: %v,\n", strings.ReplaceAll(fmt.Sprintf("%#v", p.Span), "+Inf", "math.Inf(1)"), p.SpanWeight)
			}
			printField(&b, "Forced", p.Forced)
			printField(&b, "Forbidden", p.Forbidden)
			if p.Hasty {
				b.WriteString("\tHasty: true,\n")
			}
			fmt.Fprintf(&b, "\tCutoff: %s,\n}\n", strings.Replace(fmt.Sprint(p.Cutoff), "-Inf", "math.Inf(-1)", 1))
		}
	}
	return b.String()
}

func printField[T any](b *strings.Builder, name string, values []T) {
	if len(values) > 0 {
		fmt.Fprintf(b, "\t%s: %#v,\n", name, values)
	}
}
