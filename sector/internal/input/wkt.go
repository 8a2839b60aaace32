package input

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/layers"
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
	return parseRuns(rest)
}

// parseRuns reads each list of positions that has brackets of its own.
func parseRuns(text string) (lines [][]sector.Point, err error) {
	for part := range strings.SplitSeq(text, ")") {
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

var (
	wktPolygon = regexp.MustCompile(`(?i)^(?:SRID=(\d+);\s*)?(?:MULTI)?POLYGON\s*(?:Z|M|ZM)?\s*\(`)
	// polygonEnd closes the last ring of a polygon, and the polygon.
	polygonEnd = regexp.MustCompile(`\)\s*\)`)
)

// parsePolygons reads well-known text that wktPolygon matches.
func parsePolygons(text string) (g layers.Geometry, err error) {
	if !strings.HasSuffix(text, ")") || strings.Count(text, "(") != strings.Count(text, ")") {
		return g, errors.New("the polygon does not end with its last bracket; it may be cut short, as a spreadsheet cuts a long cell")
	}
	for _, polygon := range polygonEnd.Split(text, -1) {
		rings, err := parseRuns(polygon)
		if err != nil {
			return g, err
		}
		g.AddPolygon(rings)
	}
	if g.Polygons == nil {
		return g, errors.New("a polygon needs three corners at least")
	}
	return g, nil
}

// splitPolygons gives each row the polygon that it has in well-known text, and two more columns for a point within.
// It returns false if the table has no column of polygons.
func (t *table) splitPolygons() (bool, error) {
	column := t.firstColumn(func(cell string) bool { return wktPolygon.MatchString(cell) })
	if column < 0 {
		return false, nil
	}
	l := &layer{src: t.source}
	var rows []*row
	for i, r := range t.body {
		if r.cell(column) == "" {
			continue
		}
		match := wktPolygon.FindStringSubmatch(r.cell(column))
		if match == nil {
			return true, t.cellError(r, column, fmt.Errorf("expected a polygon, as in the rows above, found %s", format.Quoted(r.text(column))))
		}
		g, err := parsePolygons(r.cell(column))
		if err != nil {
			return true, t.cellError(r, column, err)
		}
		if match[1] != "" {
			l.crs = "EPSG:" + match[1]
		}
		l.features, rows = append(l.features, feature{Geometry: g}), append(rows, &t.body[i])
	}
	l.settleSystem(true)
	locate := l.locator()
	inDegrees := l.inDegrees() || locate != nil
	for k, r := range rows {
		r.feature = &l.features[k]
		r.feature.keepOnly(layers.Polygons, locate)
		r.cells = slices.Concat(r.cells, make([]string, len(t.names)-len(r.cells)), positionCells(r.feature.position(inDegrees)))
	}
	t.addPositionColumns(column, layers.Polygons, inDegrees)
	t.system, t.column[roleWKT] = l.systemOfRows(), column
	t.setAside(describesArea)
	return true, nil
}
