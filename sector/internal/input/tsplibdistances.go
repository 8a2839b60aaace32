package input

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/earth"
)

// weightType is a distance function of TSPLIB 95, or of its extension by LKH.
type weightType struct {
	dimensions int
	distance   func(a, b [3]float64) float64
	// round makes a whole number of a distance, after any SCALE. It is nil where SCALE does not apply.
	round func(float64) float64
	// metric is bp's own for the same distances, which needs no matrix.
	metric sector.Metric
}

var weightTypes = map[string]weightType{
	"EUC_2D":   {2, straight, math.Round, sector.EuclideanRound},
	"EUC_3D":   {3, straight, math.Round, ""},
	"EXACT_2D": {2, nil, nil, sector.Euclidean},
	"FLOOR_2D": {2, straight, math.Floor, sector.EuclideanFloor},
	"FLOOR_3D": {3, straight, math.Floor, ""},
	"CEIL_2D":  {2, straight, math.Ceil, ""},
	"CEIL_3D":  {3, straight, math.Ceil, ""},
	"ATT":      {2, pseudoEuclidean, math.Ceil, ""},
	"MAN_2D":   {2, manhattan, math.Round, ""},
	"MAN_3D":   {3, manhattan, math.Round, ""},
	"MAX_2D":   {2, maximum, math.Round, ""},
	"MAX_3D":   {3, maximum, math.Round, ""},
	"GEO":      {2, geographical, nil, ""},
	"XRAY1":    {3, crystallographic([3]float64{1, 1, 1}), nil, ""},
	"XRAY2":    {3, crystallographic([3]float64{1.25, 1.5, 1.15}), nil, ""},
}

// scaled returns the distance as a whole number.
func (w weightType) scaled(scale int) func(a, b [3]float64) float64 {
	if w.round == nil {
		return w.distance
	}
	return func(a, b [3]float64) float64 { return w.round(float64(scale) * w.distance(a, b)) }
}

func gaps(a, b [3]float64) (x, y, z float64) {
	return math.Abs(a[0] - b[0]), math.Abs(a[1] - b[1]), math.Abs(a[2] - b[2])
}

func square(a, b [3]float64) float64 {
	x, y, z := gaps(a, b)
	return float64(x*x) + float64(y*y) + float64(z*z) // the conversions forbid a fused multiply-add
}

func straight(a, b [3]float64) float64 { return math.Sqrt(square(a, b)) }

func pseudoEuclidean(a, b [3]float64) float64 { return math.Sqrt(square(a, b) / 10) }

func manhattan(a, b [3]float64) float64 {
	x, y, z := gaps(a, b)
	return x + y + z
}

func maximum(a, b [3]float64) float64 {
	x, y, z := gaps(a, b)
	return max(x, y, z)
}

// crystallographic is the time that the slowest of three motors takes, of which the first turns full circle.
func crystallographic(speeds [3]float64) func(a, b [3]float64) float64 {
	return func(a, b [3]float64) float64 {
		x, y, z := gaps(a, b)
		return math.Round(100 * max(min(x, math.Abs(x-360))/speeds[0], y/speeds[1], z/speeds[2]))
	}
}

// fromMinutes reads DDD.MM. The degrees are cut off, not rounded, as the published optima need.
func fromMinutes(x float64) float64 {
	whole, minutes := math.Modf(x)
	return whole + 5*minutes/3
}

// geographical takes a latitude and a longitude, and keeps the specification's constants.
func geographical(a, b [3]float64) float64 {
	const pi, radius = 3.141592, 6378.388
	radians := func(x float64) float64 { return pi * fromMinutes(x) / 180 }
	q1 := math.Cos(radians(a[1]) - radians(b[1]))
	q2, q3 := math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
	return math.Floor(radius*math.Acos(max(-1, min(1, ((1+q1)*q2-(1-q1)*q3)/2))) + 1)
}

