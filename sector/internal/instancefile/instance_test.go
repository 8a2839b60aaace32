package instancefile

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

const lane = `{
  "format": "bp-instance/1",
  "name": "allée",
  "max_sectors": 2,
  "resources": [{"name": "waste", "capacity": 10}, {"name": "time", "capacity": 8}],
  "vertices": [
    {"id": "a", "x": 0, "y": 0, "demand": [4, 3]},
    {"id": "b", "x": 1, "y": 0, "demand": [5, 2]},
    {"id": "mill", "x": 3, "y": 0, "demand": [6, 6]}
  ],
  "directed": false,
  "arcs": [["a", "b", 1.5], ["b", "mill", 2]]
}
`

const laneArcs = `"arcs": [["a", "b", 1.5], ["b", "mill", 2]]`

func parse(text string) (in *sector.Instance, warnings []string, err error) {
	reader := format.Reader{Warn: func(message string) { warnings = append(warnings, message) }}
	in, err = Parse(reader, "f.json", []byte(text))
	return in, warnings, err
}

func mustParse(t *testing.T, text string) *sector.Instance {
	t.Helper()
	in, warnings, err := parse(text)
	if err != nil || warnings != nil {
		t.Fatalf("error %v, warnings %q, in %s", err, warnings, text)
	}
	return in
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v\nwant one with %s", err, text)
	}
}

func TestParseInstance(t *testing.T) {
	d := sector.DecimalOf
	vertex := func(id string, x, waste, time float64) sector.Vertex {
		return sector.Vertex{ID: id, X: d(x), HasCoordinates: true, Demand: []sector.Decimal{d(waste), d(time)}}
	}
	want := &sector.Instance{
		Name: "allée", MaxSectors: 2,
		Resources: []sector.Resource{{Name: "waste", Capacity: d(10)}, {Name: "time", Capacity: d(8)}},
		Vertices:  []sector.Vertex{vertex("a", 0, 4, 3), vertex("b", 1, 5, 2), vertex("mill", 3, 6, 6)},
		Arcs:      []sector.Arc{{From: 0, To: 1, Length: d(1.5)}, {From: 1, To: 2, Length: d(2)}},
	}
	for _, respell := range [][]string{
		{},
		{`"allée"`, `"all\u00e9e"`},
		{`"max_sectors": 2`, `"max_sectors": 2.0`, "1.5", "15E-1"},
		{`"directed": false`, `"crs": null, "metric": null`},
		{",\n  " + laneArcs, "", `"format"`, laneArcs + `, "format"`},
		{"\n", "\r\n", " ", "\t"},
	} {
		if got := mustParse(t, strings.NewReplacer(respell...).Replace(lane)); !reflect.DeepEqual(got, want) {
			t.Errorf("with %q: got %+v", respell, got)
		}
	}
}

func TestANumberIsAnID(t *testing.T) {
	in := mustParse(t, `{"format": "bp-instance/1", "vertices": [{"id": 12345678901234567890123}, {"id": "7"}],
		"arcs": [[7, "12345678901234567890123", 1]]}`)
	if in.Arcs[0].From != 1 || in.Arcs[0].To != 0 {
		t.Errorf("got %+v", in)
	}
}

func TestTheDiagonalIsIgnored(t *testing.T) {
	in := mustParse(t, strings.Replace(lane, laneArcs, `"distances": [[null, 1, 2], [3, -1, 4], [5, 6, "-"]]`, 1))
	if in.Distances[1][1].Sign() != 0 || in.Distances[2][1] != sector.DecimalOf(6) {
		t.Errorf("got %v", in.Distances)
	}
}

func TestLimitsMayBeLeftToTheCaller(t *testing.T) {
	for omitted, want := range map[string]error{`"max_sectors": 2,`: sector.ErrNoMaxSectors, `, "capacity": 8`: sector.ErrNoCapacity} {
		in := mustParse(t, strings.Replace(lane, omitted, "", 1))
		if err := in.Validate(); !errors.Is(err, want) {
			t.Errorf("without %s: %v", omitted, err)
		}
		checkRoundTrip(t, in)
	}
}

