package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector/internal/input"
)

// refusal returns the error with which a file is refused, or "<nil>".
func refusal(path string, o options) string {
	_, err := input.Read(path, o, func(string) {})
	return fmt.Sprint(err)
}

func TestAHeadingTellsADemandFromALabel(t *testing.T) {
	resourcesUnder := func(heading string) string {
		got, _ := read(t, saved(t, "id,x,y,"+heading+"\na,0,0,12\nb,3,4,7\n"), options{})
		resources, _, _ := strings.Cut(strings.TrimPrefix(got, "K=0"), "euclidean")
		return strings.TrimSpace(resources)
	}
	for _, heading := range []string{
		"sector", "Ward", "depot", "WardNo", "Route number", "zone_id", "ID_2", "container", "waste type", "waste route", "Collection day", "date emptied", "is_depot",
		"Start time", "due date", "x1", "lat_wgs84", "UTM east", "capacity", "Max load", "OBJECTID_1", "Unnamed: 0", "Bin #",
	} {
		if resourcesUnder(heading) != "" {
			t.Errorf("%s is a resource", heading)
		}
	}
	for _, heading := range []string{
		"time", "service time", "bins", "litres per day", "glass/week", "kg_year", "kg per route", "ward population", "No. of flats", "waste_x", "paper", "2019", "floor area",
	} {
		if resourcesUnder(heading) != heading {
			t.Errorf("%s is no resource", heading)
		}
	}
}

func TestCellsTellADemandFromALabel(t *testing.T) {
	for _, c := range []struct{ heading, cells, said string }{
		{"emptied", "20240131 20240201", `dates or times, not demands: "emptied"`},
		{"seen", "1700000000 1700003600", `dates or times, not demands: "seen"`},
		{"emptied", "2024-01-31 1.2.2024", `dates or times, not demands: "emptied"`},
		{"emptied", "45322 45400", `dates or times, not demands: "emptied"`},
		{"time", "8:30 14:05", `dates or times, not demands: "time"`},
		{"gated", "0 1 1", `labels, not demands: "gated"`},
		{"mail", "01067 10115", `labels, not demands: "mail"`},
		{"lfd", "1 2 3 4 5 6 7 8 9 10", `labels, not demands: "lfd"`},
		{"breite", "48.13712 48.14", `labels, not demands: "breite"`},
		{"capacity", "10 20", "sites have no capacities of their own"},
		{"glass", " ", `empty in every row: "glass"`},
	} {
		text := "x,y,kg," + c.heading + "\n"
		for i, cell := range strings.Split(c.cells, " ") {
			text += fmt.Sprintf("%d,0,3,%s\n", i, cell)
		}
		got, said := read(t, saved(t, text), options{})
		wantIn(t, got, "K=0 kg euclidean")
		wantIn(t, said, c.said)
	}
}

func TestTablesAsTheyCome(t *testing.T) {
	const two = "K=0 kg euclidean | a(0,0):4 b(3,4):6 |"
	for name, c := range map[string]struct {
		text string
		options
		want, said string
	}{
		"a label that is asked for": {"id,x,y,ward\na,0,0,4\nb,3,4,6", options{Resources: []string{"ward"}}, "ward euclidean | a(0,0):4 b(3,4):6", ""},
		"counts of 0 and 1":         {"id,x,y,schools,demand\na,0,0,0,1\nb,3,4,1,0", options{}, "a(0,0):0:1 b(3,4):1:0", ""},
		"durations":                 {"id,x,y,duration\na,0,0,0:05\nb,3,4,1:30:30", options{}, "a(0,0):5 b(3,4):90.5", "read as minutes"},
		"times that are asked for":  {"id,x,y,time\na,0,0,0:05\nb,3,4,", options{Resources: []string{"time"}}, "a(0,0):5 b(3,4):0", "read as minutes"},
		"units":                     {"id,x,y,kg\n,m,m,kg/week\na,0,0,4\nb,3,4,6", options{}, two, "file:2: this row is taken for a row of units"},
		"units in brackets":         {"id;x;y;kg\n-;[ft];[ft];[stone]\na;0;0;4\nb;3;4;6", options{}, two, "row of units"},
		"sums":                      {"id,x,y,kg\na,0,0,4\nb,3,4,6\n,,,10", options{}, two, "file:4: the last row holds the sums"},
		"sums with a label":         {"id,x,y,kg\na,0,0,4\nb,3,4,6\nTotal weight,,,10", options{}, two, "holds the sums"},
		"a fence":                   {"```csv\nid,x,y,kg\na,0,0,4\nb,3,4,6\n```\n", options{}, two, ""},
		"a fence after a sentence":  {"Here it is:\n```\nid,x,y,kg\na,0,0,4\nb,3,4,6\n```\n", options{}, two, ""},
		"Markdown":                  {"| id | x | y | kg |\n|---|--:|--:|--:|\n| a | 0 | 0 | 4 |\n| b | 3 | 4 | 6 |", options{}, two, ""},
		"other names of axes":       {"id,Pos X,ypos,kg\na,0,0,4\nb,3,4,6", options{}, two, ""},
		"other names of degrees":    {"id,school_lat,school_lon\na,48,2", options{}, "great-circle | a(2,48) |", ""},
		"well-known text":           {"WKT,id,kg\nPOINT (0 0),a,4\n\"Point Z(3 4 9)\",b,6", options{}, two, ""},
		"well-known degrees":        {"geom\nSRID=4326;POINT(2.351 48.85)\nPOINT (2.36 48.86)", options{}, "great-circle | 1(2.351,48.85) 2(2.36,48.86)", "in degrees"},
		"degrees as x and y":        {"x,y\n2.351,48.85\n2.36,48.86", options{}, "euclidean", "look like degrees"},
		"a point at 0, 0":           {"lon,lat\n2.35,48.85\n0,0\n2.36,48.86", options{}, "great-circle", `"2" (row 3, at 0, 0)`},
		"a swapped point":           {"lon,lat\n2.35,48.85\n2.34,48.85\n48.85,2.35\n2.36,48.86", options{}, "great-circle", "(row 4, at 48.85, 2.35)"},
		"ids that look the same": {
			"from,to,length\nOld\u00a0Quay,cafe\u0301,2\ncafé,Old  Qu\u200bay,4\nOld Quay,café,2", options{}, "| Old Quay:4 café:4 |", "",
		},
		"a matrix":                   {",p,q\np,0,2\nq,5,0", options{}, "K=0 | p q | [0 2] [5 0]", "from its vertex"},
		"a matrix in another order":  {"Metres\nfrom/to;3;1;2\n1;7;0;1,5\n2;4;2;0\n3;0;8;9", options{}, "| 1 2 3 | [0 1.5 7] [2 0 4] [8 9 0]", ""},
		"a matrix without a corner":  {"\"p\" \"q\"\n\"p\" 0 2\n\"q\" 5 0", options{}, "| p q | [0 2] [5 0]", ""},
		"a matrix with its ids last": {"q,p,\n2,0,p\n0,5,q", options{}, "| p q | [0 2] [5 0]", ""},
		"a matrix without ids":       {"# km\n0,4,7\n4,0,2\n7,2,0", options{}, "| 1 2 3 | [0 4 7] [4 0 2] [7 2 0]", ""},
		"a matrix with remarks":      {",0,1,note\n0,0,2,far\n1,5,0", options{}, "| 0 1 | [0 2] [5 0]", `"note"`},
		"unknown units":              {"id,x,y,kg\n,ell,ell,stone\na,0,0,4\nb,3,4,6", options{}, two, "row of units"},
		"no units":                   {"id,x,y,kg\n,-,-,-\na,0,0,4\nb,3,4,6", options{}, two, ""},
		"a matrix of x and y":        {",x,y\nx,0,2\ny,5,0", options{}, "| x y | [0 2] [5 0]", ""},
		"a triangle with its demand": {"id,p,q,demand\np,-,,3\nq,5,-,4", options{}, "demand | p:3 q:4 | [0 5] [5 0]", "the way back"},
	} {
		t.Run(name, func(t *testing.T) {
			got, said := read(t, saved(t, c.text), c.options)
			wantIn(t, got, c.want)
			wantIn(t, said, c.said)
		})
	}
}

