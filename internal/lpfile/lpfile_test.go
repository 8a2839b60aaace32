package lpfile

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/testenv"
)

func TestHiGHSFindsTheOptimumOfEachFile(t *testing.T) {
	testenv.UseLocalHiGHS()
	inf := math.Inf(1)
	only := func(column int, factor float64) lp.Vector {
		return lp.Vector{Index: []int{column}, Value: []float64{factor}}
	}
	// Each column gives one digit of the optimum.
	p := &Program{
		Name:     "digits",
		Comments: []string{"a comment"},
		Maximize: true,
		Rows: []lp.Row{
			{Lower: 1, Upper: 2, Entries: only(0, 1)},
			{Lower: -4, Upper: -4, Entries: only(1, 1)},
			{Lower: -7, Upper: inf, Entries: only(2, -2)},
			{Lower: -inf, Upper: 1},
			{Lower: -inf, Upper: inf, Entries: only(3, 1)},
		},
		RowNames: []string{"range", "equation", "half", "empty", "loose"},
		Columns: []lp.Column{
			{Cost: 1, Upper: inf},
			{Cost: -10, Lower: -inf, Upper: inf},
			{Cost: 100, Upper: inf},
			{Cost: 1000, Upper: 1},
			{Cost: -10000, Lower: -5, Upper: 9},
		},
		Integer:     []bool{false, false, true, true},
		ColumnNames: []string{"a", "b", "c", "d", "x"},
	}
	notes := []string{"1", "2", "3", "4", "5"}
	for name, write := range map[string]func(io.Writer) error{
		"packed.lp":    p.WriteLP,
		"annotated.lp": func(w io.Writer) error { return p.WriteAnnotatedLP(w, notes, notes) },
		"free.mps":     p.WriteMPS,
	} {
		var text bytes.Buffer
		if err := write(&text); err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, text.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
		read, err := highs.ReadMIP(path)
		if err != nil {
			t.Fatalf("%v in\n%s", err, &text)
		}
		solved, err := highs.SolveMIP(t.Context(), read, highs.MIPOptions{})
		if err != nil || solved.Objective != 51342 {
			t.Errorf("the optimum is %v (%v), want 51342, of\n%s", solved.Objective, err, &text)
		}
	}
}
