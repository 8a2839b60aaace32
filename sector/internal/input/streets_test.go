package input_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/input"
)

type wayTags = map[string]string

// line is a GeoJSON feature. Its coordinates are in thousandths of a degree, which at the equator are 111.195 m.
func line(properties string, xy ...float64) string {
	var positions []string
	for i := 0; i < len(xy); i += 2 {
		positions = append(positions, fmt.Sprintf("[%.9g,%.9g]", xy[i]/1000, xy[i+1]/1000))
	}
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"LineString","coordinates":[%s]}}`, properties, strings.Join(positions, ","))
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + "\n" + strings.Join(features, ",\n") + "]}"
}

func inSystem(name, text string) string {
	return fmt.Sprintf(`{"crs":{"type":"name","properties":{"name":%q}},`, name) + text[1:]
}

func spelt(t wayTags, pair, separator string) string {
	var pairs []string
	for _, key := range slices.Sorted(maps.Keys(t)) {
		pairs = append(pairs, fmt.Sprintf(pair, key, t[key]))
	}
	return strings.Join(pairs, separator)
}

func without(t wayTags, key string) wayTags {
	t = maps.Clone(t)
	delete(t, key)
	return t
}

// triangles writes a way from 1 to 2 with the given tags, and two plain streets from 2 by 3 to 1, as each tool does.
func triangles(t wayTags) map[string]string {
	const plain = `"highway":"residential"`
	layer := func(properties string) string {
		return collection(line(properties, 0, 0, 1, 0), line(plain, 1, 0, 0, 1), line(plain, 0, 1, 0, 0))
	}
	hstore := spelt(without(t, "highway"), "%q=>%q", ",")
	cell := `"` + strings.ReplaceAll(hstore, `"`, `""`) + `"`
	object := string(must(json.Marshal(t)))
	others := without(t, "highway")
	blanks := strings.Repeat(",", len(others))
	return map[string]string{
		"OSM XML": `<osm><node id="1" lon="0" lat="0"/><node id="2" lon="0.001" lat="0"/><node id="3" lon="0" lat="0.001"/>
			<way id="1"><nd ref="1"/><nd ref="2"/>` + spelt(t, "<tag k=%q v=%q/>", "") + `</way>
			<way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="road"/></way><way id="3"><nd ref="3"/><nd ref="1"/><tag k="highway" v="road"/></way></osm>`,
		"Overpass": `{"version":0.6,"elements":[{"type":"way","id":1,"nodes":[1,2],"tags":` + object + `},
			{"type":"way","id":2,"nodes":[2,3],"geometry":[{"lat":0,"lon":0.001},{"lat":0.001,"lon":0}],"tags":{"highway":"road"}},
			{"type":"way","id":3,"nodes":[3,1],"tags":{"highway":"road"}},{"type":"node","id":1,"lat":0,"lon":0},{"type":"relation","id":1,"members":[]}]}`,
		"osmium":       layer(spelt(t, "%q:%q", ",")),
		"laundered":    layer(replacing(":", "_", "=", ":")(spelt(t, "%q=%q", ","))),
		"flattened":    layer(spelt(t, `"tags.%s":%q`, ",")),
		"nested":       layer(`"tags":` + object),
		"JSON in text": layer(fmt.Sprintf(`"tags":%q`, object)),
		"GDAL":         layer(fmt.Sprintf(`"osm_id":"1","highway":%q,"waterway":null,"other_tags":%q`, t["highway"], hstore)),
		"GDAL CSV": "WKT,osm_id,highway,other_tags\n\"LINESTRING (0 0,0.001 0)\",1," + t["highway"] + "," + cell +
			"\n\"LINESTRING (0.001 0,0 0.001)\",2,road,\n\"MULTILINESTRING ((0 0.001,0 0))\",3,road,",
		"table with hstore": "from,to,length,highway,other_tags\n1,2,111.2," + t["highway"] + "," + cell + "\n2,3,157.25,road,\n3,1,111.2,road,",
		"table": "from,to,length,highway" + spelt(others, ",%[1]s%.0[2]s", "") + "\n1,2,111.2," + t["highway"] + spelt(others, ",%.0s%s", "") +
			"\n2,3,157.25,road" + blanks + "\n3,1,111.2,road" + blanks,
	}
}

