//go:build system

package systemtest

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// convertedLayer is what these tests look at in the file that bp convert writes.
type convertedLayer struct {
	Vertices []struct {
		ID     string
		Demand []float64
	}
	Arcs  [][]any
	Atlas struct {
		LengthUnit string `json:"length_unit"`
		Names      []string
		Lengths    []float64
	}
}

func convertLayer(t *testing.T, folder, arguments string) (c convertedLayer) {
	t.Helper()
	check(t, json.Unmarshal(tool(t, folder, append([]string{inProject(t, "bp"), "convert"}, strings.Fields(arguments+" -")...)...), &c))
	return c
}

// writeBorough writes streets, a bin beside each, and two wards, as GeoJSON. The streets are a comb near a longitude and a latitude.
func writeBorough(t *testing.T, folder string, lon, lat float64) {
	t.Helper()
	at := func(x, y float64) string { return fmt.Sprintf("[%.7f,%.7f]", lon+x/1000, lat+y/1000) }
	features := map[string][]string{}
	add := func(layer, kind, coordinates, properties string) {
		feature := `{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`
		features[layer] = append(features[layer], fmt.Sprintf(feature, properties, kind, coordinates))
	}
	for i := range 4 {
		x := float64(i)
		add("streets", "LineString", "["+at(x, 0)+","+at(x+1, 0)+"]", fmt.Sprintf(`"name":"Grüner Weg %d"`, i))
		add("streets", "LineString", "["+at(x, 0)+","+at(x, 0.5)+","+at(x+0.1, 1)+"]", fmt.Sprintf(`"name":"Côte %d"`, i))
		// Each bin is some 20 m from the next street, so a datum that was not shifted would move it there.
		add("bins", "Point", at(x+0.3, 0.01), fmt.Sprintf(`"kg":%d`, 1+i))
		add("bins", "Point", at(x+0.01, 0.2), fmt.Sprintf(`"kg":%d.5`, 10+i))
	}
	for i, x := range []float64{-0.5, 2.5} {
		ring := strings.Join([]string{at(x, -1), at(x+3, -1), at(x+3, 2), at(x, 2), at(x, -1)}, ",")
		add("wards", "Polygon", "[["+ring+"]]", fmt.Sprintf(`"code":"00%d","pop":%d`, i, 100+i))
	}
	for layer, list := range features {
		text := `{"type":"FeatureCollection","features":[` + strings.Join(list, ",\n") + "]}"
		check(t, os.WriteFile(filepath.Join(folder, layer+".geojson"), []byte(text), 0o666))
	}
}

// wantAlike allows the scale of a projection, and for what is shared by length a datum that is a few metres off.
func wantAlike(t *testing.T, what string, got, want convertedLayer, demandTolerance float64) {
	t.Helper()
	if fmt.Sprint(got.Atlas.Names, len(got.Arcs)) != fmt.Sprint(want.Atlas.Names, len(want.Arcs)) || len(got.Vertices) != len(want.Vertices) {
		t.Fatalf("%s: got %+v, want %+v", what, got, want)
	}
	for v, vertex := range want.Vertices {
		if math.Abs(got.Vertices[v].Demand[0]-vertex.Demand[0]) > demandTolerance {
			t.Errorf("%s: got the vertex %v, want %v", what, got.Vertices[v], vertex)
		}
	}
	metres := map[string]float64{"m": 1, "ft": 0.3048}[got.Atlas.LengthUnit]
	for k, length := range want.Atlas.Lengths {
		if math.Abs(metres*got.Atlas.Lengths[k]/length-1) > 0.02 {
			t.Errorf("%s: street %d is %g %s long, want %g m", what, k, got.Atlas.Lengths[k], got.Atlas.LengthUnit, length)
		}
	}
}

