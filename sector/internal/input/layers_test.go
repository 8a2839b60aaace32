package input_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/input"
)

// GDAL wrote the two samples. Each has streets and wards in the British National Grid, and bins in another system.
var layerSamples = []string{"testdata/layers.gpkg.gz", "testdata/layers.zip"}

const streetsOfLayers = "K=0 demand | 1:0.75 2:1.65 3:0.75 4:0.15 | 1>2:100 2>1:100 2>3:100 3>2:100 2>4:80 4>3:260 3>4:260"

func TestEachLayerOfAFile(t *testing.T) {
	for _, path := range layerSamples {
		got, said := read(t, path, options{})
		if got != streetsOfLayers {
			t.Errorf("%s has the streets %s", path, got)
		}
		wantIn(t, said, `the layer "streets"`, "lengths in metres")
		got, _ = read(t, path, options{Layer: "WARDS"})
		wantIn(t, got, "K=0 pop | 007:100 008:60 | 007-008:238.65")

		data := dataOf(t, path, options{Units: atlas.Streets, Demands: path, DemandsLayer: "bins", Resources: []string{"kg"}})
		var streets string
		for v, street := range data.Atlas.Streets {
			streets += fmt.Sprint(street.Name, street.Cells[slices.Index(data.Atlas.StreetColumns, "zip")], data.Instance.Vertices[v].Demand)
		}
		wantIn(t, streets, "Église Road{01067 false} [12.3]Église Road{01067 false} [0]Mühlenweg{01069 false} [5]{01069 false} [0]")
		bin := data.Atlas.Demands.Rows[0]
		wantIn(t, fmt.Sprintf("%s %v %.0f", bin.ID, bin.Cells, bin.At), "9007199254740993 [", "{12.3 true} {2024-01-31 false}]", "{530095 180004}")

		wantIn(t, refusal(path, options{Demands: path}), "it has 3 layers", `"wards" (polygons)`, `"bins" (points)`, "--demands-layer NAME")
		wantIn(t, refusal(path, options{Layer: "roads"}), `it has no layer "roads"`, `"streets" (lines)`)
		wantIn(t, refusal(path, options{Resources: []string{"name"}}), `layer "streets", feature 1: "name"`)
	}
}

// shapefile returns the files of one of the sample's layers, by their extensions.
func shapefile(name string) map[string]string {
	archive, files := must(zip.NewReader(strings.NewReader(sample("layers.zip")), int64(len(sample("layers.zip"))))), map[string]string{}
	for _, path := range must(fs.Glob(archive, name+".*")) {
		files[filepath.Ext(path)] = string(must(fs.ReadFile(archive, path)))
	}
	return files
}

func zipped(files map[string]string) string {
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for _, extension := range slices.Sorted(maps.Keys(files)) {
		must(io.WriteString(must(archive.CreateHeader(&zip.FileHeader{Name: "maps/town" + extension})), files[extension]))
	}
	must(0, archive.Close())
	return packed.String()
}

func TestAShapefileWithOtherSideFiles(t *testing.T) {
	dbase := shapefile("streets")[".dbf"]
	named := func(name string) string {
		return strings.Replace(dbase, "\xc9glise Road   ", fmt.Sprintf("%s%s", name, strings.Repeat(" ", 14-len(name))), 1)
	}
	withoutDriver := dbase[:29] + "\x00" + dbase[30:]
	for _, c := range []struct {
		changes map[string]string
		want    string
	}{
		{map[string]string{".shx": ""}, streetsOfLayers},
		{map[string]string{".dbf": ""}, "there is no .dbf file"},
		{map[string]string{".prj": ""}, "lengths are in their unit"},
		{map[string]string{".prj": "British grid"}, "its .prj file names no coordinate system"},
		{map[string]string{".dbf": withoutDriver}, "read as Windows-1252"},
		{map[string]string{".dbf": strings.Replace(named("Łódź"), "M\xfchlen", "Muhlen", 1)}, "Łódź"},
		{map[string]string{".dbf": named("\xa3\xf3d\x9f"), ".cpg": "ANSI 1250\r\n"}, "Łódź"},
		{map[string]string{".dbf": named("\xa3\xf3d\xbc"), ".cpg": "88592"}, "Łódź"},
		{map[string]string{".dbf": strings.Replace(named("\x93\x8c\x8b\x9e"), "M\xfchlen", "Muhlen", 1), ".cpg": "CP932"}, "東京"},
		{map[string]string{".cpg": "Klingon"}, `names the encoding "Klingon"`},
		{map[string]string{".dbf": shapefile("wards")[".dbf"]}, "it has 3 shapes, but its .dbf file has 2 rows"},
		{map[string]string{".dbf": strings.Replace(dbase, " M\xfchlen", "*M\xfchlen", 1)}, "| 1:1.5 2:1.5 3:0 |"},
	} {
		files, folder := shapefile("streets"), t.TempDir()
		maps.Copy(files, c.changes)
		maps.DeleteFunc(files, func(_, text string) bool { return text == "" })
		files[".zip"] = zipped(files)
		for extension, text := range files {
			must(0, os.WriteFile(filepath.Join(folder, "TOWN"+strings.ToUpper(extension)), []byte(text), 0o666))
		}
		for _, name := range []string{"TOWN.SHP", "TOWN.ZIP"} {
			var said string
			data, err := input.Read(filepath.Join(folder, name), options{}, func(warning string) { said += warning })
			if err == nil {
				said += fmt.Sprint(brief(data.Instance), data.Assumed, data.Atlas.Streets[0].Name)
			}
			wantIn(t, fmt.Sprint(said, err), c.want)
		}
	}
}

