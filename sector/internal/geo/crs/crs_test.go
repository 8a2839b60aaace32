package crs

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
)

// The degrees are those that GDAL's gdaltransform gives.
func TestProjectionsAgreeWithGDAL(t *testing.T) {
	for name, want := range map[string][4]float64{
		"EPSG:32632":                  {691650, 5334754, 11.57611896, 48.13715189},
		"epsg:32723":                  {333000, 7395000, -46.63607384, -23.54675324},
		"EPSG:32601":                  {200000, 1000000, -179.72869269, 9.03640811},
		"urn:ogc:def:crs:EPSG::25832": {450000, 6200000, 8.19947720, 55.94277482},
		"EPSG:3857":                   {1491681, 6894008, 13.39999841, 52.51621838},
		"urn:ogc:def:crs:OGC::CRS84":  {1, 2, 1, 2},
	} {
		got := LocatorOf(&sector.Instance{CRS: name})(sector.Point{X: want[0], Y: want[1]})
		if !(math.Hypot(got.X-want[2], got.Y-want[3]) < 3e-8) {
			t.Errorf("%s: got %v, want %v", name, got, want[2:])
		}
	}
	for _, name := range []string{"", "EPSG:3395", "EPSG:32661", "UTM"} {
		if Known(name) {
			t.Errorf("%q is taken for a known system", name)
		}
	}
}

// Each row has a point of a grid, and its longitude and latitude by GDAL.
func TestGridsAgreeWithGDAL(t *testing.T) {
	for code, want := range map[int][4]float64{
		2039:  {207854.839, 628381.669, 35.082, 31.748},
		2056:  {2694233.666, 1207738.262, 8.678, 47.014},
		2154:  {645993.262, 6699762.298, 2.284, 47.396},
		2263:  {1320057.257, 294278.571, -72.784, 40.968},
		3005:  {1122608.665, 1147063.413, -124.064, 55.306},
		3035:  {4467110.808, 4178019.345, 12.666, 60.678},
		3068:  {30943.647, 21664.252, 13.492, 52.522},
		3078:  {542993.890, 568614.885, -85.446, 45.668},
		5343:  {1521702.176, 5295200.975, -71.736, -42.496},
		5514:  {-465201.532, -1114028.962, 18.372, 49.728},
		26918: {531722.299, 6842243.601, -74.4, 61.712},
		27572: {649125.487, 2290920.748, 2.99, 47.616},
		27700: {375847.148, 734951.101, -2.394, 56.506},
		28992: {170257.733, 503615.986, 5.612, 52.52},
		31370: {183287.271, 155154.218, 4.84, 50.706},
		31467: {3521106.274, 5758719.731, 9.306, 51.962},
	} {
		// For these, GDAL shifts the datum by a finer method.
		tolerance := cmp.Or(map[int]float64{2039: 3, 3068: 3, 5343: 3, 5514: 3, 27572: 3, 31467: 3}[code], 0.05)
		name, inGrid := fmt.Sprint("EPSG:", code), sector.Point{X: want[0], Y: want[1]}
		got := Between("EPSG:4326", name)(sector.Point{X: want[2], Y: want[3]})
		if off := math.Hypot(got.X-inGrid.X, got.Y-inGrid.Y); !(off < tolerance) {
			t.Errorf("%s: got %v, which is off by %g", name, got, off)
		}
		if back := LocatorOf(&sector.Instance{CRS: name})(got); !(math.Hypot(back.X-want[2], back.Y-want[3]) < 3e-8) {
			t.Errorf("%s: the way back leads to %v", name, back)
		}
	}
}

func TestEachGridLeadsThereAndBack(t *testing.T) {
	for line := range strings.Lines(grids) {
		if line[0] == '#' {
			continue
		}
		s, known := systemOf(strings.Split(line, ",")[1])
		p := sector.Point{X: s.meridian + degree, Y: min(max(s.latitude+degree, -1), 1)}
		if back := s.toRadians()(s.fromRadians()(p)); !known || s.projection() == nil || !(math.Hypot(back.X-p.X, back.Y-p.Y) < 1e-10) {
			t.Errorf("%v comes back as %v in %s", p, back, line)
		}
	}
}

const (
	britishGrid = `PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],
		PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],
		PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],
		PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]`
	shiftedAiry = `299.3249646],TOWGS84[446.448,-125.157,542.06,0.15,0.247,0.842,-20.489]`
)

func TestWellKnownText(t *testing.T) {
	changed := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(britishGrid) }
	for text, isKnown := range map[string]bool{
		britishGrid: true,
		`COMPD_CS["with heights",` + britishGrid + `,VERT_CS["ODN"]]`: true,
		changed("D_OSGB_1936", "Local", "299.3249646]", shiftedAiry):  true,
		changed("D_OSGB_1936", "Local"):                               false,
		changed("Transverse_Mercator", "Polyconic"):                   false,
		changed("Scale_Factor", "Rotation"):                           false,
		changed(`1.0]]`, `1.0],AXIS["Y",WEST]]`):                      false,
		britishGrid[:len(britishGrid)-1]:                              false,
	} {
		p := sector.Point{X: 530000, Y: 180000}
		if move := Between(text, "EPSG:27700"); (move != nil) != isKnown || isKnown && move(p) != p {
			t.Errorf("want known to be %v of %s", isKnown, text)
		}
	}
	unknown := changed("Transverse_Mercator", "Polyconic")
	if Between(unknown, strings.ToLower(unknown)) == nil || Between(unknown, strings.Replace(unknown, "49.0", "48.0", 1)) != nil {
		t.Error("an unknown system must be like itself, and like no other")
	}
}

func FuzzText(f *testing.F) {
	f.Add(britishGrid)
	f.Add(`GEOGCRS["a",ENSEMBLE["b",ELLIPSOID["c",6378137,298.257223563]],AXIS["x",north,ANGLEUNIT["grad",0.0157]],ID["EPSG",1]]`)
	f.Fuzz(func(t *testing.T, text string) {
		move := Between(text, "EPSG:4326")
		if (move != nil) != Known(text) || Known(text) && ShortName(text) != "" && !Known(ShortName(text)) {
			t.Errorf("%s is known only in part", Title(text))
		}
		if move != nil {
			move(sector.Point{X: 1, Y: 2})
		}
	})
}
