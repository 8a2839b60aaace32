// Package earth measures between longitudes and latitudes, on a sphere.
package earth

import "math"

// Radius is the Earth's mean radius in metres.
const Radius = 6371008.8

// Degree is one degree in radians.
const Degree = math.Pi / 180

// Holds reports whether a longitude and a latitude are within their ranges.
func Holds(lon, lat float64) bool { return math.Abs(lon) <= 180 && math.Abs(lat) <= 90 }

// Position is a point in space, in metres from the Earth's centre.
type Position [3]float64

// At returns the position of a longitude and a latitude in degrees.
func At(lon, lat float64) Position {
	sinLon, cosLon := math.Sincos(lon * Degree)
	sinLat, cosLat := math.Sincos(lat * Degree)
	return Position{Radius * cosLat * cosLon, Radius * cosLat * sinLon, Radius * sinLat}
}

// Chord returns the length of the straight line to q.
func (p Position) Chord(q Position) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return math.Sqrt(x*x + y*y + z*z)
}

// Metres returns the distance to q along the surface.
func (p Position) Metres(q Position) float64 {
	return 2 * Radius * math.Asin(min(1, p.Chord(q)/(2*Radius)))
}

// Centimetres is Metres, rounded to whole centimetres.
func (p Position) Centimetres(q Position) float64 { return math.Round(100 * p.Metres(q)) }
