package trace

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/testenv"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	os.Exit(m.Run())
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFilesAgreeWithTheSearch(t *testing.T) {
	labels := Labels{RowKey: "customer", BlockKey: "block", RowNoun: "customer", Rows: []string{firstRow}}
	for seed := range uint64(40) {
		model := frameworktest.Generate(seed)
		if math.IsNaN(model.Optimum()) {
			continue
		}
		var (
			rounds, dot bytes.Buffer
			master      LastMaster
		)
		tree := NewTree(&dot)
		observers := []framework.Observer{Rounds(&rounds), tree.Observer(labels), master.Observer(labels)}
		found, err := framework.Solve(t.Context(), model, frameworktest.Complete(frameworktest.Settings{Observers: observers}))
		must(t, err)
		must(t, tree.Close())
		checkRounds(t, &rounds, found.Stats.Iterations, model.Fixed.Maximize)
		checkMaster(t, &master)
		text := dot.String()
		if edges, branched := strings.Count(text, "->"), strings.Count(text, "branched"); edges != 2*branched {
			t.Errorf("%d edges leave %d branched nodes:\n%s", edges, branched, text)
		}
	}
}

const firstRow = "St \"Mary\"\\\n,\"row\":"

func checkRounds(t *testing.T, lines io.Reader, iterations int, maximize bool) {
	n := 0
	for decoder := json.NewDecoder(lines); decoder.More(); {
		var r round
		must(t, decoder.Decode(&r))
		n++
		sign := 1.0
		if maximize && !r.Feasibility {
			sign = -1
		}
		if r.Iteration != n || r.LagrangianBound != nil && sign*(*r.LagrangianBound-*r.MasterValue) > 1e-6 {
			t.Fatalf("line %d is %+v", n, r)
		}
	}
	if n != iterations {
		t.Errorf("%d lines for %d iterations", n, iterations)
	}
}

// checkMaster recomputes the JSON file's figures, and has HiGHS solve the LP file.
func checkMaster(t *testing.T, master *LastMaster) {
	var (
		text bytes.Buffer
		file masterFile
	)
	must(t, master.WriteJSON(&text))
	must(t, json.Unmarshal(text.Bytes(), &file))
	var named struct{ Rows []struct{ Customer string } }
	must(t, json.Unmarshal(text.Bytes(), &named))
	cost := 0.0
	for _, v := range file.Variables {
		reduced := *v.Cost
		for k, i := range v.Rows {
			reduced -= v.Coefficients[k] * *file.Rows[i].Dual
		}
		cost += *v.Cost * *v.Value
		if math.Abs(reduced-*v.ReducedCost) > 1e-6 {
			t.Errorf("%s has the reduced cost %v, not %v", v.Name, reduced, *v.ReducedCost)
		}
	}
	if math.Abs(cost-*file.Value) > 1e-3 || named.Rows[0].Customer != firstRow {
		t.Errorf("the solution costs %v, the value is %v, and the first row is %+v", cost, *file.Value, file.Rows[0])
	}
	if got := solveLP(t, master); math.Abs(got-*file.Value) > 1e-3 {
		t.Errorf("HiGHS solves the LP file to %v, not %v", got, *file.Value)
	}
}

func solveLP(t *testing.T, master *LastMaster) float64 {
	var text bytes.Buffer
	path := filepath.Join(t.TempDir(), "master.lp")
	must(t, master.WriteLP(&text))
	must(t, os.WriteFile(path, text.Bytes(), 0o666))
	program, err := highs.ReadMIP(path)
	must(t, err)
	solved, err := highs.SolveMIP(t.Context(), program, highs.MIPOptions{})
	must(t, err)
	return solved.Objective
}

func TestAnLPFileKeepsRangesAndBounds(t *testing.T) {
	var master LastMaster
	inf := math.Inf(1)
	in := func(row int) lp.Vector { return lp.Vector{Index: []int{row}} }
	master.Observer(Labels{}).AfterMaster(&framework.MasterReport{
		Rows: []framework.RowReport{{Name: "row(0)", Lower: 1, Upper: 2}, {Name: "row(1)", Lower: -4, Upper: -4}, {Name: "empty", Upper: 1}},
		Variables: []framework.VariableReport{
			{Name: "static(0)", Column: lp.Column{Cost: -1, Upper: inf, Entries: in(0)}},
			{Name: "static(1)", Column: lp.Column{Cost: 10, Lower: -inf, Upper: inf, Entries: in(1)}},
			{Name: "static(2)", Column: lp.Column{Cost: -100, Upper: 3}},
		},
	})
	if got := solveLP(t, &master); got != -342 {
		t.Errorf("the optimum is %v, want -342", got)
	}
}

func TestLabelsAreEscaped(t *testing.T) {
	if got, want := label(`a"b\`, "c&d\n"), `"a\"b\\\nc&amp;d\\n"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
