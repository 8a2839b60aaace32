package frameworktest

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Model is a [framework.Model] and a [framework.Measurer] whose columns are all
// listed. A column is an index in its block's list.
type Model struct {
	// Fixed is the master. For brute force, integer statics need finite bounds,
	// and no two continuous statics may share a row.
	Fixed framework.Master
	// Columns holds a list for each block. Coefficients are whole numbers.
	Columns [][]framework.Description
}

// Problem is the pricing problem of a [Model].
type Problem struct {
	Block int
	// Columns is the block's list, and Profits holds the profit of each column. The profit is −Inf if branching or fixing excludes the column.
	Columns []framework.Description
	Profits []float64
	Cutoff  float64
	Hasty   bool
}

// These are the framework's types for a [Model].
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

// AppendColumn implements [framework.ColumnCodec].
func (m *Model) AppendColumn(data []byte, _, column int) []byte {
	return strconv.AppendInt(data, int64(column), 10)
}

// ParseColumn implements [framework.ColumnCodec].
func (m *Model) ParseColumn(data []byte, _ int) (int, error) { return strconv.Atoi(string(data)) }

// Problem works out the profit of every column of the block.
func (m *Model) Problem(request *framework.Request, p *Problem) {
	p.Block = request.Block
	p.Cutoff = request.Cutoff
	p.Profits = p.Profits[:0]
	p.Columns = m.Columns[request.Block]
	p.Hasty = request.Hasty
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
		for _, pair := range request.Pairs {
			if held := entry(c.Rows, pair.I) + entry(c.Rows, pair.J); pair.Together && held == 1 || !pair.Together && held == 2 {
				profit = math.Inf(-1)
			}
		}
		for i := range request.Excluded.All() {
			if entry(c.Variables, i) != 0 {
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

// Measure writes what a column adds to each quantity. The amount is 0 for a family that the model does not have.
func (m *Model) Measure(quantities []framework.Quantity, block, column int, amounts []float64) {
	for k, q := range quantities {
		amounts[k] = m.amount(q, block, column)
	}
}

func (m *Model) amount(q framework.Quantity, block, column int) float64 {
	switch {
	case q.Family == halvedFamily:
		return float64(1-2*q.J) * m.halved(q.I, func(row int) float64 { return entry(m.Columns[block][column].Rows, row) })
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

// Complete returns the settings with what they lack to solve a [Model]: the
// [Oracle], and a rule that branches on the first candidate.
func Complete(settings Settings) Settings {
	if len(settings.Oracles) == 0 {
		settings.Oracles = append(settings.Oracles[:0:0], framework.Define("list", "look at every column",
			func() framework.Oracle[Problem, int] { return Oracle{} }))
	}
	if settings.Branching.Build == nil {
		settings.Branching = framework.Define("first", "the first candidate", func() framework.BranchingRule { return first{} })
	}
	return settings
}

// Accelerate returns the settings with some of four techniques turned on, one for each
// of the lowest bits of choice: partial pricing, fixing, enumeration and [Cuts].
func Accelerate(settings Settings, choice uint64) Settings {
	settings.PartialPricing = settings.PartialPricing || choice&1 != 0
	settings.Fixing = settings.Fixing || choice&2 != 0
	settings.Enumeration = settings.Enumeration || choice&4 != 0
	if choice&8 != 0 {
		settings.Separators = append(slices.Clip(settings.Separators), Cuts())
	}
	return settings
}

type first struct{}

func (first) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	return node.Candidates[0].Split(), nil
}
