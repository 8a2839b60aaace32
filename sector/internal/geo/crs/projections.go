package crs

import (
	"math"

	"github.com/branchprice/bp/sector"
)

// The ellipsoid of WGS 84.
const (
	equatorRadius = 6378137.0
	flattening    = 1 / 298.257223563
)

const degree = math.Pi / 180

// MetresPerDegree returns the length of a degree of longitude, and of one of latitude, at a latitude.
func MetresPerDegree(latitude float64) (east, north float64) {
	const eccentricity2 = flattening * (2 - flattening)
	sin, cos := math.Sincos(latitude * degree)
	w := 1 - eccentricity2*sin*sin
	across := equatorRadius / math.Sqrt(w)
	return across * cos * degree, across * (1 - eccentricity2) / w * degree
}

func fromWebMercator(p sector.Point) sector.Point {
	return inDegrees(p.X/equatorRadius, math.Atan(math.Sinh(p.Y/equatorRadius)))
}

// fromUTM inverts the transverse Mercator projection by three terms of Krüger's series.
func fromUTM(zone int, falseNorthing float64) Locator {
	const (
		n            = flattening / (2 - flattening)
		radius       = 0.9996 * equatorRadius / (1 + n) * (1 + n*n/4 + n*n*n*n/64)
		falseEasting = 500_000
	)
	toSphere := [3]float64{n/2 - 2*n*n/3 + 37*n*n*n/96, n*n/48 + n*n*n/15, 17 * n * n * n / 480}
	toLatitude := [3]float64{2*n - 2*n*n/3 - 2*n*n*n, 7*n*n/3 - 8*n*n*n/5, 56 * n * n * n / 15}
	return func(p sector.Point) sector.Point {
		north, east := (p.Y-falseNorthing)/radius, (p.X-falseEasting)/radius
		xi, eta := north, east
		for i, c := range toSphere {
			k := float64(2*i + 2)
			xi -= c * math.Sin(k*north) * math.Cosh(k*east)
			eta -= c * math.Cos(k*north) * math.Sinh(k*east)
		}
		conformal := math.Asin(math.Sin(xi) / math.Cosh(eta))
		latitude := conformal
		for i, c := range toLatitude {
			latitude += c * math.Sin(float64(2*i+2)*conformal)
		}
		meridian := float64(6*zone-183) * degree
		return inDegrees(math.Remainder(meridian+math.Atan2(math.Sinh(eta), math.Cos(xi)), 2*math.Pi), latitude)
	}
}

// inDegrees keeps eight decimals, which is a millimetre.
func inDegrees(longitude, latitude float64) sector.Point {
	return sector.Point{X: math.Round(longitude/degree*1e8) / 1e8, Y: math.Round(latitude/degree*1e8) / 1e8}
}
