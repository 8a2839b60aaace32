package lu

import "slices"

// Lists holds sparse vectors one after another. The zero value needs a [Lists.Reset].
type Lists struct {
	starts  []int32
	entries []Entry
}

// Reset removes all lists.
func (l *Lists) Reset() {
	l.starts = append(l.starts[:0], 0)
	l.entries = l.entries[:0]
}

// Append adds a copy of a list.
func (l *Lists) Append(list []Entry) {
	l.entries = append(l.entries, list...)
	l.closeList()
}

// closeList makes a list of the entries that follow the last list.
func (l *Lists) closeList() { l.starts = append(l.starts, int32(len(l.entries))) }

func (l *Lists) count() int { return len(l.starts) - 1 }

func (l *Lists) list(k int32) []Entry { return l.entries[l.starts[k]:l.starts[k+1]] }

// transpose sets l to the transpose of other, whose indices are below n.
func (l *Lists) transpose(other *Lists, n int) {
	// The counts stand two places late, so that filling the lists leaves their starts in place.
	starts := filled(l.starts, n+2, 0)
	for _, e := range other.entries {
		starts[e.Index+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	entries := slices.Grow(l.entries[:0], len(other.entries))[:len(other.entries)]
	for k := range int32(other.count()) {
		for _, e := range other.list(k) {
			entries[starts[e.Index+1]] = Entry{k, e.Value}
			starts[e.Index+1]++
		}
	}
	l.starts = starts[:n+1]
	l.entries = entries
}

// triangle is a strictly lower triangular matrix that can grow by rows. It is stored both by row and by column,
// so that a solve with the matrix or with its transpose visits only the lists of the solution's nonzeros.
type triangle struct {
	rows, columns Lists
	// appended holds, for each column, the entries in rows that came after the factorisation.
	appended [][]Entry
}

// complete derives the rows from the columns.
func (t *triangle) complete() {
	n := t.columns.count()
	t.rows.transpose(&t.columns, n)
	t.appended = emptied(t.appended, n)
}

func (t *triangle) appendRow(row []Entry) {
	last := t.rows.count()
	t.rows.Append(row)
	t.columns.closeList()
	t.appended = slices.Grow(t.appended, 1)[:last+1]
	t.appended[last] = t.appended[last][:0]
	for _, e := range row {
		t.appended[e.Index] = append(t.appended[e.Index], Entry{int32(last), e.Value})
	}
}

// truncate removes appended rows until n rows are left.
func (t *triangle) truncate(n int) {
	for _, e := range t.rows.entries[t.rows.starts[n]:] {
		column := t.appended[e.Index]
		t.appended[e.Index] = column[:len(column)-1]
	}
	t.rows.entries = t.rows.entries[:t.rows.starts[n]]
	t.rows.starts = t.rows.starts[:n+1]
	t.columns.starts = t.columns.starts[:n+1]
	t.appended = t.appended[:n]
}

// filled returns n copies of a value, in old's memory if it has room.
func filled[T any](old []T, n int, value T) []T {
	s := slices.Grow(old[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}

// emptied returns n empty lists, in the memory of the old ones.
func emptied[T any](old [][]T, n int) [][]T {
	lists := slices.Grow(old[:0], n)[:n]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}
