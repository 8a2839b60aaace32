package config

import (
	"maps"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/input"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

// Input says how to read the instance.
type Input = input.Options

// InstanceOptions returns all the options that bear on what the instance is.
func InstanceOptions() []Option { return slices.Concat(OverrideOptions(), InputOptions()) }

// InputOptions returns the options that say how to read the instance.
func InputOptions() []Option {
	return []Option{
		inputWord("format", "read the instance in the format of this `NAME` (default: by its content)",
			input.Formats(), func(c *Config) *string { return &c.Input.Format }),
		inputField(Option{Name: "demands", Path: true, Help: "put the demands of the table in `FILE` on the vertices, by position or id"},
			asIs, func(c *Config) *string { return &c.Input.Demands }),
		inputField(Option{Name: "coordinates", Path: true, Help: "take the vertices' coordinates from the table in `FILE`"},
			asIs, func(c *Config) *string { return &c.Input.Coordinates }),
		{
			Name: "resources", Form: List, Help: "keep only the resources or columns of these `NAMES`; length is that of the streets",
			set: func(c *Config, _ Library, values []string) error {
				c.Input.Resources = values
				return nil
			},
			record: func(c *Config) any { return recordIf(c.Input.Resources != nil, c.Input.Resources) },
		},
		{
			Name: "columns", Form: List, Help: "name a table's columns, as `ROLE=HEADING`,...: x=East,y=North",
			set:    func(c *Config, _ Library, values []string) error { return setColumns(&c.Input, values) },
			record: recordColumns,
		},
		inputWord("decimal", "read a table's numbers with this decimal `MARK`: point or comma",
			[]input.DecimalMark{input.Point, input.Comma}, func(c *Config) *input.DecimalMark { return &c.Input.Decimal }),
		inputField(Option{Name: "sheet", Help: "read the sheet of this `NAME` in a workbook (default: the first that fits)"},
			asIs, func(c *Config) *string { return &c.Input.Sheet }),
		inputField(Option{Name: "problem", Help: "read problem `N` of a file that holds several (default 1)"},
			parsePositive, func(c *Config) *int { return &c.Input.Problem }),
		inputWord("metric", "measure between points by this `NAME`, whatever the file says",
			append(sector.Metrics(), sector.GreatCircle), func(c *Config) *sector.Metric { return &c.Input.Metric }),
		inputWord("roads", "take this `KIND` of a map's ways: drive (default), service or all",
			[]input.Roads{input.DriveRoads, input.ServiceRoads, input.AllRoads}, func(c *Config) *input.Roads { return &c.Input.Roads }),
		inputField(Option{Name: "keep-parts", Form: Switch, Help: "keep all of a map, not only its largest strongly connected part"},
			parseBool, func(c *Config) *bool { return &c.Input.KeepParts }),
		inputField(Option{Name: "largest-part", Form: Switch, Help: "keep only that part, even if more than a quarter of the streets is lost"},
			parseBool, func(c *Config) *bool { return &c.Input.LargestPart }),
		field(Option{
			Name: "snap", Help: "join the end of a line to a line within so many `METRES` (default 0.5; 0 for OpenStreetMap's ways)",
			record: recordSnap,
		}, parseSnap, func(c *Config) **float64 { return &c.Input.Snap }),
	}
}

func parseSnap(text string) (*float64, error) {
	metres, err := parseNumber(strings.TrimSpace(strings.TrimSuffix(text, "m")))
	if err != nil || metres < 0 {
		return nil, expected("a distance in metres, such as 2 or 0.5, or 0 to join nothing", text)
	}
	return &metres, nil
}

func recordSnap(c *Config) any {
	if c.Input.Snap == nil {
		return nil
	}
	return *c.Input.Snap
}

func asIs(text string) (string, error) { return text, nil }

// inputField is recorded only if it was given.
func inputField[T comparable](o Option, parse func(string) (T, error), of func(*Config) *T) Option {
	o.record = func(c *Config) any {
		var unset T
		return recordIf(*of(c) != unset, *of(c))
	}
	return field(o, parse, of)
}

func inputWord[T ~string](name, help string, words []T, of func(*Config) *T) Option {
	o := keyword(Option{Name: name, Help: help}, func(Library) []T { return words }, of)
	o.record = func(c *Config) any { return recordIf(*of(c) != "", string(*of(c))) }
	return o
}

func setColumns(in *Input, values []string) error {
	in.Columns = map[string]string{}
	for _, value := range values {
		role, heading, _ := strings.Cut(value, "=")
		role, heading = strings.ToLower(strings.TrimSpace(role)), strings.TrimSpace(heading)
		if heading == "" {
			return expected("ROLE=HEADING, such as x=East", value)
		}
		if !slices.Contains(input.ColumnRoles(), role) {
			return suggest.Unknown("role", role, input.ColumnRoles())
		}
		in.Columns[role] = heading
	}
	return nil
}

func recordColumns(c *Config) any {
	var pairs []string
	for _, role := range slices.Sorted(maps.Keys(c.Input.Columns)) {
		pairs = append(pairs, role+"="+c.Input.Columns[role])
	}
	return recordIf(pairs != nil, pairs)
}
