package depthfirst

import "testing"

func TestTheMemoTellsStatesOfAnyWidthApart(t *testing.T) {
	for _, capacity := range []int64{100, 1 << 60} {
		o := New()
		o.Room = []int64{capacity, capacity, capacity}
		o.stops = make([]stop, 10)
		o.startMemo(minMemoBudget)
		for spent := range int64(100) {
			o.room = []int64{capacity - spent, capacity, capacity - spent%7}
			if o.revisits(3, 1) || !o.revisits(3, 1) || o.revisits(3, 2) || o.revisits(4, 0) {
				t.Fatalf("the room %v: only a second visit with no more profit is dominated", o.room)
			}
		}
	}
}
