package suggest

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	valid := []string{"none", "wentges", "multi", "dp-all", "bb-steep", "bb-steep-bc", "time-limit", "seed"}
	for name, want := range map[string]string{
		"wentgse": "wentges", "MULTI": "multi", "dp_all": "dp-all", "bb-steep-b": "bb-steep-bc",
		"time": "time-limit", "seeding": "seed", "bb-steep": "bb-steep",
	} {
		if got := Nearest(name, valid); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestUnknown(t *testing.T) {
	for want, err := range map[string]error{
		`unknown oracle "gredy"; did you mean "greedy"?`: Unknown("oracle", "gredy", []string{"auto", "greedy"}),
		`unknown cut "x\x1b"; there are none`:            Unknown("cut", "x\x1b", nil),
	} {
		if err.Error() != want {
			t.Errorf("got %q, want %q", err, want)
		}
	}
	if message := Unknown("key", strings.Repeat("é", 1<<20), []string{"id"}).Error(); len(message) > 200 {
		t.Errorf("a huge name gives a message of %d bytes", len(message))
	}
}
