package input_test

import (
	"fmt"
	"strings"
	"testing"
)

// box is a ring of GeoJSON, in thousandths of a degree.
func box(west, south, east, north float64) string {
	return fmt.Sprintf("[[%[1]g,%[2]g],[%[3]g,%[2]g],[%[3]g,%[4]g],[%[1]g,%[4]g],[%[1]g,%[2]g]]", west/1000, south/1000, east/1000, north/1000)
}

func polygon(properties string, rings ...string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"coordinates":[%s],"type":"Polygon"}}`, properties, strings.Join(rings, ","))
}

func multiPolygon(properties string, parts ...string) string {
	return strings.Replace(polygon(properties, "["+strings.Join(parts, "],[")+"]"), `"Polygon"`, `"MultiPolygon"`, 1)
}

// county has a row of two tracts, one that touches them at a corner, and one in a hole of the first.
var county = collection(
	polygon(`"GEOID":"001","pop":5,"ALAND":9`, box(0, 0, 4, 4), box(1, 1, 3, 3)),
	polygon(`"GEOID":"002","pop":6,"ALAND":9`, box(4, 0, 8, 4)),
	polygon(`"GEOID":"003","pop":7,"ALAND":9`, box(8, 4, 12, 8)),
	multiPolygon(`"GEOID":"004","pop":8,"ALAND":9`, box(1, 1, 3, 3), box(1, 9, 3, 11)),
)

func TestPolygonsAsUnits(t *testing.T) {
	const joined = "K=0 pop | 001:5 002:6 003:7 004:8 | 001-002:444.78 001-004:444.78"
	for _, c := range []struct {
		options    options
		want, said string
	}{
		{options{}, joined, `no border joins 1 area ("003") to the largest part, which has 3 areas`},
		{options{JoinParts: true}, joined + " 002-003:629.01", `1 area ("003") joined`},
		{options{LargestPart: true}, "K=0 pop | 001:5 002:6 004:8 | 001-002:444.78 001-004:444.78", `with a demand of 7 of "pop"`},
		{options{Resources: []string{"aland"}}, strings.NewReplacer("pop", "ALAND", ":5", ":9", ":6", ":9", ":7", ":9", ":8", ":9").Replace(joined), ""},
	} {
		got, said := read(t, saved(t, county), c.options)
		if got != c.want {
			t.Errorf("with %+v\ngot  %s\nwant %s", c.options, got, c.want)
		}
		wantIn(t, said, c.said)
	}
	text := "name;shape;pop\nA;POLYGON((0 0,2 0,2 2,0 2));1,5\nB;MULTIPOLYGON Z (((2 0.5 0,4 0.5 0,4 3.5 0,2 3.5 0,2 0.5 0)));2"
	if got, _ := read(t, saved(t, text), options{Columns: map[string]string{"wkt": "shape"}}); got != "K=0 pop | A:1.5 B:2 | A-B:2.236068" {
		t.Errorf("polygons in a table give %s", got)
	}
}

func TestWhereDemandsGoAmongAreas(t *testing.T) {
	for demands, want := range map[string]string{
		// The first bin is nearest to the centroid of 001, but lies in its hole. The second lies outside.
		"lon,lat,kg\n0.002,0.002,1\n0.0079,0.0079,2": "001:0 002:0 003:2 004:1",
		"GEOID,kg\n2,9": "001:0 002:9 003:0 004:0",
		collection(polygon(`"kg":12`, box(2, 0, 8, 4))):  "001:3 002:8 003:0 004:1",
		collection(polygon(`"kg":12`, box(8, 4, 12, 8))): "001:0 002:0 003:12 004:0",
	} {
		data := dataOf(t, saved(t, county), options{Demands: saved(t, demands), Resources: []string{"kg"}})
		if got := demandsOf(data.Instance); got != want {
			t.Errorf("got %s, want %s, of %s", got, want, demands)
		}
	}
}

func TestAPolygonsDemandGoesToTheJunctionsWithinIt(t *testing.T) {
	tracts := collection(polygon(`"kg":10`, box(5, 0, 12, 5)), polygon(`"code":"far","kg":1`, box(-9, -1, -7, 1)))
	got, said := read(t, saved(t, corner), options{Demands: saved(t, tracts)})
	wantIn(t, got, "| a:1 b:3.33 c:3.34 d:3.33 |")
	wantIn(t, said, "no vertex lies within 1 of its 2 polygons")
}

func TestAHeapOfPolygonsIsRefused(t *testing.T) {
	heap := strings.Repeat("\"POLYGON((0 0,1 0,0 1))\"\n", 1000)
	wantIn(t, refusal(saved(t, "wkt\n"+heap), options{}), "lie on top of each other")
}
