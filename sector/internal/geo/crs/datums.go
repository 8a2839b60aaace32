package crs

import (
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/sector"
)

// ellipsoid is the figure of the Earth that a datum uses.
type ellipsoid struct{ radius, inverseFlattening float64 }

var (
	worldEllipsoid = ellipsoid{equatorRadius, 1 / flattening}
	airy           = ellipsoid{6377563.396, 299.3249646}
	airyModified   = ellipsoid{6377340.189, 299.3249646}
	bessel         = ellipsoid{6377397.155, 299.1528128}
	clarke1866     = ellipsoid{6378206.4, 294.9786982}
	clarke1880     = ellipsoid{6378249.2, 293.4660213}
	grs67          = ellipsoid{6378160, 298.247167427}
	hayford        = ellipsoid{6378388, 297}
	krassowsky     = ellipsoid{6378245, 298.3}
)

// eccentricity2 returns the square of the eccentricity, which is 0 for a sphere.
func (e ellipsoid) eccentricity2() float64 {
	if e.inverseFlattening == 0 {
		return 0
	}
	return (2 - 1/e.inverseFlattening) / e.inverseFlattening
}

// isLike takes GRS 80 for the ellipsoid of WGS 84, from which it differs by a tenth of a millimetre.
func (e ellipsoid) isLike(other ellipsoid) bool {
	return math.Abs(e.radius-other.radius) < 0.01 && math.Abs(e.inverseFlattening-other.inverseFlattening) < 1e-4
}

// helmert leads from a datum to WGS 84: three shifts in metres, three rotations of the position vector in seconds of arc,
// and a change of scale in millionths.
type helmert [7]float64

// datum says where an ellipsoid lies.
type datum struct {
	ellipsoid
	toWGS84 helmert
}

// worldDatum stands for WGS 84 and for all datums of the satellite age, which are within a few metres of it.
var worldDatum = datum{ellipsoid: worldEllipsoid}

// localDatum is a datum that lies up to some hundred metres from WGS 84.
type localDatum struct {
	// codes are those of its geographic systems. names are those of OGC and ESRI, as spelt spells them.
	codes []int
	names string
	datum
}

