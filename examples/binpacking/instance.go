package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// instance asks for the fewest bins of one capacity that hold all the items.
type instance struct {
	name     string
	capacity int
	sizes    []int
}

// These keep the master and the oracle's table small.
const maxItems, maxTable = 5000, 1 << 26

// line is one that is not blank.
type line struct {
	number int
	words  []string
}

// reader keeps the first error, after which it returns zeros.
type reader struct {
	lines []line
	last  line
	err   error
}

// parse reads a BPPLIB file: the number of sizes, the capacity, then a line for each size, with its count or without.
// It also reads the OR-Library's: the number of problems, then for each a name, "capacity items best", and the sizes.
func parse(text string) (all []*instance, _ error) {
	r := &reader{}
	for i, content := range strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n") {
		if words := strings.Fields(content); len(words) > 0 {
			r.lines = append(r.lines, line{i + 1, words})
		}
	}
	count := r.count(r.next(1, 1)[0])
	if len(r.lines) > 1 && len(r.lines[1].words) == 3 {
		for range count {
			name, header := r.next(1, 1)[0], r.next(3, 3)
			all = append(all, r.instance(name, r.size(header[0]), r.count(header[1])))
		}
	} else {
		all = append(all, r.instance("", r.size(r.next(1, 1)[0]), count))
	}
	if r.err == nil && len(r.lines) > 0 {
		return nil, fmt.Errorf("line %d: there are more lines than the header counts", r.lines[0].number)
	}
	return all, r.err
}

func (r *reader) instance(name string, capacity, lines int) *instance {
	in, unit := &instance{name: name}, capacity
	for range lines {
		words := append(r.next(1, 2), "1")
		size, count := r.size(words[0]), r.count(words[1])
		r.require(size <= capacity, "the item is larger than a bin")
		r.require(len(in.sizes)+count <= maxItems, "there are more than %d items", maxItems)
		if r.err != nil {
			break
		}
		in.sizes = append(in.sizes, slices.Repeat([]int{size}, count)...)
		for size != 0 {
			unit, size = size, unit%size
		}
	}
	if r.err != nil {
		return nil
	}
	for item := range in.sizes {
		in.sizes[item] /= unit
	}
	in.capacity = capacity / unit
	r.require(in.capacity < maxTable/len(in.sizes), "the capacity has too many digits for the knapsack table")
	return in
}

// next returns the words of the next line.
func (r *reader) next(least, most int) []string {
	if r.err == nil && len(r.lines) == 0 {
		r.err = errors.New("the file ends too soon")
	}
	if r.err == nil {
		r.last, r.lines = r.lines[0], r.lines[1:]
		r.require(len(r.last.words) >= least && len(r.last.words) <= most, "it cannot have %d words", len(r.last.words))
	}
	if r.err != nil {
		return make([]string, most)
	}
	return r.last.words
}

func (r *reader) count(word string) int {
	n, err := strconv.Atoi(word)
	r.require(err == nil && n > 0 && n <= maxItems, "%.20q is not a count from 1 to %d", word, maxItems)
	if r.err != nil {
		return 0
	}
	return n
}

// size returns a number in thousandths.
func (r *reader) size(word string) int {
	x, err := strconv.ParseFloat(word, 64)
	thousandths := math.Round(1000 * x)
	r.require(err == nil && x > 0 && x <= 1e6 && thousandths/1000 == x, "%.20q is not a size above 0 and up to a million, with at most three decimals", word)
	return int(thousandths)
}

func (r *reader) require(holds bool, format string, args ...any) {
	if !holds && r.err == nil {
		r.err = fmt.Errorf("line %d: %s", r.last.number, fmt.Sprintf(format, args...))
	}
}
