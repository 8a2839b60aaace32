package driver

import "testing"

func TestAProgramIsCalledAsTheUserCallsIt(t *testing.T) {
	for argument, want := range map[string]string{
		"./solve":         "./solve",
		"trucks/solve":    "trucks/solve",
		"my trucks/solve": "solve",
		"100%/solve":      "solve",
		"/usr/bin/trucks": "trucks",
		"./trucks.exe":    "trucks",
		"./my solver":     "trucks",
		"":                "trucks",
	} {
		if got := calledAs("trucks", argument); got != want {
			t.Errorf("%q is called %q, want %q", argument, got, want)
		}
	}
}
