package bb

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// BestCenter adds the rule BC of section 2.6.2 to an oracle.
type BestCenter struct {
	*Oracle
	// wins counts the batches in which each centre gave the best column.
	wins  map[int]int
	order []turn
}

type turn struct{ problem, wins int }

// NewBestCenter returns a batch oracle.
func NewBestCenter(settings Settings) *BestCenter {
	return &BestCenter{Oracle: New(settings), wins: map[int]int{}}
}

// PriceBatch starts with the centres that have won most often, and lets the best column so far cut the others off.
// A column's reduced cost is its problem's cutoff less its profit, up to a constant, so columns are compared by
// their margin over the cutoff. A centre that is cut off proves only its raised cutoff.
func (o *BestCenter) PriceBatch(ctx context.Context, problems []*sector.Problem) ([]sector.Answer, error) {
	o.order = o.order[:0]
	for i, p := range problems {
		o.order = append(o.order, turn{problem: i, wins: o.wins[p.Tree.Center()]})
	}
	slices.SortFunc(o.order, func(a, b turn) int { return cmp.Or(b.wins-a.wins, a.problem-b.problem) })

	answers := make([]sector.Answer, len(problems))
	margin, winner := 0.0, -1
	for _, turn := range o.order {
		p := problems[turn.problem]
		answer, err := o.priceAbove(ctx, p, p.Cutoff+margin)
		if err != nil {
			return nil, err
		}
		answers[turn.problem] = answer
		// A problem without a cutoff has no margin to compare.
		profit, _ := o.knapsack.Best()
		if len(answer.Columns) > 0 && !math.IsInf(p.Cutoff, -1) {
			margin, winner = profit-p.Cutoff, p.Tree.Center()
		}
	}
	if winner >= 0 {
		o.wins[winner]++
	}
	return answers, nil
}
