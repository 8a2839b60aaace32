package spec

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
)

// People cite instances by their options, so a change to these digests breaks a promise.
func TestASeedAlwaysGivesTheSameFile(t *testing.T) {
	for command, want := range map[string]string{
		"generate thesis --vertices 60 --seed 1":              "053b8fb0af7a8d28",
		"generate roads --vertices 60 --seed 1 --one-way 0.2": "192e82f0da53af28",
	} {
		digest := sha256.New()
		code := driver.Execute(Sectorization(), strings.Fields(command), digest, t.Output())
		if got := fmt.Sprintf("%.8x", digest.Sum(nil)); code != 0 || got != want {
			t.Errorf("%s: exit code %d and digest %s, want %s", command, code, got, want)
		}
	}
}