// firstWay says how the way from 1 to 2 of a triangle is driven. On a map, where bp may number the vertices, it lies on the equator.
func firstWay(in *sector.Instance) string {
	driven := map[string]bool{}
	for _, arc := range in.Arcs {
		from, to := in.Vertices[arc.From], in.Vertices[arc.To]
		switch {
		case !from.HasCoordinates:
			driven[from.ID+to.ID] = true
		case from.Y.Sign() == 0 && to.Y.Sign() == 0:
			driven[fmt.Sprintf("%d%d", 1+from.X.Sign(), 1+to.X.Sign())] = true
		}
	}
	there, back := driven["12"], driven["21"]
	switch {
	case there && back, (there || back) && !in.Directed:
		return "both"
	case there:
		return "forward"
	case back:
		return "backward"
	}
	return "none"
}

func TestEveryExportMeansTheSameByItsTags(t *testing.T) {
	for _, c := range []struct {
		tags  string
		roads input.Roads
		want  string
	}{
		{"highway=residential", "", "both"},
		{"highway=residential oneway=yes", "", "forward"},
		{"highway=residential oneway=-1", "", "backward"},
		{"highway=residential oneway=reversible", "", "both"},
		{"highway=residential oneway=yes", input.AllRoads, "both"},
		{"highway=residential oneway=yes oneway:bicycle=no", "", "forward"},
		{"highway=residential oneway:motor_vehicle=yes", "", "forward"},
		{"highway=residential oneway=yes oneway:motorcar=no", "", "both"},
		{"highway=residential oneway:vehicle=yes oneway:motor_vehicle=-1", "", "backward"},
		{"highway=residential vehicle:backward=no", "", "forward"},
		{"highway=residential motorcar:forward=psv", "", "backward"},
		{"highway=residential access=no motor_vehicle:forward=yes", "", "forward"},
		{"highway=residential oneway=yes motor_vehicle:forward=no", "", "none"},
		{"highway=tertiary junction=roundabout", "", "forward"},
		{"highway=motorway", "", "forward"},
		{"highway=motorway oneway=no", "", "both"},
		{"highway=residential access=military", "", "none"},
		{"highway=residential motor_vehicle=forestry;agricultural", "", "none"},
		{"highway=residential motor_vehicle=forestry;destination", "", "both"},
		{"highway=residential access=private motorcar=yes", "", "both"},
		{"highway=residential access=private", "", "none"},
		{"highway=service access=private", input.ServiceRoads, "both"},
		{"highway=service", "", "none"},
		{"highway=steps", "", "none"},
		{"highway=steps", input.AllRoads, "both"},
		{"highway=residential area=yes", "", "none"},
		{"highway=residential railway=tram", "", "both"},
		{"railway=tram", "", "none"},
		{"waterway=stream", input.AllRoads, "none"},
	} {
		tags := wayTags{}
		for pair := range strings.FieldsSeq(c.tags) {
			key, value, _ := strings.Cut(pair, "=")
			tags[key] = value
		}
		for tool, text := range triangles(tags) {
			data, err := input.Read(saved(t, text), options{Roads: c.roads}, func(warning string) {
				if strings.Contains(warning, "direction") {
					t.Errorf("%s, by %s: %s", c.tags, tool, warning)
				}
			})
			if err != nil {
				t.Errorf("%s, by %s: %v", c.tags, tool, err)
				continue
			}
			if got := firstWay(data.Instance); got != c.want {
				t.Errorf("%s, by %s: driven %s, want %s", c.tags, tool, got, c.want)
			}
		}
	}
}

