// Package instancefile reads and writes bp-instance/1, and bp-instance/2, which adds the planning rules.
package instancefile

import (
	"errors"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

// The values of an instance's key "format".
const (
	Format          = "bp-instance/1"
	FormatWithRules = "bp-instance/2"
)

// MaxVertices and MaxArcs are the most that are read, in any format.
const (
	MaxVertices = 500_000
	MaxArcs     = 5_000_000
)

// keys are those of each object, the required ones first.
type keys struct{ instance, resource, vertex []string }

var (
	plainKeys = keys{
		instance: []string{"format", "vertices", "name", "crs", "max_sectors", "resources", "directed", "arcs", "distances", "metric", "via", "credit", "atlas"},
		resource: []string{"name", "capacity"},
		vertex:   []string{"id", "x", "y", "demand"},
	}
	ruleKeys = keys{
		instance: []string{"partition", "min_sectors", "max_radius"},
		resource: []string{"minimum"},
		vertex:   []string{"center", "weight"},
	}
)

// keysOf returns the keys of a file's version. Version 1 ignores those of the rules.
func keysOf(s *format.Scanner) keys {
	if s.Format() == Format {
		s.Postpone(FormatWithRules, slices.Concat(ruleKeys.instance, ruleKeys.resource, ruleKeys.vertex))
		return plainKeys
	}
	return keys{
		instance: slices.Concat(plainKeys.instance, ruleKeys.instance),
		resource: slices.Concat(plainKeys.resource, ruleKeys.resource),
		vertex:   slices.Concat(plainKeys.vertex, ruleKeys.vertex),
	}
}

// Read is [Parse] for the file at a path, without the warnings.
func Read(path string) (*sector.Instance, error) {
	data, err := format.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(format.Reader{}, path, data)
}

// Parse reads a file of either version, whose name is for messages. The instance is valid,
// except that it may lack max_sectors or capacities, which the caller may supply.
func Parse(r format.Reader, file string, data []byte) (*sector.Instance, error) {
	p, err := parseFile(r, file, data)
	if err != nil {
		return nil, err
	}
	return p.in, nil
}

// ParseWithAtlas also returns the file's atlas. That is nil if there is none, or with a warning, if an edit has made it unfit.
func ParseWithAtlas(r format.Reader, file string, data []byte) (*sector.Instance, *Atlas, error) {
	p, err := parseFile(r, file, data)
	if err != nil {
		return nil, nil, err
	}
	if p.atlas != nil && p.atlas.misfit(p.in) != "" {
		r.Warn(file + `: the key "atlas" is ignored, for ` + p.atlas.misfit(p.in))
		return p.in, nil, nil
	}
	return p.in, p.atlas, nil
}

func parseFile(r format.Reader, file string, data []byte) (*instanceParser, error) {
	s, err := r.Scan(file, data, Format, checkListSizes, FormatWithRules)
	if err != nil {
		return nil, err
	}
	p, start := &instanceParser{Scanner: s, in: &sector.Instance{}, keys: keysOf(s)}, s.Start()
	if err := s.Record(p.keys.instance, 2, p.member); err != nil {
		return nil, err
	}
	if p.lengthsKey == "" {
		return nil, s.ErrorAt(start, `one of the keys "arcs", "distances" and "metric" is needed`)
	}
	// The vertices come first, as a fault in them would show in the arcs as an unknown id.
	if err := p.validate(); err != nil {
		return nil, err
	}
	if p.lengthsKey == "arcs" {
		if err := p.arcs(); err != nil {
			return nil, err
		}
	}
	if err := p.attachShapes(); err != nil {
		return nil, err
	}
	if err := p.validate(); err != nil {
		return nil, err
	}
	return p, nil
}

type instanceParser struct {
	*format.Scanner
	in   *sector.Instance
	keys keys
	// lengthsKey is the one of arcs, distances and metric that was seen, and lengthsAt the offset of its value.
	lengthsKey string
	lengthsAt  int
	// shapes is the value of "via", which stands at shapesAt.
	shapes   [][]sector.Point
	shapesAt int
	atlas    *Atlas
}

func (p *instanceParser) validate() error {
	if fault, ok := errors.AsType[*sector.FieldError](p.in.Validate()); ok {
		return p.Locate(fault.Path, fault)
	}
	return nil
}

func (p *instanceParser) member(key string) (err error) {
	switch key {
	case "format":
		err = p.Skip()
	case "name":
		p.in.Name, err = p.Text()
	case "crs":
		p.in.CRS, err = p.Text()
	case "credit":
		p.in.Credit, err = p.Text()
	case "max_sectors":
		p.in.MaxSectors, err = p.count(1)
	case "min_sectors":
		p.in.MinSectors, err = p.count(0)
	case "partition":
		p.in.Partition, err = p.Bool()
	case "max_radius":
		p.in.MaxRadius, err = p.optionalDecimal()
	case "directed":
		p.in.Directed, err = p.Bool()
	case "resources":
		err = p.List(p.resource)
	case "vertices":
		err = p.List(p.vertex)
	case "atlas":
		p.atlas = &Atlas{}
		err = p.Record(atlasKeys, 0, p.atlasMember)
	case "via":
		p.shapesAt = p.Start()
		p.shapes, err = listOf(p, p.points)
	default:
		err = p.lengths(key)
	}
	return err
}

// count reads a number of sectors.
func (p *instanceParser) count(least int) (int, error) {
	offset := p.Start()
	d, err := p.decimal()
	if err == nil && (d.Float64() < float64(least) || !d.Rat().IsInt()) {
		err = p.ErrorAt(offset, "must be a whole number of at least %d, not %v", least, d)
	}
	return int(min(d.Float64(), math.MaxInt32)), err
}

func (p *instanceParser) resource(int) error {
	resource := sector.Resource{CapacityMissing: true}
	err := p.Record(p.keys.resource, 0, func(key string) (err error) {
		switch key {
		case "name":
			resource.Name, err = p.Text()
		case "minimum":
			resource.Minimum, err = p.decimal()
		case "capacity":
			resource.Capacity, err = p.decimal()
			resource.CapacityMissing = false
		}
		return err
	})
	p.in.Resources = append(p.in.Resources, resource)
	return err
}

func (p *instanceParser) vertex(int) error {
	var vertex sector.Vertex
	start, coordinates := p.Start(), 0
	err := p.Record(p.keys.vertex, 1, func(key string) (err error) {
		switch key {
		case "id":
			vertex.ID, err = ReadID(p.Scanner)
		case "x":
			vertex.X, err = p.decimal()
			coordinates++
		case "y":
			vertex.Y, err = p.decimal()
			coordinates++
		case "demand":
			vertex.Demand, err = p.decimals(-1)
		case "center":
			vertex.Center, err = p.centerRule()
		case "weight":
			vertex.Weight, err = p.optionalDecimal()
		}
		return err
	})
	if err == nil && coordinates == 1 {
		return p.ErrorAt(start, "vertex %s has only one of x and y", format.Quoted(vertex.ID))
	}
	vertex.HasCoordinates = coordinates == 2
	p.in.Vertices = append(p.in.Vertices, vertex)
	return err
}

// decimals reads a list of numbers. The item at the index diagonal may be anything, and is read as 0.
func (p *instanceParser) decimals(diagonal int) ([]sector.Decimal, error) {
	var values []sector.Decimal
	err := p.ListUpTo(sector.MaxVertices, "numbers in a row", func(index int) (err error) {
		var d sector.Decimal
		if index == diagonal {
			err = p.Skip()
		} else {
			d, err = p.decimal()
		}
		values = append(values, d)
		return err
	})
	return slices.Clone(values), err // without the spare room, which adds up in a matrix
}

func (p *instanceParser) lengths(key string) error {
	if p.lengthsKey != "" {
		return p.ErrorAt(p.Start(), "%q is given too; give only one of arcs, distances and metric", p.lengthsKey)
	}
	p.lengthsKey, p.lengthsAt = key, p.Start()
	switch key {
	case "metric":
		name, err := p.Text()
		p.in.Metric = sector.Metric(name)
		if err == nil && name == "" {
			return p.ErrorAt(p.lengthsAt, "is empty; the metrics are %q", sector.Metrics())
		}
		return err
	case "distances":
		p.in.Distances = [][]sector.Decimal{}
		return p.List(func(index int) error {
			row, err := p.decimals(index)
			p.in.Distances = append(p.in.Distances, row)
			return err
		})
	}
	return p.Skip() // Arcs wait for the vertices, which may follow them.
}

func (p *instanceParser) arcs() error {
	index := IndexByID(p.in)
	p.Seek(p.lengthsAt, "arcs")
	return p.List(func(int) error {
		var arc sector.Arc
		start, items := p.Start(), 0
		err := p.List(func(item int) (err error) {
			items++
			switch item {
			case 0:
				arc.From, err = p.endpoint(index)
			case 1:
				arc.To, err = p.endpoint(index)
			case 2:
				arc.Length, err = p.decimal()
			default:
				err = p.Skip()
			}
			return err
		})
		if err == nil && items != 3 {
			return p.ErrorAt(start, "an arc needs 3 items, [from, to, length], not %d", items)
		}
		p.in.Arcs = append(p.in.Arcs, arc)
		return err
	})
}

// shape reads the shape points of one arc.
func (p *instanceParser) points() (points []sector.Point, _ error) {
	err := p.List(func(int) error {
		start := p.Start()
		xy, err := p.decimals(-1)
		if err != nil {
			return err
		}
		if len(xy) != 2 {
			return p.ErrorAt(start, "a shape point needs 2 items, [x, y], not %d", len(xy))
		}
		points = append(points, sector.Point{X: xy[0].Float64(), Y: xy[1].Float64()})
		return nil
	})
	return points, err
}

func (p *instanceParser) attachShapes() error {
	if p.shapes != nil && len(p.shapes) != len(p.in.Arcs) {
		p.Seek(p.shapesAt, "via")
		return p.ErrorAt(p.shapesAt, "needs one list of shape points for each arc: %d, not %d", len(p.in.Arcs), len(p.shapes))
	}
	for a, points := range p.shapes {
		p.in.Arcs[a].Via = points
	}
	return nil
}

func (p *instanceParser) endpoint(index map[string]int) (int, error) {
	offset := p.Start()
	id, err := ReadID(p.Scanner)
	v, known := index[id]
	if err == nil && !known {
		err = p.ErrorAt(offset, "unknown id %s: no vertex has it%s", format.Quoted(id), similarID(p.in, id))
	}
	return v, err
}

// IndexByID returns the index of each vertex by its id.
func IndexByID(in *sector.Instance) map[string]int {
	index := make(map[string]int, len(in.Vertices))
	for v, vertex := range in.Vertices {
		index[vertex.ID] = v
	}
	return index
}

// similarID returns a hint if some vertex's id is nearly the given one.
func similarID(in *sector.Instance, id string) string {
	var similar []string
	for _, vertex := range in.Vertices {
		if len(vertex.ID) <= 60 && format.Misspells(id, vertex.ID) {
			similar = append(similar, vertex.ID)
		}
	}
	if len(similar) == 0 {
		return ""
	}
	return "; did you mean " + format.Quoted(suggest.Nearest(id, similar)) + "?"
}
