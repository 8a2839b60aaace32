package input_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector/internal/input"
)

func TestEveryGeographicSystemIsInDegrees(t *testing.T) {
	street := collection(line("", 0, 0, 1, 0))
	for _, name := range []string{
		"urn:ogc:def:crs:EPSG::7844", "EPSG:6668", "epsg:9057", "EPSG:4326+5773", "EPSG:9518", "ESRI:104199", "urn:ogc:def:crs:OGC:1.3:CRS83",
		"http://www.opengis.net/def/crs/EPSG/0/6318", "+proj=longlat +ellps=GRS80", `GEOGCS["mine"]`, "WGS 84",
	} {
		got, _ := read(t, saved(t, inSystem(name, street)), options{})
		wantIn(t, name+" "+got, "1-2:111.2")
	}
	got, _ := read(t, saved(t, inSystem("EPSG:4807", street)), options{})
	wantIn(t, got, "1-2:100.08") // It is in grads.
	got, _ = read(t, saved(t, inSystem("EPSG:4087", collection(line("", 0, 0, 50_000, 0)))), options{})
	wantIn(t, got, "1-2:50") // It is a projection, though its code is among those of degrees.
}

func TestDemandsMeetAnInstanceInAnyGeographicSystem(t *testing.T) {
	// So far north, a degree of longitude is half as long as one of latitude.
	instance := `{"format":"bp-instance/1","crs":"EPSG:6318","vertices":[{"id":"east","x":0.003,"y":60},{"id":"north","x":0,"y":60.002}],
		"arcs":[["east","north",1]]}`
	got, _ := read(t, saved(t, instance), options{Demands: saved(t, "lon,lat,kg\n0,60,5")})
	wantIn(t, got, "east:5 north:0")
}

func TestLengthsThatAllComeOutAsZero(t *testing.T) {
	for text, cause := range map[string]string{
		inSystem("EPSG:25832", collection(line("", 0, 0, 1, 0))):        `look like degrees, but the file names the system "EPSG:25832"`,
		collection(line("", -33_000, 151_000, -33_001, 151_000)):        "are they swapped?",
		collection(line("", 5e8, 0, 5e8, 1)):                            "check the unit of the coordinates",
		collection(line("", 1, 1, 1, 1)):                                "every line has a length of 0",
		"from,to,length\np,q,0\nq,r,0":                                  "every length comes out as 0",
		"x,y\n3,4\n3,4":                                                 "all the points have the same coordinates",
		",p,q\np,0,0\nq,0,0":                                            "check the matrix",
		"EDGE_WEIGHT_TYPE:EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0.1 0.2": "--metric euclidean",
	} {
		wantIn(t, refusal(saved(t, text), options{}), cause)
	}
	_, said := read(t, saved(t, `{"format":"bp-instance/1","vertices":[{"id":"p"},{"id":"q"}],"arcs":[["p","q",0]]}`), options{})
	wantIn(t, said, "every length is 0")
}

