package sector

import (
	"errors"
	"fmt"
	"math/big"
)

// Instance is a sectorization problem as its user states it. Lengths come from
// Arcs, unless it has Distances or a Metric.
type Instance struct {
	Name string
	// CRS names the coordinate system, such as "EPSG:4326". It may be empty.
	CRS string
	// Credit names the source of the data, for a map to show. It may be empty.
	Credit string
	// MaxSectors is the most sectors in a cover; 0 until it is known.
	MaxSectors int
	Resources  []Resource
	Vertices   []Vertex

	// Directed says that an arc runs only from From to To.
	Directed bool
	Arcs     []Arc
	// Distances[j][v] runs from centre j to vertex v. The diagonal is ignored.
	Distances [][]Decimal
	Metric    Metric

	// Partition says that no vertex may be in two sectors.
	Partition bool
	// MinSectors is the fewest sectors in a cover.
	MinSectors int
	// MaxRadius is the farthest that a member may be from its centre. It is nil if there is no such limit.
	MaxRadius *Decimal
}

// Resource is something that vertices use and a sector has only so much of.
type Resource struct {
	Name     string
	Capacity Decimal
	// CapacityMissing marks a capacity that SetCapacities or SetSlack has yet to supply.
	CapacityMissing bool
	// Minimum is the least load of a sector.
	Minimum Decimal
}

// Vertex is a place to be served.
type Vertex struct {
	ID             string
	X, Y           Decimal
	HasCoordinates bool
	// Demand holds a value for each resource.
	Demand []Decimal
	// Center says whether the vertex may, or must, be the centre of a sector.
	Center CenterRule
	// Weight multiplies the vertex's distance under [Median]. It is nil for a weight of 1.
	Weight *Decimal
}

// weight is 1 unless the vertex has a Weight.
func (v Vertex) weight() Decimal {
	if v.Weight == nil {
		return Decimal{digits: 1}
	}
	return *v.Weight
}

// CenterRule says whether a vertex may, or must, be the centre of a sector.
type CenterRule int

// The rules for a centre. The zero value is CenterAllowed.
const (
	CenterAllowed CenterRule = iota
	CenterNever
	CenterRequired
)

// Arc joins two vertices, given as indices in Instance.Vertices.
type Arc struct {
	From, To int
	Length   Decimal
	// Via holds the shape points between From and To, in that order. It is only for drawing.
	Via []Point
}

// Point is a position in the coordinates of the vertices.
type Point struct{ X, Y float64 }

// Metric turns coordinates into distances. The empty Metric is none.
type Metric string

// The metrics of the plane.
const (
	// Euclidean is the straight-line distance.
	Euclidean Metric = "euclidean"
	// EuclideanFloor rounds it down to a whole number.
	EuclideanFloor Metric = "euclidean-floor"
	// EuclideanRound rounds it to the nearest whole number, halves up.
	EuclideanRound Metric = "euclidean-round"
)

// Metrics lists the metrics of the plane. The only other is [GreatCircle].
func Metrics() []Metric { return []Metric{Euclidean, EuclideanFloor, EuclideanRound} }

// SetCapacities sets the capacity of every resource, in their order.
func (in *Instance) SetCapacities(capacities []Decimal) error {
	if len(capacities) != len(in.Resources) {
		return fmt.Errorf("one capacity is needed for each resource: the instance has %d, not %d", len(in.Resources), len(capacities))
	}
	for r, capacity := range capacities {
		if err := checkNonNegative(capacity); err != nil {
			return fmt.Errorf("the capacity of %s %w", in.resourceName(r), err)
		}
	}
	for r, capacity := range capacities {
		in.Resources[r].Capacity, in.Resources[r].CapacityMissing = capacity, false
	}
	return nil
}

// SetSlack sets each capacity to (1 + slack) × total demand / MaxSectors, so a
// slack of 0.3 is 30% above an even share. It needs MaxSectors. The capacity is
// cut after the last decimal that a demand has, which changes nothing of what fits.
func (in *Instance) SetSlack(slack Decimal) error {
	if err := checkNonNegative(slack); err != nil {
		return fmt.Errorf("the slack %w", err)
	}
	if err := in.Validate(); err != nil && !errors.Is(err, ErrNoCapacity) {
		return err
	}
	share := slack.Rat()
	share.Add(share, big.NewRat(1, 1)).Quo(share, big.NewRat(int64(in.MaxSectors), 1))
	capacities := make([]Decimal, len(in.Resources))
	for r := range capacities {
		total, decimals := in.totalDemand(r)
		var err error
		capacities[r], err = cutAfter(total.Mul(total, share), decimals)
		if err != nil {
			return fmt.Errorf("the capacity of %s: %w", in.resourceName(r), err)
		}
	}
	return in.SetCapacities(capacities)
}

// totalDemand returns the sum of a resource's demands, and the most decimals that one has.
func (in *Instance) totalDemand(r int) (total *big.Rat, decimals int) {
	total = new(big.Rat)
	for _, v := range in.Vertices {
		total.Add(total, v.Demand[r].Rat())
		decimals = max(decimals, -int(v.Demand[r].exponent))
	}
	return total, decimals
}

// cutAfter drops all but so many decimals of x. If that is still too long for a
// Decimal it rounds up, so that a load of exactly x fits.
func cutAfter(x *big.Rat, decimals int) (Decimal, error) {
	digits := new(big.Int).Mul(x.Num(), power(10, decimals))
	digits.Quo(digits, x.Denom())
	excess := max(0, len(digits.String())-decimalDigits)
	if _, rest := digits.QuoRem(digits, power(10, excess), new(big.Int)); rest.Sign() > 0 {
		digits.Add(digits, big.NewInt(1))
	}
	return ParseDecimal(fmt.Sprintf("%ve%d", digits, excess-decimals))
}

// vertexName and resourceName are for messages: quoted, and of bounded length.
func (in *Instance) vertexName(v int) string { return fmt.Sprintf("%q", shortened(in.Vertices[v].ID)) }

func (in *Instance) resourceName(r int) string {
	if name := in.Resources[r].Name; name != "" {
		return fmt.Sprintf("%q", shortened(name))
	}
	return fmt.Sprintf("resource %d", r+1)
}
