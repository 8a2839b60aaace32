package stabilizers

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
)

// Box keeps each dual of the master near the stability centre (boxstep: Marsten, Hogan and Blankenship, 1975), and draws it
// toward that centre (du Merle, Villeneuve, Desrosiers and Hansen, 1999). The box follows the centre, and its width adapts like a trust region.
func Box() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("box", "keep the master's duals in a box around those of the best bound",
		boxSettings{Width: 0.3, Pull: 0.05, MinRows: 160},
		func(s boxSettings) (framework.Stabilizer, error) {
			if s.Width <= 0 || s.MinRows < 0 {
				return nil, fmt.Errorf("width is %g and min-rows %d; they must be above 0 and at least 0", s.Width, s.MinRows)
			}
			if s.Pull < 0 || s.Pull >= 1 {
				return nil, fmt.Errorf("pull is %g; it must be at least 0 and below 1", s.Pull)
			}
			return &box{settings: s}, nil
		}).In(framework.Recommended)
}

type boxSettings struct {
	Width   float64 `param:"width" help:"how far a dual may move at first, as a share of the mean dual"`
	Pull    float64 `param:"pull" help:"how strongly the duals are drawn to the middle of the box, from 0 to below 1"`
	MinRows int     `param:"min-rows" help:"a master with fewer rows has no box"`
}

type box struct {
	settings boxSettings
	width    float64
	// lastCenter holds the duals of the model's rows in the middle of the last box.
	lastCenter []float64
	ranges     []framework.Range
}

const (
	// A stalled box grows by the factor stallGrowth. That is large, because each stall costs a round.
	stallGrowth = 4
	// The box grows by stepGrowth if its centre has moved by longStep of its width. Otherwise it shrinks toward its first width.
	longStep   = 0.4
	stepGrowth = 1.5
	shrinkage  = 0.8
)

func (b *box) Reset() {
	b.width = b.settings.Width
	b.lastCenter = b.lastCenter[:0]
}

func (b *box) Pull() float64 { return b.settings.Pull }

func (b *box) Wanted(rows int) bool { return rows >= b.settings.MinRows }

func (b *box) Box(round *framework.Round, stalled bool) []framework.Range {
	if !round.Settled {
		return nil
	}
	center := round.Center[:round.Linking]
	mean := 0.0
	for _, dual := range center {
		mean += math.Abs(dual) / float64(len(center))
	}
	if mean == 0 {
		return nil
	}
	switch {
	case stalled:
		b.width *= stallGrowth
	case b.stepTo(center) >= longStep*b.width*mean:
		b.width *= stepGrowth
	default:
		b.width = max(b.settings.Width, shrinkage*b.width)
	}
	b.lastCenter = append(b.lastCenter[:0], center[:round.Model]...)

	b.ranges = b.ranges[:0]
	for _, dual := range center[:round.Model] {
		b.ranges = append(b.ranges, framework.Range{Lower: dual - b.width*mean, Upper: dual + b.width*mean})
	}
	// The rows of decisions and cuts are new, so their duals may lie far from the centre.
	for range center[round.Model:] {
		b.ranges = append(b.ranges, framework.Range{Lower: math.Inf(-1), Upper: math.Inf(1)})
	}
	return b.ranges
}

// stepTo returns the greatest distance by which a dual has moved since the last box.
func (b *box) stepTo(center []float64) (step float64) {
	for i, dual := range b.lastCenter {
		step = max(step, math.Abs(center[i]-dual))
	}
	return step
}
