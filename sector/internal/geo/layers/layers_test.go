package layers

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
)

// wkb spells a geometry, with its most significant bytes first. An int is a count, and a float a coordinate.
func wkb(kind uint32, items ...any) []byte {
	data := binary.BigEndian.AppendUint32([]byte{0}, kind)
	for _, item := range items {
		switch item := item.(type) {
		case int:
			data = binary.BigEndian.AppendUint32(data, uint32(item))
		case float64:
			data = binary.BigEndian.AppendUint64(data, math.Float64bits(item))
		case []byte:
			data = append(data, item...)
		}
	}
	return data
}

const plainHeader = "GP\x00\x01\x00\x00\x00\x00"

var geometries = map[string][]byte{
	"{[{1 2}] [] []} <nil>":         wkb(3000+wkbPoint, 1., 2., 3., 4.),
	"{[] [] []} <nil>":              wkb(wkbPoint, math.NaN(), math.NaN()),
	"{[] [[{1 2} {4 5}]] []} <nil>": wkb(wkbMultiCurve, 1, wkb(1<<31|wkbLineString, 2, 1., 2., 3., 4., 5., 6.)),
	"[[[{0 0} {2 0} {0 2} {0 0}]]]} <nil>": wkb(wkbMultiSurface, 1,
		wkb(wkbCurvePolygon, 1, wkb(wkbCompoundCurve, 2, wkb(wkbCircularString, 3, 0., 0., 1., 0., 2., 0.), wkb(wkbLineString, 2, 2., 0., 0., 2.)))),
	"cut short":   wkb(wkbLineString, math.MaxInt32, 1., 2.),
	"no position": wkb(wkbLineString, 1, 1., math.Inf(1)),
	"the type 17": wkb(17),
	"too deeply":  []byte(strings.Repeat(string(wkb(wkbCollection, 1)), 100)),
}

func TestWellKnownBinary(t *testing.T) {
	for want, data := range geometries {
		if got := fmt.Sprint(geometryOf(append([]byte(plainHeader), data...))); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAnArcIsAsLongAsOnItsCircle(t *testing.T) {
	for _, quarters := range []float64{-3, -1, 1, 2, 3, 4} {
		sinHalf, cosHalf := math.Sincos(quarters * math.Pi / 4)
		sin, cos := math.Sincos(quarters * math.Pi / 2)
		g, err := geometryOf(append([]byte(plainHeader), wkb(wkbCircularString, 3, 1., 0., cosHalf, sinHalf, math.Round(cos), math.Round(sin))...))
		if err != nil {
			t.Fatal(err)
		}
		length := 0.0
		for i, p := range g.Lines[0][1:] {
			length += math.Hypot(p.X-g.Lines[0][i].X, p.Y-g.Lines[0][i].Y)
		}
		if math.Abs(length/math.Abs(quarters*math.Pi/2)-1) > 1e-3 {
			t.Errorf("%v quarters of a circle are %g long", quarters, length)
		}
	}
}

func TestHolesFindTheirRings(t *testing.T) {
	square := func(from, to, turn float64) []sector.Point {
		return []sector.Point{{X: from, Y: from * turn}, {X: from, Y: to * turn}, {X: to, Y: to * turn}, {X: to, Y: from * turn}}
	}
	// An island with a pond lies in a lake, and one more ring lies apart and runs the wrong way.
	for _, turn := range []float64{1, -1} {
		var got string
		for _, polygon := range nest([][]sector.Point{square(-1, 1, -turn), square(-2, 2, turn), square(-3, 3, -turn), square(-4, 4, turn), square(8, 9, -turn)}) {
			for _, ring := range polygon {
				got += fmt.Sprint(ring[0].X, " ")
			}
			got += "| "
		}
		if got != "-2 -1 | -4 -3 | 8 | " {
			t.Errorf("got the polygons %s", got)
		}
	}
}

func FuzzGeometry(f *testing.F) {
	for _, data := range geometries {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		g, err := geometryOf(append([]byte(plainHeader), data...))
		for _, run := range g.Runs()[1:] {
			if err == nil && (len(run) == 0 || math.IsNaN(run[0].X)) {
				t.Errorf("got the line or ring %v", run)
			}
		}
	})
}
