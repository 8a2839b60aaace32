package framework

import (
	"iter"
	"math/bits"
)

// IndexSet is a read-only set of small whole numbers. The zero value is empty.
type IndexSet struct{ words []uint64 }

// Has reports whether the set holds i.
func (s IndexSet) Has(i int) bool {
	return uint(i)/64 < uint(len(s.words)) && s.words[uint(i)/64]>>(uint(i)%64)&1 != 0
}

// All yields the members in ascending order.
func (s IndexSet) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range s.words {
			for ; word != 0; word &= word - 1 {
				if !yield(64*k + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// With returns a set with further members. No member may be negative.
func (s IndexSet) With(members ...int) IndexSet {
	size := len(s.words)
	for _, i := range members {
		size = max(size, i/64+1)
	}
	words := make([]uint64, size)
	copy(words, s.words)
	for _, i := range members {
		words[i/64] |= 1 << (i % 64)
	}
	return IndexSet{words}
}
