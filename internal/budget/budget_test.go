package budget

import (
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
)

// shareOf plays a search of some effort and gap, in which a heuristic runs whenever it is due. It returns the part of the effort
// that the heuristic took. The function gains says whether a run improves the value, and rival by how much each step of the search does.
func shareOf(effort, gap float64, gains func(run int) bool, rival float64) float64 {
	b := Budget{share: 0.2, found: math.NaN()}
	p := framework.Progress{Value: 1e6, Bound: 1e6 * (1 - gap), Gap: gap, Stats: framework.Stats{Nodes: 2}}
	run := 0
	for p.Stats.Effort < effort {
		before := p
		p.Stats.Effort += effort / 1e4
		if !b.Due(before) {
			p.Value -= rival
			continue
		}
		if gains(run) {
			p.Value--
		}
		run++
		b.Charge(before, p)
	}
	return b.Spent / effort
}

func TestSharesFollowSuccessAndTheGap(t *testing.T) {
	const short, long = 1e6, 1e11
	always := func(int) bool { return true }
	once := func(run int) bool { return run == 0 }
	for name, c := range map[string]struct{ got, want float64 }{
		"it keeps gaining":            {shareOf(long, 0.001, always, 0), 0.2},
		"it holds the best solution":  {shareOf(long, 0.001, once, 0), 0.2 * holderTrust},
		"another has done better":     {shareOf(long, 0.001, once, 0.1), 0.2 * leastTrust},
		"another has polished it":     {shareOf(long, 0.001, once, 0.001), 0.2 * holderTrust},
		"a short search, narrow gap":  {shareOf(short, 0.001, always, 0), 0.2 * minFactor},
		"a short search, wide gap":    {shareOf(short, 0.5, always, 0), 0.2 * maxFactor},
		"a short search, and no gain": {shareOf(short, usualGap, once, 0), 0.2 * leastTrust},
	} {
		if math.Abs(c.got-c.want) > 0.05*c.want {
			t.Errorf("%s: the share is %g, want %g", name, c.got, c.want)
		}
	}
}
