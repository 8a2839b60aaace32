package sector

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector/internal/geo/earth"
)

// MaxResources is the most resources in an instance.
const MaxResources = 64

// safeMagnitude keeps every sum and square of an instance's numbers within a float64's range.
const safeMagnitude = 150

// Validate reports these only of an instance that is otherwise sound, for the caller to supply what is missing.
var (
	ErrNoMaxSectors = errors.New("the number of sectors is not given")
	ErrNoCapacity   = errors.New("no capacity is given")
)

var errNotFinite = errors.New("is not a finite number")

// FieldError is a fault in one field of an instance.
type FieldError struct {
	// Path leads to the field by the keys (string) and indices (int) of the format bp-instance.
	Path []any
	Err  error
}

func (e *FieldError) Error() string {
	var path strings.Builder
	for _, step := range e.Path {
		if key, ok := step.(string); ok {
			path.WriteString("." + key)
		} else {
			fmt.Fprintf(&path, "[%v]", step)
		}
	}
	if path.Len() == 0 {
		return e.Err.Error()
	}
	return strings.TrimPrefix(path.String(), ".") + ": " + e.Err.Error()
}

func (e *FieldError) Unwrap() error { return e.Err }

type field []any

func (f field) errorf(format string, args ...any) error {
	return &FieldError{Path: f, Err: fmt.Errorf(format, args...)}
}

