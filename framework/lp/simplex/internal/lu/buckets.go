package lu

// buckets sorts rows or columns by their number of entries, in doubly linked lists that end in −1.
type buckets struct {
	// first is indexed by count. Items with a count of 0 are in no list.
	first                  []int32
	next, previous, counts []int32
	// size is the number of items in the lists.
	size int
}

func (b *buckets) reset(items, maxCount int) {
	b.first = filled(b.first, maxCount+1, -1)
	b.next = filled(b.next, items, -1)
	b.previous = filled(b.previous, items, -1)
	b.counts = filled(b.counts, items, 0)
	b.size = 0
}

// move gives an item a new count.
func (b *buckets) move(item, count int32) {
	if b.counts[item] == count {
		return
	}
	if b.counts[item] > 0 {
		b.unlink(item)
	}
	b.counts[item] = count
	if count > 0 {
		b.link(item)
	}
}

func (b *buckets) unlink(item int32) {
	previous, next := b.previous[item], b.next[item]
	if previous >= 0 {
		b.next[previous] = next
	} else {
		b.first[b.counts[item]] = next
	}
	if next >= 0 {
		b.previous[next] = previous
	}
	b.size--
}

func (b *buckets) link(item int32) {
	next := b.first[b.counts[item]]
	b.first[b.counts[item]] = item
	b.previous[item] = -1
	b.next[item] = next
	if next >= 0 {
		b.previous[next] = item
	}
	b.size++
}
