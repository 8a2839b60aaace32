package input_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/input"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

func TestARefusalNamesThePlaceAndTheCause(t *testing.T) {
	edit := func(name, old, replacement string) string { return strings.Replace(sample(name), old, replacement, 1) }
	for _, c := range [][3]string{
		{"", "file: ", "empty"},
		{"hello", "file: ", "cannot tell the format"},
		{"\xd0\xcf\x11\xe0", "file: ", "save it as .xlsx"},
		{gzipped(sample("points.csv"))[:40], "file: ", "cut short"},
		{"a,b\n1,2", "file: ", "found no header"},
		{edit("points.csv", "2.25", "many"), "file:3: ", `column "minutes": "many" is not a number`},
		{edit("points.csv", "2.25", "-1"), "file:3: ", "negative"},
		{edit("points.csv", "2.25", "2,25"), "file:3: ", "needs quotes"},
		{edit("points.csv", "quay", "mill"), "file:4: ", "also that of row 3"},
		{edit("points.csv", "mill", `"mill`), "file:3: ", "never closes"},
		{edit("points.csv", "minutes", "Waste"), "file:1: ", "two columns"},
		{"x,y,kg\n0,0,\"1,234\"", "file:2: ", "may be 1234 or 1.234; add --decimal"},
		{"lon,lat\n10,100", "file:2: ", "swapped"},
		{edit("streets.csv", "yes", "maybe"), "file:3: ", "expected yes, no"},
		{edit("small.vrp", "3 6\n", ""), "file:11: ", "2 rows, but DIMENSION is 3"},
		{edit("small.vrp", "EUC_2D", "EUC2D"), "file:5: ", "EUC_2D"},
		{edit("small.vrp", "EUC_2D", "SPECIAL"), "file:5: ", "defined outside"},
		{edit("pmed.txt", "2 3 4", "2 4 4"), "file:3: ", "vertex"},
		{edit("sjc.dat", "2 20", "2 21"), "file:3: ", "must have the same"},
		{edit("valencia.dat", "( 2, 3) coste 12", ""), "file: ", "cut short"},
		{edit("town.osm", `lat="0.002"`, `lat="north"`), "file:6: ", "must be numbers"},
		{sample("town.osm")[:500], "file:", "cut short"},
		{sample("town.osm.pbf")[:200], "file: ", "cut short"},
		{sample("points.xlsx")[:2000], "file: ", "cut short"},
		{edit("town.graphml", `target="c"`, `target="d"`), "file:16: ", "no node has that id"},
		{edit("town.geojson", "[0.003, 0]", "[0.003]"), "file:2:", "two numbers"},

		{"DIMENSION: 999999999\nEDGE_WEIGHT_TYPE: EUC_2D", "file:1: ", "500"},
		{"DIMENSION: 12001\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n1 nonsense", "file:3: ", "12000 rows in a matrix"},
		{"x,y\n" + strings.Repeat("1,2\n", instancefile.MaxVertices+1000) + `"`, "file:", "500000 vertices"},
		{"999999999 1 1\n1 2 3", "file:1: ", "500"},
		{"x,y" + strings.Repeat(",", 20_000), "file:1: ", "columns"},
		{"<osm>" + strings.Repeat("<a>", 100), "file:1: ", "nested"},
		{`{"features": [{"geometry": {"coordinates": ` + strings.Repeat("[", 100), "file:1:", "nested"},
	} {
		_, err := input.Read(saved(t, c[0]), options{}, func(string) {})
		wantIn(t, fmt.Sprint(err), c[1], c[2])
	}
}

func TestNoDemandIsDropped(t *testing.T) {
	for demands, cause := range map[string]string{
		"id,kg\n1,2\n42,3":       `file:3: the network has no vertex "42"`,
		"x,y,kg\n500000,4e6,1":   "file:2: the network is in degrees",
		"lon,lat,kg\n0,0,1\n,,2": "file:3: ",
	} {
		_, err := input.Read("testdata/town.osm", options{Demands: saved(t, demands)}, func(string) {})
		wantIn(t, fmt.Sprint(err), cause)
	}
}

func TestAHugeStreamIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("it unpacks the limit")
	}
	bomb := strings.Repeat(gzipped(strings.Repeat("\n", 1<<20)), format.MaxFileSize>>20+1)
	_, err := input.Read(saved(t, bomb), options{}, func(string) {})
	wantIn(t, fmt.Sprint(err), "unpacked, it is larger than the limit")
}

// FuzzRead wants a valid instance that can be stored, or an error that names the file.
func FuzzRead(f *testing.F) {
	for _, name := range slices.Sorted(maps.Keys(samples)) {
		f.Add(sample(name))
	}
	f.Add("DIMENSION:3\nEDGE_WEIGHT_TYPE:EXPLICIT\nEDGE_WEIGHT_FORMAT:LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3")
	f.Add("id,wkt,load\n,m,h\na,POINT (1 2),0:30\nb,POINT (3 4),1:00\n,,1:30")
	f.Add("0,1\n2,0")
	f.Add("SCALE:10\nDEMAND_DIMENSION:2\nCAPACITY:5\nEDGE_WEIGHT_TYPE:ATT\nNODE_COORD_SECTION\n1 1 2\nDEMAND_SECTION\n1 2 3")
	f.Add("EDGE_WEIGHT_TYPE:GEO\nNODE_COORD_SECTION\n1 1 2\n2 3 4")
	f.Add(`{"crs":{"properties":{"name":"EPSG:32632"}},"features":[{"properties":{"kg":1},"geometry":{"type":"Point","coordinates":[5e5,6e6]}}]}`)
	f.Fuzz(checkRead)
}

func checkRead(t *testing.T, text string) {
	data, err := input.ReadBytes("file", []byte(text))
	if err != nil {
		wantIn(t, err.Error(), "file:")
		return
	}
	if err := data.Instance.Validate(); err != nil && !errors.Is(err, sector.ErrNoMaxSectors) && !errors.Is(err, sector.ErrNoCapacity) {
		t.Fatal(err)
	}
	var stored strings.Builder
	if err := instancefile.Write(&stored, data.Instance); err != nil {
		t.Fatal(err)
	}
	if again := must(input.ReadBytes("stored", []byte(stored.String()))); brief(again.Instance) != brief(data.Instance) {
		t.Errorf("%s came back as %s", brief(data.Instance), brief(again.Instance))
	}
}