func TestALayerIsReadInItsOwnDialect(t *testing.T) {
	for _, c := range []struct{ first, others, want, said string }{
		{`"fclass":"primary","oneway":"F"`, `"fclass":"primary"`, "forward", ""},
		{`"oneway":"T"`, `"oneway":"B"`, "backward", ""},
		{`"oneway":"t"`, `"oneway":"f"`, "forward", ""},
		{`"oneway":"T"`, `"oneway":"F"`, "forward", "T is read as true"},
		{`"ONEWAY":"TF"`, ``, "backward", ""},
		{`"ONEWAY":"Y","ONEWAY_DIR":"TF"`, `"ONEWAY":"N"`, "backward", ""},
		{`"DIR_TRAVEL":"F"`, `"DIR_TRAVEL":"B"`, "forward", ""},
		{`"One Way":true`, ``, "forward", ""},
		{`"two_way":false`, `"two_way":true`, "forward", ""},
		{`"cost":-1,"reverse_cost":7`, `"cost":1,"reverse_cost":1`, "backward", ""},
		{`"directed":1,"dir_flag":-1`, `"directed":0`, "backward", ""},
		{`"oneway":"mornings"`, ``, "both", `"oneway" looks like a direction, but its value "mornings" is not understood`},
		{`"direction":2`, ``, "both", `"direction" looks like a direction, but its value "2"`},
		{`"Fahrtrichtung":"Nord"`, ``, "both", `"Fahrtrichtung" looks like a direction`},
		{`"FLOW":"FT"`, ``, "both", `"FLOW" looks like a direction`},
		{`"highway":"road","oneway:conditional":"yes @ (7:00-9:00)"`, `"highway":"road"`, "both", `"oneway:conditional" looks like`},
		{`"fclass":"track_grade2"`, `"fclass":"tertiary"`, "none", "without 1 other way"},
		{`"fclass":"canal"`, `"fclass":"tertiary"`, "none", ""},
		{`"fclass":"Collector"`, `"fclass":"Residential"`, "both", ""},
		{`"fclass":4`, `"fclass":2`, "both", ""},
		{`"highway":"A 7"`, `"highway":"no"`, "both", ""},
		{`"osm_id":5,"type":"footway"`, `"osm_id":6,"type":"primary"`, "none", ""},
		{`"oneway":-1.000`, `"oneway":0.000`, "backward", ""},
		{`"highway":"side_street"`, `"highway":"road"`, "none", `whose highway is of no known kind, such as "side_street"`},
		{`"highway":["steps","tertiary"]`, `"highway":"road"`, "both", ""},
		{`"highway":"[u'steps', u'tertiary']"`, `"highway":"road"`, "both", ""},
		{`"highway":"(2:tertiary,steps)"`, `"highway":"road"`, "both", ""},
		{`"highway":"road","access":"[u'no', u'private']"`, `"highway":"road"`, "none", ""},
		{`"power":"line"`, `"highway":"road"`, "none", ""},
		{`"name":"New Lane","demand":4`, `"highway":"road"`, "both", ""},
	} {
		text := collection(line(c.first, 0, 0, 1, 0), line(c.others, 1, 0, 0, 1), line(c.others, 0, 1, 0, 0))
		said := ""
		data := must(input.Read(saved(t, text), options{}, func(warning string) { said += warning }))
		if got := firstWay(data.Instance); got != c.want {
			t.Errorf("%s beside %s: driven %s, want %s", c.first, c.others, got, c.want)
		}
		wantIn(t, said+strings.Join(data.Assumed, "\n"), c.said)
	}
}

