package input

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// recordSeparator leads each feature of a GeoJSON sequence (RFC 8142).
const recordSeparator = 0x1e

// Each of these keys is in only one of the JSON formats.
var (
	geoJSONKeys = []string{"features", "geometry", "geometries", "coordinates"}
	nativeKeys  = []string{"format", "vertices", "arcs", "distances"}
)

func isGeoJSON(s *source) bool {
	return slices.Contains(geoJSONKeys, firstKeyOf(s, slices.Concat(geoJSONKeys, nativeKeys)))
}

// firstKeyOf returns the first of some keys that a JSON object has, or "". The reader reports any fault.
func firstKeyOf(s *source, keys []string) (first string) {
	j := format.NewJSON("", s.data)
	j.Accept(recordSeparator)
	_ = j.Object(func(key string) error {
		if slices.Contains(keys, key) {
			first = key
			return errors.ErrUnsupported
		}
		return j.Skip()
	})
	return first
}

// geoJSONReader fills a layer.
type geoJSONReader struct {
	format.JSON
	*layer
	lines lineCounter
	// properties and positions are room for those of the current feature and geometry.
	properties []property
	positions  []sector.Point
	// polygonEnds holds the number of runs that the geometry had where each list of them ended.
	polygonEnds []int
}

func (l *layer) readGeoJSON() error {
	if err := l.src.checkGeoJSONSize(l.ends != nil); err != nil {
		return err
	}
	g := &geoJSONReader{JSON: format.NewJSON(Name(l.src.path), l.src.data), layer: l, lines: lineCounter{text: l.src.data}}
	g.Accept(recordSeparator)
	for ; g.Peek() != 0; g.Accept(recordSeparator) {
		if err := g.feature(); err != nil {
			return err
		}
	}
	l.settleSystem(false)
	return nil
}

// lineCounter tells the lines of offsets that never decrease.
type lineCounter struct {
	text              []byte
	counted, newlines int
}

func (c *lineCounter) at(offset int) int {
	c.newlines += bytes.Count(c.text[c.counted:offset], []byte("\n"))
	c.counted = offset
	return c.newlines + 1
}

func (l *geoJSONReader) feature() error {
	f, isCollection := feature{line: l.lines.at(l.Offset())}, false
	l.properties = l.properties[:0]
	if err := l.object(&f, &isCollection); err != nil || isCollection {
		return err
	}
	f.properties = slices.Clone(l.properties)
	return l.add(f)
}

// object reads a collection, a feature or a geometry, for their keys do not clash.
func (l *geoJSONReader) object(f *feature, isCollection *bool) error {
	var kind string
	var runs [][]sector.Point
	offset := l.Offset()
	err := l.Object(func(key string) (err error) {
		switch key {
		case "type":
			kind, err = l.Text()
		case "id":
			f.id, err = l.Text()
		case "crs":
			err = l.system()
		case "features":
			*isCollection = true
			err = l.List(l.feature)
		case "properties":
			err = l.Members(l.property)
		case "geometry":
			err = l.object(f, isCollection)
		case "geometries":
			err = l.List(func() error { return l.object(f, isCollection) })
		case "coordinates":
			l.polygonEnds = l.polygonEnds[:0]
			_, err = l.coordinates(&runs)
			l.endRun(&runs)
		default:
			err = l.Skip()
		}
		return err
	})
	switch strings.TrimPrefix(strings.ToLower(strings.TrimSpace(kind)), "multi") {
	case "linestring":
		f.Lines = append(f.Lines, runs...)
	case "point":
		f.Points = append(f.Points, slices.Concat(runs...)...)
	case "polygon":
		start := 0
		for _, end := range append(l.polygonEnds, len(runs)) {
			if end > start && end <= len(runs) {
				f.AddPolygon(runs[start:end])
				start = end
			}
		}
	default:
		if err == nil && len(runs) > 0 {
			return l.Errorf(offset, "expected a geometry of the type LineString, Polygon or Point, found %s", format.Quoted(kind))
		}
	}
	return err
}

// system reads the member "crs" of the GeoJSON of 2008, which QGIS still writes.
func (l *geoJSONReader) system() (err error) {
	if l.Peek() != '{' {
		l.crs, err = l.Text()
		return err
	}
	return l.Object(func(key string) error {
		if key == "properties" || key == "name" || key == "code" {
			return l.system()
		}
		return l.Skip()
	})
}

func (l *geoJSONReader) property(key string) error {
	first := l.Peek()
	text, err := l.Text()
	text = trimCell(strings.ReplaceAll(text, typed, ""))
	if first == '-' || first >= '0' && first <= '9' {
		text = typed + text
	}
	if text != "" {
		l.properties = append(l.properties, property{trimCell(key), text})
	}
	return err
}

// coordinates reads a position, or lists of them. Each list of positions becomes a run.
func (l *geoJSONReader) coordinates(runs *[][]sector.Point) (isPosition bool, err error) {
	var xy [2]float64
	offset, numbers, holdsPositions, holdsLists := l.Offset(), 0, false, false
	err = l.List(func() (err error) {
		if l.Peek() == '[' && numbers == 0 {
			holdsLists = true
			holdsPositions, err = l.coordinates(runs)
			return err
		}
		word, err := l.Number()
		numbers++
		if err != nil || numbers > len(xy) {
			return err
		}
		xy[numbers-1], err = parseCoordinate(word)
		if err != nil {
			return l.Errorf(offset, "%w", err)
		}
		return nil
	})
	switch {
	case err != nil:
	case numbers == 1:
		err = l.Errorf(offset, "a position needs two numbers")
	case numbers > 1:
		l.positions = append(l.positions, sector.Point{X: xy[0], Y: xy[1]})
	case holdsPositions:
		l.endRun(runs)
	case holdsLists:
		l.polygonEnds = append(l.polygonEnds, len(*runs))
	}
	return numbers > 0, err
}

func (l *geoJSONReader) endRun(runs *[][]sector.Point) {
	if len(l.positions) > 0 {
		*runs = append(*runs, slices.Clone(l.positions))
		l.positions = l.positions[:0]
	}
}
