package framework_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
)

func TestAgainstBruteForce(t *testing.T) {
	for name, generate := range map[string]func(uint64) *model{
		"cutting stock": frameworktest.CuttingStock, "facility location": frameworktest.FacilityLocation,
		"covering": frameworktest.Covering, "general": frameworktest.General,
	} {
		t.Run(name, func(t *testing.T) { check(t, settings{}, 120, frameworktest.Models(generate)) })
	}
	t.Run("units and promises", func(t *testing.T) { check(t, settings{}, 600, frameworktest.Seed(1000)) })
}

func TestWithHiGHS(t *testing.T) {
	check(t, settings{LP: framework.Component[lp.Solver]{
		Name: "highs", Build: func([]framework.Parameter) (lp.Solver, error) { return highs.New() },
	}}, 120)
}

func TestAnyScaleOfCosts(t *testing.T) {
	eachModel(t, 160, func(m *model) {
		for _, factor := range []float64{1e-4, 1e6} {
			if r := solve(t, m.Scaled(factor), settings{}); !proved(r) {
				t.Errorf("costs times %g: %s, with the value %g and the bound %g", factor, r.Status, r.Value, r.Bound)
			}
		}
	})
}

func TestCornerCases(t *testing.T) {
	inf, row0 := math.Inf(1), []int{0}
	for name, c := range map[string]struct {
		model model
		want  float64
	}{
		"nothing at all":   {model{}, 0},
		"a row that lacks": {model{Fixed: framework.Master{Rows: []framework.Row{{RHS: 1}}}}, math.NaN()},
		"a block that must be used, without columns": {model{
			Fixed: framework.Master{Blocks: []framework.Block{{Min: 1, Max: 1}}}, Columns: [][]framework.Description{nil},
		}, math.NaN()},
		"no whole number between a static's bounds": {model{
			Fixed: framework.Master{Statics: []framework.Static{{Lower: 0.2, Upper: 0.8, Integer: true}}},
		}, math.NaN()},
		"a column that only its block limits": {model{
			Fixed: framework.Master{Blocks: []framework.Block{{Max: 2}}}, Columns: [][]framework.Description{{{Cost: -8}}},
		}, -16},
		"a free static": {model{Fixed: framework.Master{
			Rows:    []framework.Row{{Sense: framework.Exactly, RHS: -1}},
			Statics: []framework.Static{{Cost: 600, Lower: -inf, Upper: inf, Rows: lp.Vector{Index: row0, Value: []float64{3}}}},
		}}, -200},
		"an optimum of 0 among large costs": {model{
			Fixed:   framework.Master{Rows: []framework.Row{{}}, Blocks: []framework.Block{{Max: 1}}},
			Columns: [][]framework.Description{{{Cost: -1e6, Rows: lp.Vector{Index: row0, Value: []float64{-2}}}}},
		}, 0},
		"a variable that is whole only on average": {model{
			Fixed: framework.Master{Rows: []framework.Row{{Sense: framework.Exactly, RHS: 1}}, Blocks: []framework.Block{{Min: 1, Max: 1}}},
			Columns: [][]framework.Description{{
				{},
				{Cost: 5, Rows: lp.Vector{Index: row0}, Variables: lp.Vector{Index: row0}},
				{Cost: 2, Rows: lp.Vector{Index: row0, Value: []float64{2}}, Variables: lp.Vector{Index: row0, Value: []float64{2}}},
			}},
		}, 5},
		"a static without an upper bound, in an empty node": {model{
			Fixed: framework.Master{
				Rows: []framework.Row{{RHS: 1.5}, {Sense: framework.AtMost}},
				Statics: []framework.Static{
					{Cost: 13, Upper: inf, Rows: lp.Vector{Index: row0}},
					{Cost: 7, Upper: 1, Integer: true, Rows: lp.Vector{Index: []int{1}, Value: []float64{-5}}},
				},
				Blocks: []framework.Block{{Max: 1}},
			},
			Columns: [][]framework.Description{{
				{Cost: 8, Rows: lp.Vector{Index: []int{0, 1}, Value: []float64{2, 6}}, Variables: lp.Vector{Index: []int{0, 3}}},
				{Cost: 7, Rows: lp.Vector{Index: []int{1}, Value: []float64{6}}, Variables: lp.Vector{Index: []int{0, 1}}},
			}},
		}, 19.5},
	} {
		t.Run(name, func(t *testing.T) {
			r := solve(t, &c.model, settings{})
			if !proved(r) || math.IsNaN(r.Value) != math.IsNaN(c.want) || math.Abs(r.Value-c.want) > 1e-9*math.Abs(c.want) {
				t.Errorf("got %s, with the value %g and the bound %g; want a proof of %g", r.Status, r.Value, r.Bound, c.want)
			}
		})
	}
}

