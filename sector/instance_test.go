package sector_test

import (
	"errors"
	"math"
	"testing"

	"github.com/branchprice/bp/sector"
)

// lettered returns an instance with a vertex for each demand, named from "a" on, and one resource.
func lettered(sectors int, capacity, demands string, arcs ...sector.Arc) *sector.Instance {
	in := &sector.Instance{MaxSectors: sectors, Resources: []sector.Resource{{Name: "waste", Capacity: decimal(capacity)}}, Arcs: arcs}
	for v, demand := range decimals(demands) {
		in.Vertices = append(in.Vertices, sector.Vertex{ID: string(rune('a' + v)), Demand: []sector.Decimal{demand}})
	}
	return in
}

// joining returns the arc between two lettered vertices, such as "ab".
func joining(ends, length string) sector.Arc {
	return sector.Arc{From: int(ends[0] - 'a'), To: int(ends[1] - 'a'), Length: decimal(length)}
}

func threeInALane() *sector.Instance {
	return lettered(2, "10", "4 5 6", joining("ab", "1.5"), joining("bc", "2"))
}

func TestValidateNamesTheField(t *testing.T) {
	type instance = sector.Instance
	nan := sector.DecimalOf(math.NaN())
	matrix := func(rows ...string) func(*instance) {
		return func(in *instance) {
			in.Arcs = nil
			for _, row := range rows {
				in.Distances = append(in.Distances, decimals(row))
			}
		}
	}
	for want, damage := range map[string]func(*instance){
		"max_sectors: must be at least 1":                  func(in *instance) { in.MaxSectors = -1 },
		"resources: there are 65":                          func(in *instance) { in.Resources = make([]sector.Resource, 65) },
		`resources[0].capacity: the capacity of "waste"`:   func(in *instance) { in.Resources[0].Capacity = decimal("-1") },
		"vertices: there are no vertices":                  func(in *instance) { in.Vertices = nil },
		`vertices[2].id: repeated id "a"; vertices[0]`:     func(in *instance) { in.Vertices[2].ID = "a" },
		"vertices[1].x: the coordinate is not a finite":    func(in *instance) { in.Vertices[1].X = nan },
		"vertices[1].y: the coordinate is out of range":    func(in *instance) { in.Vertices[1].Y = decimal("-1e150") },
		`vertices[1].demand: vertex "b" needs one`:         func(in *instance) { in.Vertices[1].Demand = nil },
		`vertices[0].demand[0]: the demand of vertex "a"`:  func(in *instance) { in.Vertices[0].Demand[0] = decimal("-4") },
		"arcs[1][1]: there is no vertex with index 3":      func(in *instance) { in.Arcs[1].To = 3 },
		"arcs[0][0]: there is no vertex with index -1":     func(in *instance) { in.Arcs[0].From = -1 },
		`arcs[1][2]: the length from "b" to "c" is negati`: func(in *instance) { in.Arcs[1].Length = decimal("-2") },
		`arcs[0][2]: the length from "a" to "b" is not a`:  func(in *instance) { in.Arcs[0].Length = nan },
		"distances: give only one":                         func(in *instance) { in.Distances = [][]sector.Decimal{} },
		"distances: needs one row for each vertex":         matrix("0 1 1"),
		`distances[1]: the row of "b"`:                     matrix("0 1 1", "1 0", "1 1 0"),
		`distances[2][0]: the distance from "c" to "a"`:    matrix("-1 1 1", "1 -1 1", "-1 1 0"),
		"metric: give only one":                            func(in *instance) { in.Metric = sector.Euclidean },
		`did you mean "euclidean"`:                         func(in *instance) { in.Arcs, in.Metric = nil, "euclidaen" },
		`vertices[0]: vertex "a" has no x and y`:           func(in *instance) { in.Arcs, in.Metric = nil, sector.Euclidean },
	} {
		in := threeInALane()
		damage(in)
		err := in.Validate()
		wantErrorWith(t, err, want)
		if _, ok := errors.AsType[*sector.FieldError](err); !ok {
			t.Errorf("%v is no FieldError", err)
		}
	}
	wantErrorWith(t, (*instance)(nil).Validate(), "there is no instance")
}

func TestValidateAsksForWhatIsMissing(t *testing.T) {
	in := threeInALane()
	in.MaxSectors, in.Resources[0].CapacityMissing = 0, true
	if err := in.SetSlack(decimal("0.3")); !errors.Is(err, sector.ErrNoMaxSectors) {
		t.Errorf("without sectors: %v", err)
	}
	in.MaxSectors = 2
	if err := in.Validate(); !errors.Is(err, sector.ErrNoCapacity) {
		t.Errorf("without a capacity: %v", err)
	}
	wantErrorWith(t, in.SetCapacities(decimals("1 2")), "the instance has 1, not 2")
	wantErrorWith(t, in.SetCapacities(decimals("-1")), `the capacity of "waste" is negative`)
	wantErrorWith(t, in.SetSlack(decimal("-0.1")), "the slack is negative")
	if err := errors.Join(in.SetCapacities(decimals("7.5")), in.Validate()); err != nil || in.Resources[0].Capacity != decimal("7.5") {
		t.Errorf("capacity %v, error %v", in.Resources[0].Capacity, err)
	}
}

func TestSetSlackIsExact(t *testing.T) {
	for _, c := range []struct {
		sectors              int
		demands, slack, want string
	}{
		{2, "4 5 6", "0.3", "9"}, // 9.75 holds no more than 9
		{2, "4 5 6.01", "0.3", "9.75"},
		{1, "0.1 0.2", "0", "0.3"},
		{1, "60 40", "0.15", "115"}, // 114.99999999999999 in floats
		{3, "0 0", "0.5", "0"},
		{1, "1 1e-30", "0", "1.000000000000000001"},
	} {
		in := lettered(c.sectors, "0", c.demands)
		if err := in.SetSlack(decimal(c.slack)); err != nil || in.Resources[0].Capacity != decimal(c.want) {
			t.Errorf("%+v: capacity %v, error %v", c, in.Resources[0].Capacity, err)
		}
	}
}
