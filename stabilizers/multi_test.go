package stabilizers_test

import (
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers"
)

func TestMultiChoosesTheBestOfEachBlock(t *testing.T) {
	multi, err := stabilizers.Multi().New()
	if err != nil {
		t.Fatal(err)
	}
	round := &framework.Round{Linking: 2, Duals: make([]float64, 2+1+4)}
	offers := []framework.Offer{{Block: 3}, {Block: 3}, {Block: 0}, {Block: 1}, {Block: 0}}
	if got, err := multi.(framework.ColumnSelector).Select(t.Context(), round, offers); err != nil || !slices.Equal(got, []int{0, 2, 3}) {
		t.Errorf("chose %v (%v), want 0, 2 and 3", got, err)
	}
}

func TestMultiSavesRounds(t *testing.T) {
	if plain, multi := len(rootRounds(t, stabilizers.None())), len(rootRounds(t, stabilizers.Multi())); multi >= plain*3/4 {
		t.Errorf("it took %d rounds, against %d without", multi, plain)
	}
}
