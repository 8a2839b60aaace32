package sector

import (
	"fmt"
	"math/big"
	"slices"
)

// Rule names a condition that a cover must meet.
type Rule string

// The rules of a cover. Each comment says how the rule is broken.
const (
	RuleMaxSectors     Rule = "max_sectors"     // There are too many sectors.
	RuleMinSectors     Rule = "min_sectors"     // There are too few sectors.
	RuleOwnCenter      Rule = "own_center"      // A sector lacks its centre, or shares it with another.
	RuleNeverCenter    Rule = "never_center"    // A centre is a vertex that may not be one.
	RuleRequiredCenter Rule = "required_center" // A vertex that must be a centre is none.
	RulePath           Rule = "path"            // A sector lacks the path to a member, or there is no path.
	RuleMaxRadius      Rule = "max_radius"      // A member is too far from its centre.
	RuleCapacity       Rule = "capacity"        // A load is too large.
	RuleMinimum        Rule = "minimum"         // A load is too small.
	RulePartition      Rule = "partition"       // A vertex is in two sectors.
	RuleCover          Rule = "cover"           // A vertex is in no sector.
)

// Violation is one place at which a plan breaks a rule.
type Violation struct {
	Rule Rule
	// Sector is an index in the plan, and Vertex and Resource are indices in the instance. Each is −1 if it has no part in the violation.
	Sector, Vertex, Resource int
	// Amount is by how much a load, a distance or the number of sectors misses its limit. It is 0 for the other rules.
	Amount float64
	// Message says all that in a sentence.
	Message string
}

// Inspect prices a plan that need not be a cover, and lists every rule that the plan breaks. It is a cover if there is none.
// A distance that does not exist adds nothing to a cost. The error is for an unknown objective, and for an index that is wrong or repeated.
func (v *Verifier) Inspect(objective Objective, sectors []Sector) (*Cover, []Violation, error) {
	if err := checkName("objective", objective, Objectives()); err != nil {
		return nil, nil, err
	}
	n := len(v.in.Vertices)
	x := &inspection{Verifier: v, objective: objective, isCenter: make([]bool, n), holder: slices.Repeat([]int{-1}, n)}
	x.checkCount(len(sectors))
	plan, total := &Cover{}, new(big.Rat)
	for k, s := range sectors {
		s.Vertices = slices.Sorted(slices.Values(s.Vertices))
		if err := v.checkIndices(s); err != nil {
			return nil, nil, err
		}
		x.index, x.sector = k, s
		x.checkCenter()
		cost := x.cost()
		priced := PricedSector{Sector: s, Load: x.loads()}
		priced.Cost, _ = cost.Float64()
		plan.Sectors = append(plan.Sectors, priced)
		x.claimMembers()
		if objective != Center {
			total.Add(total, cost)
		} else if cost.Cmp(total) > 0 {
			total = cost
		}
	}
	x.checkVertices()
	plan.Cost, _ = total.Float64()
	return plan, x.violations, nil
}

func (v *Verifier) checkIndices(s Sector) error {
	in := v.in
	if s.Center < 0 || s.Center >= len(in.Vertices) {
		return fmt.Errorf("a sector's centre has index %d, which no vertex has", s.Center)
	}
	for i, member := range s.Vertices {
		if member < 0 || member >= len(in.Vertices) {
			return fmt.Errorf("the sector of %s holds index %d, which no vertex has", in.vertexName(s.Center), member)
		}
		if i > 0 && member == s.Vertices[i-1] {
			return fmt.Errorf("the sector of %s lists vertex %s twice", in.vertexName(s.Center), in.vertexName(member))
		}
	}
	return nil
}

// inspection is the state of one call of Inspect.
type inspection struct {
	*Verifier
	objective  Objective
	violations []Violation
	// isCenter marks the centres so far, and holder gives the centre of the first sector that holds each vertex, or −1.
	isCenter []bool
	holder   []int
	// sector is the one at hand, with sorted vertices, and index is its place in the plan.
	sector Sector
	index  int
}

// blamePlan records a violation that is no fault of any one sector.
func (x *inspection) blamePlan(rule Rule, vertex, amount int, format string, args ...any) {
	x.violations = append(x.violations, Violation{rule, -1, vertex, -1, float64(amount), fmt.Sprintf(format, args...)})
}

// blameSector records a violation by the sector at hand. The format continues a sentence that names the sector.
func (x *inspection) blameSector(rule Rule, vertex, resource int, amount float64, format string, args ...any) {
	message := "the sector of " + x.in.vertexName(x.sector.Center) + " " + fmt.Sprintf(format, args...)
	x.violations = append(x.violations, Violation{rule, x.index, vertex, resource, amount, message})
}

func (x *inspection) checkCount(count int) {
	if most := x.in.MaxSectors; count > most {
		x.blamePlan(RuleMaxSectors, -1, count-most, "there are %d sectors, but at most %d are allowed", count, most)
	}
	if least := x.in.MinSectors; count < least {
		x.blamePlan(RuleMinSectors, -1, least-count, "there are %d sectors, but at least %d are required", count, least)
	}
}

