package format

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
)

const laneCover = `{"format": "bp-result/1", "value": 1.5, "sectors": [
  {"center": "a", "vertices": ["a", "b"]},
  {"center": "mill", "vertices": ["mill"]}]}`

func parseResult(text string) (*Result, error) { return Reader{}.ParseResult("r.json", []byte(text)) }

func TestResultsSurviveARoundTrip(t *testing.T) {
	in := mustParse(t, lane)
	sectors := []sector.Sector{{Center: 0, Vertices: []int{0, 1}}, {Center: 2, Vertices: []int{2}}}
	cover, err := sector.Verify(in, sector.Radius, sectors)
	if err != nil {
		t.Fatal(err)
	}
	result := &Result{
		Instance: in.Name, Objective: sector.Radius, Status: "feasible", Stop: "time limit", Bound: Figure(0.1), Gap: Figure(0.5),
		Seconds: 0.25, Stats: Stats{Nodes: 3}, Config: map[string]any{"oracle": "auto"},
	}
	result.SetCover(in, cover)
	data, err := result.Encode()
	if err != nil {
		t.Fatal(err)
	}
	back, err := Reader{Warn: func(message string) { t.Error(message) }}.ParseResult("r.json", data)
	if err != nil || !reflect.DeepEqual(back, result) || *back.Value != 1.5 {
		t.Fatalf("%s\ncame back as %+v, %v", data, back, err)
	}
	if got, err := back.SectorsIn(in); err != nil || !reflect.DeepEqual(got, sectors) {
		t.Errorf("sectors %v, %v", got, err)
	}
}

func TestAResultWithoutACoverHasNulls(t *testing.T) {
	result := &Result{Bound: Figure(math.Inf(1)), RootBound: Figure(math.NaN()), Gap: Figure(math.Copysign(0, -1))}
	result.SetCover(nil, nil)
	data, err := result.Encode()
	for _, want := range []string{`"value": null`, `"bound": null`, `"root_bound": null`, `"gap": 0`, `"sectors": []`, `"config": {}`} {
		if !strings.Contains(string(data), want) {
			t.Errorf("%s is not in %s (error %v)", want, data, err)
		}
	}
}

func TestABareCoverIsAResult(t *testing.T) {
	result, err := parseResult(laneCover)
	if err != nil || result.Objective != sector.Median || len(result.Sectors) != 2 || result.Sectors[0].Cost != nil {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestFaultsOfAResultHaveTheirPlace(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`bp-result/1`, `bp-instance/1`, `r.json:1:12: format: expected "bp-result/1", found "bp-instance/1"`},
		{`1.5`, `"1.5"`, `r.json:1:36: value: expected a number, found text in quotes`},
		{`"value": 1.5`, `"stats": {"nodes": 1.5}`, `r.json:1:36: stats: expected an object of whole counts and times, but its "nodes" is the number 1.5`},
		{`"center": "a"`, `"centre": "a"`, `r.json:2:4: sectors[0].centre: unknown key "centre"; did you mean "center"?`},
		{`, "vertices": ["mill"]`, ``, `r.json:3:3: sectors[1]: the key "vertices" is missing`},
		{`"center": "a"`, `"center": "z"`, `sectors[0].center: the instance has no vertex "z"`},
		{`"b"`, `7`, `sectors[0].vertices[1]: the instance has no vertex "7"`},
	} {
		result, err := parseResult(strings.Replace(laneCover, c.old, c.new, 1))
		if err == nil {
			_, err = result.SectorsIn(mustParse(t, lane))
		}
		wantError(t, err, c.want)
	}
}

func FuzzParseResult(f *testing.F) {
	f.Add(laneCover)
	f.Add(`{"format": "bp-result/1", "sectors": [], "bound": null, "stats": {"nodes": 1}, "config": {"a": [1e999]}}`)
	f.Fuzz(func(t *testing.T, text string) {
		result, err := parseResult(text)
		if err != nil {
			wantError(t, err, "r.json")
		} else if _, err := result.Encode(); err != nil {
			t.Error(err)
		}
	})
}
