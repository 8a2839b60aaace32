package packed

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestValuesComeBack(t *testing.T) {
	numbers, w := []int{0, -1, 300, math.MaxInt, math.MinInt}, Start("sample", 1)
	WriteList(w, numbers, w.Int)
	w.Float(math.Inf(-1))
	w.Bool(true)
	w.Text("é\n")
	r, err := Open(w.Seal(), "sample", 1)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(ReadList(r, r.Int), numbers) || !math.IsInf(r.Float(), -1) || !r.Bool() || r.Text() != "é\n" || r.Close() != nil {
		t.Errorf("the values differ: %v", r.Close())
	}
}

func TestALaterVersionIsNamed(t *testing.T) {
	if _, err := Open(Start("sample", 2).Seal(), "sample", 1); err == nil || !strings.Contains(err.Error(), `version "2"`) {
		t.Error(err)
	}
}

func TestALengthBeyondTheDataIsDamage(t *testing.T) {
	for _, length := range []int{-1, 1, math.MaxInt} {
		w := &Writer{}
		w.Int(length)
		list, text := &Reader{Data: w.Data}, &Reader{Data: w.Data}
		ReadList(list, list.Int)
		text.Text()
		if !errors.Is(list.Close(), ErrDamaged) || !errors.Is(text.Close(), ErrDamaged) {
			t.Errorf("%d: %v and %v", length, list.Close(), text.Close())
		}
	}
}
