package stabilizers_test

import (
	"math"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/stabilizers"
)

func newBox(t *testing.T, width float64, minRows int) framework.DualBox {
	t.Helper()
	box, err := configured(t, stabilizers.Box(), map[string]any{"min-rows": minRows, "width": width}).New()
	if err != nil {
		t.Fatal(err)
	}
	box.Reset()
	return box.(framework.DualBox)
}

// watchedBox counts the masters that were solved in a box, and those that it held back.
type watchedBox struct {
	framework.DualBox
	boxed, stalls *int
}

func (w watchedBox) Box(round *framework.Round, stalled bool) []framework.Range {
	box := w.DualBox.Box(round, stalled)
	if box != nil {
		*w.boxed++
		if stalled {
			*w.stalls++
		}
	}
	return box
}

func TestBoxAgainstBruteForce(t *testing.T) {
	for name, c := range map[string]struct {
		width  float64
		before []stabilizer
	}{
		"alone":             {0.02, nil},
		"never wide enough": {1e-9, nil},
		"after the volume":  {0.02, []stabilizer{eagerVolume(t, -1), stabilizers.Wentges(), stabilizers.Multi()}},
	} {
		t.Run(name, func(t *testing.T) {
			boxed, stalls := 0, 0
			box := framework.Define("box", "", func() framework.Stabilizer { return watchedBox{newBox(t, c.width, 0), &boxed, &stalls} })
			if err := frameworktest.Check(frameworktest.Settings{Stabilizers: append(c.before, box)}, modelCount(100), frameworktest.Accelerated()); err != nil {
				t.Error(err)
			}
			if boxed == 0 || stalls == 0 {
				t.Errorf("%d masters were boxed, and %d stalled", boxed, stalls)
			}
		})
	}
}

func TestBoxSurroundsTheCenterAndWidensOnAStall(t *testing.T) {
	box := newBox(t, 0.1, 2)
	if box.Wanted(1) || !box.Wanted(2) {
		t.Error("min-rows is not the least number of rows")
	}
	round := &framework.Round{Model: 2, Linking: 2, Center: []float64{30, -10, -99}}
	if ranges := box.Box(round, false); ranges != nil {
		t.Errorf("a center that is not settled has the box %v", ranges)
	}
	round.Settled = true
	first := slices.Clone(box.Box(round, false))
	near := func(a, b framework.Range) bool { return math.Abs(a.Lower-b.Lower)+math.Abs(a.Upper-b.Upper) < 1e-9 }
	if !slices.EqualFunc(first, []framework.Range{{Lower: 28, Upper: 32}, {Lower: -12, Upper: -8}}, near) {
		t.Errorf("the box is %v", first)
	}
	if wider := box.Box(round, true); wider[0].Lower >= first[0].Lower || wider[0].Upper <= first[0].Upper {
		t.Errorf("after a stall it is %v", wider)
	}
	box.Reset()
	if !slices.Equal(box.Box(round, false), first) {
		t.Error("Reset keeps the wider box")
	}
}