// Validate returns the first fault of the instance: a *FieldError, or else one
// that matches ErrNoMaxSectors or ErrNoCapacity.
func (in *Instance) Validate() error {
	if in == nil {
		return field{}.errorf("there is no instance")
	}
	for _, check := range []func() error{
		in.checkLimits, in.checkVertices, in.checkRules, in.checkArcs, in.checkDistances, in.checkMetric, in.checkComplete,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func (in *Instance) checkLimits() error {
	if in.MaxSectors < 0 {
		return field{"max_sectors"}.errorf("must be at least 1, not %d", in.MaxSectors)
	}
	if len(in.Resources) > MaxResources {
		return field{"resources"}.errorf("there are %d resources; the limit is %d", len(in.Resources), MaxResources)
	}
	for r, resource := range in.Resources {
		if err := checkNonNegative(resource.Capacity); err != nil {
			return field{"resources", r, "capacity"}.errorf("the capacity of %s %w", in.resourceName(r), err)
		}
	}
	return nil
}

func (in *Instance) checkVertices() error {
	if len(in.Vertices) == 0 {
		return field{"vertices"}.errorf("there are no vertices")
	}
	index := make(map[string]int, len(in.Vertices))
	for v, vertex := range in.Vertices {
		if first, repeated := index[vertex.ID]; repeated {
			return field{"vertices", v, "id"}.errorf("repeated id %s; vertices[%d] has it too", in.vertexName(v), first)
		}
		index[vertex.ID] = v
		if err := checkRange(vertex.X); err != nil {
			return field{"vertices", v, "x"}.errorf("the coordinate %w", err)
		}
		if err := checkRange(vertex.Y); err != nil {
			return field{"vertices", v, "y"}.errorf("the coordinate %w", err)
		}
		if len(vertex.Demand) != len(in.Resources) {
			return field{"vertices", v, "demand"}.errorf("vertex %s needs one demand for each resource: %d, not %d",
				in.vertexName(v), len(in.Resources), len(vertex.Demand))
		}
		for r, demand := range vertex.Demand {
			if err := checkAmount(demand); err != nil {
				return field{"vertices", v, "demand", r}.errorf("the demand of vertex %s %w", in.vertexName(v), err)
			}
		}
	}
	return nil
}

// checkRules looks at each planning rule alone. Rules that contradict each other are no fault: they leave no cover.
func (in *Instance) checkRules() error {
	if in.MinSectors < 0 {
		return field{"min_sectors"}.errorf("must be at least 0, not %d", in.MinSectors)
	}
	if in.MaxRadius != nil {
		if err := checkNonNegative(*in.MaxRadius); err != nil {
			return field{"max_radius"}.errorf("the greatest distance %w", err)
		}
	}
	for r, resource := range in.Resources {
		if err := checkNonNegative(resource.Minimum); err != nil {
			return field{"resources", r, "minimum"}.errorf("the minimum of %s %w", in.resourceName(r), err)
		}
	}
	for v, vertex := range in.Vertices {
		if vertex.Center < CenterAllowed || vertex.Center > CenterRequired {
			return field{"vertices", v, "center"}.errorf("vertex %s has the unknown rule %d", in.vertexName(v), vertex.Center)
		}
		if err := checkWeight(vertex.weight()); err != nil {
			return field{"vertices", v, "weight"}.errorf("the weight of vertex %s %w", in.vertexName(v), err)
		}
	}
	return nil
}

func (in *Instance) checkArcs() error {
	for a, arc := range in.Arcs {
		for end, v := range [2]int{arc.From, arc.To} {
			if v < 0 || v >= len(in.Vertices) {
				return field{"arcs", a, end}.errorf("there is no vertex with index %d", v)
			}
		}
		if err := checkAmount(arc.Length); err != nil {
			return field{"arcs", a, 2}.errorf("the length from %s to %s %w", in.vertexName(arc.From), in.vertexName(arc.To), err)
		}
		for i, point := range arc.Via {
			if size := math.Abs(point.X) + math.Abs(point.Y); math.IsNaN(size) || size >= math.Pow10(safeMagnitude) {
				return field{"via", a, i}.errorf("the shape point (%v, %v) is out of range", point.X, point.Y)
			}
		}
	}
	return nil
}

func (in *Instance) checkDistances() error {
	n := len(in.Vertices)
	switch {
	case in.Distances == nil:
		return nil
	case len(in.Arcs) > 0:
		return field{"distances"}.errorf("give only one of arcs, distances and metric")
	case len(in.Distances) != n:
		return field{"distances"}.errorf("needs one row for each vertex: %d, not %d", n, len(in.Distances))
	}
	for j, row := range in.Distances {
		if len(row) != n {
			return field{"distances", j}.errorf("the row of %s needs one distance for each vertex: %d, not %d", in.vertexName(j), n, len(row))
		}
		for v, distance := range row {
			if err := checkAmount(distance); err != nil && v != j {
				return field{"distances", j, v}.errorf("the distance from %s to %s %w", in.vertexName(j), in.vertexName(v), err)
			}
		}
	}
	return nil
}

func (in *Instance) checkMetric() error {
	switch {
	case in.Metric == "":
		return nil
	case len(in.Arcs) > 0 || in.Distances != nil:
		return field{"metric"}.errorf("give only one of arcs, distances and metric")
	}
	if err := checkName("metric", in.Metric, append(Metrics(), GreatCircle)); err != nil {
		return field{"metric"}.errorf("%w", err)
	}
	for v, vertex := range in.Vertices {
		if !vertex.HasCoordinates {
			return field{"vertices", v}.errorf("vertex %s has no x and y, which the metric needs", in.vertexName(v))
		}
		if in.Metric == GreatCircle && !earth.Holds(vertex.X.Float64(), vertex.Y.Float64()) {
			return field{"vertices", v}.errorf("vertex %s is at (%v, %v), which is no longitude and latitude", in.vertexName(v), vertex.X, vertex.Y)
		}
	}
	return nil
}

func (in *Instance) checkComplete() error {
	if in.MaxSectors == 0 {
		return ErrNoMaxSectors
	}
	for r, resource := range in.Resources {
		if resource.CapacityMissing {
			return fmt.Errorf("%w for %s", ErrNoCapacity, in.resourceName(r))
		}
	}
	return nil
}

func checkName[S ~string](kind string, name S, valid []S) error {
	if slices.Contains(valid, name) {
		return nil
	}
	names := make([]string, len(valid))
	for i, v := range valid {
		names[i] = string(v)
	}
	return suggest.Unknown(kind, string(name), names)
}

// The errors of the checks on numbers continue a sentence that names the number.

func checkAmount(d Decimal) error {
	if err := checkNonNegative(d); err != nil {
		return err
	}
	return checkRange(d)
}

// weightMagnitude keeps the product of a weight and a length within a float64's range.
const weightMagnitude = 30

func checkWeight(d Decimal) error {
	if err := checkNonNegative(d); err != nil {
		return err
	}
	if magnitude := d.magnitude(); magnitude < -weightMagnitude || magnitude >= weightMagnitude {
		return fmt.Errorf("is out of range: %v is neither 0 nor between 1e-%d and 1e%[2]d", d, weightMagnitude)
	}
	return nil
}

func checkNonNegative(d Decimal) error {
	switch {
	case d.notFinite:
		return errNotFinite
	case d.negative:
		return fmt.Errorf("is negative: %v", d)
	}
	return nil
}

func checkRange(d Decimal) error {
	if d.notFinite {
		return errNotFinite
	}
	if magnitude := d.magnitude(); magnitude < -safeMagnitude || magnitude >= safeMagnitude {
		return fmt.Errorf("is out of range: %v is neither 0 nor between 1e-%d and 1e%[2]d in size", d, safeMagnitude)
	}
	return nil
}
