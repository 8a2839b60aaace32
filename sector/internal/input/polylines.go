package input

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/earth"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// maxPoints is the most points in a map, shape points too.
const maxPoints = 20_000_000

// lineDecimals is how many the length of a line keeps.
const lineDecimals = 2

var errTooManyJunctions = fmt.Errorf("%w; cut a smaller extract", format.TooMany("vertices", instancefile.MaxVertices))

const osmCredit = "© OpenStreetMap contributors"

// polylines are the lines of a map, before they are cut into streets.
type polylines struct {
	points []sector.Point
	lines  []polyline
	// id names a point that becomes a vertex. If it is nil, the vertices are numbered from 1.
	id func(point int) string
	// measure returns the length of a straight piece.
	measure func(a, b sector.Point) float64
	// inDegrees says what the points are in, and inMetres what the lengths are in.
	inDegrees, inMetres bool
	noding              noding
}

type polyline struct {
	// points are two or more indices, and no two in a row are the same.
	points []int
	way    direction
	level  level
	demand []sector.Decimal
	origin *record
}

func metresBetween(a, b sector.Point) float64 { return earth.At(a.X, a.Y).Metres(earth.At(b.X, b.Y)) }

func straightBetween(a, b sector.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// add passes a line that has no length.
func (p *polylines) add(line polyline) (added bool) {
	line.points = slices.Compact(line.points)
	if len(line.points) < 2 {
		return false
	}
	p.lines = append(p.lines, line)
	return true
}

func (p *polylines) length(points []int) (length float64) {
	for i := 1; i < len(points); i++ {
		length += p.measure(p.points[points[i-1]], p.points[points[i]])
	}
	return length
}

func (p *polylines) medianLength() float64 {
	lengths := make([]float64, len(p.lines))
	for k, line := range p.lines {
		lengths[k] = p.length(line.points)
	}
	return median(lengths)
}

// checkJunctions refuses too many before anything is built of them.
func (p *polylines) checkJunctions(s *source) error {
	count := 0
	for _, isJunction := range p.junctions() {
		if isJunction {
			count++
		}
	}
	if count > instancefile.MaxVertices {
		return s.errorf("%w", errTooManyJunctions)
	}
	return nil
}

// junctions marks the points where a line ends, or where other than two pieces meet.
// A line that only runs over another, as its way back does, makes no junction.
func (p *polylines) junctions() []bool {
	junction, neighbours := make([]bool, len(p.points)), make([][2]int, len(p.points))
	for _, line := range p.lines {
		last := len(line.points) - 1
		junction[line.points[0]], junction[line.points[last]] = true, true
		for i := 1; i < last; i++ {
			at, before, after := line.points[i], line.points[i-1], line.points[i+1]
			pair := [2]int{min(before, after), max(before, after)}
			if before == after || neighbours[at] != [2]int{} && neighbours[at] != pair {
				junction[at] = true
			}
			neighbours[at] = pair
		}
	}
	return junction
}

// draft cuts the lines at the junctions. Lines over the same points become one street.
func (p *polylines) draft(s *source) (*draft, error) {
	if err := p.checkJunctions(s); err != nil {
		return nil, err
	}
	if err := p.snap(s); err != nil {
		return nil, err
	}
	d, junction := &draft{isMap: true, hasLines: true, isDrawn: p.noding == drawn, idsMadeUp: p.id == nil}, p.junctions()
	if p.inMetres {
		d.lengthMeasure = metres
	}
	vertexAt := map[int]int{}
	vertex := func(point int) int {
		v, known := vertexAt[point]
		if !known {
			v = len(d.Vertices)
			id := strconv.Itoa(v + 1)
			if p.id != nil {
				id = p.id(point)
			}
			vertexAt[point], d.Vertices = v, append(d.Vertices, vertexOn(id, p.points[point]))
		}
		return v
	}
	// The first piece from a junction tells the whole street.
	streetFrom := map[[2]int]int{}
	var ways []direction
	for _, line := range p.lines {
		pieces, lengths := p.cut(line.points, junction)
		for i, demand := range shares(line.demand, lengths) {
			points, way := pieces[i], line.way
			last := len(points) - 1
			k, known := streetFrom[[2]int{points[0], points[1]}]
			if !known {
				k, known = streetFrom[[2]int{points[last], points[last-1]}]
				way = way.reversed()
			}
			if known {
				ways[k] |= way
				addTo(d.streets[k].demand, demand)
				d.streets[k].twins = append(d.streets[k].twins, d.streets[k].origin, line.origin)
				if d.streets[k].origin.name == "" && line.origin.name != "" {
					d.streets[k].origin = line.origin
				}
				continue
			}
			streetFrom[[2]int{points[0], points[1]}] = len(d.streets)
			arc := sector.Arc{From: vertex(points[0]), To: vertex(points[last]), Length: rounded(lengths[i], lineDecimals), Via: pick(p.points, points[1:last])}
			d.streets, ways = append(d.streets, street{Arc: arc, demand: demand, origin: line.origin}), append(ways, line.way)
			if len(d.streets) > instancefile.MaxArcs {
				return nil, s.errorf("%w", format.TooMany("arcs", instancefile.MaxArcs))
			}
		}
	}
	for k, st := range d.streets {
		d.streets[k] = newStreet(st.Arc, ways[k], st.demand, st.origin)
		d.streets[k].twins = st.twins
	}
	return d, nil
}

func vertexOn(id string, at sector.Point) sector.Vertex {
	return sector.Vertex{ID: id, X: sector.DecimalOf(at.X), Y: sector.DecimalOf(at.Y), HasCoordinates: true}
}

func (p *polylines) cut(points []int, junction []bool) (pieces [][]int, lengths []float64) {
	start, length := 0, 0.0
	for i := 1; i < len(points); i++ {
		length += p.measure(p.points[points[i-1]], p.points[points[i]])
		if junction[points[i]] {
			pieces, lengths = append(pieces, points[start:i+1]), append(lengths, length)
			start, length = i, 0
		}
	}
	return pieces, lengths
}

// shares splits demands among pieces by their lengths. The shares are rounded, but add up exactly.
func shares(demand []sector.Decimal, lengths []float64) [][]sector.Decimal {
	split := make([][]sector.Decimal, len(lengths))
	total := 0.0
	for _, length := range lengths {
		total += length
	}
	for _, amount := range demand {
		whole, rest := amount.Float64(), amount
		decimals, _ := amount.Rat().FloatPrec()
		scale := math.Pow10(decimals + 2)
		for i, length := range lengths {
			share := rest
			if part := math.Floor(whole*length/total*scale+1e-6) / scale; i < len(lengths)-1 && part < rest.Float64() {
				share = sector.DecimalOf(part)
			}
			left := rest.Rat()
			split[i], rest = append(split[i], share), decimalOf(left.Sub(left, share.Rat()))
		}
	}
	return split
}

// unproject turns the coordinates into degrees, if their system is a worldwide one. A national grid stays as it is.
func (d *draft) unproject() {
	locate := crs.LocatorOf(&d.Instance)
	if locate == nil || !crs.IsWorldwide(d.CRS) {
		return
	}
	for v, vertex := range d.Vertices {
		at := locate(crs.PointOf(vertex))
		d.Vertices[v].X, d.Vertices[v].Y = sector.DecimalOf(at.X), sector.DecimalOf(at.Y)
	}
	for _, st := range d.streets {
		for i, point := range st.Via {
			st.Via[i] = locate(point)
		}
	}
	d.CRS, d.toDegrees = degrees, locate
}
