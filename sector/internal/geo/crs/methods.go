package crs

import (
	"math"

	"github.com/branchprice/bp/sector"
)

// The projections follow IOGP's Guidance Note 7-2 and Snyder's "Map Projections: A Working Manual".

// method is a kind of projection.
type method string

const (
	geographic         method = "geographic"
	webMercator        method = "webmercator"
	transverseMercator method = "tmerc"
	lambertConic       method = "lcc"
	albersConic        method = "aea"
	lambertAzimuthal   method = "laea"
	stereographic      method = "sterea"
	// obliqueMercator has its false origin at its centre, and naturalObliqueMercator where its central line meets the equator.
	obliqueMercator        method = "omerc"
	naturalObliqueMercator method = "nomerc"
	krovak                 method = "krovak"
	cassini                method = "cass"
)

// projection takes a longitude from the central meridian and a latitude, in radians, to metres from the origin.
type projection func(lon, lat float64) (east, north float64)

// projection returns nil for a method that it does not know.
func (s system) projection() projection {
	switch s.method {
	case webMercator:
		return func(lon, lat float64) (float64, float64) { return s.radius * lon, s.radius * math.Asinh(math.Tan(lat)) }
	case transverseMercator:
		return s.transverseMercator()
	case lambertConic:
		return s.lambertConic()
	case albersConic:
		return s.albersConic()
	case lambertAzimuthal:
		return s.lambertAzimuthal()
	case stereographic:
		return s.stereographic()
	case obliqueMercator, naturalObliqueMercator:
		return s.obliqueMercator()
	case krovak:
		return s.krovak()
	case cassini:
		return s.cassini()
	}
	return nil
}

// isometric returns the isometric latitude, in which a conformal projection is simple.
func (e ellipsoid) isometric(lat float64) float64 {
	lat = min(max(lat, -math.Pi/2), math.Pi/2) // A pole may have been rounded outwards.
	eccentricity := math.Sqrt(e.eccentricity2())
	return math.Asinh(math.Tan(lat)) - eccentricity*math.Atanh(eccentricity*math.Sin(lat))
}

// parallelRadius returns the distance of a latitude from the Earth's axis.
func (e ellipsoid) parallelRadius(lat float64) float64 {
	sin, cos := math.Sincos(lat)
	return e.radius * cos / math.Sqrt(1-e.eccentricity2()*sin*sin)
}

// authalic returns Snyder's q, which grows with the area between the equator and a latitude.
func (e ellipsoid) authalic(lat float64) float64 {
	e2, sin := e.eccentricity2(), math.Sin(lat)
	return (1 - e2) * (sin/(1-e2*sin*sin) + math.Atanh(math.Sqrt(e2)*sin)/math.Sqrt(e2))
}

// transverseMercator takes three terms of Krüger's series.
func (s system) transverseMercator() projection {
	n := 1 / (2*s.inverseFlattening - 1)
	radius := s.scale * s.radius / (1 + n) * (1 + n*n/4 + n*n*n*n/64)
	terms := [3]float64{n/2 - 2*n*n/3 + 5*n*n*n/16, 13*n*n/48 - 3*n*n*n/5, 61 * n * n * n / 240}
	fromEquator := func(lon, lat float64) (east, north float64) {
		isometric := s.isometric(lat)
		xi, eta := math.Atan2(math.Sinh(isometric), math.Cos(lon)), math.Atanh(math.Sin(lon)/math.Cosh(isometric))
		east, north = eta, xi
		for i, c := range terms {
			k := float64(2*i + 2)
			east += c * math.Cos(k*xi) * math.Sinh(k*eta)
			north += c * math.Sin(k*xi) * math.Cosh(k*eta)
		}
		return radius * east, radius * north
	}
	_, origin := fromEquator(0, s.latitude)
	return func(lon, lat float64) (float64, float64) {
		east, north := fromEquator(lon, lat)
		return east, north - origin
	}
}

// conic unrolls a cone, on which each latitude has a distance from the apex.
func (s system) conic(opening float64, fromApex func(lat float64) float64) projection {
	origin := fromApex(s.latitude)
	return func(lon, lat float64) (float64, float64) {
		sin, cos := math.Sincos(opening * lon)
		distance := fromApex(lat)
		return distance * sin, origin - distance*cos
	}
}

func (s system) lambertConic() projection {
	first, second := s.parallels[0], s.parallels[1]
	opening := math.Sin(first)
	if first != second {
		opening = math.Log(s.parallelRadius(first)/s.parallelRadius(second)) / (s.isometric(second) - s.isometric(first))
	}
	atFirst, isometric := s.scale*s.parallelRadius(first)/opening, s.isometric(first)
	return s.conic(opening, func(lat float64) float64 { return atFirst * math.Exp(opening*(isometric-s.isometric(lat))) })
}

func (s system) albersConic() projection {
	first, second := s.parallels[0], s.parallels[1]
	square := func(lat float64) float64 { return math.Pow(s.parallelRadius(lat)/s.radius, 2) }
	opening := math.Sin(first)
	if first != second {
		opening = (square(first) - square(second)) / (s.authalic(second) - s.authalic(first))
	}
	c := square(first) + opening*s.authalic(first)
	return s.conic(opening, func(lat float64) float64 { return s.radius * math.Sqrt(c-opening*s.authalic(lat)) / opening })
}

