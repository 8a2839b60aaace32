package input

import (
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// census counts what the limits of GeoJSON bear on, many times faster than the file is parsed and without memory.
// It checks no syntax, and stops at the first limit that is passed.
type census struct {
	features, size int
	// points counts the geometries of that type, if each is a vertex.
	points            int
	pointsAreVertices bool
	// within holds the key under which each open object or list stands.
	within []string
	// inCoordinates counts the lists that are open within a geometry's coordinates.
	inCoordinates int
}

// checkGeoJSONSize refuses a file past a limit. Its points are vertices if it is read as an instance, and has no lines.
func (s *source) checkGeoJSONSize(isInstance bool) error {
	count := func(mark string) int { return strings.Count(s.text(), mark) }
	objects := count("{")
	c := census{pointsAreVertices: isInstance && objects > instancefile.MaxVertices && !mentionsLines(s.text())}
	if objects <= instancefile.MaxArcs && count("[")+count(":") <= maxPoints && !c.pointsAreVertices {
		return nil
	}
	c.count(s.text())
	switch {
	case c.features > instancefile.MaxArcs:
		return s.errorf("%w", format.TooMany("features", instancefile.MaxArcs))
	case c.size > maxPoints:
		return s.errorf("%w", format.TooMany("points and properties", maxPoints))
	case c.points > instancefile.MaxVertices:
		return s.errorf("%w", format.TooMany("vertices", instancefile.MaxVertices))
	}
	return nil
}

func mentionsLines(text string) bool {
	spellings := []string{"LineString", "LINESTRING", "Linestring", "linestring"}
	return slices.ContainsFunc(spellings, func(word string) bool { return strings.Contains(text, word) })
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
			if c.pointsAreVertices && isKey(key, "type") && isKey(word, "point") && !c.isWithin("properties") {
				c.points++
			}
		case ':':
			key = word
			if c.isWithin("properties") {
				c.size++
			}
		case '{', '[':
			c.open(key)
			key = ""
			if c.size > maxPoints || c.features > instancefile.MaxArcs || c.points > instancefile.MaxVertices || len(c.within) > format.MaxDepth {
				return
			}
		default:
			c.shut()
			key = ""
		}
	}
}

func (c *census) isWithin(name string) bool {
	return len(c.within) > 0 && isKey(c.within[len(c.within)-1], name)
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
