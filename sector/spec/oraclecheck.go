package spec

import (
	"errors"
	"fmt"
	"strings"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/cases"
)

// checkOracle compares an oracle with brute force on small random trees.
func checkOracle(check driver.OracleCheck[sector.Problem, sector.Sector]) driver.OracleVerdict[sector.Problem, sector.Sector] {
	options := []oracletest.Option{
		oracletest.Trials(check.Trials), oracletest.Seed(check.Seed), oracletest.Patience(check.Patience), oracletest.Tolerance(check.Tolerance),
	}
	if check.Heuristic {
		options = append(options, oracletest.Heuristic())
	}
	err := oracletest.Check(check.Oracle, options...)
	verdict := driver.OracleVerdict[sector.Problem, sector.Sector]{Fault: err, Inexact: errors.Is(err, oracletest.ErrInexact)}
	if failure, ok := errors.AsType[*oracletest.FaultError](err); ok {
		verdict.Fault = errors.Join(failure.Cause, errors.New(describeProblems(failure.Problems)))
		for _, p := range failure.Problems {
			verdict.Cases = append(verdict.Cases, cases.Cases{}.Of(p))
		}
	}
	return verdict
}

// describeProblems states problems in no programming language.
func describeProblems(problems []*sector.Problem) string {
	var text strings.Builder
	for i, p := range problems {
		fmt.Fprintf(&text, "Problem %d of %d, by node:\n", i+1, len(problems))
		row := func(name string, values any) {
			if shown := fmt.Sprint(values); shown != "[]" {
				fmt.Fprintf(&text, "  %-10s %s\n", name, shown)
			}
		}
		row("vertex", p.Tree.Vertex)
		row("parent", p.Tree.Parent)
		for r, capacity := range p.Capacity {
			var demands []int64
			for _, v := range p.Tree.Vertex {
				demands = append(demands, p.Demand[r][v])
			}
			row("demand", fmt.Sprintf("%v within %d", demands, capacity))
		}
		row("minimum", p.Minimum)
		row("profit", p.Profit)
		row("penalty", p.Penalty)
		row("forced", p.Forced)
		row("forbidden", p.Forbidden)
		row("triples", p.Triples)
		row("pairs", p.Pairs)
		if p.Span != nil {
			row("span", fmt.Sprintf("%v by vertex, at a weight of %v", p.Span, p.SpanWeight))
		}
		row("cutoff", p.Cutoff)
	}
	return strings.TrimSuffix(text.String(), "\n")
}