func TestZeroIsNotCalledOptimalBesideATinyGain(t *testing.T) {
	m := &model{Fixed: framework.Master{Blocks: []framework.Block{{Max: 1}}}, Columns: [][]framework.Description{{{Cost: -1e-12}}}}
	if r := solve(t, m, settings{}); r.Status == framework.Optimal && r.Value != -1e-12 {
		t.Errorf("%g is called optimal", r.Value)
	}
}

// So many columns make the master move some to its pool, and recall them.
func TestManyColumns(t *testing.T) {
	everyColumn := altered(func(p *problem, a *answer) {
		a.Columns = nil
		for k, profit := range p.Profits {
			if profit > p.Cutoff {
				a.Columns = append(a.Columns, k)
			}
		}
	})
	s := withStabilizer(selectFunc(func(_ *framework.Round, offers []framework.Offer) (all []int, _ error) {
		for k := range offers {
			all = append(all, k)
		}
		return all, nil
	}))
	s.Oracles = everyColumn
	check(t, s, 16, frameworktest.Models(func(seed uint64) *model {
		random, m := rand.New(rand.NewPCG(seed, 0)), &model{Columns: make([][]framework.Description, 2)}
		m.Fixed.Rows, m.Fixed.Blocks = slices.Repeat([]framework.Row{{RHS: 1}}, 8), []framework.Block{{Max: 1}, {Max: 1}}
		for j := range m.Columns {
			for members := range 256 {
				var set lp.Vector
				for i := range 8 {
					if members>>i&1 == 1 {
						set.Index = append(set.Index, i)
					}
				}
				cost := float64(len(set.Index)*len(set.Index) + random.IntN(60))
				m.Columns[j] = append(m.Columns[j], framework.Description{Cost: cost, Rows: set, Variables: set})
			}
		}
		return m
	}))
}

// hooked is a model with first columns and a verifier.
type hooked struct {
	*model
	first  func(block int) []int
	verify func(framework.Solution[int]) error
}

func (h hooked) FirstColumns(block int) []int                  { return h.first(block) }
func (h hooked) Verify(solution framework.Solution[int]) error { return h.verify(solution) }

func TestFirstColumnsAndVerifier(t *testing.T) {
	eachModel(t, 200, func(m *model) {
		var verified framework.Solution[int]
		r, err := framework.Solve(t.Context(), hooked{m, func(block int) (all []int) {
			for k := range m.Columns[block] {
				all = append(all, k)
			}
			return all
		}, func(s framework.Solution[int]) error { verified = s; return nil }}, frameworktest.Complete(settings{}))
		if err != nil || m.Judge(r) != nil || !proved(r) {
			t.Fatal(err, m.Judge(r), r.Status)
		}
		if !slices.Equal(verified.Columns, r.Solution.Columns) {
			t.Errorf("the verifier last saw %v, but the result is %v", verified, r.Solution)
		}
	})
}

// unmeasured hides that a model is a Measurer.
type unmeasured struct{ framework.Model[problem, int] }