func TestSoundPointsRaiseNoDoubt(t *testing.T) {
	for _, text := range []string{"x,y\n0,0\n0.25,0.5\n0.75,0.125", "x,y\n40,50\n41,51\n42,50", "lon,lat\n0,0\n0.01,0\n0,0.01", "lon,lat\n2,48\n13,52\n-3,40"} {
		_, said := read(t, saved(t, text), options{})
		if said != "" {
			t.Errorf("%s\ngives %s", text, said)
		}
	}
}

func TestATableIsRefusedForItsTrueCause(t *testing.T) {
	for text, cause := range map[string]string{
		"Street,E,N\n\"Old Quay\",1,2":              `found no header with x and y`,
		"id,x,y,kg\na,0,0,4\nb,3,4,6\n,,,11":        `file:4: column "id": the cell is empty`,
		"id,x,y,kg\na,?,?,kg\nb,3,4,6":              `file:2: column "kg": "kg" is not a number`,
		"id,WKT\na,\"POLYGON ((0 0, 1 1))\"":        `file:2: column "WKT": a polygon needs three corners`,
		",p,q\nb,0,1\nq,1,0":                        `file:1: the matrix has a column "p", but no row`,
		"0,0,5\n3,0,6":                              "file:1: there is no header, and 2 rows of 3 numbers",
		",p,q,r\np,0,1,2\nq,1,0,3":                  `file:1: the matrix has a column "r", but no row`,
		",p,q\np,0,1\nq,1,0\nr,2,3":                 `file:4: the matrix has a row "r", but no column`,
		",p,q,r\np,0,1,\nq,1,0,3\nr,,3,0":           `file:2: column "r": the cell is empty, and so is`,
		"/* mine */\n{\"format\": \"x\", \"a\": 1}": "file:1:1: expected a JSON object in the format bp-instance/1, found a comment",
		"# a, b\n# c\n{\"features\": []}":           "a comment, which JSON does not allow",
	} {
		wantIn(t, refusal(saved(t, text), options{}), cause)
	}
}

func TestDemandsAreNotMatchedWithMadeUpNumbers(t *testing.T) {
	byID := options{Demands: saved(t, "id,E,N,kg\n1,3,4,5\n")}
	for _, network := range []string{"testdata/town.geojson", "testdata/sjc.dat", saved(t, "x,y\n0,0\n3,4")} {
		wantIn(t, refusal(network, byID), "file:1: the network has no ids of its own", "--columns")
	}
	withAGap := options{Demands: saved(t, "id,lon,lat,kg\n1,0,0,5\n2,,,6\n")}
	wantIn(t, refusal("testdata/town.geojson", withAGap), `file:3: column "lon": the cell is empty`)

	got, _ := read(t, saved(t, "x,y\n0,0\n3,4"), options{Demands: saved(t, "id,kg,where\n1,5,POINT (3 4)\n")})
	wantIn(t, got, "1(0,0):0 2(3,4):5")
}