// The shifts are those of the EPSG dataset for the main land of each datum. They are good to between 1 and 10 m.
var localDatums = []localDatum{
	{[]int{4277}, "osgb1936 ordnancesurveyofgreatbritain1936", datum{airy, helmert{446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489}}},
	{[]int{4299, 4300}, "tm65 tm75 geodeticdatumof1965", datum{airyModified, helmert{482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15}}},
	{[]int{4314}, "deutscheshauptdreiecksnetz", datum{bessel, helmert{598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7}}},
	{[]int{4289}, "amersfoort", datum{bessel, helmert{565.4171, 50.3319, 465.5524, -0.398957, 0.343988, -1.877402, 4.0725}}},
	{[]int{4149, 4150}, "ch1903", datum{bessel, helmert{674.374, 15.056, 405.346}}},
	{[]int{4312}, "mgi militargeographischeinstitut", datum{bessel, helmert{577.326, 90.129, 463.919, 5.137, 1.474, 5.297, 2.4232}}},
	{
		[]int{4156}, "sjtsk systemjednotnetrigonometrickesitekatastralni systemoftheunifiedtrigonometricalcadastralnetwork",
		datum{bessel, helmert{570.8, 85.7, 462.8, 4.998, 1.587, 5.261, 3.56}},
	},
	{[]int{4124}, "rt1990 riketskoordinatsystem1990", datum{bessel, helmert{414.1, 41.3, 603.1, -0.855, 2.141, -7.023}}},
	{[]int{4301}, "tokyo", datum{bessel, helmert{-146.414, 507.337, 680.507}}},
	{[]int{4275, 4807}, "ntf nouvelletriangulationfrancaise nouvelletriangulationfrancaiseparis", datum{clarke1880, helmert{-168, -60, 320}}},
	{[]int{4267}, "northamerican1927 northamericandatum1927", datum{clarke1866, helmert{-8, 160, 176}}},
	{[]int{4313}, "belge1972 reseaunationalbelge1972", datum{hayford, helmert{-106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747}}},
	{[]int{4181}, "luxembourg1930 luxembourgreferenceframe", datum{hayford, helmert{-193, 13.7, -39.3, -0.41, -2.933, 2.688, 0.43}}},
	{[]int{4230}, "european1950 europeandatum1950", datum{hayford, helmert{-87, -98, -121}}},
	{[]int{4265}, "montemario", datum{hayford, helmert{-104.1, -49.1, -9.9, 0.971, -2.917, 0.714, -11.68}}},
	{[]int{4274}, "datum73", datum{hayford, helmert{-239.749, 88.181, 30.488, 0.263, 0.082, 1.211, 2.229}}},
	{[]int{4123}, "kkj kartastokoordinaattijarjestelma1966", datum{hayford, helmert{-96.062, -82.428, -121.753, 4.801, 0.345, -1.376, 1.496}}},
	{[]int{4272}, "newzealand1949 newzealandgeodeticdatum1949", datum{hayford, helmert{59.47, -5.04, 187.44, 0.47, -0.1, 1.024, -4.5993}}},
	{[]int{4611}, "hongkong1980", datum{hayford, helmert{-162.619, -276.959, -161.764, 0.067753, -2.243648, -1.158828, -1.094246}}},
	{[]int{4237}, "hungarian1972 hungariandatum1972", datum{grs67, helmert{52.684, -71.194, -13.975, -0.312, -0.1063, -0.3729, 1.0191}}},
	{[]int{4179}, "pulkovo194258 pulkovo1942adj1958", datum{krassowsky, helmert{33.4, -146.6, -76.3, -0.359, -0.053, 0.844, -0.84}}},
	{[]int{4178}, "pulkovo194283 pulkovo1942adj1983", datum{krassowsky, helmert{26, -121, -78}}},
	{[]int{4121}, "ggrs1987 greekgeodeticreferencesystem1987", datum{worldEllipsoid, helmert{-199.87, 74.79, 246.62}}},
	{
		[]int{4141, 6983, 6990}, "israel israel1993 ig05intermediatedatum ig0512intermediatedatum ig052012intermediatedatum",
		datum{worldEllipsoid, helmert{-23.772, -17.49, -17.859, -0.3132, -1.85274, 1.67299, 5.4262}},
	},
	{[]int{4756}, "vietnam2000", datum{worldEllipsoid, helmert{-192.873, -39.382, -111.202, 0.00205, 0.0005, -0.00335, 0.0188}}},
	{[]int{4319}, "kuwaitutility", datum{worldEllipsoid, helmert{-20.8, 11.3, 2.4}}},
}

// datumOfCode takes any code that is not that of a local datum for the world's.
func datumOfCode(code int) datum {
	for _, local := range localDatums {
		if slices.Contains(local.codes, code) {
			return local.datum
		}
	}
	return worldDatum
}

// datumNamed knows the local datums by their names, and those of the satellite age by their ellipsoid.
func datumNamed(name string, figure ellipsoid) (d datum, known bool) {
	name = spelt(strings.TrimPrefix(name, "D_"))
	for _, local := range localDatums {
		if slices.Contains(strings.Fields(local.names), name) && local.isLike(figure) {
			return local.datum, true
		}
	}
	return worldDatum, figure.isLike(worldEllipsoid)
}

// fromWGS84 returns the longitude and latitude on the datum of a point of WGS 84. All are in radians.
func (d datum) fromWGS84(p sector.Point) sector.Point {
	if d == worldDatum {
		return p
	}
	const second = degree / 3600
	world := worldEllipsoid.eccentricity2()
	sin, cos := math.Sincos(p.Y)
	normal := equatorRadius / math.Sqrt(1-world*sin*sin)
	h := d.toWGS84
	x, y, z := normal*cos*math.Cos(p.X)-h[0], normal*cos*math.Sin(p.X)-h[1], normal*(1-world)*sin-h[2]
	rx, ry, rz, scale := h[3]*second, h[4]*second, h[5]*second, 1+h[6]/1e6
	x, y, z = (x+rz*y-ry*z)/scale, (y-rz*x+rx*z)/scale, (z+ry*x-rx*y)/scale
	// Bowring's formula is exact to far less than a millimetre near the surface.
	e2, across := d.eccentricity2(), math.Hypot(x, y)
	squash := math.Sqrt(1 - e2)
	sin, cos = math.Sincos(math.Atan2(z, across*squash))
	return sector.Point{X: math.Atan2(y, x), Y: math.Atan2(z+e2*d.radius/squash*sin*sin*sin, across-e2*d.radius*cos*cos*cos)}
}
