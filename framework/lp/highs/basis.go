package highs

import (
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// basis follows HiGHS's basis through the edits. HiGHS drops its own when a
// basic column or a tight row is deleted, but can repair what is left of this one.
type basis struct {
	rows, columns []int32
	unsent        bool // the next run must be given this basis
}

func (b *basis) set(from lp.Basis) {
	b.rows = toStatuses(b.rows, from.Rows)
	b.columns = toStatuses(b.columns, from.Columns)
	b.unsent = true
}

func (b *basis) send(in *instance) {
	if b.unsent {
		// A basis is only a hint, so a refusal is no error: the run starts cold.
		in.c.setBasis(in.h, b.columns, b.rows)
		b.unsent = false
	}
}

// fetch copies HiGHS's basis, and reports whether it had one.
func (b *basis) fetch(in *instance) bool {
	return in.info("basis_validity") == basisValid && in.c.getBasis(in.h, b.columns, b.rows) != callFailed
}

func (b *basis) deleteRows(indices []int) {
	b.unsent = b.unsent || slices.ContainsFunc(indices, func(i int) bool { return b.rows[i] != basisBasic })
	b.rows = without(b.rows, indices)
}

func (b *basis) deleteColumns(indices []int) {
	b.unsent = b.unsent || slices.ContainsFunc(indices, func(j int) bool { return b.columns[j] == basisBasic })
	b.columns = without(b.columns, indices)
}

func without(statuses []int32, ascending []int) []int32 {
	kept := statuses[:0]
	for i, status := range statuses {
		if len(ascending) > 0 && ascending[0] == i {
			ascending = ascending[1:]
		} else {
			kept = append(kept, status)
		}
	}
	return kept
}

func toStatuses(buffer []int32, positions []lp.Position) []int32 {
	buffer = resized(buffer, len(positions))
	for i, position := range positions {
		switch position {
		case lp.Basic:
			buffer[i] = basisBasic
		case lp.AtUpper:
			buffer[i] = basisUpper
		default:
			buffer[i] = basisLower
		}
	}
	return buffer
}

func toPositions(buffer []lp.Position, statuses []int32) []lp.Position {
	buffer = resized(buffer, len(statuses))
	for i, status := range statuses {
		switch status {
		case basisBasic:
			buffer[i] = lp.Basic
		case basisUpper:
			buffer[i] = lp.AtUpper
		default:
			buffer[i] = lp.AtLower
		}
	}
	return buffer
}

func resized[T any](buffer []T, size int) []T { return slices.Grow(buffer[:0], size)[:size] }