// seenFrom returns a point of the unit sphere in the axes of an observer on the meridian 0.
func seenFrom(observer, lon, lat float64) (east, north, up float64) {
	sin0, cos0 := math.Sincos(observer)
	sin, cos := math.Sincos(lat)
	return cos * math.Sin(lon), cos0*sin - sin0*cos*math.Cos(lon), sin0*sin + cos0*cos*math.Cos(lon)
}

func (s system) lambertAzimuthal() projection {
	pole := s.authalic(math.Pi / 2)
	radius, centre := s.radius*math.Sqrt(pole/2), math.Asin(s.authalic(s.latitude)/pole)
	stretch := s.parallelRadius(s.latitude) / (radius * math.Cos(centre))
	return func(lon, lat float64) (float64, float64) {
		east, north, up := seenFrom(centre, lon, math.Asin(s.authalic(lat)/pole))
		scale := radius * math.Sqrt(2/(1+up))
		return east * scale * stretch, north * scale / stretch
	}
}

// gaussSphere is the sphere to which the ellipsoid is mapped conformally, with the least distortion about the origin.
type gaussSphere struct {
	ellipsoid
	// size is its radius times the system's scale, and centre the latitude of the origin on it.
	size, centre    float64
	stretch, offset float64
}

func (s system) gaussSphere() gaussSphere {
	e2 := s.eccentricity2()
	sin, cos := math.Sincos(s.latitude)
	g := gaussSphere{ellipsoid: s.ellipsoid, size: s.scale * s.radius * math.Sqrt(1-e2) / (1 - e2*sin*sin)}
	g.stretch = math.Sqrt(1 + e2*cos*cos*cos*cos/(1-e2))
	g.centre = math.Asin(sin / g.stretch)
	g.offset = math.Asinh(math.Tan(g.centre)) - g.stretch*s.isometric(s.latitude)
	return g
}

func (g gaussSphere) seenFrom(observer, lon, lat float64) (east, north, up float64) {
	return seenFrom(observer, g.stretch*lon, math.Atan(math.Sinh(g.stretch*g.isometric(lat)+g.offset)))
}

func (s system) stereographic() projection {
	g := s.gaussSphere()
	return func(lon, lat float64) (float64, float64) {
		east, north, up := g.seenFrom(g.centre, lon, lat)
		return 2 * g.size * east / (1 + up), 2 * g.size * north / (1 + up)
	}
}

// obliqueMercator is Hotine's, of which the Swiss projection is the case with an azimuth of 90°.
func (s system) obliqueMercator() projection {
	g := s.gaussSphere()
	sin, cos := math.Sincos(s.azimuth)
	gridSin, gridCos := math.Sincos(s.gridAngle)
	origin := 0.0
	if s.method == naturalObliqueMercator {
		origin = math.Atan(math.Tan(g.centre) / cos)
	}
	return func(lon, lat float64) (float64, float64) {
		east, north, up := g.seenFrom(g.centre, lon, lat)
		along, across := g.size*(origin+math.Atan2(east*sin+north*cos, up)), g.size*math.Atanh(east*cos-north*sin)
		return across*gridCos + along*gridSin, along*gridCos - across*gridSin
	}
}

// krovak is a conformal cone whose axis is tilted by the azimuth.
func (s system) krovak() projection {
	g := s.gaussSphere()
	parallel := s.parallels[0]
	opening := math.Sin(parallel)
	return func(lon, lat float64) (float64, float64) {
		east, north, up := g.seenFrom(math.Pi/2-s.azimuth, lon, lat)
		fromApex := g.size / math.Tan(parallel) * math.Exp(opening*(math.Atanh(opening)-math.Atanh(up)))
		sin, cos := math.Sincos(opening * math.Atan2(east, -north))
		return fromApex * sin, -fromApex * cos
	}
}

func (s system) cassini() projection {
	alongMeridian, e2 := s.transverseMercator(), s.eccentricity2()
	return func(lon, lat float64) (float64, float64) {
		cos, tan := math.Cos(lat), math.Tan(lat)
		normal, a, t, c := s.parallelRadius(lat)/cos, lon*cos, tan*tan, e2*cos*cos/(1-e2)
		_, north := alongMeridian(0, lat)
		east := normal * a * (1 - t*a*a/6 - (8-t+8*c)*t*a*a*a*a/120)
		return east, north + normal*tan*a*a*(0.5+(5-t+6*c)*a*a/24)
	}
}

// invert finds the point, in radians, that a smooth map takes to a target. It is Newton's method, and gives NaN if that does not settle.
func invert(forward Locator, target, start sector.Point) sector.Point {
	const (
		mostSteps   = 40
		probe       = 1e-7
		longestStep = 0.3
		// The error after a step is about its square.
		lastStep = 1e-7
	)
	p := start
	for range mostSteps {
		at := forward(p)
		east, north := forward(sector.Point{X: p.X + probe, Y: p.Y}), forward(sector.Point{X: p.X, Y: p.Y + probe})
		a, b, c, d := east.X-at.X, north.X-at.X, east.Y-at.Y, north.Y-at.Y
		x, y := target.X-at.X, target.Y-at.Y
		stepX, stepY := probe*(d*x-b*y)/(a*d-b*c), probe*(a*y-c*x)/(a*d-b*c)
		length := math.Hypot(stepX, stepY)
		damping := min(1, longestStep/length)
		p = sector.Point{X: p.X + damping*stepX, Y: p.Y + damping*stepY}
		if length < lastStep {
			return p
		}
	}
	return sector.Point{X: math.NaN(), Y: math.NaN()}
}