func (f *tsplibFile) addDistances(d *draft) error {
	name := strings.ToUpper(f.keys["EDGE_WEIGHT_TYPE"].text)
	kind, known := weightTypes[name]
	scale, err := f.scale(kind)
	if err != nil {
		return err
	}
	computed := kind.metric == "" || scale != 1
	l := f.at("EDGE_WEIGHT_TYPE")
	switch {
	case name == "EXPLICIT" || f.weightsLine > 0 && (name == "" || name == "SPECIAL"):
		if _, err := f.locate(d, 0); err != nil {
			return err
		}
		return f.addMatrix(d)
	case name == "":
		return f.errorf("the key EDGE_WEIGHT_TYPE is missing; for straight lines add EDGE_WEIGHT_TYPE : EUC_2D")
	case name == "SPECIAL":
		l.fail("the distances of the type SPECIAL are defined outside the file; give them as an EXPLICIT matrix")
	case !known:
		l.fail("%w", suggest.Unknown("EDGE_WEIGHT_TYPE", name, append(slices.Sorted(maps.Keys(weightTypes)), "EXPLICIT")))
	case f.sections[coordinateSection] == nil:
		l.fail("the type %s needs a %s", name, coordinateSection)
	case computed && len(d.Vertices) > sector.MaxVertices && f.Metric == "":
		l.fail("the type %s needs a matrix, and %w", name, format.TooMany("rows in it", sector.MaxVertices))
	case f.weightsLine > 0:
		f.warnf("the distances follow the type %s, and %s is ignored", name, weightSection)
	}
	if l.err != nil {
		return l.err
	}
	at, err := f.locate(d, max(kind.dimensions, 2))
	if err != nil {
		return err
	}
	if name == "GEO" {
		d.placeOnEarth(at)
	}
	switch {
	case f.Metric != "":
		d.Metric = f.Metric
	case computed:
		f.assume("distances of the type %s", name)
		if scale != 1 {
			f.assume("each is multiplied by the SCALE of %d before it is rounded", scale)
		}
		d.Distances = distanceMatrix(at, kind.scaled(scale))
	default:
		d.Metric = kind.metric
		if d.Metric == sector.EuclideanRound {
			f.assume("distances rounded to whole numbers (--metric euclidean leaves them unrounded)")
		}
	}
	return nil
}

// scale returns the factor of the distances, which LKH gives in the key SCALE.
func (f *tsplibFile) scale(kind weightType) (int, error) {
	value, given := f.keys["SCALE"]
	if !given {
		return 1, nil
	}
	if kind.round == nil || f.Metric != "" {
		f.assume("SCALE does not apply to these distances")
		return 1, nil
	}
	l := f.at("SCALE")
	scale := l.whole(value.text, "SCALE", 1, math.MaxInt32)
	return scale, l.err
}

// locate gives the vertices coordinates for drawing, and returns those for measuring. With 0 dimensions any will do.
func (f *tsplibFile) locate(d *draft, dimensions int) (at [][3]float64, err error) {
	section := coordinateSection
	if dimensions == 0 {
		if f.sections[displaySection] != nil {
			section = displaySection
		}
		dimensions = 2
		if f.sections[section] != nil {
			dimensions = max(2, len(f.sections[section][0].values))
		}
	}
	rows, err := f.byVertex(d, section, dimensions)
	for v, values := range rows {
		d.Vertices[v].X, d.Vertices[v].Y, d.Vertices[v].HasCoordinates = values[0], values[1], true
		at = append(at, [3]float64{})
		for axis, value := range values {
			at[v][axis] = value.Float64()
		}
	}
	return at, err
}

func (d *draft) placeOnEarth(at [][3]float64) {
	d.CRS = degrees
	for v, p := range at {
		lon, lat := fromMinutes(p[1]), fromMinutes(p[0])
		d.Vertices[v].X, d.Vertices[v].Y = rounded(lon, 6), rounded(lat, 6)
		if !earth.Holds(lon, lat) {
			d.CRS = ""
		}
	}
}

func squareMatrix(n int) [][]sector.Decimal {
	matrix := make([][]sector.Decimal, n)
	for j := range matrix {
		matrix[j] = make([]sector.Decimal, n)
	}
	return matrix
}

func distanceMatrix(at [][3]float64, distance func(a, b [3]float64) float64) [][]sector.Decimal {
	matrix := squareMatrix(len(at))
	small := make([]sector.Decimal, min(len(at)*len(at), 1<<20)) // making a Decimal costs more than a distance
	for j := range at {
		for v := range j {
			var d sector.Decimal
			if x := distance(at[j], at[v]); x >= float64(len(small)) {
				d = sector.DecimalOf(x)
			} else {
				d = small[int(x)]
				if d.Sign() == 0 {
					d = sector.DecimalOf(x)
					small[int(x)] = d
				}
			}
			matrix[j][v], matrix[v][j] = d, d
		}
	}
	return matrix
}
