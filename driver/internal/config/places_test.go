package config

import "testing"

func TestEachKeyOfATOMLFileHasItsLine(t *testing.T) {
	const text = "# a comment\r\n" + `Seed = 1
seed = 2
wentges = {alpha = 0.5}
[[Settings]]
name = "a"
[[Settings]]
grid.oracle = ["dp"]
grid.stab = ["none"]
[Settings.box]
width = 3
`
	_, places, err := DecodeTOML("study.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]int{
		"Seed":                 2,
		"seed":                 3,
		"wentges.alpha":        4,
		"settings.0.name":      6,
		"settings.1.name":      7,
		"settings.1.grid":      8,
		"settings.1.grid.stab": 9,
		"settings.1.box.width": 11,
		"missing":              1,
	} {
		if got := places.Of(path).Line; got != want {
			t.Errorf("%s is in line %d, want %d", path, got, want)
		}
	}
}