// A gap of 0.003 is 33 cm.
func TestLinesThatNearlyMeetAreJoined(t *testing.T) {
	through := line("", 0, 0, 2, 0)
	for _, c := range []struct {
		name  string
		lines []string
		snap  *float64
		want  string
	}{
		{"end to end", []string{through, line("", 2, 0.003, 2, 1)}, nil, "1-2:222.39 2-3:111.2"},
		{"a T", []string{through, line("", 1, 0, 1, 1)}, nil, "1-2:111.2 2-3:111.2 2-4:111.2"},
		{"too short", []string{through, line("", 1, 0.003, 1, 1)}, nil, "1-2:111.2 2-3:111.2 2-4:111.2"},
		{"too long", []string{line("", 1, -0.003, 1, 1), through}, nil, "1-2:111.2 3-1:111.2 1-4:111.2"},
		{"from both sides", []string{through, line("", 1, 0.001, 1, 1), line("", 1.001, -0.001, 1, -1)}, nil, "1-2:111.2 2-3:111.2 2-4:111.2 2-5:111.2"},
		{"two on one segment", []string{through, line("", 1.5, 0, 1.5, 1), line("", 0.5, 0, 0.5, 1)}, nil, "1-2:55.6 2-3:111.2 3-4:55.6 3-5:111.2 2-6:111.2"},
		{"drawn both ways", []string{through, line("", 2, 0, 0, 0), line("", 1, 0, 1, 1)}, nil, "1-2:111.2 2-3:111.2 2-4:111.2"},
		{"a short stub", []string{through, line("", 2, 0, 2, 0.003)}, nil, "1-2:222.39 2-3:0.33"},
		{"a wider gap", []string{through, line("", 1, 0.02, 1, 1)}, new(3.0), "1-2:111.2 2-3:111.2 2-4:111.2"},
		{"not at all", []string{through, line("", 1, 0, 1, 1)}, new(0.0), "1-2:222.39 3-4:111.2"},
		{"under a bridge", []string{line(`"bridge":"yes"`, 0, 0, 2, 0), line("", 1, 0, 1, 1)}, nil, "1-2:222.39 3-4:111.2"},
		{"a tunnel in two pieces", []string{through, line(`"layer":-1`, 1, -1, 1, 0), line(`"layer":-1`, 1, 0, 1, 1)}, nil, "1-2:222.39 3-4:111.2 4-5:111.2"},
		{"a bridge that lands", []string{through, line(`"bridge":"T"`, 1, 0.003, 1, 1)}, nil, "1-2:111.2 2-3:111.2 2-4:111.2"},
		{"OpenStreetMap", []string{line(`"highway":"road"`, 0, 0, 2, 0), line(`"highway":"road"`, 1, 0, 1, 1)}, nil, "1-2:222.39 3-4:111.2"},
		{"OpenStreetMap, on request", []string{line(`"highway":"road"`, 0, 0, 2, 0), line(`"highway":"road"`, 1, 0, 1, 1)}, new(0.5), "1-2:111.2 2-3:111.2 2-4:111.2"},
	} {
		got, _ := read(t, saved(t, collection(c.lines...)), options{Snap: c.snap, KeepParts: true})
		if !strings.HasSuffix(got, "| "+c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestAJoinIsToldAndKeepsTheDemand(t *testing.T) {
	got, said := read(t, saved(t, collection(line(`"demand":8`, 0, 0, 4, 0), line(`"demand":2`, 1, 0.003, 1, 1))), options{})
	wantIn(t, got, "1:1 2:5 3:3 4:1")
	wantIn(t, said, "1 line end joined to a line within 0.5 m")
	_, said = read(t, saved(t, collection(line(`"highway":"road"`, 0, 0, 9, 0), line(`"highway":"road"`, 1, 0.003, 1, 1))), options{})
	wantIn(t, said, "found 1 line end within 0.5 m of another line", "--snap 0.5 joins them")
}

func TestAHeapOfLineEndsIsRefused(t *testing.T) {
	var spokes []string
	for i := range 2000 {
		spokes = append(spokes, line("", float64(i%50)*2e-5, float64(i/50)*2e-5, 1, float64(i)))
	}
	wantIn(t, refusal(saved(t, collection(spokes...)), options{}), "too many lines lie within 0.5 m")
}

func TestALargeLossIsRefusedWithItsCause(t *testing.T) {
	bend := []string{line("", 0, 0, 1, 0), line("", 1, 0, 2, 0)}
	for cause, more := range map[string][]string{
		"by a gap of 2.22 m at (0.0005, 2e-05), and --snap 2.3 joins": {line("", 0.5, 0.02, 0.5, 1)},
		"lines cross without a shared point, as at (0.0005, 0)":       {line("", 0.5, -1, 0.5, 1)},
		"no street joins it to the rest, which is 333.6 m away":       {line("", 5, 0, 6, 0)},
		"one-way streets lead into the rest and not back":             {line(`"oneway":"yes"`, 2, 0, 3, 0)},
		"what --roads has left out (1 way) may join them":             {line(`"access":"no"`, 2, 0, 5, 0), line("", 5, 0, 6, 0)},
	} {
		path := saved(t, collection(append(more, bend...)...))
		wantIn(t, refusal(path, options{}), "% of the street length lies outside", cause, "--largest-part")
		got, said := read(t, path, options{LargestPart: true})
		wantIn(t, said, "dropped")
		if strings.Count(got, "-") != 2 {
			t.Errorf("the largest part is %s", got)
		}
	}
	_, err := input.Read("testdata/town.osm", options{KeepParts: true, LargestPart: true}, nil)
	wantIn(t, fmt.Sprint(err), "give one of them")
}

// Each cross street of a ladder is drawn in two halves, whose ends miss their places by up to 16 cm.
func TestAShakyDrawingHasTheJunctionsOfTheExactOne(t *testing.T) {
	const rungs = 30
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		near := func(x float64) float64 { return x + 0.002*(random.Float64()-0.5) }
		lines := []string{line("", 0, 0, rungs+1, 0), line("", 0, 2, 7.5, 2, rungs+1, 2)}
		for i := range rungs {
			x := float64(i + 1)
			lines = append(lines, line("", near(x), near(0), near(x), near(1)), line("", near(x), near(2), near(x), near(1)))
		}
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		in := must(input.Read(saved(t, collection(lines...)), options{}, func(warning string) { t.Error(warning) })).Instance
		if len(in.Vertices) != 3*rungs+4 || len(in.Arcs) != 4*rungs+2 {
			t.Errorf("seed %d gives %d vertices and %d streets", seed, len(in.Vertices), len(in.Arcs))
		}
	}
}
