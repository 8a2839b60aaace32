package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// recordSeparator leads each feature of a GeoJSON sequence (RFC 8142).
const recordSeparator = 0x1e

// isGeoJSON goes by the first key that only one of the two JSON formats has.
func isGeoJSON(s *source) (found bool) {
	j := format.NewJSON("", s.data)
	j.Accept(recordSeparator)
	_ = j.Object(func(key string) error { // the reader reports any fault
		if found = slices.Contains([]string{"features", "geometry", "geometries", "coordinates"}, key); found || slices.Contains([]string{"format", "vertices", "arcs", "distances"}, key) {
			return errors.ErrUnsupported
		}
		return j.Skip()
	})
	return found
}

// feature is a GeoJSON feature, or a bare geometry.
type feature struct {
	// line is where it starts in the file.
	line       int
	id         string
	properties []property
	lines      [][]sector.Point
	points     []sector.Point
	// isOther marks a polygon, or no geometry at all.
	isOther bool
}

// property has a value as a table's cell would.
type property struct{ key, value string }

// layer is what a GeoJSON file holds.
type layer struct {
	format.JSON
	src      *source
	crs      string
	features []feature
	// line is that of the offset counted.
	line, counted int
	size          int
}

func (s *source) readLayer() (*layer, error) {
	l := &layer{JSON: format.NewJSON(Name(s.path), s.data), src: s, line: 1}
	for l.Accept(recordSeparator); l.Peek() != 0; l.Accept(recordSeparator) {
		if err := l.feature(); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (l *layer) feature() error {
	offset := l.Offset()
	for ; l.counted < offset; l.counted++ {
		if l.src.data[l.counted] == '\n' {
			l.line++
		}
	}
	f, isCollection := feature{line: l.line}, false
	err := l.object(&f, &isCollection)
	if !isCollection {
		f.isOther = f.lines == nil && f.points == nil
		l.features = append(l.features, f)
	}
	if err == nil && len(l.features) > format.MaxArcs {
		return l.Errorf(offset, "%w", format.TooMany("features", format.MaxArcs))
	}
	return err
}

// object reads a collection, a feature or a geometry, for their keys do not clash.
func (l *layer) object(f *feature, isCollection *bool) error {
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
			err = l.Members(func(key string) error { return l.property(f, key) })
		case "geometry":
			err = l.object(f, isCollection)
		case "geometries":
			err = l.List(func() error { return l.object(f, isCollection) })
		case "coordinates":
			runs = [][]sector.Point{nil}
			_, err = l.coordinates(&runs)
		default:
			err = l.Skip()
		}
		return err
	})
	runs = slices.DeleteFunc(runs, func(run []sector.Point) bool { return run == nil })
	switch strings.TrimPrefix(strings.ToLower(strings.TrimSpace(kind)), "multi") {
	case "linestring":
		f.lines = append(f.lines, runs...)
	case "point":
		f.points = append(f.points, slices.Concat(runs...)...)
	case "polygon":
	default:
		if err == nil && len(runs) > 0 {
			return l.Errorf(offset, "expected a geometry of the type LineString or Point, found %s", format.Quoted(kind))
		}
	}
	return err
}

// system reads the member "crs" of the GeoJSON of 2008, which QGIS still writes.
func (l *layer) system() (err error) {
	if l.Peek() != '{' {
		l.crs, err = l.Text()
		return err
	}
	return l.Object(func(key string) error {
		if key == "properties" || key == "name" {
			return l.system()
		}
		return l.Skip()
	})
}

func (l *layer) property(f *feature, key string) error {
	first := l.Peek()
	text, err := l.Text()
	if text = trimCell(strings.ReplaceAll(text, typed, "")); first == '-' || first >= '0' && first <= '9' {
		text = typed + text
	}
	if text != "" {
		f.properties = append(f.properties, property{trimCell(key), text})
	}
	if l.size++; l.size > maxPoints {
		return l.Errorf(l.Offset(), "%w", format.TooMany("points and properties", maxPoints))
	}
	return err
}

// coordinates adds a position to the last run, and starts a new run after each list of positions.
func (l *layer) coordinates(runs *[][]sector.Point) (isPosition bool, err error) {
	var xy [2]float64
	offset, numbers, holdsPositions := l.Offset(), 0, false
	err = l.List(func() (err error) {
		if l.Peek() == '[' && numbers == 0 {
			holdsPositions, err = l.coordinates(runs)
			return err
		}
		word, err := l.Number()
		if numbers++; err == nil && numbers <= len(xy) {
			if xy[numbers-1], err = parseCoordinate(word); err != nil {
				return l.Errorf(offset, "%w", err)
			}
		}
		return err
	})
	switch l.size++; {
	case err != nil:
	case l.size > maxPoints:
		err = l.Errorf(offset, "%w", format.TooMany("points and properties", maxPoints))
	case numbers == 1:
		err = l.Errorf(offset, "a position needs two numbers")
	case numbers > 1:
		last := &(*runs)[len(*runs)-1]
		*last = append(*last, sector.Point{X: xy[0], Y: xy[1]})
	case holdsPositions:
		*runs = append(*runs, nil)
	}
	return numbers > 0, err
}

// parseCoordinate refuses what no map has, so that lengths stay finite.
func parseCoordinate(word string) (float64, error) {
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || !(x > -1e15 && x < 1e15) {
		return 0, fmt.Errorf("%s is no coordinate", format.Quoted(word))
	}
	return x, nil
}

func (f feature) property(name string) string {
	for _, p := range f.properties {
		if sameName(p.key, name) {
			return p.value
		}
	}
	return ""
}