func (x *inspection) checkCenter() {
	center := x.sector.Center
	if x.isCenter[center] {
		message := "two sectors share the centre " + x.in.vertexName(center)
		x.violations = append(x.violations, Violation{RuleOwnCenter, x.index, center, -1, 0, message})
	}
	x.isCenter[center] = true
	if !slices.Contains(x.sector.Vertices, center) {
		x.blameSector(RuleOwnCenter, center, -1, 0, "lacks its centre %s", x.in.vertexName(center))
	}
	if x.in.Vertices[center].Center == CenterNever {
		x.blameSector(RuleNeverCenter, center, -1, 0, "has a centre that may not be one")
	}
}

func (x *inspection) claimMembers() {
	for _, member := range x.sector.Vertices {
		switch holder := x.holder[member]; {
		case holder < 0:
			x.holder[member] = x.sector.Center
		case x.in.Partition:
			x.blameSector(RulePartition, member, -1, 0, "shares vertex %s with the sector of %s", x.in.vertexName(member), x.in.vertexName(holder))
		}
	}
}

func (x *inspection) checkVertices() {
	for v, vertex := range x.in.Vertices {
		if x.holder[v] < 0 {
			x.blamePlan(RuleCover, v, 0, "vertex %s is in no sector", x.in.vertexName(v))
		}
		if vertex.Center == CenterRequired && !x.isCenter[v] {
			x.blamePlan(RuleRequiredCenter, v, 0, "vertex %s must be a centre, but is none", x.in.vertexName(v))
		}
	}
}

// excessOver returns by how much a exceeds b, and whether it does.
func excessOver(a, b *big.Rat) (excess float64, exceeds bool) {
	if a.Cmp(b) <= 0 {
		return 0, false
	}
	excess, _ = new(big.Rat).Sub(a, b).Float64()
	return excess, true
}

func (x *inspection) loads() []float64 {
	loads := make([]float64, len(x.in.Resources))
	for r, resource := range x.in.Resources {
		load := new(big.Rat)
		for _, member := range x.sector.Vertices {
			load.Add(load, x.in.Vertices[member].Demand[r].Rat())
		}
		loads[r], _ = load.Float64()
		if by, broken := excessOver(load, resource.Capacity.Rat()); broken {
			x.blameSector(RuleCapacity, -1, r, by, "exceeds the capacity of %s, %v, by %v", x.in.resourceName(r), resource.Capacity, DecimalOf(by))
		}
		if by, broken := excessOver(resource.Minimum.Rat(), load); broken {
			x.blameSector(RuleMinimum, -1, r, by, "falls short of the minimum of %s, %v, by %v", x.in.resourceName(r), resource.Minimum, DecimalOf(by))
		}
	}
	return loads
}

// cost checks the path to each member, and prices the sector.
func (x *inspection) cost() *big.Rat {
	in, s, cost := x.in, x.sector, new(big.Rat)
	distances, parents := x.routes(s.Center, s.Vertices)
	for i, member := range s.Vertices {
		distance := distances[i]
		if distance == nil {
			x.blameSector(RulePath, member, -1, 0, "holds vertex %s, which its centre cannot reach", in.vertexName(member))
			continue
		}
		if _, held := slices.BinarySearch(s.Vertices, parents[i]); !held && parents[i] != s.Center {
			x.blameSector(RulePath, member, -1, 0, "holds vertex %s without %s, the vertex before it on the shortest path from the centre",
				in.vertexName(member), in.vertexName(parents[i]))
		}
		x.checkRadius(member, distance)
		switch weight := in.Vertices[member].Weight; {
		case x.objective == Median && weight != nil:
			cost.Add(cost, distance.Mul(distance, weight.Rat()))
		case x.objective == Median:
			cost.Add(cost, distance)
		case distance.Cmp(cost) > 0:
			cost = distance
		}
	}
	if x.objective == Diameter {
		return x.diameter()
	}
	return cost
}

func (x *inspection) checkRadius(member int, distance *big.Rat) {
	if x.in.MaxRadius == nil {
		return
	}
	if by, broken := excessOver(distance, x.in.MaxRadius.Rat()); broken {
		x.blameSector(RuleMaxRadius, member, -1, by, "holds vertex %s, which exceeds the greatest distance from the centre, %v, by %v",
			x.in.vertexName(member), *x.in.MaxRadius, DecimalOf(by))
	}
}

// routes returns the distance from a vertex to each of some sorted targets, or nil if there is no path. It also returns
// the vertex before each target on its path. The parent of the vertex itself is that vertex.
func (v *Verifier) routes(from int, targets []int) (distances []*big.Rat, parents []int) {
	in := v.in
	var paths map[int]plainPath
	if v.graph != nil {
		paths = v.graph.paths(from, targets)
	}
	distances, parents = make([]*big.Rat, len(targets)), slices.Repeat([]int{from}, len(targets))
	for i, to := range targets {
		switch path, reached := paths[to]; {
		case to == from:
			distances[i] = new(big.Rat)
		case in.Distances != nil:
			distances[i] = in.Distances[from][to].Rat()
		case in.Metric != "":
			distances[i] = plainDistance(in.Metric, in.Vertices[from], in.Vertices[to])
		case reached:
			distances[i], parents[i] = new(big.Rat).SetFrac(path.length, v.graph.denominator), path.parent
		}
	}
	return distances, parents
}
