package input_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/input"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

func dataOf(t *testing.T, path string, o options) *input.Data {
	t.Helper()
	data, err := input.Read(path, o, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// demandsOf lists the vertices with their demands.
func demandsOf(in *sector.Instance) string {
	return strings.TrimSpace(strings.Split(brief(in), "|")[1])
}

// distances returns those between all pairs of vertices, by Floyd and Warshall's method.
func distances(n int, arcs map[[2]int]float64) [][]float64 {
	between := make([][]float64, n)
	for i := range n {
		between[i] = make([]float64, n)
		for j := range n {
			length, found := arcs[[2]int{i, j}]
			if !found && i != j {
				length = math.Inf(1)
			}
			between[i][j] = length
		}
	}
	for k := range n {
		for i := range n {
			for j := range n {
				between[i][j] = min(between[i][j], between[i][k]+between[k][j])
			}
		}
	}
	return between
}

// The reference is the network itself, with a further vertex in the middle of each street.
func TestStreetsAreAsFarApartAsTheirMiddles(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 150 {
		streets, junctions, mayBeOneWay := 2+random.IntN(8), 1+random.IntN(5), random.IntN(2)
		table, halves := "id,from,to,cost,reverse_cost,demand\n", map[[2]int]float64{}
		drive := func(from, middle, to, length int) {
			for _, pair := range [][2]int{{streets + from, middle}, {middle, streets + to}} {
				if known, found := halves[pair]; !found || float64(length)/2 < known {
					halves[pair] = float64(length) / 2
				}
			}
		}
		for k := range streets {
			from, to, length := random.IntN(junctions), random.IntN(junctions), 1+random.IntN(9)
			back := []int{length, -1, 1 + random.IntN(9)}[mayBeOneWay*random.IntN(3)]
			table += fmt.Sprintf("s%d,%d,%d,%d,%d,%d\n", k, from, to, length, back, k+1)
			drive(from, k, to, length)
			if back > 0 {
				drive(to, k, from, back)
			}
		}
		data, err := input.Read(saved(t, table), options{Units: atlas.Streets}, func(string) {})
		if err != nil || len(data.Instance.Vertices) != streets {
			t.Fatalf("%v: not %d streets in\n%s", err, streets, table)
		}
		in, arcs := data.Instance, map[[2]int]float64{}
		for _, arc := range in.Arcs {
			arcs[[2]int{arc.From, arc.To}] = arc.Length.Float64()
			if !in.Directed {
				arcs[[2]int{arc.To, arc.From}] = arc.Length.Float64()
			}
		}
		got, want := distances(streets, arcs), distances(streets+junctions, halves)
		for k, vertex := range in.Vertices {
			if vertex.ID != fmt.Sprint("s", k) || vertex.Demand[0].Float64() != float64(k+1) || !reflect.DeepEqual(got[k], want[k][:streets]) {
				t.Fatalf("%s has the demand %v and the distances %v, want %v, in\n%s", vertex.ID, vertex.Demand, got[k], want[k][:streets], table)
			}
		}
	}
}

func TestEachNetworkHasStreetUnits(t *testing.T) {
	for text, want := range map[string]string{
		sample("valencia.dat"): "K=2 demand=8 | 1_2:5 2_3:0 | 1_2-2_3:21",
		// Vertex 3 has a demand of 7, which its streets share as 6 to 9.
		sample("nearp.dat"):                                                          "K=0 demand=15 | 1_2:5 2_3:4.8 1_3:4.2 | 1_3>1_2:10 1_2>2_3:8.5 2_3>1_3:7.5",
		sample("pmed.txt"):                                                           "K=2 | 1_2 2_3 | 1_2-2_3:4.5",
		"from,to,length\na,b,2\nb,a,4\nb,c,6\nc,b,6":                                 "K=0 length | a_b:2 b_c:6 | a_b>b_c:4 b_c>a_b:5",
		"from,to,length\na,b,2\na,b,4\nb,b,6\nb,c,1":                                 "K=0 length | a_b_1:2 a_b_2:4 b_b:6 b_c:1 | a_b_1-a_b_2:3 a_b_1-b_b:4 a_b_1-b_c:1.5 a_b_2-b_b:5 a_b_2-b_c:2.5 b_b-b_c:3.5",
		"from,to,length,oneway,name\na,b,2,yes,Up\nb,a,4,yes,Down":                   "K=0 length | a_b_1:2 a_b_2:4 | a_b_2>a_b_1:3 a_b_1>a_b_2:3",
		collection(line(`"id":"x"`, 0, 0, 1, 0, 3, 0), line(`"id":"y"`, 1, 0, 1, 1)): "K=0 length | x_1:111.2 x_2:222.39 y:111.2 | x_1-x_2:166.795 x_1-y:111.2 x_2-y:166.795",
		`{"format":"bp-instance/1","resources":[{"name":"kg"}],"directed":true,"arcs":[["a","b",1],["b","c",3],["b","a",1]],
			"vertices":[{"id":"a","demand":[1]},{"id":"b","demand":[8]},{"id":"c","demand":[0]}]}`: "K=0 kg | a_b:3 b_c:6 | a_b>b_c:2",
	} {
		if got, _ := read(t, saved(t, text), options{Units: atlas.Streets}); got != want {
			t.Errorf("got  %s\nwant %s\nof %s", got, want, text)
		}
	}
	wantIn(t, refusal(filepath.Join("testdata", "points.csv"), options{Units: atlas.Streets}), "needs a network of streets")
}

func TestAMapHasTheSameStreetsWhateverItsUnits(t *testing.T) {
	for _, path := range must(filepath.Glob("testdata/town.*")) {
		length := []string{"length"}
		byStreet, byJunction := dataOf(t, path, options{Units: atlas.Streets, Resources: length}), dataOf(t, path, options{Resources: length})
		rest := 0.0
		for _, junction := range byJunction.Instance.Vertices {
			rest += junction.Demand[0].Float64()
		}
		for k, street := range byStreet.Atlas.Streets {
			between := byJunction.Atlas.Streets[k]
			start := byJunction.Instance.Vertices[between.From]
			if street.Vertex != k || street.ID != between.ID || !reflect.DeepEqual(street.Line, between.Line) || street.Line[0].X != start.X.Float64() {
				t.Errorf("%s has the street %+v, and between junctions %+v", path, street, between)
			}
			rest -= byStreet.Instance.Vertices[k].Demand[0].Float64()
		}
		if math.Abs(rest) > 1e-9 {
			t.Errorf("the streets of %s are %g shorter as units", path, rest)
		}
	}
}

// corner has a long street, and at its end a short one and a bent one of the same name.
var corner = collection(
	line(`"u":"a","v":"b","name":"Long Lane"`, 0, 0, 10, 0),
	line(`"u":"b","v":"c","name":"Hook"`, 10, 0, 10, 1),
	line(`"u":"c","v":"d","name":"Hook","zip":"01067","lanes":2`, 10, 1, 11, 1, 11, 3),
)

func TestAStreetIsAtItsMiddleAndKeepsItsNameAndColumns(t *testing.T) {
	data := dataOf(t, saved(t, corner), options{Units: atlas.Streets})
	if v := data.Instance.Vertices[2]; v.X.String() != "0.011" || v.Y.String() != "0.0015" {
		t.Errorf("the bent street is at %v, %v", v.X, v.Y)
	}
	if got := fmt.Sprint(data.Instance.Arcs[1].Via); got != "[{0.01 0.001} {0.011 0.001}]" {
		t.Errorf("the arc to the bent street runs by %s", got)
	}
	street := data.Atlas.Streets[2]
	got := fmt.Sprintln(street.Name, street.Row, data.Atlas.StreetColumns, street.Cells, data.Atlas.Measures)
	wantIn(t, got, "Hook 4 [u v name zip lanes] [{c false} {d false} {Hook false} {01067 false} {2 true}] [m]")
}

func TestWhereDemandsGoAmongStreets(t *testing.T) {
	for demands, want := range map[string]string{
		// The bin is nearer to the middle of the short street, but stands on the long one.
		"lon,lat,kg\n0.009,0.0001,7": "a_b:7 b_c:0 c_d:0",
		"id,kg\nb_c,7":               "a_b:0 b_c:7 c_d:0",
		"name,kg\nhook,8":            "a_b:0 b_c:2 c_d:6",
		"node,kg\nb,11":              "a_b:10 b_c:1 c_d:0",
		collection(line(`"kg":11`, 0, 0, 10, 0, 10, 1)):   "a_b:10 b_c:1 c_d:0",
		collection(polygon(`"kg":6`, box(8, -1, 12, 1))):  "a_b:3.44 b_c:1.7 c_d:0.86",
		collection(polygon(`"kg":6`, box(20, 0, 22, 9))):  "a_b:0 b_c:0 c_d:6",
		collection(polygon(`"kg":6`, box(10, 1, 20, 20))): "a_b:0 b_c:0 c_d:6",
	} {
		data := dataOf(t, saved(t, corner), options{Units: atlas.Streets, Demands: saved(t, demands)})
		if got := demandsOf(data.Instance); got != want {
			t.Errorf("got %s, want %s, of %s", got, want, demands)
		}
	}
}

func TestASmallDemandIsSpreadEvenlyAndExactly(t *testing.T) {
	const streets = 700
	table := "from,to,length,name\n"
	for k := range streets {
		table += fmt.Sprintf("%d,%d,%d,Long Lane\n", k, k+1, 1+k%2)
	}
	for _, amount := range []string{"5", "0.30000000000000004", "123456789012345678", "1e-30"} {
		in := dataOf(t, saved(t, table), options{Units: atlas.Streets, Demands: saved(t, "name,kg\nLong Lane,"+amount)}).Instance
		whole, total := must(sector.ParseDecimal(amount)), new(big.Rat)
		for _, vertex := range in.Vertices {
			total.Add(total, vertex.Demand[0].Rat())
			if part := vertex.Demand[0].Float64(); part < 0 || part > 0.011*whole.Float64() {
				t.Fatalf("one street takes %v of %s", part, amount)
			}
		}
		if total.Cmp(whole.Rat()) != 0 {
			t.Errorf("the parts of %s add up to %s", amount, total.FloatString(40))
		}
	}
}

func TestTheUsersTableStaysAsItIs(t *testing.T) {
	bins := "id;address;lon;lat;zip;kg;minutes\n007;1 Hook;0.01;0.0005;01067;2.50;1:30"
	table := dataOf(t, saved(t, corner), options{Demands: saved(t, bins), Resources: []string{"minutes", "length", "kg"}}).Atlas.Demands
	bin := table.Rows[0]
	got := fmt.Sprintln(table.Columns, bin.ID, bin.Name, bin.Line, bin.Demand, bin.Cells)
	wantIn(t, got, "[id address lon lat zip kg minutes] 007 1 Hook 2 [90 0 2.5] "+
		"[{007 false} {1 Hook false} {0.01 true} {0.0005 true} {01067 false} {2.50 true} {1:30 false}]")
}

func TestMergedWaysHaveAllTheirNames(t *testing.T) {
	for _, name := range []string{`"[u'In\\xe1cio', u\"O'Hara\"]"`, `"['Inácio', 'O\\'Hara']"`, `["In\u00e1cio", "O'Hara"]`, `"(2:Inácio,O'Hara)"`} {
		data := dataOf(t, saved(t, collection(line(`"name":`+name, 0, 0, 1, 0))), options{})
		if got := data.Atlas.Streets[0].Name; got != "Inácio / O'Hara" {
			t.Errorf("%s is read as %q", name, got)
		}
	}
}

func converted(t *testing.T, data *input.Data) string {
	t.Helper()
	var text strings.Builder
	if err := instancefile.WriteWithAtlas(&text, data.Instance, data.StoredAtlas()); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestNamesAndShapesSurviveConversion(t *testing.T) {
	outline := func(data *input.Data) (text string) {
		for _, street := range data.Atlas.Streets {
			text += fmt.Sprintln(street.ID, street.Name, street.Vertex, street.From, street.To, street.Length, street.Line)
		}
		for _, place := range data.Atlas.Places {
			text += fmt.Sprintln(place.Name, place.Shape)
		}
		return fmt.Sprintln(text, data.Atlas.Units, data.Atlas.Measures, brief(data.Instance))
	}
	wards := collection(polygon(`"name":"North"`, box(0, 1, 2, 2)), polygon(`"name":"South"`, box(0, 0, 2, 1)))
	for _, c := range []struct {
		text         string
		first, later atlas.Units
	}{
		{corner, "", ""}, {corner, atlas.Streets, atlas.Streets}, {corner, "", atlas.Streets}, {wards, "", ""}, {"id,name,x,y\n1,A,0,0\n2,B,1,1", "", ""},
	} {
		stored := converted(t, dataOf(t, saved(t, c.text), options{Units: c.first}))
		got, want := outline(dataOf(t, saved(t, stored), options{Units: c.later})), outline(dataOf(t, saved(t, c.text), options{Units: c.later}))
		if got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
	edited := strings.Replace(converted(t, dataOf(t, saved(t, corner), options{})), `"Long Lane",`, "", 1)
	_, said := read(t, saved(t, edited), options{})
	wantIn(t, said, `"atlas" is ignored, for it does not name each of the 3 arcs`)
}
