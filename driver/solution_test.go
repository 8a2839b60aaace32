package driver_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// single is a model with one row and one column.
type single[C comparable] struct{ column C }

func (single[C]) Master() framework.Master {
	return framework.Master{Rows: []framework.Row{{Sense: framework.Exactly, RHS: 1}}, Blocks: []framework.Block{{Max: 1}}}
}

func (single[C]) Problem(request *framework.Request, profit *float64) {
	*profit = request.Duals[0] - request.CostWeight
}

func (m single[C]) Describe(_ int, column C) (framework.Description, error) {
	if column != m.column {
		return framework.Description{}, errors.New("it is another column")
	}
	return framework.Description{Cost: 1, Rows: lp.Vector{Index: []int{0}}}, nil
}

func (m single[C]) FirstColumns(int) []C { return []C{m.column} }

// runSingle returns the exit code, all that is printed, and whether the oracle was asked.
func runSingle[C comparable](column C, args ...string) (code int, output string, searched bool) {
	price := func(ctx context.Context, profit *float64) (framework.Answer[C], error) {
		searched = true
		return framework.Answer[C]{Proof: framework.ProfitAtMost(*profit)}, ctx.Err()
	}
	program := driver.Spec[float64, C]{
		Name: "single",
		Load: func(context.Context, driver.Source) (driver.Instance[float64, C], error) {
			return driver.FromModel(single[C]{column}), nil
		},
		Oracles: []framework.Component[framework.Oracle[float64, C]]{
			framework.Define("one", "for a test", func() framework.Oracle[float64, C] { return framework.OracleFunc[float64, C](price) }),
		},
	}
	var out strings.Builder
	code = driver.Execute(program, append(args, "unread.txt"), &out, &out)
	return code, out.String(), searched
}

func TestAColumnThatJSONWouldLoseIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("unread.txt", []byte("The model is in memory."), 0o600); err != nil {
		t.Fatal(err)
	}
	const refusal = "does not survive as JSON"
	type hidden struct{ stop int }
	for _, flag := range []string{"--json", "--output=result.json", "--checkpoint=search.bp"} {
		if code, output, searched := runSingle(hidden{1}, flag); code != 1 || searched || !strings.Contains(output, refusal) {
			t.Errorf("%s should be refused before the search, but exits %d with\n%s", flag, code, output)
		}
	}
	if code, output, _ := runSingle(hidden{1}); code != 0 || !strings.Contains(output, "block 0: {stop:1}") {
		t.Errorf("a summary needs no JSON, but it exits %d with\n%s", code, output)
	}
	type partlyHidden struct{ First, last int }
	if code, output, _ := runSingle(partlyHidden{1, 2}, "--json"); code != 1 || !strings.Contains(output, refusal) {
		t.Errorf("a field is lost, but it exits %d with\n%s", code, output)
	}
}

func TestASummaryCannotSteerTheTerminal(t *testing.T) {
	if code, output, _ := runSingle("a\x1b[2J"); code != 0 || !strings.Contains(output, `block 0: a\x1b[2J`) {
		t.Errorf("it exits %d with %q", code, output)
	}
}
