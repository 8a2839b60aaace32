package framework

import (
	"iter"
	"math/bits"
)

// Set is a read-only set of small whole numbers. The zero value is empty.
type Set struct{ words []uint64 }

// Has reports whether the set holds i.
func (s Set) Has(i int) bool {
	return uint(i)/64 < uint(len(s.words)) && s.words[uint(i)/64]>>(uint(i)%64)&1 != 0
}

// All yields the members in ascending order.
func (s Set) All() iter.Seq[int] {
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

// With returns a set with further members, none of which may be negative.
func (s Set) With(members ...int) Set {
	size := len(s.words)
	for _, i := range members {
		size = max(size, i/64+1)
	}
	words := make([]uint64, size)
	copy(words, s.words)
	for _, i := range members {
		words[i/64] |= 1 << (i % 64)
	}
	return Set{words}
}
