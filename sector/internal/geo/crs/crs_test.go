package crs

import (
	"math"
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
