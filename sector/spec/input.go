package spec

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/input"
)

// inputOptions returns the options that say how to read the instance.
func inputOptions() []driver.Option {
	options := []driver.Option{
		{Name: "format", Choices: wordsOf(input.Formats()), Help: "read the instance in the format of this `NAME` (default: by its content)"},
		{
			Name: "units", Choices: wordsOf([]atlas.Units{atlas.Junctions, atlas.Streets}),
			Help: "divide this `KIND` of thing among the sectors: junctions (default) or streets",
		},
		{Name: "demands", Path: true, Help: "put the demands of the table in `FILE` on the vertices, by position or id"},
		{Name: "coordinates", Path: true, Help: "take the vertices' coordinates from the table in `FILE`"},
		{Name: "resources", Form: driver.List, Help: "keep only the resources or columns of these `NAMES`; length is that of the streets"},
		{Name: "columns", Form: driver.List, Parse: parseColumns, Help: "name a table's columns, as `ROLE=HEADING`,...: x=East,y=North"},
		{
			Name: "decimal", Choices: wordsOf([]input.DecimalMark{input.Point, input.Comma}),
			Help: "read a table's numbers with this decimal `MARK`: point or comma",
		},
		{Name: "sheet", Help: "read the sheet of this `NAME` in a workbook (default: the first that fits)"},
		{Name: "layer", Help: "read the layer of this `NAME` in a GeoPackage or a zip archive (default: the one of lines, or the only one)"},
		{Name: "demands-layer", Help: "read the demands from the layer of this `NAME` (default: the only one of points or polygons)"},
		{Name: "crs", Parse: single(parseCRS), Help: "take coordinates whose file names no system to be in that of this `CODE`, such as EPSG:27700"},
		{Name: "problem", Parse: single(parse.Positive), Help: "read problem `N` of a file that holds several (default 1)"},
		{
			Name: "metric", Choices: wordsOf(append(sector.Metrics(), sector.GreatCircle)),
			Help: "measure between points by this `NAME`, whatever the file says",
		},
		{
			Name: "roads", Choices: wordsOf([]input.Roads{input.DriveRoads, input.ServiceRoads, input.AllRoads}),
			Help: "take this `KIND` of a map's ways: drive (default), service or all",
		},
		{Name: "keep-parts", Form: driver.Switch, Help: "keep all of a map, not only its largest strongly connected part"},
		{Name: "largest-part", Form: driver.Switch, Help: "keep only that part, even if more than a quarter of the streets is lost"},
		{Name: "join-parts", Form: driver.Switch, Help: "join the islands of a layer of polygons to its largest part"},
		{
			Name: "snap", Parse: single(parseSnap),
			Help: "join lines, or the borders of polygons, within so many `METRES` (default 0.5; 0 for OpenStreetMap's ways)",
		},
	}
	for i := range options {
		options[i].Group = "Input"
	}
	return options
}

// inputOf gathers the values of those options.
func inputOf(options driver.Options) input.Options {
	text := func(name string) string { return driver.Value[string](options, name) }
	in := input.Options{
		Format:       text("format"),
		Units:        atlas.Units(text("units")),
		Demands:      text("demands"),
		Coordinates:  text("coordinates"),
		Centers:      text("centers"),
		Candidates:   text("candidates"),
		Weight:       text("weight"),
		Resources:    driver.Value[[]string](options, "resources"),
		Decimal:      input.DecimalMark(text("decimal")),
		Sheet:        text("sheet"),
		Layer:        text("layer"),
		DemandsLayer: text("demands-layer"),
		CRS:          text("crs"),
		JoinParts:    driver.Value[bool](options, "join-parts"),
		Problem:      driver.Value[int](options, "problem"),
		Metric:       sector.Metric(text("metric")),
		Roads:        input.Roads(text("roads")),
		KeepParts:    driver.Value[bool](options, "keep-parts"),
		LargestPart:  driver.Value[bool](options, "largest-part"),
	}
	if snap, given := options["snap"].(float64); given {
		in.Snap = &snap
	}
	if pairs := driver.Value[[]string](options, "columns"); pairs != nil {
		in.Columns = map[string]string{}
		for _, pair := range pairs {
			role, heading, _ := strings.Cut(pair, "=")
			in.Columns[role] = heading
		}
	}
	return in
}

func parseCRS(text string) (string, error) {
	if crs.Code(text) == 0 {
		return "", parse.Expected("the code of a coordinate system, such as EPSG:27700", text)
	}
	return "EPSG:" + strconv.Itoa(crs.Code(text)), nil
}

func parseSnap(text string) (float64, error) {
	metres, err := parse.Number(strings.TrimSpace(strings.TrimSuffix(text, "m")))
	if err != nil || metres < 0 {
		return 0, parse.Expected("a distance in metres, such as 2 or 0.5, or 0 to join nothing", text)
	}
	return metres, nil
}

// parseColumns returns the pairs in the order of their roles, with the last heading that each role was given.
func parseColumns(texts []string) (any, error) {
	headings := map[string]string{}
	for _, text := range texts {
		role, heading, _ := strings.Cut(text, "=")
		role, heading = strings.ToLower(strings.TrimSpace(role)), strings.TrimSpace(heading)
		if heading == "" {
			return nil, parse.Expected("ROLE=HEADING, such as x=East", text)
		}
		if !slices.Contains(input.ColumnRoles(), role) {
			return nil, suggest.Unknown("role", role, input.ColumnRoles())
		}
		headings[role] = heading
	}
	var pairs []string
	for _, role := range slices.Sorted(maps.Keys(headings)) {
		pairs = append(pairs, role+"="+headings[role])
	}
	return pairs, nil
}
