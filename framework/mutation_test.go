package framework_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/heuristics"
	"github.com/branchprice/bp/stabilizers"
)

var mutants = flag.Int("mutants", 80, "how many models each mutation is tried on")

// mutant is a model whose numbers have been made extreme, with the settings that solve it.
type mutant struct {
	*model
	settings settings
	// optimum is that of the model before its mutation.
	optimum float64
	random  *rand.Rand
}

// mutations keep a model's optimum. Each reports whether it applies to the model.
var mutations = map[string]func(*mutant) bool{
	"constants that cancel":           (*mutant).addConstants,
	"a revenue that cancels a charge": (*mutant).addRevenue,
	"blocks that cancel":              (*mutant).addBlocksThatCancel,
	"an offset in a row":              (*mutant).offsetRow,
	"an optimum of 0":                 (*mutant).shiftToZero,
	"an optimum of 0, in tenths":      (*mutant).shiftToZeroInTenths,
	"a big M":                         (*mutant).addBigM,
	"a fine":                          (*mutant).addFine,
	"an expensive column":             (*mutant).addExpensiveColumn,
	"scaled rows":                     (*mutant).scaleRows,
	"a free variable":                 (*mutant).payThroughFreeVariable,
	"twin columns":                    (*mutant).addTwins,
	"a cutoff at the optimum":         (*mutant).cutAtOptimum,
	"several at once": func(m *mutant) bool {
		return m.scaleRows() && m.addExpensiveColumn() && m.addConstants() && m.addTwins() && m.cutAtOptimum()
	},
}

// For the long run: go test ./framework -run Mutations -mutants 2000 -v
func TestMutationsKeepTheOptimumAndItsProof(t *testing.T) {
	for name, mutate := range mutations {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			runs, failures := 0, 0
			for seed := range uint64(trials(*mutants)) {
				m := newMutant(t, seed)
				if !mutate(m) {
					continue
				}
				runs++
				r, err := framework.Solve(t.Context(), m.model, m.settings)
				if err == nil {
					err = m.Judge(r)
				}
				agrees := math.Abs(r.Value-m.optimum) <= 1e-6*math.Abs(m.optimum)+1e-12 || math.IsNaN(r.Value) && math.IsNaN(m.optimum)
				if err != nil || !proved(r) || !agrees {
					t.Errorf("seed %d: %s at %v with the bound %v; want %v. %s %v", seed, r.Status, r.Value, r.Bound, m.optimum, r.Reason, err)
					failures++
				}
				if failures == 5 {
					return
				}
			}
			t.Logf("%d runs", runs)
			if runs == 0 {
				t.Error("the mutation applied to no model")
			}
		})
	}
}

// Users write a huge Max for a block without a limit. The search must not take memory in proportion to it.
func TestABlockWithoutARealLimit(t *testing.T) {
	for seed := range uint64(trials(40)) {
		m := frameworktest.CuttingStock(seed)
		m.Fixed.Blocks[0].Max = 16 // That is a roll for each piece.
		optimum := m.Optimum()
		m.Fixed.Blocks[0].Max = 1e9
		r, err := framework.Solve(t.Context(), m, frameworktest.Complete(settings{}))
		if err != nil {
			t.Fatal(err)
		}
		if !proved(r) || r.Value != optimum && !(math.IsNaN(r.Value) && math.IsNaN(optimum)) {
			t.Errorf("seed %d: %s at %v; want %v", seed, r.Status, r.Value, optimum)
		}
	}
}

