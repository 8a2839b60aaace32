package input

import (
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// census counts what the limits of GeoJSON bear on, many times faster than the file is parsed and without memory.
// It checks no syntax, and stops at the first limit that is passed.
type census struct {
	features, size int
	// points and lines count the geometries of these types.
	points, lines int
	// within holds the key under which each open object or list stands.
	within []string
	// inCoordinates counts the lists that are open within a geometry's coordinates.
	inCoordinates int
}

// checkGeoJSONSize refuses a file past a limit. Its points are vertices if it is read as an instance, and has no lines.
func (s *source) checkGeoJSONSize(isInstance bool) error {
	c := census{}
	c.count(s.text())
	switch {
	case c.features > format.MaxArcs:
		return s.errorf("%w", format.TooMany("features", format.MaxArcs))
	case c.size > maxPoints:
		return s.errorf("%w", format.TooMany("points and properties", maxPoints))
	case isInstance && c.lines == 0 && c.points > format.MaxVertices:
		return s.errorf("%w", format.TooMany("vertices", format.MaxVertices))
	}
	return nil
}

// isStructure marks the bytes that the census looks at.
var isStructure = [256]bool{'"': true, ':': true, '{': true, '}': true, '[': true, ']': true}

func (c *census) count(text string) {
	var word, key string
	for at := 0; at < len(text); at++ {
		if !isStructure[text[at]] {
			continue
		}
		switch text[at] {
		case '"':
			end := closingQuote(text, at)
			word, at = text[at+1:end], end
			c.countType(key, word)
		case ':':
			key = word
			if c.isWithin("properties") {
				c.size++
			}
		case '{', '[':
			c.open(key)
			key = ""
			if c.size > maxPoints || c.features > format.MaxArcs || len(c.within) > format.MaxDepth {
				return
			}
		default:
			c.shut()
			key = ""
		}
	}
}

func isKey(key, name string) bool { return len(key) == len(name) && strings.EqualFold(key, name) }

func (c *census) isWithin(name string) bool {
	return len(c.within) > 0 && isKey(c.within[len(c.within)-1], name)
}

func (c *census) countType(key, value string) {
	switch {
	case !isKey(key, "type") || c.isWithin("properties"):
	case isKey(value, "point"):
		c.points++
	case isKey(value, "linestring"), isKey(value, "multilinestring"):
		c.lines++
	}
}

func (c *census) open(key string) {
	if c.inCoordinates > 0 || isKey(key, "coordinates") {
		c.inCoordinates++
		c.size++
		return
	}
	if len(c.within) == 0 || c.isWithin("features") {
		c.features++
	}
	if isKey(key, "features") { // What was counted as a feature is a collection.
		c.features--
	}
	c.within = append(c.within, key)
}

func (c *census) shut() {
	switch {
	case c.inCoordinates > 0:
		c.inCoordinates--
	case len(c.within) > 0:
		c.within = c.within[:len(c.within)-1]
	}
}
