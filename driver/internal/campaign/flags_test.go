package campaign

import (
	"testing"

	"github.com/branchprice/bp/driver/internal/config"
)

func TestTheLaterLevelSetsAParameterLastInAnyLetterCase(t *testing.T) {
	for _, keys := range [][2]string{{"wentges.alpha", "Wentges.Alpha"}, {"Wentges.Alpha", "wentges.alpha"}} {
		common := []config.Entry{{Key: keys[0], Values: []string{"0.25"}}}
		own := []config.Entry{{Key: keys[1], Values: []string{"0.75"}}}
		words := flagsOf(overlay(common, own)).Arguments()
		want := "--set=" + keys[1] + "=0.75"
		if words[len(words)-1] != want {
			t.Errorf("the flags are %q, want %q last", words, want)
		}
	}
}
