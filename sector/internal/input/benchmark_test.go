package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector/internal/input"
)

// BenchmarkRead reads a long street in each format. Reading is linear if the time for a vertex is the same at both sizes.
func BenchmarkRead(b *testing.B) {
	// A row is given its number, the one before it, and their longitudes.
	for _, f := range [][4]string{
		{"points", "id,lon,lat,kg\n", "%[1]d,%[3]g,0,1.5\n", ""},
		{"streets", "from,to,length,kg\n", "%[2]d,%[1]d,2.5,1\n", ""},
		{"tsplib", "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n", "%[1]d %[3]g 0\n", ""},
		{"valencia", "LISTA_ARISTAS_REQ :\n", "( %[2]d, %[1]d) coste 3 demanda 1\n", ""},
		{"osm", "<osm>", `<node id="%[1]d" lon="%[3]g" lat="0"/><way><nd ref="%[2]d"/><nd ref="%[1]d"/><tag k="highway" v="road"/></way>`, "</osm>"},
		{"geojson", `{"features":[`, `{"geometry":{"type":"LineString","coordinates":[[%[4]g,0],[%[3]g,0]]}},`, "{}]}"},
		{"graphml", `<graphml><graph edgedefault="undirected"><node id="0"/>`, `<node id="%[1]d"/><edge source="%[2]d" target="%[1]d"><data key="length">2</data></edge>`, "</graph></graphml>"},
	} {
		for _, vertices := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(f[0], "/", vertices), func(b *testing.B) {
				var rows strings.Builder
				for v := range vertices {
					fmt.Fprintf(&rows, f[2], v+1, v, float64(v+1)/1e4, float64(v)/1e4)
				}
				path, o := saved(b, f[1]+rows.String()+f[3]), options{}
				if f[0] == "osm" {
					o.Demands = saved(b, "lon,lat\n"+strings.Repeat("0.5,0.001\n", vertices))
				}
				for b.Loop() {
					must(input.Read(path, o, func(string) {}))
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*vertices), "ns/vertex")
			})
		}
	}
}
