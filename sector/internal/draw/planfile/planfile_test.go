package planfile

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/plan/plantest"
)

// overlapping has two sectors that both hold c, which is nearer to d.
func overlapping(t *testing.T, change func(*sector.Instance)) *plan.Plan {
	in := plantest.Lane("bins", "a", "b", "c", "d")
	change(in)
	return plantest.Of(t, in, []int{0, 1, 2}, []int{3, 2})
}

func TestCSV(t *testing.T) {
	got, err := CSV(overlapping(t, func(in *sector.Instance) { in.Vertices[1].ID = `=1+1,"é"` }))
	want := "\uFEFF" + `vertex,sector,center,role,parent,distance,x,y,demand_bins
a,1,a,owner,,0,0,0,1
"'=1+1,""é""",1,a,owner,a,1,1,0,1
c,1,a,passing,"'=1+1,""é""",2,2,0,1
d,2,d,owner,,0,3,0,1
c,2,d,owner,d,1,2,0,1
`
	if err != nil || string(got) != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func TestNamesAreNoFormulas(t *testing.T) {
	for name, want := range map[string]string{
		"=A1": "'=A1", "+1": "'+1", "-A1": "'-A1", "@SUM(A1)": "'@SUM(A1)", " =A1": "' =A1", "＝A1": "'＝A1", "\tx": "'\tx", //nolint:gocritic // the space is the point
		"a;=A1": "a;'=A1", "a\n=A1": "a\n'=A1", "-1+1": "'-1+1",
		"-12": "-12", "east-gate": "east-gate", "a=b": "a=b", "": "",
	} {
		if got := human.Cell(name); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}

func TestFieldNamesDifferInAnyCase(t *testing.T) {
	p := &plan.Plan{Instance: &sector.Instance{Resources: []sector.Resource{{Name: "kg"}, {Name: "KG"}, {}}}}
	if got := fmt.Sprintf("%q", fieldNames(p, "load_")); got != `["load_kg" "load_KG_2" "load_resource 3"]` {
		t.Error(got)
	}
}

type parsed struct {
	Type     string
	CRS      *struct{ Properties struct{ Name string } }
	Features []struct {
		Properties map[string]any
		Geometry   any
	}
}

func parse(t *testing.T, p *plan.Plan) (file parsed, warning string) {
	t.Helper()
	data, warning, err := GeoJSON(p, palette.Assign(len(p.Sectors), nil), About{})
	if err == nil {
		err = json.Unmarshal(data, &file)
	}
	if err != nil || file.Type != "FeatureCollection" || file.Features == nil {
		t.Fatalf("%v: %s", err, data)
	}
	return file, warning
}

func TestGeoJSON(t *testing.T) {
	file, warning := parse(t, overlapping(t, func(in *sector.Instance) {
		in.CRS, in.Arcs[2].Via = "EPSG:4326", []sector.Point{{X: 2.2, Y: 1}, {X: 2.8, Y: 1}}
	}))
	var got strings.Builder
	for _, f := range file.Features {
		delete(f.Properties, "color")
		fmt.Fprintln(&got, f.Properties, f.Geometry)
	}
	want := `map[center:a distance:1 from:a kind:street role:owner sector:1 to:b] map[coordinates:[[0 0] [1 0]] type:LineString]
map[center:a distance:2 from:b kind:street role:passing sector:1 to:c] map[coordinates:[[1 0] [2 0]] type:LineString]
map[center:d distance:1 from:d kind:street role:owner sector:2 to:c] map[coordinates:[[3 0] [2.8 1] [2.2 1] [2 0]] type:LineString]
map[center:a demand_bins:1 distance:2 kind:vertex role:passing sector:1 vertex:c] map[coordinates:[2 0] type:Point]
map[center:a demand_bins:1 distance:0 kind:vertex role:owner sector:1 vertex:a] map[coordinates:[0 0] type:Point]
map[center:a demand_bins:1 distance:1 kind:vertex role:owner sector:1 vertex:b] map[coordinates:[1 0] type:Point]
map[center:d demand_bins:1 distance:0 kind:vertex role:owner sector:2 vertex:d] map[coordinates:[3 0] type:Point]
map[center:d demand_bins:1 distance:1 kind:vertex role:owner sector:2 vertex:c] map[coordinates:[2 0] type:Point]
map[capacity_bins:4 center:a cost:3 kind:center load_bins:3 sector:1 size:3] map[coordinates:[0 0] type:Point]
map[capacity_bins:4 center:d cost:1 kind:center load_bins:2 sector:2 size:2] map[coordinates:[3 0] type:Point]
`
	if got.String() != want || warning != "" || file.CRS != nil {
		t.Errorf("warning %q, crs %v, features\n%s", warning, file.CRS, &got)
	}
}

func TestGeoJSONNeverMakesUpAPlace(t *testing.T) {
	for _, test := range []struct {
		change                  func(*sector.Instance)
		system, street, warning string
	}{
		{func(*sector.Instance) {}, "LOCAL_CS", "[[0 0] [1 0]]", `names no "crs"`},
		{func(in *sector.Instance) { in.CRS = "EPSG:3395" }, "EPSG::3395", "[[0 0] [1 0]]", "cannot convert from EPSG:3395"},
		{func(in *sector.Instance) { in.CRS = "EPSG:3857" }, "", "[[0 0] [8.98e-06 0]]", ""},
		{func(in *sector.Instance) { in.CRS, in.Vertices[3].Y = "EPSG:4326", sector.DecimalOf(91) }, "LOCAL_CS", "[[0 0] [1 0]]", "do not fit"},
		{func(in *sector.Instance) { in.CRS, in.Vertices[0].HasCoordinates = "EPSG:4326", false }, "", "<nil>", "(1 of 4)"},
		{func(in *sector.Instance) {
			in.CRS, in.Vertices[0].X, in.Vertices[1].X, in.Vertices[1].Y = "EPSG:4326", sector.DecimalOf(179), sector.DecimalOf(-179), sector.DecimalOf(2)
		}, "", "[[[179 0] [180 1]] [[-180 1] [-179 2]]]", ""},
	} {
		file, warning := parse(t, overlapping(t, test.change))
		holds := func(text, part string) bool { return strings.Contains(text, part) && (text == "") == (part == "") }
		system, street := "", fmt.Sprint(file.Features[0].Geometry)
		if file.CRS != nil {
			system = file.CRS.Properties.Name
		}
		if !holds(system, test.system) || !holds(street, test.street) || !holds(warning, test.warning) {
			t.Errorf("system %q, street %s, warning %q; want %q, %s, %q", system, street, warning, test.system, test.street, test.warning)
		}
	}
}

func TestEachVertexHasOneOwner(t *testing.T) {
	for seed := range 200 {
		p := plantest.Random(t, seed)
		file, _ := parse(t, p)
		owners := map[any]int{}
		for _, f := range file.Features {
			if f.Properties["kind"] == "vertex" && f.Properties["role"] == "owner" {
				owners[f.Properties["vertex"]]++
			}
		}
		for _, v := range p.Instance.Vertices {
			if owners[v.ID] != min(1, len(p.Sectors)) {
				t.Fatalf("seed %d: %s has %d owners", seed, v.ID, owners[v.ID])
			}
		}
	}
}
