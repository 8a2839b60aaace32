package format

import (
	"errors"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

// InstanceFormat is the value of an instance's key "format".
const InstanceFormat = "bp-instance/1"

// The keys of each object, the required ones first.
var (
	instanceKeys = []string{"format", "vertices", "name", "crs", "max_sectors", "resources", "directed", "arcs", "distances", "metric", "via", "credit"}
	resourceKeys = []string{"name", "capacity"}
	vertexKeys   = []string{"id", "x", "y", "demand"}
)

// ReadInstance is Reader.ReadInstance without the warnings.
func ReadInstance(path string) (*sector.Instance, error) { return Reader{}.ReadInstance(path) }

// ReadInstance reads a bp-instance/1 file. The instance is valid, except that it
// may lack max_sectors or capacities, which the caller may supply.
func (r Reader) ReadInstance(path string) (*sector.Instance, error) {
	data, err := readFile(path, MaxFileSize)
	if err != nil {
		return nil, err
	}
	return r.ParseInstance(path, data)
}

// ParseInstance is ReadInstance for a file's bytes. The file's name is for messages.
func (r Reader) ParseInstance(file string, data []byte) (*sector.Instance, error) {
	s, err := r.open(file, data, InstanceFormat)
	if err != nil {
		return nil, err
	}
	p, start := &instanceParser{scanner: s, in: &sector.Instance{}}, s.at
	if err := s.record(instanceKeys, 2, p.member); err != nil {
		return nil, err
	}
	if p.lengthsKey == "" {
		return nil, s.errorAt(start, `one of the keys "arcs", "distances" and "metric" is needed`)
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
	return p.in, nil
}

type instanceParser struct {
	*scanner
	in *sector.Instance
	// lengthsKey is the one of arcs, distances and metric that was seen, and lengthsAt the offset of its value.
	lengthsKey string
	lengthsAt  int
	// shapes is the value of "via", which stands at shapesAt.
	shapes   [][]sector.Point
	shapesAt int
}

func (p *instanceParser) validate() error {
	if fault, ok := errors.AsType[*sector.FieldError](p.in.Validate()); ok {
		return p.locate(fault)
	}
	return nil
}

func (p *instanceParser) member(key string) (err error) {
	switch key {
	case "format":
		err = p.skip()
	case "name":
		p.in.Name, err = p.string()
	case "crs":
		p.in.CRS, err = p.string()
	case "credit":
		p.in.Credit, err = p.string()
	case "max_sectors":
		p.in.MaxSectors, err = p.maxSectors()
	case "directed":
		p.in.Directed, err = p.bool()
	case "resources":
		err = p.list(p.resource)
	case "vertices":
		err = p.list(p.vertex)
	case "via":
		p.shapesAt = p.start()
		err = p.list(p.shape)
	default:
		err = p.lengths(key)
	}
	return err
}

func (p *instanceParser) maxSectors() (int, error) {
	offset := p.start()
	d, err := p.decimal()
	if err == nil && (d.Sign() <= 0 || !d.Rat().IsInt()) {
		err = p.errorAt(offset, "must be a whole number of at least 1, not %v", d)
	}
	return int(min(d.Float64(), math.MaxInt32)), err
}

func (p *instanceParser) resource(int) error {
	resource := sector.Resource{CapacityMissing: true}
	err := p.record(resourceKeys, 0, func(key string) (err error) {
		if key == "name" {
			resource.Name, err = p.string()
		} else {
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
	start, coordinates := p.start(), 0
	err := p.record(vertexKeys, 1, func(key string) (err error) {
		switch key {
		case "id":
			vertex.ID, err = p.id()
		case "x":
			vertex.X, err = p.decimal()
			coordinates++
		case "y":
			vertex.Y, err = p.decimal()
			coordinates++
		case "demand":
			vertex.Demand, err = p.decimals(-1)
		}
		return err
	})
	if err == nil && coordinates == 1 {
		return p.errorAt(start, "vertex %s has only one of x and y", quoted(vertex.ID))
	}
	vertex.HasCoordinates = coordinates == 2
	p.in.Vertices = append(p.in.Vertices, vertex)
	return err
}

// decimals reads a list of numbers. The item at the index diagonal may be anything, and is read as 0.
func (p *instanceParser) decimals(diagonal int) ([]sector.Decimal, error) {
	var values []sector.Decimal
	err := p.listUpTo(sector.MaxVertices, "numbers in a row", func(index int) (err error) {
		var d sector.Decimal
		if index == diagonal {
			err = p.skip()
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
		return p.errorAt(p.start(), "%q is given too; give only one of arcs, distances and metric", p.lengthsKey)
	}
	p.lengthsKey, p.lengthsAt = key, p.start()
	switch key {
	case "metric":
		name, err := p.string()
		if p.in.Metric = sector.Metric(name); err == nil && name == "" {
			return p.errorAt(p.lengthsAt, "is empty; the metrics are %q", sector.Metrics())
		}
		return err
	case "distances":
		p.in.Distances = [][]sector.Decimal{}
		return p.list(func(index int) error {
			row, err := p.decimals(index)
			p.in.Distances = append(p.in.Distances, row)
			return err
		})
	}
	return p.skip() // Arcs wait for the vertices, which may follow them.
}

func (p *instanceParser) arcs() error {
	index := indexByID(p.in)
	p.at, p.path = p.lengthsAt, []pathStep{{"arcs", -1}}
	return p.list(func(int) error {
		var arc sector.Arc
		start, items := p.start(), 0
		err := p.list(func(item int) (err error) {
			switch items++; item {
			case 0:
				arc.From, err = p.endpoint(index)
			case 1:
				arc.To, err = p.endpoint(index)
			case 2:
				arc.Length, err = p.decimal()
			default:
				err = p.skip()
			}
			return err
		})
		if err == nil && items != 3 {
			return p.errorAt(start, "an arc needs 3 items, [from, to, length], not %d", items)
		}
		p.in.Arcs = append(p.in.Arcs, arc)
		return err
	})
}

// shape reads the shape points of one arc.
func (p *instanceParser) shape(int) error {
	var points []sector.Point
	err := p.list(func(int) error {
		start := p.start()
		xy, err := p.decimals(-1)
		if err != nil {
			return err
		}
		if len(xy) != 2 {
			return p.errorAt(start, "a shape point needs 2 items, [x, y], not %d", len(xy))
		}
		points = append(points, sector.Point{X: xy[0].Float64(), Y: xy[1].Float64()})
		return nil
	})
	p.shapes = append(p.shapes, points)
	return err
}

func (p *instanceParser) attachShapes() error {
	if p.shapes != nil && len(p.shapes) != len(p.in.Arcs) {
		p.path = []pathStep{{"via", -1}}
		return p.errorAt(p.shapesAt, "needs one list of shape points for each arc: %d, not %d", len(p.in.Arcs), len(p.shapes))
	}
	for a, points := range p.shapes {
		p.in.Arcs[a].Via = points
	}
	return nil
}

func (p *instanceParser) endpoint(index map[string]int) (int, error) {
	offset := p.start()
	id, err := p.id()
	v, known := index[id]
	if err == nil && !known {
		err = p.errorAt(offset, "unknown id %s: no vertex has it%s", quoted(id), similarID(p.in, id))
	}
	return v, err
}

func indexByID(in *sector.Instance) map[string]int {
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
		if len(vertex.ID) <= 60 && misspells(id, vertex.ID) {
			similar = append(similar, vertex.ID)
		}
	}
	if len(similar) == 0 {
		return ""
	}
	return "; did you mean " + quoted(suggest.Nearest(id, similar)) + "?"
}