func TestTablesOfStreets(t *testing.T) {
	for _, c := range []struct{ name, text, want, said string }{
		{
			"a column directed", "from,to,length,directed\np,q,2,true\nq,p,6,false",
			"K=0 length | p:4 q:4 | p>q:2 q>p:6", "",
		},
		{
			"origins and destinations", "origin,destination,distance\np,q,2\nq,p,6\nq,r,4\nr,q,4",
			"K=0 length | p:4 q:6 r:2 | p>q:2 q>p:6 q>r:4 r>q:4", "each row is one direction",
		},
		{
			"only some rows back", "from,to,length\np,q,2\nq,p,6\nq,r,4",
			"K=0 length | p:4 q:6 r:2 | p-q:2 q-p:6 q-r:4", "add a column oneway",
		},
		{
			"OSMnx", "u,v,key,osmid,oneway,reversed,length\n7,8,0,1,False,False,40.00000000000001\n8,7,0,1,False,True,40\n8,9,0,2,True,False,10",
			"K=0 length | 7:20 8:25 9:5 | 7>8:40 8>7:40 8>9:10", "",
		},
		{
			"OSMnx, closed backwards", "u,v,oneway,reversed,length,motorcar:backward\n7,8,False,False,4,no\n8,7,False,True,4,no",
			"K=0 length | 7:2 8:2 | 7>8:4", "",
		},
		{
			"pgRouting", "source,target,cost,reverse_cost,kg\n1,2,4,6,2\n2,3,-1,8,0\n3,1,10,-1,0\n3,4,-1,-1,0",
			"K=0 kg | 1:1 2:1 3:0 | 1>2:4 3>2:8 3>1:10 2>1:6", "",
		},
		{
			"pgRouting, by length", "source,target,cost,reverse_cost\n1,2,4,6",
			"K=0 length | 1:2 2:2 | 1>2:4 2>1:6", "",
		},
		{
			"osm2pgrouting", "source,target,length,length_m,cost,reverse_cost,cost_s,one_way,oneway,priority\n" +
				"1,2,0.001,90,0.001,0.001,7,2,NO,2.5\n2,3,0.002,180,-0.002,0.002,-14,-1,REVERSED,2.5",
			"K=0 length | 1:45 2:135 3:90 | 1>2:90 2>1:90 3>2:180", "",
		},
		{
			"GMNS", "link_id,from_node_id,to_node_id,directed,dir_flag,length,capacity,free_speed,allowed_uses\n" +
				"1,5,6,TRUE,-1,2,900,50,auto\n2,6,7,FALSE,0,4,900,50,\"bike,auto\"\n3,7,5,FALSE,0,9,0,5,walk",
			"K=0 length | 5:1 6:3 7:2 | 5>6:2 6>7:4 7>6:4", "",
		},
		{
			"ArcGIS", "from,to,length,Oneway\np,q,2,FT\nq,r,4,TF\nr,p,6,N\nr,s,8,",
			"K=0 length | p:1 q:3 r:6 s:4 | p>q:2 r>q:4 r>s:8 s>r:8", "",
		},
		{
			"a direction in numbers", "from,to,length,direction\np,q,2,3",
			"K=0 length | p:1 q:1 | p-q:2", `"direction" looks like a direction`,
		},
		{
			"a total", "id,source,target,cost\n1,1,2,4\nTotal,1,2,4",
			"K=0 length | 1:2 2:2 | 1-2:4", "taken for a footer",
		},
		{
			"a missing end", "from,to,length\np,#N/A,2",
			"K=0 length | p:1 #N/A:1 | p-#N/A:2", "may stand for a missing one",
		},
		{
			"lines in a plane", "WKT,name\n\"LINESTRING (0 0,30 40)\",a",
			"K=0 length | 1:25 2:25 | 1-2:50", "lengths are in their unit",
		},
		{
			"lines with demands", "WKT;demand\nLINESTRING (0 0,0.001 0);1,5",
			"K=0 demand | 1:0.75 2:0.75 | 1-2:111.2", "",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, said := read(t, saved(t, c.text), options{})
			if got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			wantIn(t, said, c.said)
		})
	}
}

func TestATableOfStreetsPlacesTheirEnds(t *testing.T) {
	for text, want := range map[string]string{
		"from,to,length,x1,y1,x2,y2\np,q,5,1,2,4,6":                                 "length  p(1,2) q(4,6)",
		"from,to,length,Start Lon,Start Lat,End Lon,End Lat\np,q,5,1,2,4,6":         "length EPSG:4326 p(1,2) q(4,6)",
		"u,v,length,geometry\np,q,120,\"LINESTRING (0 0, 0.0005 0.0001, 0.001 0)\"": "length EPSG:4326 p(0,0) q(0.001,0)",
		"from,to,length,x1,y1,x2,y2\np,q,5,1,2,4,6\nq,r,5,9,9,8,8":                  "length  p(0,0) q(0,0) r(0,0)",
	} {
		in := must(input.Read(saved(t, text), options{}, func(string) {})).Instance
		got := in.Resources[0].Name + " " + in.CRS
		for _, v := range in.Vertices {
			got += fmt.Sprintf(" %s(%v,%v)", v.ID, v.X, v.Y)
		}
		if got != want {
			t.Errorf("%s\ngives %s, want %s", text, got, want)
		}
	}
}

