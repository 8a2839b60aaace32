package stabilizers_test

import (
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/stabilizers"
)

// modelCount is n trials, or a fifth of them under -short.
func modelCount(n int) frameworktest.Option {
	if testing.Short() {
		n /= 5
	}
	return frameworktest.Trials(n)
}

func TestEveryStabilizerAgainstBruteForce(t *testing.T) {
	for _, component := range stabilizers.All() {
		t.Run(component.Name, func(t *testing.T) {
			if err := frameworktest.CheckStabilizer(component, modelCount(90)); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestEveryStabilizerCombinesWithWentgesAndMulti(t *testing.T) {
	for _, component := range stabilizers.All() {
		t.Run(component.Name, func(t *testing.T) {
			var settings frameworktest.Settings
			settings.Stabilizers = append(settings.Stabilizers, component, stabilizers.Wentges(), stabilizers.Multi())
			if err := frameworktest.Check(settings, modelCount(40), frameworktest.Seed(1000)); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestEveryStabilizerCanBeListed(t *testing.T) {
	var catalog framework.Catalog[framework.Stabilizer]
	for _, component := range stabilizers.All() {
		if err := catalog.Add(component); err != nil || component.Summary == "" {
			t.Errorf("%s has the summary %q; %v", component.Name, component.Summary, err)
		}
	}
}

// rootRounds solves the roots of some covering models, and returns every round.
func rootRounds(t *testing.T, component framework.Component[framework.Stabilizer]) (rounds []framework.RoundReport) {
	t.Helper()
	settings := frameworktest.Complete(frameworktest.Settings{
		RootOnly: true, Stabilizers: []framework.Component[framework.Stabilizer]{component},
		Observers: []framework.Observer{{AfterRound: func(r framework.RoundReport, _ framework.Progress) { rounds = append(rounds, r) }}},
	})
	for seed := range uint64(50) {
		if _, err := framework.Solve(t.Context(), frameworktest.Covering(seed), settings); err != nil {
			t.Fatal(err)
		}
	}
	return rounds
}

func TestNoneEntersOneColumnAtTheMastersDuals(t *testing.T) {
	for _, round := range rootRounds(t, stabilizers.None()) {
		if round.Entered > 1 || round.Mispricings > 0 {
			t.Fatalf("a round was %+v", round)
		}
	}
}
