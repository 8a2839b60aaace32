package input

import (
	"errors"
	"fmt"
	"strings"

	"github.com/branchprice/bp/sector"
)

// cutLineKind returns what follows LINESTRING or MULTILINESTRING in well-known text, and the system that PostGIS puts before it.
func cutLineKind(text string) (rest, system string, isLine bool) {
	rest = strings.ToUpper(text)
	if srid, geometry, found := strings.Cut(rest, ";"); found {
		system = strings.Replace(srid, "SRID=", "EPSG:", 1)
		rest = geometry
	}
	rest, isLine = strings.CutPrefix(strings.TrimPrefix(strings.TrimSpace(rest), "MULTI"), "LINESTRING")
	return rest, system, isLine
}

func isLineText(text string) bool {
	_, _, isLine := cutLineKind(text)
	return isLine
}

// parseLines reads the lines of well-known text. It returns none for any other geometry.
func parseLines(text string) (lines [][]sector.Point, err error) {
	rest, _, isLine := cutLineKind(text)
	if !isLine || strings.HasSuffix(rest, "EMPTY") {
		return nil, nil
	}
	if !strings.HasSuffix(rest, ")") || strings.Count(rest, "(") != strings.Count(rest, ")") {
		return nil, errors.New("the line does not end with its last bracket; it may be cut short, as a spreadsheet cuts a long cell")
	}
	for part := range strings.SplitSeq(rest, ")") {
		start := strings.LastIndexByte(part, '(')
		if start < 0 {
			continue
		}
		line, err := parsePositions(part[start+1:])
		if err != nil {
			return nil, err
		}
		lines = append(lines, line)
	}
	return lines, nil
}

func parsePositions(list string) (points []sector.Point, err error) {
	for position := range strings.SplitSeq(list, ",") {
		numbers := strings.Fields(position)
		if len(numbers) < 2 {
			return nil, fmt.Errorf("a position needs two numbers, not %d", len(numbers))
		}
		at, err := parsePoint(numbers[0], numbers[1])
		if err != nil {
			return nil, err
		}
		points = append(points, at)
	}
	return points, nil
}