// A shapefile has ESRI's text for its system and no code, a GeoPackage has OGC's text, and GeoJSON only the code.
func TestLayersThatGDALWritesInEachSystem(t *testing.T) {
	for code, place := range map[int][2]float64{
		27700: {-1.5, 53.8}, 2154: {4.8, 45.7}, 28992: {5.1, 52.1}, 2056: {8.5, 47.4}, 31467: {9.2, 48.8}, 5514: {14.4, 50.1},
		2263: {-73.9, 40.7}, 26910: {-122.3, 47.6}, 25832: {10, 53.5}, 3857: {151.2, -33.9}, 27572: {2.3, 48.9}, 3035: {16.4, 48.2},
	} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			folder := t.TempDir()
			writeBorough(t, folder, place[0], place[1])
			for _, export := range []string{"streets.shp streets.geojson", "wards.gpkg wards.geojson", "-f GeoJSON bins.json bins.geojson"} {
				tool(t, folder, strings.Fields(fmt.Sprintf("ogr2ogr -t_srs EPSG:%d %s", code, export))...)
			}
			read := func(streets, demands string) convertedLayer {
				return convertLayer(t, folder, streets+" --units streets --demands "+demands)
			}
			withBins := read("streets.geojson", "bins.geojson")
			wantAlike(t, "bins in degrees", read("streets.shp", "bins.geojson"), withBins, 0)
			wantAlike(t, "streets in degrees", read("streets.geojson", "bins.json"), withBins, 0)
			wantAlike(t, "wards", read("streets.shp", "wards.gpkg"), read("streets.geojson", "wards.geojson"), 0.1)
		})
	}
}

func TestLayersThatGDALWritesInEachForm(t *testing.T) {
	folder := t.TempDir()
	writeBorough(t, folder, 7, 46)
	for _, export := range []string{
		"town.gpkg streets.geojson -nlt MULTICURVE -dim XYZM", "-update town.gpkg bins.geojson -nlt MULTIPOINT -dim XYZ",
		"-update town.gpkg wards.geojson -nlt MULTISURFACE", "town.shp.zip town.gpkg streets wards -lco ENCODING=CP1252",
		"bins.shp town.gpkg bins -lco ENCODING=UTF-8", "-f CSV wards.csv wards.geojson -lco GEOMETRY=AS_WKT",
		"any.gpkg wards.geojson -nlt GEOMETRY",
	} {
		tool(t, folder, strings.Fields("ogr2ogr "+export)...)
	}
	for original, exports := range map[string][]string{
		"streets.geojson --units streets --demands bins.geojson": {
			"town.gpkg --units streets --demands town.gpkg --demands-layer bins", "town.shp.zip --units streets --demands bins.shp",
		},
		"streets.geojson --units streets --demands wards.geojson": {
			"town.shp.zip --units streets --demands town.shp.zip", "town.gpkg --units streets --demands wards.csv",
		},
		"wards.geojson": {"town.gpkg --layer wards", "town.shp.zip --layer wards", "wards.csv", "any.gpkg"},
	} {
		want := convertLayer(t, folder, original)
		for _, export := range exports {
			wantAlike(t, export, convertLayer(t, folder, export), want, 0)
		}
	}
	bp(t, folder, 2, "convert", "town.gpkg", "-", "--demands", "town.gpkg")
}

func TestTheSameStreetsThroughEachKindOfLayer(t *testing.T) {
	folder := t.TempDir()
	check(t, os.WriteFile(filepath.Join(folder, "town.osm"), []byte(town()), 0o666))
	want := strings.Join(streetsOf(t, folder, "town.osm", "drive"), "\n")
	for _, export := range []string{"town.gpkg town.osm", "town.shp town.osm lines"} {
		tool(t, folder, strings.Fields("ogr2ogr "+export)...)
		name, _, _ := strings.Cut(export, " ")
		if got := strings.Join(streetsOf(t, folder, name, "drive"), "\n"); got != want {
			t.Errorf("%s has other streets than the map", name)
		}
	}
}