// graph writes GraphML. An edge is "source target length", and then any attributes as @name=value and data as key=value.
func graph(kind string, edges ...string) string {
	text := fmt.Sprintf(`<graphml><graph edgedefault=%q><node id="p"/><node id="q"/><node id="r"/>`, kind)
	for _, edge := range edges {
		words := strings.Fields(edge)
		attributes, data := "", ""
		for _, pair := range append(words[3:], "length="+words[2]) {
			key, value, _ := strings.Cut(pair, "=")
			if key[0] == '@' {
				attributes += fmt.Sprintf(" %s=%q", key[1:], value)
			} else {
				data += fmt.Sprintf("<data key=%q>%s</data>", key, value)
			}
		}
		text += fmt.Sprintf("\n<edge source=%q target=%q%s>%s</edge>", words[0], words[1], attributes, data)
	}
	return text + "</graph></graphml>"
}

func TestDirectionsInGraphML(t *testing.T) {
	for _, c := range []struct{ text, want, said string }{
		{graph("undirected", "p q 2 @directed=1", "q r 4", "r p 6"), "| p>q:2 q>r:4 r>q:4 r>p:6 p>r:6", ""},
		{graph("directed", "p q 2 @directed=0", "q r 4", "r p 6"), "| q>r:4 r>p:6 p>q:2 q>p:2", ""},
		{graph("directed", "p q 2 oneway=no", "q r 4 oneway=yes", "r p 6 oneway=-1"), "| p>q:2 q>p:2 q>r:4 r>p:6", "without an edge back"},
		{graph("directed", "p q 2 highway=road osmid=1", "q r 4 highway=road osmid=2 junction=roundabout", "r p 6 highway=road osmid=3 oneway=yes"),
			"| p>q:2 q>p:2 q>r:4 r>p:6", ""},
		{graph("directed", "p q 2 oneway=False", "q p 3 oneway=False", "q r 4 oneway=True", "r p 6 oneway=True"), "| p>q:2 q>p:3 q>r:4 r>p:6", ""},
		{graph("undirected", "p q 2 oneway=True", "q r 4"), "| p-q:2 q-r:4", "1 edge marked one-way, but undirected"},
	} {
		got, said := read(t, saved(t, c.text), options{})
		if !strings.HasSuffix(got, c.want) {
			t.Errorf("%s\ngives %s, want %s", c.text, got, c.want)
		}
		wantIn(t, said, c.said)
	}
}

func TestXMLInAllItsForms(t *testing.T) {
	for name, change := range map[string]func(string) string{
		"single quotes": replacing(`'`, "&apos;", `"`, `'`),
		"comments":      replacing("<way", "<!-- <way> & -->\n<way"),
		"a namespace":   replacing("<osm ", `<o:osm xmlns:o="urn:o" `, "</osm>", "</o:osm >"),
		"a doctype":     replacing("<osm ", "<!DOCTYPE osm [<!ELEMENT osm ANY>]>\n<osm "),
		"entities":      replacing(`"yes"`, `"&#121;e&#x73;"`, "=", " = "),
		"CDATA":         replacing("</osm>", "<note><![CDATA[ a < b ]]></note></osm>"),
	} {
		text := strings.Replace(change(sample("town.osm")), "encoding = ", "encoding=", 1)
		if got, _ := read(t, saved(t, text), options{}); got != town {
			t.Errorf("with %s, got %s", name, got)
		}
	}
}