func TestFaultsHaveTheirPlace(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"mill", 2]`, `"mil", 2]`, `f.json:12:35: arcs[1][1]: unknown id "mil": no vertex has it; did you mean "mill"?`},
		{`"id": "b"`, `"id": "a"`, `f.json:8:12: vertices[1].id: repeated id "a"; vertices[0] has it too`},
		{`1.5`, `-1.5`, `f.json:12:23: arcs[0][2]: the length from "a" to "b" is negative: -1.5`},
		{`[5, 2]`, `[5]`, `f.json:8:43: vertices[1].demand: vertex "b" needs one demand for each resource: 2, not 1`},
		{`, "demand": [5, 2]`, ``, `f.json:8:5: vertices[1].demand: vertex "b" needs one demand`},
		{`[5, 2]`, `[5, -2]`, `f.json:8:47: vertices[1].demand[1]: the demand of vertex "b" is negative`},
		{`[5, 2]`, `[5, null]`, `f.json:8:47: vertices[1].demand[1]: expected a number, found null`},
		{`[5, 2]`, `5`, `f.json:8:43: vertices[1].demand: expected a list, found 5`},
		{`"id": "b", `, ``, `f.json:8:5: vertices[1]: the key "id" is missing`},
		{`"id": "b"`, `"id": null`, `f.json:8:12: vertices[1].id: expected a vertex id, found null`},
		{`"x": 1, `, ``, `f.json:8:5: vertices[1]: vertex "b" has only one of x and y`},
		{`"capacity": 8`, `"capacity": "8"`, `f.json:5:81: resources[1].capacity: expected a number, found text in quotes`},
		{`"max_sectors": 2`, `"max_sectors": 0`, `f.json:4:18: max_sectors: must be a whole number of at least 1, not 0`},
		{`"max_sectors": 2`, `"max_sectors": 2.5`, `f.json:4:18: max_sectors: must be a whole number`},
		{`"directed"`, `"Direted"`, `f.json:11:3: Direted: unknown key "Direted"; did you mean "directed"?`},
		{`"directed": false`, `"name": "x"`, `f.json:11:3: name: this key is given twice`},
		{`"directed": false`, `"directed": 1`, `f.json:11:15: directed: expected true or false, found 1`},
		{`"directed": false`, `"metric": "euclidean"`, `f.json:12:11: arcs: "metric" is given too`},
		{laneArcs, `"metric": "euclidaen"`, `f.json:12:13: metric: unknown metric "euclidaen"; did you mean "euclidean"?`},
		{laneArcs, `"metric": ""`, `f.json:12:13: metric: is empty`},
		{laneArcs, `"distances": [[0, 1, 2], [1, 0], [2, 1, 0]]`, `f.json:12:28: distances[1]: the row of "b" needs`},
		{laneArcs, `"distances": []`, `f.json:12:16: distances: needs one row for each vertex: 3, not 0`},
		{laneArcs, `"crs": ""`, `f.json:1:1: one of the keys "arcs", "distances" and "metric" is needed`},
		{`1.5`, `1,5`, `f.json:12:12: arcs[0]: an arc needs 3 items, [from, to, length], not 4`},
		{`1.5`, `1e999`, `f.json:12:23: arcs[0][2]: 1e999 is beyond the range`},
		{`instance/1`, `instance/3`, `f.json:2:13: format: expected "bp-instance/1" or "bp-instance/2", found "bp-instance/3"`},
		{`"format": "bp-instance/1",`, ``, `f.json:1:1: the key "format" is missing`},

		{`1.5`, `NaN`, `f.json:12:23: arcs[0][2]: expected a value, found "NaN", which is not valid JSON`},
		{`[6, 6]}`, `[6, 6]},`, `f.json:9:53: vertices: JSON allows no comma before ]`},
		{`[4, 3]},`, `[4, 3]}`, `f.json:8:5: vertices: expected a comma or ], found an object`},
		{`"allée",`, `"allée" x`, `f.json:3:19: expected a comma or }`},
		{`"allée"`, `"allée`, `f.json:3:11: name: this text lacks its closing quote`},
		{`"allée"`, `'allée'`, `f.json:3:11: name: expected a value, found ', where JSON needs a straight double quote`},
		{`allée`, `C:\data`, `f.json:3:11: name: this text has an invalid escape`},
		{`"directed"`, `// "directed"`, `f.json:11:3: expected a key in double quotes, found a comment`},
		{"]]\n}", "]]", `f.json:13:1: expected a comma or }, found the end of the file`},
		{"]]\n}", "]]\n}}", `f.json:13:2: expected the end of the file`},
		{`false`, strings.Repeat("[", 1000), `nested more than 32 deep`},
		{lane, "[]", `f.json:1:1: expected a JSON object in the format bp-instance/1, found a list`},
		{lane, " \n", `cannot read f.json: the file is empty`},
	} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			_, _, err := parse(strings.ReplaceAll(strings.Replace(lane, c.old, c.new, 1), "\n", newline))
			wantError(t, err, c.want)
		}
	}
}

