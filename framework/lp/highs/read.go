package highs

import (
	"fmt"
	"os"

	"github.com/branchprice/bp/framework/lp"
)

// ReadMIP reads a program from a file whose name ends in .mps or .lp. The matrix is in the columns.
func ReadMIP(path string) (MIP, error) {
	if _, err := os.Stat(path); err != nil {
		return MIP{}, fmt.Errorf("highs: %w", err)
	}
	in, err := newInstance()
	if err != nil {
		return MIP{}, err
	}
	defer in.destroy()
	if in.c.readModel(in.h, path) == callFailed {
		return MIP{}, fmt.Errorf("highs: cannot read %s as an .mps or .lp file", path)
	}
	if in.c.hessianCount(in.h) > 0 {
		return MIP{}, fmt.Errorf("highs: %s has a quadratic objective", path)
	}

	mip := MIP{Columns: readColumns(in)}
	lower, upper := in.rowBounds()
	for i := range lower {
		mip.Rows = append(mip.Rows, lp.Row{Lower: lower[i], Upper: upper[i]})
	}
	for j := range mip.Columns {
		kind := int32(kindContinuous)
		in.c.getKind(in.h, int32(j), &kind) // fails if no column is integer
		if kind != kindContinuous && kind != kindInteger {
			return MIP{}, fmt.Errorf("highs: %s has a semi-continuous or semi-integer column", path)
		}
		mip.Integer = append(mip.Integer, kind == kindInteger)
	}
	var sense int32
	in.check("return the sense", in.c.getSense(in.h, &sense))
	in.check("return the offset", in.c.getOffset(in.h, &mip.Offset))
	mip.Maximize = sense == senseMaximize
	return mip, in.err
}

func readColumns(in *instance) []lp.Column {
	n := in.c.columnCount(in.h)
	entries := in.c.entryCount(in.h)
	if n == 0 {
		return nil
	}
	cost := make([]float64, n)
	lower := make([]float64, n)
	upper := make([]float64, n)
	starts := make([]int32, n+1)
	index := make([]int32, entries)
	value := make([]float64, entries)
	in.check("return the columns", in.c.getColumns(in.h, 0, n-1, new(int32), cost, lower, upper, &starts[n], starts, index, value))

	columns := make([]lp.Column, n)
	for j := range columns {
		from, to := starts[j], starts[j+1]
		columns[j] = lp.Column{Cost: cost[j], Lower: lower[j], Upper: upper[j], Entries: lp.Vector{Value: value[from:to:to]}}
		for _, i := range index[from:to] {
			columns[j].Entries.Index = append(columns[j].Entries.Index, int(i))
		}
	}
	return columns
}