func TestAMapIsRefusedForItsTrueCause(t *testing.T) {
	edit := func(name, old, replacement string) string { return strings.Replace(sample(name), old, replacement, 1) }
	const square = `{"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}}`
	for text, cause := range map[string]string{
		edit("town.osm", `<node id="2"`, `<node id="2" version="1" lon="1" lat="1"/><node version="2" id="2"`): "file:4: node 2 is there in two versions, so it is a history file",
		edit("town.osm", "</osm>", `<node id="3" lon="1" lat="1"/></osm>`):                                     "node 3 is there at two positions",
		edit("town.osm", "</way>", "</node>"):                                                                  `file:11: invalid XML: the element "way" is closed as "node"`,
		edit("town.osm", "Rue de", "Rue &"):                                                                    "file:11: invalid XML: \"Rue & l'église\" has an &",
		edit("town.osm", `lon="0.001"`, `lon="0.001`):                                                          "file:4: invalid XML",
		edit("town.osm", `lon="0.001"`, `lon=“0.001”`):                                                         "straight quotes",
		graph("directed", "p q 1 @directed=perhaps"):                                                           `file:2: directed must be true or false, not "perhaps"`,
		`{"elements":[{"type":"way","id":4,"tags":{"highway":"road"},"geometry":[]}]}`:                         "lacks the ids of its nodes",
		`{"elements":[{"type":"way","id":4,"nodes":[1,2],"tags":{"highway":"road"}}]}`:                         "lacks the nodes of its streets",
		collection(square, square):                                                                             "its polygons all have one centroid",
		collection(line(`"waterway":"river"`, 0, 0, 1, 0)):                                                     "none of its 1 way is a drivable street",
		"from_node_id,to_node_id,length,dir_flag\n1,2,3,-1":                                                    `file:2: column "dir_flag": expected yes, no`,
		"WKT,name\n\"LINESTRING (0 0, 1 1\",a":                                                                 `file:2: column "WKT": the line does not end with its last bracket`,
	} {
		wantIn(t, refusal(saved(t, text), options{}), cause)
	}
}

func TestAMapPastALimitIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("it writes maps as large as the limits")
	}
	const over = 500_001
	var lines, ways strings.Builder
	for i := range over/2 + 1 {
		fmt.Fprintf(&lines, `{"type":"LineString","coordinates":[[%d,0],[%[1]d,1]]}`, i)
		fmt.Fprintf(&ways, `<way id="%d"><nd ref="%[1]d" lon="0" lat="0"/><nd ref="-%[1]d" lon="0" lat="1"/><tag k="highway" v="road"/></way>`, i+1)
	}
	for text, cause := range map[string]string{
		lines.String(): "more than 500000 vertices",
		"<osm>" + strings.Repeat(`<node id="?"/>`, over) + ways.String(): "more than 500000 vertices",
		"<osm>" + ways.String():                                                    "more than 500000 vertices",
		"<graphml>" + strings.Repeat(`<node id="a"/>`, over):                       "more than 500000 vertices",
		strings.Repeat(`{"type":"Point","coordinates":[0,0]}`, over):               "more than 500000 vertices",
		`{"features":[` + strings.Repeat("{},", 5_000_001):                         "more than 5000000 features",
		`{"type":"LineString","coordinates":[` + strings.Repeat("[],", 20_000_000): "more than 20000000 points and properties",
	} {
		_, err := input.ReadBytes("file", []byte(text))
		wantIn(t, fmt.Sprint(err), cause)
	}
}

// FuzzMaps is FuzzRead from the seeds of maps and tables of streets.
func FuzzMaps(f *testing.F) {
	exports := triangles(wayTags{"highway": "road", "oneway": "-1", "motorcar:forward": "no"})
	for _, tool := range slices.Sorted(maps.Keys(exports)) {
		f.Add(exports[tool])
	}
	for _, name := range must(filepath.Glob("testdata/town.*")) {
		f.Add(sample(filepath.Base(name)))
	}
	f.Add(county)
	f.Add("wkt,pop\n\"POLYGON((0 0,2 0,2 2,0 2),(1 1,1 1.5,1.5 1))\",1\n\"MULTIPOLYGON(((2 0,4 0,2 3)))\",2")
	f.Add(collection(line(`"demand":3`, 0, 0, 2, 0), line(`"bridge":1`, 1, 0.001, 1, 1), line("", 1.001, 1, 1.002, 1), line("", 5, 5, 6, 6)))
	f.Add("source,target,cost,reverse_cost,x1,y1,x2,y2,wkt\n1,2,4,6,0,0,1,1,\n2,3,-1,8,,,,,\"LINESTRING(1 1,2 2,3 3)\"")
	f.Fuzz(checkRead)
}
