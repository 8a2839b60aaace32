package oracles_test

import (
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
)

type (
	component   = framework.Component[sector.Oracle]
	batchOracle = framework.BatchOracle[sector.Problem, sector.Sector]
)

// combinatorial returns every oracle but mip, which needs HiGHS and has tests of its own.
func combinatorial() (components []component) {
	for _, c := range oracles.All() {
		if c.Name != "mip" {
			components = append(components, c)
		}
	}
	return components
}

func build(tb testing.TB, c component) sector.Oracle {
	tb.Helper()
	oracle, err := c.New()
	if err != nil {
		tb.Fatal(err)
	}
	return oracle
}

func price(tb testing.TB, oracle sector.Oracle, p *sector.Problem) sector.Answer {
	tb.Helper()
	answer, err := oracle.Price(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return answer
}

// bestProfit returns the profit of an answer's best column, or the cutoff if it has none.
func bestProfit(tb testing.TB, p *sector.Problem, answer sector.Answer) float64 {
	tb.Helper()
	best := p.Cutoff
	for _, column := range answer.Columns {
		profit, err := p.Value(column)
		if err != nil {
			tb.Fatal(err)
		}
		best = max(best, profit)
	}
	return best
}

func effort(full, short int) int {
	if testing.Short() {
		return short
	}
	return full
}

func TestAgainstBruteForce(t *testing.T) {
	for i, c := range combinatorial() {
		t.Run(c.Name, func(t *testing.T) {
			options := []oracletest.Option{oracletest.Trials(effort(1000, 14)), oracletest.Seed(uint64(i)), oracletest.Tolerance(1e-11)}
			if c.Name == "greedy" {
				options = append(options, oracletest.Heuristic())
			}
			if err := oracletest.Check(c, options...); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestExactOraclesAgreeBeyondBruteForce(t *testing.T) {
	reference := build(t, oracles.DP())
	for seed := range effort(60, 2) {
		rounds := oracletest.Generate(uint64(seed), 20+seed%10)
		for _, c := range combinatorial() {
			if c.Name == "greedy" {
				continue
			}
			oracle := build(t, c)
			for _, p := range append(rounds[0], rounds[1]...) {
				want, answer, slack := bestProfit(t, p, price(t, reference, p)), price(t, oracle, p), 0.0
				for _, profit := range append(p.Penalty, p.Profit...) {
					slack += 1e-11 * math.Abs(profit)
				}
				got := bestProfit(t, p, answer)
				if bound, proved := answer.Proof.Bound(); !proved || bound > want+slack || got < want-slack || got > want+slack ||
					len(answer.Columns) > 0 && bound < want-slack/1000 {
					t.Fatalf("%s, seed %d: profit %v and proof %v, but dp finds %v", c.Name, seed, got, answer.Proof, want)
				}
			}
		}
	}
}
