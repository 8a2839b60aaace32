package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
)

// randomInstance is small enough for brute force, and so tight that some need branching and some have no plan.
func randomInstance(seed uint64) *instance {
	random := rand.New(rand.NewPCG(seed, 0))
	in := &instance{maxTrucks: random.IntN(4)}
	for range 3 {
		in.trucks = append(in.trucks, truck{capacity: 12 + random.IntN(20), fixedCost: random.IntN(20) - 3})
	}
	for range 8 {
		added := order{weight: random.IntN(11)}
		for range in.trucks {
			added.costs = append(added.costs, random.IntN(20)-8)
		}
		in.orders = append(in.orders, added)
	}
	return in
}

// bruteForce returns the least value of sign times the cost, over all plans. It is +Inf if there is no plan.
func bruteForce(in *instance, sign float64) float64 {
	best := math.Inf(1)
	for set := range 1 << len(in.trucks) {
		rooms := slices.Repeat([]int{-1}, len(in.trucks)) // Nothing fits a truck that is not used.
		used, fixedCost := 0, 0
		for k, truck := range in.trucks {
			if set&(1<<k) != 0 {
				rooms[k] = truck.capacity
				fixedCost += truck.fixedCost
				used++
			}
		}
		if in.maxTrucks == 0 || used <= in.maxTrucks {
			best = min(best, sign*float64(fixedCost)+bestAssignment(in.orders, rooms, sign))
		}
	}
	return best
}

func bestAssignment(orders []order, rooms []int, sign float64) float64 {
	if len(orders) == 0 {
		return 0
	}
	best := math.Inf(1)
	for k := range rooms {
		rooms[k] -= orders[0].weight
		if rooms[k] >= 0 {
			best = min(best, sign*float64(orders[0].costs[k])+bestAssignment(orders[1:], rooms, sign))
		}
		rooms[k] += orders[0].weight
	}
	return best
}

// CheckOracle gives both oracles many pricing problems of an instance, and shows the simplest one on which they differ.
func TestTheOracleAgainstTheReference(t *testing.T) {
	for seed := range uint64(10) {
		if err := frameworktest.CheckOracle(randomInstance(seed), labelsOracle, referenceOracle, frameworktest.Seed(seed)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// This test finds the faults that both oracles share, such as a wrong model.
func TestTheSearchAgainstBruteForce(t *testing.T) {
	for seed := range uint64(200) {
		in := randomInstance(seed)
		sign := 1.0
		if in.Master().Maximize {
			sign = -1
		}
		want := sign * bruteForce(in, sign)
		got, err := framework.Solve(t.Context(), in, driver.DefaultSettings(labelsOracle))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if math.IsInf(want, 0) && got.Status == framework.Infeasible {
			continue
		}
		if got.Status != framework.Optimal || got.Value != want {
			t.Errorf("seed %d: the search says %s at %g, but the optimum is %g", seed, got.Status, got.Value, want)
		}
	}
}

func TestTheProgramProvesTheExample(t *testing.T) {
	var output strings.Builder
	code := driver.Execute(spec, []string{"example.txt", "--audit"}, &output, &output)
	if code != 0 || !strings.Contains(output.String(), "optimal") {
		t.Errorf("it exits %d with\n%s", code, &output)
	}
}

func TestTheReaderNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "it has no order",
		"lorry a 1 1":                  `line 1: it starts with "lorry"`,
		"truck a 1":                    "line 1: a truck needs",
		"truck a -1 1":                 `line 1: "-1" is not a whole number from 0`,
		"order x 1":                    "line 1: the trucks must stand before",
		"truck a 1 1\n\norder x 1 2.5": `line 3: "2.5" is not a whole number`,
		"truck a 1 1\norder x 1 2 3":   "line 2: an order needs",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives the error %v, want %q", text, err, want)
		}
	}
}
