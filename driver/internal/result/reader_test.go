package result

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/branchprice/bp/internal/format"
)

const bare = `{"format": "bp-result/1", "value": 1.5, "routes": [[1, 2]]}`

func parse(text string) (*File, error) {
	return Parse(format.Reader{}, "r.json", []byte(text), "routes")
}

func TestResultsSurviveARoundTrip(t *testing.T) {
	file := &File{
		Instance: "a\n  \"solution\":", Objective: "length", Sense: "maximize", Status: "feasible", Stop: "time limit",
		Value: Figure(-1.5), Bound: Figure(0.1), Gap: Figure(0.5), Key: "routes", Solution: []byte("7"),
		Seconds: 0.25, Stats: Stats{Nodes: 3}, Counters: map[string]float64{"mine.labels": 4}, Config: map[string]any{"oracle": "auto"},
	}
	data, err := file.Encode()
	if err != nil {
		t.Fatal(err)
	}
	back, err := Parse(format.Reader{Warn: func(message string) { t.Error(message) }}, "r.json", data, "routes")
	if err != nil || !reflect.DeepEqual(back, file) {
		t.Fatalf("%s\ncame back as %+v, %v", data, back, err)
	}
}

func TestAResultWithoutASolutionHasNulls(t *testing.T) {
	file := &File{Bound: Figure(math.Inf(1)), RootBound: Figure(math.NaN()), Gap: Figure(math.Copysign(0, -1))}
	data, err := file.Encode()
	for _, want := range []string{`"value": null`, `"bound": null`, `"root_bound": null`, `"gap": 0`, `"solution": null`, `"config": {}`} {
		if !strings.Contains(string(data), want) {
			t.Errorf("%s is not in %s (error %v)", want, data, err)
		}
	}
}

func TestABareSolutionIsAResult(t *testing.T) {
	for solution, want := range map[string]bool{"[[1, 2]]": true, "[ ]": false, "null": false, "{}": true} {
		file, err := parse(strings.Replace(bare, "[[1, 2]]", solution, 1))
		if err != nil || file.HasSolution() != want {
			t.Errorf("%s: got %+v, %v", solution, file, err)
		}
	}
}

func TestFaultsOfAResultHaveTheirPlace(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`bp-result/1`, `bp-instance/1`, `r.json:1:12: format: expected "bp-result/1", found "bp-instance/1"`},
		{`1.5`, `"1.5"`, `r.json:1:36: value: expected a number, found text in quotes`},
		{`"value": 1.5`, `"stats": {"nodes": 1.5}`, `r.json:1:36: stats: expected an object of whole counts and times, but its "nodes" is the number 1.5`},
		{`, "routes": [[1, 2]]`, ``, `r.json:1:1: the key "routes" is missing`},
	} {
		if _, err := parse(strings.Replace(bare, c.old, c.new, 1)); err == nil || err.Error() != c.want {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(bare)
	f.Add(`{"format": "bp-result/1", "routes": [], "bound": null, "stats": {"nodes": 1}, "config": {"a": [1e999]}}`)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := parse(text)
		if err == nil {
			_, err = file.Encode()
		}
		if err != nil && !strings.Contains(err.Error(), "r.json") {
			t.Error(err)
		}
	})
}
