package stabilizers

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
)

// Box keeps each dual of the master near the stability centre (boxstep: Marsten, Hogan and Blankenship, 1975).
// The box follows the centre, and widens when the box alone keeps the master from its optimum.
func Box() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("box", "keep the master's duals in a box around those of the best bound",
		boxSettings{Width: 0.03, MinRows: 160},
		func(s boxSettings) (framework.Stabilizer, error) {
			if s.Width <= 0 || s.MinRows < 0 {
				return nil, fmt.Errorf("width is %g and min-rows %d; they must be above 0 and at least 0", s.Width, s.MinRows)
			}
			return &box{boxSettings: s}, nil
		}).In(framework.Recommended)
}

type boxSettings struct {
	Width   float64 `param:"width" help:"how far a dual may move at first, as a share of the mean dual"`
	MinRows int     `param:"min-rows" help:"a master with fewer rows has no box"`
}

type box struct {
	boxSettings
	width  float64
	ranges []framework.Range
}

// widening is the factor by which a stalled box grows. It is large, because each stall costs a round.
const widening = 4

func (b *box) Reset() { b.width = b.Width }

func (b *box) Wanted(rows int) bool { return rows >= b.MinRows }

func (b *box) Box(round *framework.Round, stalled bool) []framework.Range {
	if !round.Settled {
		return nil
	}
	if stalled {
		b.width *= widening
	}
	mean := 0.0
	for _, dual := range round.Center[:round.Linking] {
		mean += math.Abs(dual) / float64(round.Linking)
	}
	if mean == 0 {
		return nil
	}
	b.ranges = b.ranges[:0]
	for _, dual := range round.Center[:round.Linking] {
		b.ranges = append(b.ranges, framework.Range{Lower: dual - b.width*mean, Upper: dual + b.width*mean})
	}
	// The rows of decisions and cuts are new, so their duals may lie far from the centre.
	for i := round.Model; i < round.Linking; i++ {
		b.ranges[i] = framework.Range{Lower: math.Inf(-1), Upper: math.Inf(1)}
	}
	return b.ranges
}
