package frameworktest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Model is a [framework.Model] and a [framework.Measurer] whose columns are all
// listed. A column is an index in its block's list.
type Model struct {
	// Fixed is the master. For brute force, integer statics need finite bounds,
	// and no two continuous ones may share a row.
	Fixed framework.Master
	// Columns holds a list for each block. Coefficients are whole numbers.
	Columns [][]framework.Description
}

// Problem is the pricing problem of a [Model].
type Problem struct {
	Block int
	// Profits holds a value for each column: −Inf if a branching decision excludes it.
	Profits []float64
	Cutoff  float64
}

// The framework's types for a [Model].
type (
	// Settings says how to solve a [Model].
	Settings = framework.Settings[Problem, int]
	// Result is the outcome of solving a [Model].
	Result = framework.Result[int]
)

// The quantities of a block J with a Max above 1.
const (
	loadFamily = "load" // what the block adds to row I
	usesFamily = "uses" // the weight of column I
)

// Master returns m.Fixed.
func (m *Model) Master() framework.Master { return m.Fixed }

// Describe returns the listed column.
func (m *Model) Describe(block, column int) (framework.Description, error) {
	if column < 0 || column >= len(m.Columns[block]) {
		return framework.Description{}, fmt.Errorf("there is no column %d", column)
	}
	return m.Columns[block][column], nil
}

// Problem works out the profit of every column of the block.
func (m *Model) Problem(request *framework.Request, p *Problem) {
	p.Block, p.Cutoff, p.Profits = request.Block, request.Cutoff, p.Profits[:0]
	for k, c := range m.Columns[request.Block] {
		profit := c.Rows.Dot(request.Duals) - request.CostWeight*c.Cost
		for _, q := range request.Quantities {
			profit += q.Dual * m.amount(q.Quantity, request.Block, k)
		}
		for _, limit := range request.Limits {
			if value := entry(c.Variables, limit.Variable); value < limit.Lower || value > limit.Upper {
				profit = math.Inf(-1)
			}
		}
		p.Profits = append(p.Profits, profit)
	}
}

// Quantities lists, for the blocks with a Max above 1, their load on each row and the weight of each column.
func (m *Model) Quantities(solution framework.Solution[int]) (quantities []framework.Quantity) {
	for _, use := range solution.Columns {
		if m.Fixed.Blocks[use.Block].Max <= 1 {
			continue
		}
		for _, row := range m.Columns[use.Block][use.Column].Rows.Index {
			if q := (framework.Quantity{Family: loadFamily, I: row, J: use.Block}); !slices.Contains(quantities, q) {
				quantities = append(quantities, q)
			}
		}
		quantities = append(quantities, framework.Quantity{Family: usesFamily, I: use.Column, J: use.Block})
	}
	return quantities
}

// Measure returns what a column adds to a quantity. It is 0 for a family that the model does not have.
func (m *Model) Measure(quantities []framework.Quantity, block, column int, amounts []float64) {
	for k, q := range quantities {
		amounts[k] = m.amount(q, block, column)
	}
}

func (m *Model) amount(q framework.Quantity, block, column int) float64 {
	switch {
	case q.J == block && q.Family == loadFamily:
		return entry(m.Columns[block][column].Rows, q.I)
	case q.J == block && q.Family == usesFamily && q.I == column:
		return 1
	}
	return 0
}

func entry(v lp.Vector, index int) float64 {
	if k, found := slices.BinarySearch(v.Index, index); found {
		return v.At(k)
	}
	return 0
}

// Price solves a problem exactly. It returns up to three columns, best first.
func Price(_ context.Context, p *Problem) (framework.Answer[int], error) {
	answer, best := framework.Answer[int]{Work: int64(len(p.Profits))}, p.Cutoff
	for k, profit := range p.Profits {
		if profit > p.Cutoff {
			answer.Columns, best = append(answer.Columns, k), max(best, profit)
		}
	}
	slices.SortStableFunc(answer.Columns, func(a, b int) int { return cmp.Compare(p.Profits[b], p.Profits[a]) })
	answer.Columns, answer.Proof = answer.Columns[:min(3, len(answer.Columns))], framework.ProfitAtMost(best)
	return answer, nil
}

// Complete returns the settings with what they lack to solve a [Model]: the
// oracle [Price], and a rule that branches on the first candidate.
func Complete(settings Settings) Settings {
	if len(settings.Oracles) == 0 {
		settings.Oracles = append(settings.Oracles[:0:0], framework.Define("list", "look at every column",
			func() framework.Oracle[Problem, int] { return framework.OracleFunc[Problem, int](Price) }))
	}
	if settings.Branching.Build == nil {
		settings.Branching = framework.Define("first", "the first candidate", func() framework.BranchingRule { return first{} })
	}
	return settings
}

type first struct{}

func (first) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	return node.Candidates[0].Split(), nil
}
