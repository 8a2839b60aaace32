// Package crs turns an instance's coordinates into longitude and latitude, where its coordinate system allows.
package crs

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/branchprice/bp/sector"
)

// Locator returns the longitude and latitude of a point, in degrees, as X and Y.
type Locator func(sector.Point) sector.Point

// LocatorOf returns nil for a system that it does not know, and for coordinates that cannot be in the system named.
func LocatorOf(in *sector.Instance) Locator {
	locate := byName(in.CRS)
	if in.Metric == sector.GreatCircle {
		locate = unchanged
	}
	if locate == nil {
		return nil
	}
	onEarth := func(p sector.Point) bool {
		p = locate(p)
		return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90
	}
	for _, v := range in.Vertices {
		if v.HasCoordinates && !onEarth(PointOf(v)) {
			return nil
		}
	}
	for _, arc := range in.Arcs {
		for _, p := range arc.Via {
			if !onEarth(p) {
				return nil
			}
		}
	}
	return locate
}

// PointOf returns the coordinates of a vertex.
func PointOf(v sector.Vertex) sector.Point { return sector.Point{X: v.X.Float64(), Y: v.Y.Float64()} }

// Known says whether a Locator exists for the system of that name.
func Known(name string) bool { return byName(name) != nil }

const wgs84 = 4326

var epsgName = regexp.MustCompile(`(?i)^(?:(?:urn:(?:x-)?ogc:def:crs[:,](?:crs:)?|https?://www\.opengis\.net/def/crs/|\+init=)?(?:epsg|esri)[:/ ](?:[\d.]*[:/])?\s*)?(\d{1,6})(?:\+\d+|,crs:.*)?$`)

// Code returns the number in a name such as "EPSG:32632", in its URN or URL, or in well-known text, or 0 if there is none.
// Of a system with a height, as in "EPSG:4326+5773", it returns the horizontal part.
func Code(name string) int {
	name = strings.TrimSpace(name)
	if strings.HasSuffix(strings.ToUpper(name), "CRS84") {
		return wgs84
	}
	match := epsgName.FindStringSubmatch(name)
	if match == nil {
		return parseText(name).code()
	}
	code, _ := strconv.Atoi(match[1]) // six digits always fit
	return code
}

func unchanged(p sector.Point) sector.Point { return p }

func byName(name string) Locator {
	if locate := worldwide(name); locate != nil {
		return locate
	}
	if s, known := systemOf(name); known {
		return s.locator()
	}
	return nil
}

// IsWorldwide says whether a system is geographic, Web Mercator, or UTM on WGS 84 or ETRS89. Maps in these are read as degrees.
func IsWorldwide(name string) bool { return worldwide(name) != nil }

// worldwide takes every datum for WGS 84. Those of today are within a few metres of it.
func worldwide(name string) Locator {
	code := Code(name)
	zone := code % 100
	switch {
	case InDegrees(name):
		return unchanged
	case InGrads(name):
		return fromParisGrads
	case code == 3857:
		return fromWebMercator
	case code >= 32601 && code <= 32660, code >= 25828 && code <= 25837:
		return fromUTM(zone, 0)
	case code >= 32701 && code <= 32760:
		return fromUTM(zone, 10_000_000)
	}
	return nil
}

// Wrap brings a longitude, or the difference of two, to within 180°.
func Wrap(degrees float64) float64 { return math.Remainder(degrees, 360) }
