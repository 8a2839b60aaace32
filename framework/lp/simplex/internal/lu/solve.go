package lu

import (
	"encoding/binary"
	"math"
)

// workspace is a dense vector that is zero between solves. It marks the blocks of positions that may hold a nonzero,
// and a solve skips the others, a word of marks at a time. That finds the nonzeros of a hypersparse solution
// (Hall and McKinnon, 2005) without a symbolic pass, and costs a dense solution little.
type workspace struct {
	values []float64
	marks  []byte
}

const (
	blockSize    = 8
	marksPerWord = 8
)

// These are the costs of other work, in units of one entry of a solve.
const (
	blockSteps   = 8
	nonzeroSteps = 16
	appendSteps  = 8
)

// reserve makes room for n positions.
func (w *workspace) reserve(n int) {
	for len(w.values) < n {
		w.values = append(w.values, make([]float64, blockSize*marksPerWord)...)
		w.marks = append(w.marks, make([]byte, marksPerWord)...)
	}
}

func (w *workspace) add(position int32, value float64) {
	w.values[position] += value
	w.marks[position/blockSize] = 1
}

func (w *workspace) load(v []Entry) {
	for _, e := range v {
		w.add(e.Index, e.Value)
	}
}

// subtract subtracts a multiple of a sparse vector.
func (w *workspace) subtract(v []Entry, factor float64) {
	values, marks := w.values, w.marks
	for _, e := range v {
		values[e.Index] -= factor * e.Value
		marks[uint32(e.Index)/blockSize] = 1
	}
}

func (w *workspace) wordIsClear(firstBlock int) bool {
	return binary.LittleEndian.Uint64(w.marks[firstBlock:]) == 0
}

// take clears a position, and returns its value times its reciprocal pivot, if there are any.
func (w *workspace) take(position int, reciprocals []float64) float64 {
	value := w.values[position]
	w.values[position] = 0
	if math.Abs(value) <= negligible {
		return 0
	}
	if reciprocals != nil {
		value *= reciprocals[position]
	}
	return value
}

// forward solves with a triangle and its diagonal, which is 1 if reciprocals is nil.
// It takes the right-hand side from the workspace, and appends the solution to x.
func (f *Factors) forward(x []Entry, t *triangle, reciprocals []float64) []Entry {
	w := &f.work
	steps := len(w.marks) / marksPerWord
	for block := 0; block < len(w.marks); block++ {
		if block%marksPerWord == 0 && w.wordIsClear(block) {
			block += marksPerWord - 1
			continue
		}
		if w.marks[block] == 0 {
			continue
		}
		for p := block * blockSize; p < (block+1)*blockSize; p++ {
			value := w.take(p, reciprocals)
			if value == 0 {
				continue
			}
			x = append(x, Entry{int32(p), value})
			column := t.columns.list(int32(p))
			w.subtract(column, value)
			w.subtract(t.appended[p], value)
			steps += nonzeroSteps + len(column) + len(t.appended[p])
		}
		w.marks[block] = 0
		steps += blockSteps
	}
	f.Steps += steps
	return x
}

// backward is forward for the transpose of the triangle.
func (f *Factors) backward(x []Entry, t *triangle, reciprocals []float64) []Entry {
	w := &f.work
	steps := len(w.marks) / marksPerWord
	for block := len(w.marks) - 1; block >= 0; block-- {
		if (block+1)%marksPerWord == 0 && w.wordIsClear(block+1-marksPerWord) {
			block -= marksPerWord - 1
			continue
		}
		if w.marks[block] == 0 {
			continue
		}
		for p := (block+1)*blockSize - 1; p >= block*blockSize; p-- {
			value := w.take(p, reciprocals)
			if value == 0 {
				continue
			}
			x = append(x, Entry{int32(p), value})
			row := t.rows.list(int32(p))
			w.subtract(row, value)
			steps += nonzeroSteps + len(row)
		}
		w.marks[block] = 0
		steps += blockSteps
	}
	f.Steps += steps
	return x
}
