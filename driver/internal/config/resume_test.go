package config

import "testing"

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"2GiB": 2 << 30, "2G": 2 << 30, "500MB": 5e8, "1.5 gb": 15e8, "64m": 64 << 20,
		"500": 0, "-1G": 0, "1,5G": 0, "G": 0, "9999999999T": 0,
	} {
		if got, err := ParseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: got %d and %v, want %d", text, got, err, want)
		}
	}
}
