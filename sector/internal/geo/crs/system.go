package crs

import (
	_ "embed" // for the grids
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/sector"
)

// system is a coordinate system whose datum and projection are known. Its angles are in radians.
type system struct {
	datum
	method method
	// unit is the length of a unit of the coordinates in metres, or for a geographic system in radians.
	unit float64
	// latitude and meridian are those of the origin. The meridian counts from Greenwich.
	latitude, meridian float64
	parallels          [2]float64
	scale              float64
	// falseOrigin holds the coordinates of the origin, in metres.
	falseOrigin        sector.Point
	azimuth, gridAngle float64
}

// grids has a line for each projected system of the EPSG dataset that can be used. scripts/grids.py writes it.
//
//go:embed grids.txt
var grids string

// systemOf reads a code or well-known text. The code wins, for the text of some tools leaves things out.
func systemOf(name string) (s system, known bool) {
	code := Code(name)
	switch {
	case code == 3857 || code == 900913 || code == 102100:
		return system{datum: worldDatum, method: webMercator, unit: 1}, true
	case InGrads(name):
		return system{datum: datumOfCode(code), method: geographic, unit: math.Pi / 200, meridian: parisGrads * math.Pi / 200}, true
	case code != 0 && InDegrees(name):
		return system{datum: datumOfCode(code), method: geographic, unit: degree}, true
	}
	if s, known := gridOf(code); known {
		return s, true
	}
	if root := parseText(name); root != nil {
		if s, known := root.system(); known {
			return s, true
		}
	}
	return system{datum: worldDatum, method: geographic, unit: degree}, InDegrees(name)
}

func gridOf(code int) (s system, known bool) {
	at := strings.Index(grids, ","+strconv.Itoa(code)+",")
	if at < 0 {
		return s, false
	}
	line, _, _ := strings.Cut(grids[at:], "\n")
	fields := strings.Fields(line)
	var x [11]float64
	for i, field := range fields[2:] {
		x[i], _ = strconv.ParseFloat(field, 64) // A test reads every line.
	}
	return system{
		method: method(fields[1]), datum: datumOfCode(int(x[0])), unit: x[1], scale: x[2], falseOrigin: sector.Point{X: x[3], Y: x[4]},
		meridian: x[5] * degree, latitude: x[6] * degree, parallels: [2]float64{x[7] * degree, x[8] * degree}, azimuth: x[9] * degree, gridAngle: x[10] * degree,
	}, true
}

// fromRadians takes a longitude and a latitude of WGS 84 to the system's coordinates.
func (s system) fromRadians() Locator {
	project := s.projection()
	return func(p sector.Point) sector.Point {
		p = s.fromWGS84(p)
		x, y := math.Remainder(p.X-s.meridian, 2*math.Pi), p.Y
		if project != nil {
			x, y = project(x, y)
		}
		return sector.Point{X: (x + s.falseOrigin.X) / s.unit, Y: (y + s.falseOrigin.Y) / s.unit}
	}
}

// toRadians is the inverse of fromRadians.
func (s system) toRadians() Locator {
	forward := s.fromRadians()
	const nearPole = 80 * degree // An origin may be a pole, where all longitudes meet.
	start := sector.Point{X: s.meridian, Y: min(max(s.latitude, -nearPole), nearPole)}
	return func(p sector.Point) sector.Point {
		if s.method == geographic {
			return invert(forward, p, sector.Point{X: s.meridian + p.X*s.unit, Y: p.Y * s.unit})
		}
		return invert(forward, p, start)
	}
}

func (s system) locator() Locator {
	toRadians := s.toRadians()
	return func(p sector.Point) sector.Point {
		p = toRadians(p)
		return inDegrees(math.Remainder(p.X, 2*math.Pi), p.Y)
	}
}

// isLike says whether two systems give a point the same coordinates, to within a centimetre or so.
func (s system) isLike(other system) bool {
	numbers := func(of system) []float64 {
		const metre = 1e-7
		return []float64{
			of.unit, of.scale, of.latitude, of.meridian, min(of.parallels[0], of.parallels[1]), max(of.parallels[0], of.parallels[1]),
			of.falseOrigin.X * metre, of.falseOrigin.Y * metre, math.Sin(of.azimuth), math.Sin(of.gridAngle),
		}
	}
	isNear := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	return s.method == other.method && s.datum == other.datum && slices.EqualFunc(numbers(s), numbers(other), isNear)
}

// Between returns what takes a point from the system of one name to that of another, or nil if one of them is not known.
// It gives NaN for a point that cannot be in the first.
func Between(from, to string) Locator {
	source, sourceIsKnown := systemOf(from)
	target, targetIsKnown := systemOf(to)
	switch {
	case sourceIsKnown && targetIsKnown && source.isLike(target), areSpeltAlike(from, to):
		return unchanged
	case !sourceIsKnown || !targetIsKnown:
		return nil
	}
	toRadians, fromRadians := source.toRadians(), target.fromRadians()
	scale := 1e3 // a millimetre
	if target.method == geographic {
		scale = 1e8
	}
	return func(p sector.Point) sector.Point {
		p = fromRadians(toRadians(p))
		return sector.Point{X: math.Round(p.X*scale) / scale, Y: math.Round(p.Y*scale) / scale}
	}
}

// Unit returns the length in metres of a unit of a projected system, or 0 if that is not known.
func Unit(name string) float64 {
	if s, known := systemOf(name); known && s.method != geographic {
		return s.unit
	}
	return 0
}

// ShortName returns the name under which an instance keeps a system: its code, unless only the text tells what it is.
func ShortName(name string) string {
	code, isText := Code(name), parseText(name) != nil
	s, known := systemOf(name)
	if code == 0 && isText && known {
		code = s.worldwideCode(name)
	}
	short := "EPSG:" + strconv.Itoa(code)
	switch {
	case code != 0 && (Known(short) || !known):
		return short
	case isText:
		return strings.TrimSpace(name)
	}
	return ""
}

// worldwideCode returns the code of WGS 84, Web Mercator or a zone of UTM, which ESRI's text does not give, or else 0.
func (s system) worldwideCode(text string) int {
	zone := int(math.Round((s.meridian/degree + 183) / 6))
	codes := []int{wgs84, 3857}
	text = spelt(text)
	switch {
	case strings.Contains(text, "etrs"):
		codes = append(codes, 25800+zone)
	case strings.Contains(text, "wgs1984"):
		codes = append(codes, 32600+zone, 32700+zone)
	}
	for _, code := range codes {
		if other, known := systemOf(strconv.Itoa(code)); known && s.isLike(other) {
			return code
		}
	}
	return 0
}

// Title returns a system's name for a message.
func Title(name string) string {
	root := parseText(name)
	switch {
	case root == nil:
		return name
	case root.code() != 0:
		return root.text(0) + ", EPSG:" + strconv.Itoa(root.code())
	}
	return root.text(0)
}