func TestAnUnknownKeyWarnsOnce(t *testing.T) {
	in, warnings, err := parse(strings.ReplaceAll(lane, `"y": 0`, `"y": 0, "z": {"any": [1]}`))
	if err != nil || !reflect.DeepEqual(in, mustParse(t, lane)) {
		t.Fatalf("got %+v, %v", in, err)
	}
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "f.json:7:33: vertices[0].z: unknown key, ignored") {
		t.Errorf("warnings %q", warnings)
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	for end := range strings.LastIndex(lane, "}") {
		_, _, err := parse(lane[:end])
		wantError(t, err, "f.json")
	}
}

func TestReadInstance(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "lane.json")
	_, err := Read(path)
	wantError(t, err, "cannot read "+path+": ")
	if !errors.Is(err, os.ErrNotExist) {
		t.Errorf("%v does not match os.ErrNotExist", err)
	}
	_, err = Read(dir)
	wantError(t, err, "it is a directory")
	if err := format.WriteFileAtomic(path, []byte(lane)); err != nil {
		t.Fatal(err)
	}
	if in, err := Read(path); err != nil || !reflect.DeepEqual(in, mustParse(t, lane)) {
		t.Errorf("got %+v, %v", in, err)
	}
	_, err = format.ReadUpTo(path, 100)
	wantError(t, err, "larger than the limit")
}

func checkRoundTrip(t *testing.T, in *sector.Instance) {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, in); err != nil {
		t.Fatal(err)
	}
	// Neither means anything, so neither is written.
	in.Directed = in.Directed && in.Distances == nil && in.Metric == ""
	for j, row := range in.Distances {
		row[j] = sector.Decimal{}
	}
	if back := mustParse(t, file.String()); !reflect.DeepEqual(back, in) {
		t.Fatalf("%+v\ncame back as\n%+v", in, back)
	}
}

func TestInstancesSurviveARoundTrip(t *testing.T) {
	for seed := range 200 {
		in := sectortest.RandomInstance(seed)
		in.CRS, in.Vertices[0].ID = "EPSG:4326", "\"<rue\\ d'été>\n😀"
		checkRoundTrip(t, in)
	}
}

func TestWriteInstanceRefusesAFaultyOne(t *testing.T) {
	in := mustParse(t, lane)
	in.Arcs[0].To = 9
	var file bytes.Buffer
	wantError(t, Write(&file, in), "arcs[0][1]")
	if file.Len() > 0 {
		t.Errorf("wrote %s", &file)
	}
}

func FuzzParseInstance(f *testing.F) {
	f.Add(lane)
	f.Add(strings.Replace(lane, laneArcs, `"metric": "euclidean-round"`, 1))
	f.Add(strings.Replace(lane, laneArcs, `"distances": [[0, 1, 2], [1e-3, 0, 0], [2, 1, null]]`, 1))
	f.Add(`{"format": "bp-instance/1", "vertices": [{"id": 1}], "arcs": [[1, 1, 0]], "note": "\`)
	f.Fuzz(func(t *testing.T, text string) {
		in, _, err := parse(text)
		if err != nil {
			wantError(t, err, "f.json")
			return
		}
		checkRoundTrip(t, in)
	})
}

func TestShapePoints(t *testing.T) {
	shaped := func(via string) string { return strings.Replace(lane, `"directed": false`, `"via": `+via, 1) }
	in := mustParse(t, shaped(`[[], [[1.5, 0.25], [2, -1e-7]]]`))
	if want := []sector.Point{{X: 1.5, Y: 0.25}, {X: 2, Y: -1e-7}}; in.Arcs[0].Via != nil || !reflect.DeepEqual(in.Arcs[1].Via, want) {
		t.Errorf("got %+v", in.Arcs)
	}
	checkRoundTrip(t, in)
	for via, want := range map[string]string{
		`[[]]`:               `f.json:11:10: via: needs one list of shape points for each arc: 2, not 1`,
		`[[], [[1]]]`:        `f.json:11:16: via[1][0]: a shape point needs 2 items`,
		`[[], [[1, 1e200]]]`: `f.json:11:16: via[1][0]: the shape point (1, 1e+200) is out of range`,
	} {
		_, _, err := parse(shaped(via))
		wantError(t, err, want)
	}
}