func TestDemandsInAnotherSystem(t *testing.T) {
	point := func(system string, x, y float64) string {
		return inSystem(system, collection(fmt.Sprintf(`{"type":"Feature","properties":{"kg":5},"geometry":{"type":"Point","coordinates":[%f,%f]}}`, x, y)))
	}
	// GDAL gives these for (530104, 180040) of the British National Grid.
	for demands, system := range map[string]string{
		"lon,lat,kg\n-0.1268416,51.5043264,5":      "",
		"x,y,kg\n530104,180040,5":                  "",
		"x,y,kg\n699396.15,5709824.64,5":           "EPSG:25830",
		point("EPSG:4277", -0.125235, 51.503816):   "",
		point("EPSG:3035", 3620456.57, 3203554.96): "",
	} {
		data := dataOf(t, layerSamples[0], options{Demands: saved(t, demands), CRS: system})
		wantIn(t, fmt.Sprintf("%.0f", data.Atlas.Demands.Rows[0].At), "{530104 180040}")
	}
	wantIn(t, refusal(layerSamples[0], options{Demands: saved(t, point("EPSG:3395", 1, 2))}), `"EPSG:3395"`, "British National Grid, EPSG:27700")
	wantIn(t, refusal(saved(t, corner), options{Demands: saved(t, "x,y,kg\n530104,180040,5")}), "--crs")
}

// Results were stored before these grids were known, so their instances must not become degrees.
func TestAnInstanceInANationalGridStaysInItsPlane(t *testing.T) {
	point := `{"type":"Feature","geometry":{"type":"Point","coordinates":[%d,6600000]}}`
	got, _ := read(t, saved(t, inSystem("EPSG:2154", collection(fmt.Sprintf(point, 700000), fmt.Sprintf(point, 700010)))), options{})
	wantIn(t, got, "euclidean | 1(700000,6600000) 2(700010,6600000)")
}

func TestAZipBombIsRefusedUnread(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	must(archive.CreateRaw(&zip.FileHeader{Name: "a.gpkg", Method: zip.Deflate, UncompressedSize64: 1 << 40}))
	must(0, archive.Close())
	wantIn(t, refusal(saved(t, packed.String()), options{}), "larger than the limit")
}

func geoPackage() string {
	return string(must(io.ReadAll(must(gzip.NewReader(strings.NewReader(sample("layers.gpkg.gz")))))))
}

func TestALayerThatIsCutShortIsRefused(t *testing.T) {
	whole := geoPackage()
	for size := 20; size < len(whole); size += 4099 {
		wantIn(t, refusal(saved(t, whole[:size]), options{}), "cut short")
	}
	for _, extension := range []string{".shp", ".dbf"} {
		files := shapefile("wards")
		for text := files[extension]; len(text) > 7; text = text[:len(text)-7] {
			files[extension] = text[:len(text)-2]
			_, err := input.ReadBytes("file", []byte(zipped(files)))
			wantIn(t, fmt.Sprint(err), "cut short")
		}
	}
}

func FuzzShapefile(f *testing.F) {
	for _, name := range []string{"streets", "wards", "bins"} {
		files := shapefile(name)
		f.Add(files[".shp"], files[".shx"], files[".dbf"], files[".prj"])
	}
	f.Fuzz(func(t *testing.T, shapes, index, table, system string) {
		checkRead(t, zipped(map[string]string{".shp": shapes, ".shx": index, ".dbf": table, ".prj": system}))
	})
}

// FuzzGeoPackage overwrites a stretch of the sample, for a file of its size is seldom changed where it matters.
func FuzzGeoPackage(f *testing.F) {
	whole := geoPackage()
	for _, mark := range []string{"GP\x00\x03", "Mühlenweg", "PROJCS", "LINESTRING", `CREATE TABLE "streets"`} {
		f.Add(uint(strings.LastIndex(whole, mark)), mark)
	}
	f.Fuzz(func(t *testing.T, at uint, patch string) {
		changed := []byte(whole)
		copy(changed[at%uint(len(whole)):], patch)
		checkRead(t, string(changed))
	})
}

var mutations = flag.Int("mutations", 150, "how many damaged layers are read")

func TestADamagedLayerIsReadOrRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	damaged := func(text string) string {
		data := []byte(text)
		for changes := 1 + random.IntN(3); changes > 0; {
			// Most of a GeoPackage is empty.
			if at := random.IntN(len(data)); data[at] != 0 || len(data) < 1000 {
				data[at], changes = []byte{0, 1, 0x7f, 0xff, data[at] + 1, byte(random.Uint32())}[random.IntN(6)], changes-1
			}
		}
		return string(data)
	}
	whole, shapefiles := geoPackage(), []map[string]string{shapefile("streets"), shapefile("wards"), shapefile("bins")}
	for trial := range *mutations {
		files, extension := maps.Clone(shapefiles[trial%3]), []string{".shp", ".shp", ".shx", ".dbf", ".prj"}[random.IntN(5)]
		files[extension] = damaged(files[extension])
		checkRead(t, zipped(files))
		if trial%10 == 0 {
			checkRead(t, damaged(whole))
		}
	}
}
