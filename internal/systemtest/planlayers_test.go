//go:build system

package systemtest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// query asks GDAL about a file, and returns the rows of the answer with spaces between their cells.
func query(t *testing.T, folder, file, sql string) string {
	t.Helper()
	answer := tool(t, folder, "ogr2ogr", "-f", "CSV", "/vsistdout/", file, "-dialect", "sqlite", "-sql", sql)
	_, rows, _ := strings.Cut(strings.NewReplacer(`"`, "", ",", " ", "\r", "").Replace(string(answer)), "\n")
	return strings.TrimSpace(rows)
}

func wantAnswer(t *testing.T, folder, file, sql, want string) {
	t.Helper()
	if got := query(t, folder, file, sql); got != want {
		t.Errorf("%s: %s\ngives %q, want %q", file, sql, got, want)
	}
}

var layerSummary = regexp.MustCompile(`(?s)Layer name: (\w+)\n.*?Geometry: ([\w ]+)\nFeature Count: (\d+)\n`)

// wantLayers lets GDAL read every feature of a GeoPackage, and wants these layers, all valid and in one coordinate system.
func wantLayers(t *testing.T, folder, file, system, want string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "ogrinfo", "-ro", "-al", "-geom=SUMMARY", file)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	if complaint := regexp.MustCompile(`(?m)^(Warning|ERROR).*`).Find(output); err != nil || complaint != nil {
		t.Fatalf("%s: %v: %s", file, err, complaint)
	}
	var layers, invalid []string
	for _, match := range layerSummary.FindAllStringSubmatch(string(output), -1) {
		if name := match[1]; name != "layer_styles" {
			layers = append(layers, strings.Join(match[1:], " "))
			invalid = append(invalid, fmt.Sprintf("(SELECT count(*) FROM %s WHERE geom IS NOT NULL AND ST_IsValid(geom) != 1)", name))
		}
	}
	if got := strings.Join(layers, ", "); got != want || strings.Count(string(output), system) < len(layers) {
		t.Errorf("%s has the layers %s, want %s, each with %s", file, got, want, system)
	}
	wantAnswer(t, folder, file, "SELECT "+strings.Join(invalid, " + ")+", count(*) FROM layer_styles WHERE useAsDefault", fmt.Sprint(0, len(layers)))

	// GDAL's test of the standard comes with its Python package, which Debian's gdal-bin needs.
	const python, validator = "/usr/bin/python3", "osgeo_utils.samples.validate_gpkg"
	if exec.CommandContext(t.Context(), python, "-c", "import osgeo_utils").Run() != nil {
		t.Log("GDAL's validator is not installed")
		return
	}
	tool(t, folder, python, "-m", validator, "--extra", "--warning-as-error", file)
}

const inDegrees = `ID["EPSG",4326]`

// planned solves in a new folder with some files, and writes plan.gpkg and plan.geojson.
func planned(t *testing.T, code int, files map[string]string, args ...string) (folder string) {
	t.Helper()
	folder = t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	bp(t, folder, code, append(args, "--gap", "50%", "-o", "plan.gpkg", "-o", "plan.geojson")...)
	return folder
}

func TestGDALReadsAPlanOfJunctions(t *testing.T) {
	t.Parallel()
	folder := planned(t, 0, nil, inProject(t, "examples/instances/town.osm"), "--demands", inProject(t, "examples/instances/bins.csv"), "--sectors", "6", "--slack", "30%")
	wantLayers(t, folder, "plan.gpkg", inDegrees,
		"junctions Point 170, streets Line String 238, bins Point 217, centers Point 6, outlines Multi Polygon 6")
	wantAnswer(t, folder, "plan.gpkg", "SELECT count(sector), count(name), sum(bins) FROM streets", "238 238 217")
	wantAnswer(t, folder, "plan.geojson", "SELECT count(DISTINCT street), count(name) FROM plan WHERE kind = 'street' AND role = 'owner'", "238 238")
}

// tracts is a layer of four by three squares in Lambert-93, with ids that only look like numbers.
func tracts() string {
	var features []string
	for k := range 12 {
		x, y := 650_000+100*(k%4), 6_860_000+100*(k/4)
		features = append(features, fmt.Sprintf(`{"type": "Feature", "properties": {"id": "%03d", "name": "Îlot %[1]d", "people": 10, "fid": "own"},
			"geometry": {"type": "Polygon", "coordinates": [[[%[2]d, %[3]d], [%[2]d, %[5]d], [%[4]d, %[5]d], [%[4]d, %[3]d], [%[2]d, %[3]d]]]}}`, k, x, y, x+100, y+100))
	}
	return `{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:2154"}}, "features": [` + strings.Join(features, ",") + "]}"
}

func TestGDALReadsAPlanOfAreas(t *testing.T) {
	t.Parallel()
	folder := planned(t, 0, map[string]string{"tracts.geojson": tracts()}, "tracts.geojson", "--sectors", "3", "--balance", "5%")
	wantLayers(t, folder, "plan.gpkg", `ID["EPSG",2154]`, "areas Multi Polygon 12, centers Point 3, outlines Multi Polygon 3")
	wantAnswer(t, folder, "plan.gpkg", "SELECT id, name, fid FROM areas WHERE id = '007'", "007 Îlot 7 own")
	wantAnswer(t, folder, "plan.gpkg",
		"SELECT count(*) FROM outlines o WHERE ST_Equals(o.geom, (SELECT ST_Union(geom) FROM areas WHERE sector = o.sector))", "3")
	wantAnswer(t, folder, "plan.geojson", "SELECT count(sector), sum(ST_IsValid(geometry)) FROM plan WHERE kind = 'area'", "12 12")
}

func TestGDALReadsAPlanInAnySystem(t *testing.T) {
	t.Parallel()
	for name, system := range map[string]string{"EPSG:2056": `ID["EPSG",2056]`, "": "Undefined Cartesian SRS"} {
		points := fmt.Sprintf(`{"format": "bp-instance/1", "crs": %q, "max_sectors": 2, "metric": "euclidean", "resources": [], "vertices": [
			{"id": "a", "x": 2600000, "y": 1200000}, {"id": "b", "x": 2600100, "y": 1200000}, {"id": "c", "x": 2600900, "y": 1200500}]}`, name)
		folder := planned(t, 0, map[string]string{"points.json": points}, "points.json")
		wantLayers(t, folder, "plan.gpkg", system, "places Point 3, centers Point 2, outlines Multi Polygon 2")
	}
}

func TestGDALReadsWhatStandsInTheWay(t *testing.T) {
	t.Parallel()
	folder := planned(t, 3, map[string]string{"bins.csv": "id,lon,lat,kg\na,8,50,1\nb,8.01,50,9\nc,8,50.01,1\n"}, "bins.csv", "--sectors", "3", "--capacity", "5")
	wantLayers(t, folder, "plan.gpkg", inDegrees, "places Point 3, centers Point 0, outlines Multi Polygon 0, obstacles Point 1")
	wantAnswer(t, folder, "plan.gpkg", "SELECT unit, (SELECT count(sector) FROM places) FROM obstacles", "b 0")
}
