package resultfile

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

const laneCover = `{"format": "bp-result/1", "value": 1.5, "sectors": [
  {"center": "a", "vertices": ["b", "a"]},
  {"center": "mill", "vertices": ["mill"]}]}`

const lane = `{"format": "bp-instance/1", "max_sectors": 2, "resources": [{"capacity": 10}],
  "vertices": [{"id": "a", "demand": [4]}, {"id": "b", "demand": [5]}, {"id": "mill", "demand": [6]}],
  "arcs": [["a", "b", 1.5], ["b", "mill", 2]]}`

// verify reads a result of the lane, and returns its sectors as they would be written.
func verify(text string) ([]Sector, error) {
	in, err := instancefile.Parse(format.Reader{}, "lane.json", []byte(lane))
	if err != nil {
		return nil, err
	}
	named, err := Parse(format.Reader{}, "r.json", []byte(text))
	if err != nil {
		return nil, err
	}
	sectors, err := In(in, named)
	if err != nil {
		return nil, err
	}
	cover, err := sector.Verify(in, sector.Radius, sectors)
	if err != nil {
		return nil, err
	}
	return Of(in, cover), CheckFigures(named, cover)
}

func TestABareCoverGetsItsFiguresAndSurvivesARoundTrip(t *testing.T) {
	const want = `[{"center":"a","vertices":["a","b"],"cost":1.5,"load":[9]},{"center":"mill","vertices":["mill"],"cost":0,"load":[6]}]`
	for _, text := range []string{laneCover, `{"format": "bp-result/1", "sectors": ` + want + "}"} {
		sectors, err := verify(text)
		if got, _ := json.Marshal(sectors); err != nil || string(got) != want {
			t.Errorf("got %s, %v", got, err)
		}
	}
}

func TestFaultsOfACoverHaveTheirPlace(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"center": "a"`, `"centre": "a"`, `r.json:2:4: sectors[0].centre: unknown key "centre"; did you mean "center"?`},
		{`, "vertices": ["mill"]`, ``, `r.json:3:3: sectors[1]: the key "vertices" is missing`},
		{`"center": "a"`, `"center": "z"`, `sectors[0].center: the instance has no vertex "z"`},
		{`"b", "a"`, `"a", 7`, `sectors[0].vertices[1]: the instance has no vertex "7"`},
		{`["mill"]`, `["mill"], "cost": 1`, "sectors[1].cost is 1"},
		{`"a"]`, `"a"], "load": [8]`, "sectors[0].load is [8]"},
		{`"b", `, ``, "is in no sector"},
	} {
		if _, err := verify(strings.Replace(laneCover, c.old, c.new, 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
