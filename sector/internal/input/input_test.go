package input_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/input"
)

type options = input.Options

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sample(name string) string { return string(must(os.ReadFile(filepath.Join("testdata", name)))) }

// saved writes a file whose name tells nothing of its format.
func saved(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// read returns the instance in brief, and all that was said about it.
func read(t *testing.T, path string, o options) (instance, said string) {
	t.Helper()
	data, err := input.Read(path, o, func(warning string) { said += warning + "\n" })
	if err != nil {
		t.Fatal(err)
	}
	return brief(data.Instance), said + strings.Join(data.Assumed, "\n")
}

// brief is "K resource=capacity metric | vertex:demands | from-to:length or matrix".
func brief(in *sector.Instance) string {
	words := []string{fmt.Sprint("K=", in.MaxSectors)}
	for _, r := range in.Resources {
		words = append(words, r.Name)
		if !r.CapacityMissing {
			words[len(words)-1] += "=" + r.Capacity.String()
		}
	}
	words = append(words, string(in.Metric), "|")
	for _, v := range in.Vertices {
		word := v.ID
		if in.Metric != "" {
			word += fmt.Sprintf("(%v,%v)", v.X, v.Y)
		}
		for _, demand := range v.Demand {
			word += ":" + demand.String()
		}
		words = append(words, word)
	}
	words = append(words, "|")
	for _, a := range in.Arcs {
		words = append(words, fmt.Sprint(in.Vertices[a.From].ID, map[bool]string{false: "-", true: ">"}[in.Directed], in.Vertices[a.To].ID, ":", a.Length))
	}
	for _, row := range in.Distances {
		words = append(words, fmt.Sprint(row))
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

func wantIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

const (
	points = "K=0 waste minutes euclidean | église(0,0):4.5:3 mill(3,4):5:2.25 quay(6.5,8):1250:6 |"
	// At the equator, 0.001° is 111.195 m.
	townArcs = "1>3:222.39 3>1:222.39 3>5:444.78 5>1:222.39 1>5:222.39 3>6:111.2 6>3:111.2"
	town     = "K=0 length | 1:222.39 3:389.185 5:333.585 6:55.6 | " + townArcs
)

var samples = map[string]string{
	"points.csv":           points,
	"points.xlsx":          points,
	"streets.csv":          "K=0 waste | église:1.5 mill:1.75 quay:0.25 | église>mill:1.5 mill>église:1.5 mill>quay:2 église>quay:4",
	"small.vrp":            "K=2 demand=10 euclidean-round | 1(0,0):0 2(3,4):7 3(6.5,8):6 |",
	"pmed.txt":             "K=2 | 1 2 3 | 1-2:5 2-3:4",
	"pmedcap.txt":          "K=1 demand=10 euclidean-floor | 1(0,0):4 2(3,4):5 |",
	"sjc.dat":              "K=1 demand=20 euclidean | 1(0,0):4 2(1.5,2):6 |",
	"valencia.dat":         "K=2 demand=8 | 1:2.5 2:2.5 3:0 | 1-2:30 2-3:12",
	"mixed.txt":            "K=2 demand=15 | 1:2.5 2:3.5 3:1 | 1>2:11 2>1:11 2>3:6 3>1:9",
	"nearp.dat":            "K=0 demand=15 | 1:2.5 2:3.5 3:8 | 1>2:11 2>1:11 2>3:6 3>1:9",
	"solomon.txt":          "K=3 demand=40 euclidean | 0(20,20):0 1(25,32):17 |",
	"distances.csv":        "K=0 | église mill quay | [0 1.5 7] [2 0 3] [6 4.25 0]",
	"MC-CARP_by_graph.dat": "K=0 litres bins | 0:60:1.5 1:64:2 2:4:0.5 | 0-1:40 1-2:25",
	"town.osm":             town,
	"town.osm.pbf":         town,
	"town.geojson":         "K=0 demand | 1:2 2:3 3:1 4:0 | 1>2:222.39 2>1:222.39 2>3:111.2 3>2:111.2 2>4:444.78 4>1:222.39 1>4:222.39",
	"town.graphml":         "K=0 length | é:222.2 b:333.6 c:333.4 | é>b:222.4 b>é:222.4 b>c:444.8 c>é:222",
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write([]byte(text)))
	return must(&packed, w.Close()).String()
}

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string { return must(e.NewEncoder().String(text)) }
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func TestEveryFormatInEveryForm(t *testing.T) {
	ofText := map[string]func(string) string{
		"byte-order mark":       encoded(unicode.UTF8BOM),
		"UTF-16":                encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 without a mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":          encoded(charmap.Windows1252),
		"CRLF":                  replacing("\n", "\r\n"),
		"CR":                    replacing("\n", "\r"),
		"empty rows and spaces": replacing("\n", " \n\n\t\n "),
		"no last line end":      strings.TrimSpace,
	}
	ofTables := map[string]func(string) string{
		"semicolons and decimal commas": replacing(",", ";", ".", ","),
		"tabs":                          replacing(",", "\t"),
		"spaces round cells":            replacing(",", " , "),
		"quotes":                        func(text string) string { return `"` + replacing(",", `","`, "\n", "\"\n\"")(text) + `"` },
		"empty cells":                   replacing("\n", ",,\n,,,\n"),
		"a title":                       func(text string) string { return "Survey, spring\n\n" + text },
		"capitals":                      replacing("id,x,y", "ID,X,Y", "from,to,length,oneway", "From,TO,Length (m),One way", "yes", "YES"),
	}
	for name, want := range samples {
		forms := map[string]string{"as it is": sample(name), "gzip": gzipped(sample(name))}
		for form, change := range ofText {
			if !strings.HasSuffix(name, ".xlsx") && !strings.HasSuffix(name, ".pbf") {
				forms[form] = change(sample(name))
			}
		}
		switch filepath.Ext(name) {
		case ".csv":
			for form, change := range ofTables {
				forms[form] = change(sample(name))
			}
		case ".vrp", ".dat":
			forms["small letters"] = strings.ToLower(sample(name))
			forms["no space before a colon"] = strings.ReplaceAll(sample(name), " :", ":")
		}
		for form, text := range forms {
			t.Run(name+"/"+form, func(t *testing.T) {
				if got, _ := read(t, saved(t, text), options{}); got != want {
					t.Errorf("got  %s\nwant %s", got, want)
				}
			})
		}
	}
}

func TestFlagsAndWhatIsSaid(t *testing.T) {
	const bins = "testdata/bins.csv"
	for _, c := range []struct {
		name string
		options
		want, said string
	}{
		{"pmedcap.txt", options{}, "K=1", "holds 2 problems"},
		{"pmedcap.txt", options{Problem: 2}, "K=2 demand=12 euclidean-floor | 1(0,0):1 2(1,1):2 3(5,5):3", "rounded down"},
		{"pmed.txt", options{Problem: 2}, "K=2", "--problem has no effect"},
		{"small.vrp", options{Metric: sector.Euclidean}, "demand=10 euclidean |", ""},
		{"points.csv", options{Resources: []string{"MINUTES"}}, "K=0 minutes euclidean | église(0,0):3 ", ""},
		{"points.csv", options{Columns: map[string]string{"x": "minutes"}, Resources: []string{"waste"}}, "église(3,0):4.5 ", ""},
		{"points.xlsx", options{}, points, `only the sheet "Bins"`},
		{"MC-CARP_by_graph.dat", options{Resources: []string{"paper"}}, "Paper | 0:10 1:14 2:4", "coordinates from"},
		{"town.osm", options{}, town, "dropped 2 vertices and 1 street"},
		{"town.osm", options{}, town, "1 way cut off"},
		{"town.osm", options{}, town, "balanced by street length"},
		{"town.osm", options{KeepParts: true}, "7>8:111.2", ""},
		{"town.osm", options{Roads: input.AllRoads}, "2-4:248.64", ""},
		{"town.osm.pbf", options{Demands: bins}, "litres | 1:240 3:180.5 5:0 6:0 | " + townArcs, "nearest vertex"},
		{"town.geojson", options{Demands: bins}, "demand litres | 1:2:240 2:3:180.5", "stay too"},
		{"town.osm", options{Demands: saved(t, "lon,lat\n0,0\n0.05,0\n")}, "points | 1:1 3:0 5:0 6:1", "1 point more than 200 m from every street"},
		{"town.osm", options{Demands: saved(t, "id,kg\n7,5\n1,2\n")}, "kg | 1:2 3:0 5:0 6:5", "the demand of a dropped vertex"},
		{"streets.csv", options{Demands: saved(t, "ID;waste\nMill;1,5\n")}, "mill:3.25", "with their ids"},
	} {
		got, said := read(t, filepath.Join("testdata", c.name), c.options)
		wantIn(t, got, c.want)
		wantIn(t, said, c.said)
	}
}

func TestShapePointsAreKeptForDrawing(t *testing.T) {
	for _, name := range []string{"town.osm", "town.geojson", "town.graphml"} {
		in := must(input.Read(filepath.Join("testdata", name), options{}, func(string) {})).Instance
		wantIn(t, fmt.Sprint(in.Arcs), "[{0.002 0.002}]")
		if in.CRS != "EPSG:4326" {
			t.Errorf("%s is in %q", name, in.CRS)
		}
	}
}

func TestNumbersAsSpreadsheetsWriteThem(t *testing.T) {
	for _, c := range []struct {
		rows    string
		decimal input.DecimalMark
		want    string
	}{
		{"x;y;kg\n0;0,5;1.234", "", ":1234 "},
		{"x;y;kg\n0;0;1,234", "", ":1.234 "},
		{"x;y;kg\n0;0;1,234", input.Point, ":1234 "},
		{"x;y;kg\n0;0;1\u00a0234,5", "", ":1234.5 "},
		{"x,y,kg\n0,0.5,\"1,234\"", "", ":1234 "},
		{"x,y,kg\n0,0,1.5E+3", "", ":1500 "},
		{"x,y,kg,postcode\n0,0,,33000\n1,1,2,33100\nTotal,,2", "", "K=0 kg euclidean | 1(0,0):0 2(1,1):2 |"},
	} {
		got, _ := read(t, saved(t, c.rows), options{Decimal: c.decimal})
		wantIn(t, got, c.want)
	}
}