// newMutant returns a model with whole costs, not yet mutated, and a random choice of components.
func newMutant(t *testing.T, seed uint64) *mutant {
	t.Helper()
	kinds := []func(uint64) *model{
		frameworktest.General, frameworktest.Covering, frameworktest.General, frameworktest.FacilityLocation, frameworktest.CuttingStock,
	}
	random := rand.New(rand.NewPCG(seed, 7))
	m := &mutant{model: kinds[seed%5](seed), random: random}
	m.optimum = m.Optimum()
	m.Fixed.Integral = !m.hasContinuous() && random.IntN(2) == 0

	s := frameworktest.Accelerate(settings{}, random.Uint64N(16))
	s.Branching = pick(random, branching.Strong(), branching.MostFractional())
	s.Threads = pick(random, 1, 1, 1, 2)
	for _, stabilizer := range []framework.Component[framework.Stabilizer]{stabilizers.Volume(), stabilizers.Box(), stabilizers.Wentges(), stabilizers.Multi()} {
		if stabilizer.Name == "volume" || stabilizer.Name == "box" {
			var err error
			stabilizer, err = stabilizer.With(map[string]any{"min-rows": 0})
			if err != nil {
				t.Fatal(err)
			}
		}
		if random.IntN(2) == 0 {
			s.Stabilizers = append(s.Stabilizers, stabilizer)
		}
	}
	if random.IntN(2) == 0 {
		s.Heuristics = append(s.Heuristics, heuristics.Dive[problem, int]())
	}
	if random.IntN(8) == 0 {
		s.LP = framework.Component[lp.Solver]{Name: "highs", Build: func([]framework.Parameter) (lp.Solver, error) { return highs.New() }}
	}
	m.settings = frameworktest.Complete(s)
	return m
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func (m *mutant) hasContinuous() bool {
	return slices.ContainsFunc(m.Fixed.Statics, func(s framework.Static) bool { return !s.Integer })
}

// charge returns a cost that worsens a solution by the given amount.
func (m *mutant) charge(amount float64) float64 {
	if m.Fixed.Maximize {
		return -amount
	}
	return amount
}

func (m *mutant) addConstant(cost float64) {
	m.Fixed.NonNegative = false
	m.Fixed.Statics = append(m.Fixed.Statics, framework.Static{Cost: cost, Lower: 1, Upper: 1, Integer: true})
}

func (m *mutant) addConstants() bool {
	size := pick(m.random, 1e6, 1e10, 1e15)
	m.addConstant(size)
	m.addConstant(-size)
	return true
}

// addRevenue adds a variable that every good solution sets to 1.
func (m *mutant) addRevenue() bool {
	size := pick(m.random, 1e6, 1e10, 1e15)
	m.addConstant(m.charge(size))
	m.Fixed.Statics = append(m.Fixed.Statics, framework.Static{Cost: m.charge(-size), Upper: 1, Integer: true})
	return true
}

// offsetSize is as large as the model can bear in its pricing problems. Without the promise of whole
// costs the bound is not rounded up, so the oracle's rounding must stay within the gap.
func (m *mutant) offsetSize() float64 {
	if m.Fixed.Integral {
		return pick(m.random, 1e6, 1e10, 1e12)
	}
	return pick(m.random, 1e3, 1e6)
}

func (m *mutant) addBlocksThatCancel() bool {
	size := m.offsetSize()
	x := func(i int) lp.Vector { return lp.Vector{Index: []int{i}} }
	m.Fixed.Blocks = append(m.Fixed.Blocks, framework.Block{Min: 1, Max: 1}, framework.Block{Max: 1})
	m.Columns = append(m.Columns,
		[]framework.Description{{Cost: m.charge(size + 1), Variables: x(0)}, {Cost: m.charge(size), Variables: x(1)}},
		[]framework.Description{{Cost: m.charge(1 - size), Variables: x(0)}, {Cost: m.charge(-size), Variables: x(1)}})
	m.Fixed.NonNegative = false
	return m.Fixed.MaxColumns == 0
}

// offsetRow adds a multiple of an equation to the costs, and takes it back by a constant.
func (m *mutant) offsetRow() bool {
	row := slices.IndexFunc(m.Fixed.Rows, func(row framework.Row) bool { return row.Sense == framework.Exactly })
	if row < 0 || m.hasContinuous() {
		return false
	}
	factors := make([]float64, len(m.Fixed.Rows))
	factors[row] = m.offsetSize()
	for i, s := range m.Fixed.Statics {
		m.Fixed.Statics[i].Cost += s.Rows.Dot(factors)
	}
	for _, list := range m.Columns {
		for k, c := range list {
			list[k].Cost += c.Rows.Dot(factors)
		}
	}
	m.addConstant(-factors[row] * m.Fixed.Rows[row].RHS)
	return true
}

func (m *mutant) shiftToZero() bool {
	if math.IsNaN(m.optimum) {
		return false
	}
	m.addConstant(-m.optimum)
	m.optimum = 0
	return m.addFine()
}

// shiftToZeroInTenths makes the optimum 0 with costs that floats cannot hold exactly.
func (m *mutant) shiftToZeroInTenths() bool {
	if math.IsNaN(m.optimum) {
		return false
	}
	m.addConstant(-m.optimum)
	m.optimum = 0
	m.model = m.Scaled(0.1)
	return true
}

// addBigM charges for any use of the first block, through a variable with a huge coefficient.
func (m *mutant) addBigM() bool {
	row := len(m.Fixed.Rows)
	m.Fixed.Rows = append(m.Fixed.Rows, framework.Row{Sense: framework.AtMost})
	for k, column := range m.Columns[0] {
		m.Columns[0][k].Rows = withEntry(column.Rows, row, 1)
	}
	bigM := pick(m.random, 1e6, 1e9, 1e12)
	m.Fixed.Statics = append(m.Fixed.Statics, framework.Static{
		Cost: m.charge(3), Upper: 1, Integer: true, Rows: withEntry(lp.Vector{}, row, -bigM),
	})
	m.optimum = m.Optimum()
	return true
}

// withEntry returns a copy of a vector, with one more entry at its end.
func withEntry(v lp.Vector, index int, value float64) (longer lp.Vector) {
	for k := range v.Index {
		longer.Value = append(longer.Value, v.At(k))
	}
	longer.Index = append(slices.Clone(v.Index), index)
	longer.Value = append(longer.Value, value)
	return longer
}

// addFine lets a row be missed at a price that no good solution pays.
func (m *mutant) addFine() bool {
	m.Fixed.Statics = append(m.Fixed.Statics, framework.Static{
		Cost: m.charge(pick(m.random, 1e7, 1e9, 1e12, 1e15)), Upper: 3, Integer: true,
		Rows: lp.Vector{Index: []int{m.random.IntN(len(m.Fixed.Rows))}, Value: []float64{pick(m.random, -1.0, 1)}},
	})
	return !math.IsNaN(m.optimum)
}

func (m *mutant) addExpensiveColumn() bool {
	expensive := framework.Description{Cost: m.charge(pick(m.random, 1e7, 1e10, 1e14)), Variables: lp.Vector{Index: []int{0}}}
	for i, row := range m.Fixed.Rows {
		expensive.Rows.Index = append(expensive.Rows.Index, i)
		expensive.Rows.Value = append(expensive.Rows.Value, row.RHS)
	}
	m.Fixed.Blocks = append(m.Fixed.Blocks, framework.Block{Max: 1})
	m.Columns = append(m.Columns, []framework.Description{expensive})
	return !math.IsNaN(m.optimum)
}

// scaleRows multiplies each row by a power of two, which rounds nothing.
func (m *mutant) scaleRows() bool {
	factors := make([]float64, len(m.Fixed.Rows))
	for i := range factors {
		factors[i] = math.Ldexp(1, m.random.IntN(81)-40)
		m.Fixed.Rows[i].RHS *= factors[i]
	}
	scale := func(v *lp.Vector) {
		values := make([]float64, len(v.Index))
		for k, i := range v.Index {
			values[k] = v.At(k) * factors[i]
		}
		v.Value = values
	}
	for i := range m.Fixed.Statics {
		scale(&m.Fixed.Statics[i].Rows)
	}
	for _, list := range m.Columns {
		for k := range list {
			scale(&list[k].Rows)
		}
	}
	// The cuts, and the quantities of a block that may be used often, are made of whole coefficients.
	m.settings.Separators = nil
	return !slices.ContainsFunc(m.Fixed.Blocks, func(b framework.Block) bool { return b.Max > 1 })
}

// payThroughFreeVariable moves the costs of the static variables into an equation, whose free variable pays them.
func (m *mutant) payThroughFreeVariable() bool {
	if m.hasContinuous() { // Brute force allows only one continuous variable in a row.
		return false
	}
	row := len(m.Fixed.Rows)
	m.Fixed.Rows = append(m.Fixed.Rows, framework.Row{Sense: framework.Exactly})
	for i, s := range m.Fixed.Statics {
		m.Fixed.Statics[i].Rows = withEntry(s.Rows, row, s.Cost)
		m.Fixed.Statics[i].Cost = 0
	}
	m.Fixed.Statics = append(m.Fixed.Statics, framework.Static{
		Cost: 1, Lower: math.Inf(-1), Upper: math.Inf(1), Rows: lp.Vector{Index: []int{row}, Value: []float64{-1}},
	})
	return true
}

// addTwins lists columns a second time. Only the model's quantities tell twins apart.
func (m *mutant) addTwins() bool {
	for j, list := range m.Columns {
		m.Columns[j] = append(slices.Clone(list), list[:min(len(list), 4)]...)
	}
	return true
}

func (m *mutant) cutAtOptimum() bool {
	m.settings.Cutoff = &m.optimum
	return !math.IsNaN(m.optimum)
}
