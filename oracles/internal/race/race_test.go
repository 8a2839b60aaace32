package race

import (
	"context"
	"errors"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

type priceFunc = framework.OracleFunc[sector.Problem, sector.Sector]

func inBothOrders(t *testing.T, a, b priceFunc, check func(sector.Answer, error)) {
	check(New(a, b).Price(t.Context(), &sector.Problem{}))
	check(New(b, a).Price(t.Context(), &sector.Problem{}))
}

func prover(ctx context.Context, _ *sector.Problem) (sector.Answer, error) {
	return sector.Answer{Proof: framework.ProfitAtMost(7)}, ctx.Err()
}

func quitter(context.Context, *sector.Problem) (sector.Answer, error) { return sector.Answer{}, nil }

func TestTheLoserHasStoppedWhenPriceReturns(t *testing.T) {
	stopped := false
	endless := func(ctx context.Context, _ *sector.Problem) (sector.Answer, error) {
		<-ctx.Done()
		stopped = true
		return sector.Answer{}, ctx.Err()
	}
	inBothOrders(t, prover, endless, func(answer sector.Answer, err error) {
		if err != nil || answer.Proof != framework.ProfitAtMost(7) || !stopped {
			t.Errorf("got %+v and %v; loser stopped: %v", answer, err, stopped)
		}
		stopped = false
	})
}

func TestAnAnswerWithoutProofDoesNotWin(t *testing.T) {
	inBothOrders(t, prover, quitter, func(answer sector.Answer, err error) {
		if err != nil || answer.Proof != framework.ProfitAtMost(7) {
			t.Errorf("got %+v and %v, want the proof", answer, err)
		}
	})
}

func TestAnErrorIsReportedIfNobodyProves(t *testing.T) {
	failure := errors.New("failure")
	failing := func(context.Context, *sector.Problem) (sector.Answer, error) { return sector.Answer{}, failure }
	inBothOrders(t, failing, quitter, func(_ sector.Answer, err error) {
		if !errors.Is(err, failure) {
			t.Errorf("got %v, want the failure", err)
		}
	})
}
