//go:build system

package systemtest

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// tool runs another program in a folder, and returns what it prints.
func tool(t *testing.T, folder string, command ...string) []byte {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir = folder
	var complaints strings.Builder
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%q: %v\n%s", command, err, &complaints)
	}
	return output
}

// tagsOfWays are given to the ways of the town in turn.
var tagsOfWays = []string{
	"highway=residential", "highway=residential oneway=yes", "highway=tertiary oneway=-1", "highway=primary oneway:motor_vehicle=yes",
	"highway=residential oneway=yes oneway:motorcar=no", "highway=unclassified motor_vehicle:backward=no", "highway=secondary junction=roundabout",
	"highway=motorway", "highway=residential access=private motor_vehicle=yes", "highway=residential access=military",
	"highway=unclassified motor_vehicle=agricultural;forestry", "highway=service", "highway=service access=private", "highway=steps", "highway=track",
	"highway=residential railway=tram", "highway=residential bridge=yes layer=1", "highway=residential name=&quot;oneway&quot;=>,yes",
	"railway=tram", "waterway=stream", "barrier=fence", "power=line", "boundary=administrative", "natural=tree_row",
}

// town is a grid of ways with a bend in each. A dead end stops 10 cm short of another street.
func town() string {
	const side = 10
	random := rand.New(rand.NewPCG(1, 2))
	var nodes, ways strings.Builder
	count := 0
	node := func(x, y float64) int {
		count++
		fmt.Fprintf(&nodes, "<node id=\"%d\" version=\"1\" lon=\"%.7f\" lat=\"%.7f\"/>\n", count, 7+x/1000, 46+y/1000)
		return count
	}
	way := func(tags string, refs ...int) {
		fmt.Fprintf(&ways, `<way id="%d" version="1">`, count)
		for _, ref := range refs {
			fmt.Fprintf(&ways, `<nd ref="%d"/>`, ref)
		}
		for tag := range strings.FieldsSeq(tags) {
			key, value, _ := strings.Cut(tag, "=")
			fmt.Fprintf(&ways, `<tag k="%s" v="%s"/>`, key, value)
		}
		ways.WriteString("</way>\n")
	}
	for i := range side * side {
		node(float64(i%side), float64(i/side))
	}
	for i := range side * side {
		x, y := float64(i%side), float64(i/side)
		if i%side < side-1 {
			way(tagsOfWays[count%len(tagsOfWays)], i+1, node(x+0.5, y+random.Float64()/5), i+2)
		}
		if i/side < side-1 {
			way(tagsOfWays[count%len(tagsOfWays)], i+1, node(x+random.Float64()/5, y+0.5), i+1+side)
		}
	}
	way("highway=residential", node(-2, 0), node(-2, 2))
	way("highway=residential", node(-2.001, 1), node(-3, 1))
	return "<osm version=\"0.6\">\n" + nodes.String() + ways.String() + "</osm>\n"
}

// streetsOf converts a map, and lists its arcs and demands by their positions, for only some formats have ids.
func streetsOf(t *testing.T, folder, name, roads string) (lines []string) {
	t.Helper()
	bp(t, folder, 0, "convert", name, "instance.json", "--keep-parts", "--roads", roads)
	text, err := os.ReadFile(filepath.Join(folder, "instance.json"))
	if err != nil {
		t.Fatal(err)
	}
	var instance struct {
		Directed bool
		Vertices []struct {
			ID     string
			X, Y   float64
			Demand []float64
		}
		Arcs [][]any
	}
	if err := json.Unmarshal(text, &instance); err != nil {
		t.Fatal(err)
	}
	at := map[any]string{}
	for _, v := range instance.Vertices {
		at[v.ID] = fmt.Sprintf("%.7f,%.7f", v.X, v.Y)
		lines = append(lines, fmt.Sprint(at[v.ID], v.Demand))
	}
	for _, arc := range instance.Arcs {
		lines = append(lines, fmt.Sprint(at[arc[0]], " to ", at[arc[1]], " ", arc[2], instance.Directed))
	}
	slices.Sort(lines)
	return lines
}

func TestTheSameStreetsThroughEachTool(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "town.osm"), []byte(town()), 0o666); err != nil {
		t.Fatal(err)
	}
	exports := [][2]string{
		{"town.osm.pbf", "osmium cat town.osm -o FILE"},
		{"plain.osm.pbf", "osmium cat town.osm -f pbf,pbf_dense_nodes=false,pbf_compression=none -o FILE"},
		{"located.osm.pbf", "osmium add-locations-to-ways town.osm -o FILE"},
		{"again.osm.bz2", "osmium cat town.osm -o FILE"},
		{"osmium.geojson", "osmium export town.osm -o FILE"},
		{"osmium.geojsonseq", "osmium export town.osm --attributes type,id,version -o FILE"},
		{"gdal.geojson", "ogr2ogr -f GeoJSON FILE town.osm lines"},
		{"gdal.geojsonl", "ogr2ogr -f GeoJSONSeq -nlt MULTILINESTRING FILE town.osm lines"},
		{"gdal.csv", "ogr2ogr -f CSV -lco GEOMETRY=AS_WKT FILE town.osm lines"},
		{"semicolons.csv", "ogr2ogr -f CSV -lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON FILE town.osm lines"},
		{"columns.csv", "ogr2ogr -f CSV -lco GEOMETRY=AS_WKT FILE osmium.geojson"},
		{"rgf93.geojson", "ogr2ogr -f GeoJSON -a_srs EPSG:9777 FILE town.osm lines"},
	}
	for _, export := range exports {
		tool(t, folder, strings.Fields(strings.Replace(export[1], "FILE", export[0], 1))...)
	}
	for _, roads := range []string{"drive", "service", "all"} {
		want := streetsOf(t, folder, "town.osm", roads)
		for _, export := range exports {
			if got := streetsOf(t, folder, export[0], roads); !slices.Equal(got, want) {
				t.Errorf("with --roads %s, %q gives other streets: %d vertices and arcs, want %d", roads, export[1], len(got), len(want))
			}
		}
	}
}