func TestFaultyModels(t *testing.T) {
	edited := func(edit func(*model)) *model {
		m := triangle()
		edit(m)
		return m
	}
	for want, m := range map[string]framework.Model[problem, int]{
		"invalid master: row 1":     edited(func(m *model) { m.Fixed.Rows[1].RHS = math.NaN() }),
		"invalid master: block 2":   edited(func(m *model) { m.Fixed.Blocks[2].Min = 2 }),
		"invalid master: its Unit":  edited(func(m *model) { m.Fixed.Unit = -1 }),
		"invalid master: static 0":  edited(func(m *model) { m.Fixed.Statics = []framework.Static{{Lower: 1}} }),
		"static 0: index 3":         edited(func(m *model) { m.Fixed.Statics = []framework.Static{{Rows: lp.Vector{Index: []int{3}}}} }),
		"the master is unbounded":   edited(func(m *model) { m.Fixed.Statics = []framework.Static{{Cost: -1, Upper: math.Inf(1)}} }),
		"the indices do not ascend": edited(func(m *model) { m.Columns[0][0].Rows.Index = []int{1, 0} }),
		"its variable 1 is 0.5":     edited(func(m *model) { m.Columns[0][0].Variables.Value = []float64{1, 0.5} }),
		"its cost is -Inf":          edited(func(m *model) { m.Columns[0][0].Cost = math.Inf(-1) }),
		"promises whole costs":      edited(func(m *model) { *m = *m.Scaled(1.1); m.Fixed.Integral = true }),
		"first columns":             hooked{model: triangle(), first: func(int) []int { return []int{7} }},
		"refuses a solution from tree: ugly": hooked{
			triangle(), func(int) []int { return nil }, func(framework.Solution[int]) error { return errors.New("ugly") },
		},
		"nothing to branch on": unmeasured{edited(func(m *model) {
			m.Fixed.Blocks, m.Columns = []framework.Block{{Min: 2, Max: 2}}, [][]framework.Description{append(slices.Concat(m.Columns...), framework.Description{})}
		})},
	} {
		r, err := framework.Solve(t.Context(), m, frameworktest.Complete(settings{}))
		wantError(t, err, want)
		if r != nil && proved(r) {
			t.Errorf("%s: the status is %s", want, r.Status)
		}
	}
}

func TestFaultySettings(t *testing.T) {
	for want, edit := range map[string]func(*settings){
		"no oracle":         func(s *settings) { s.Oracles = nil },
		"no branching rule": func(s *settings) { s.Branching.Build = nil },
		"NodeLimit (-1)":    func(s *settings) { s.NodeLimit = -1 },
		"Threads (-1)":      func(s *settings) { s.Threads = -1 },
		"Gap (NaN)":         func(s *settings) { s.Gap = math.NaN() },
		"cutoff is NaN":     func(s *settings) { s.Cutoff = new(math.NaN()) },
		"LP engine absent: not installed": func(s *settings) {
			s.LP.Name, s.LP.Build = "absent", func([]framework.Parameter) (lp.Solver, error) { return nil, errors.New("not installed") }
		},
	} {
		s := frameworktest.Complete(settings{})
		edit(&s)
		r, err := framework.Solve(t.Context(), triangle(), s)
		wantError(t, err, want)
		if r != nil {
			t.Errorf("%s: there is a result", want)
		}
	}
}

type closingOracle struct {
	oracle
	open *int
}

func (c closingOracle) Close() error {
	*c.open--
	return os.ErrClosed
}

func TestClosesEveryInstance(t *testing.T) {
	open, built := 0, 0
	s := frameworktest.Complete(settings{Threads: 2, Oracles: []framework.Component[oracle]{framework.Define("mine", "", func() oracle {
		open, built = open+1, built+1
		return closingOracle{framework.OracleFunc[problem, int](frameworktest.Price), &open}
	})}})
	if _, err := framework.Solve(t.Context(), triangle(), s); !errors.Is(err, os.ErrClosed) || built != 2 || open != 0 {
		t.Errorf("%d of %d oracles are open, and the error of closing them is %v", open, built, err)
	}
	s.Stabilizers = []framework.Component[framework.Stabilizer]{{Name: "bare"}}
	if r, _ := framework.Solve(t.Context(), triangle(), s); r != nil || open != 0 {
		t.Errorf("%d oracles are open after a search that could not start", open)
	}
}
