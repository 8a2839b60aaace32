package sector

import (
	"cmp"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// The families of quantities that the model adds. Each changes only the profits or the penalties of a
// pricing problem. A distance is named by its grade, so that a quantity recurs from node to node.
const (
	// centersFamily counts the sectors whose centre is within grade J of vertex I.
	centersFamily = "centers"
	// servedFamily counts those of them that hold vertex I.
	servedFamily = "within"
	// radiusFamily counts the sectors with a radius above grade I: of centre J, or of all if J is −1.
	radiusFamily = "radius"
)

// Grades of distance rise by a factor of 2 in 16 steps, and are stored in a float64's leading bits.
const gradeShift = 52 - 4

func gradeOf(distance float64) int { return int(math.Float64bits(distance) >> gradeShift) }
func distanceOf(grade int) float64 { return math.Float64frombits(uint64(grade) << gradeShift) }

// Radius returns the one that a valid sector pays for, in the network's Unit.
func (m *Model) Radius(s Sector) float64 {
	radius := s.padded
	b := m.ballHolding(s.Center, s.Vertices...)
	if b == nil {
		return math.Inf(1)
	}
	for _, v := range s.Vertices {
		if distance := b.distance(v); distance > radius {
			radius = distance
		}
	}
	return radius
}

func (s Sector) holds(vertex int) bool {
	for _, v := range s.Vertices { // sectors are too small for a binary search to pay
		if v >= vertex {
			return v == vertex
		}
	}
	return false
}

// Measure implements [framework.Measurer].
func (m *Model) Measure(quantities []framework.Quantity, block int, s Sector, amounts []float64) {
	// The mask tells exactly which vertices are held, up to its size; beyond that it can only rule out.
	var mask [16]uint64
	for _, v := range s.Vertices {
		mask[uint(v)/64%uint(len(mask))] |= 1 << (uint(v) % 64)
	}
	exact, radius := m.Size() <= 64*len(mask), -1.0
	held := func(v int) uint64 {
		bit := mask[uint(v)/64%uint(len(mask))] >> (uint(v) % 64) & 1
		if !exact && bit != 0 && !s.holds(v) {
			return 0
		}
		return bit
	}
	for k := range quantities {
		q, counts := &quantities[k], false
		switch q.Family {
		case tripleFamily:
			t := tripleOf(*q)
			amounts[k] = float64(int(held(t[0])+held(t[1])+held(t[2])+1) / 2)
			continue
		case subsetRowFamily:
			t := tripleOf(*q)
			counts = held(t[0])+held(t[1])+held(t[2]) >= 2
		case togetherFamily:
			counts = held(q.I) != 0 && held(q.J) != 0
		case centersFamily:
			counts = m.isWithin(block, q.I, q.J)
		case servedFamily:
			counts = held(q.I) != 0 && m.isWithin(block, q.I, q.J)
		case radiusFamily:
			if radius < 0 {
				radius = m.Radius(s)
			}
			counts = (q.J < 0 || q.J == block) && radius > distanceOf(q.I)
		}
		amounts[k] = 0
		if counts {
			amounts[k] = 1
		}
	}
}

// mass is a weight at a distance.
type mass struct{ distance, weight float64 }

// Quantities implements [framework.Measurer].
func (m *Model) Quantities(solution framework.Solution[Sector]) (found []framework.Quantity) {
	n := m.Size()
	opened, served, radii := make([]float64, n), make([][]mass, n), make([][]mass, n)
	var all []mass
	for _, use := range solution.Columns {
		opened[use.Block] += use.Weight
		b := m.ballHolding(use.Block, use.Column.Vertices...)
		for _, v := range use.Column.Vertices {
			served[v] = append(served[v], mass{b.distance(v), use.Weight})
		}
		if m.objective == Radius {
			all = append(all, mass{m.Radius(use.Column), use.Weight})
			radii[use.Block] = append(radii[use.Block], all[len(all)-1])
		}
	}
	var centers []int
	for j, weight := range opened {
		if weight > 0 {
			centers = append(centers, j)
		}
	}
	for v := range n {
		for _, grade := range splits(served[v], 1, false) {
			found = append(found, framework.Quantity{Family: servedFamily, I: v, J: grade})
		}
	}
	found = append(found, bestNeighbourhoods(m.openedNear(centers, opened))...)
	for _, grade := range splits(all, n, true) {
		found = append(found, framework.Quantity{Family: radiusFamily, I: grade, J: -1})
	}
	for _, j := range centers { // only these tell apart two columns that differ in their padding alone
		for _, grade := range splits(radii[j], 1, true) {
			found = append(found, framework.Quantity{Family: radiusFamily, I: grade, J: j})
		}
	}
	if m.pricesPairs.Load() {
		found = append(found, splitPairs(solution, n)...)
	}
	return found
}

// splits returns, for each of the first few whole numbers, the grade at which the
// weight on one side is nearest that number and a half. That side is the near one, unless far is set.
func splits(masses []mass, count int, far bool) (grades []int) {
	slices.SortFunc(masses, func(a, b mass) int { return cmp.Compare(a.distance, b.distance) })
	sum, sign := 0.0, 1.0
	if far {
		for _, x := range masses {
			sum += x.weight
		}
		sign = -1
	}
	whole, best := -1, 0.0
	for k := 0; k+1 < len(masses); k++ {
		sum += sign * masses[k].weight
		grade, ok := gradeBetween(masses[k].distance, masses[k+1].distance)
		fraction := math.Abs(sum - math.Round(sum))
		if !ok || int(sum) >= count || fraction < 1e-6 {
			continue
		}
		if int(sum) != whole {
			whole, best, grades = int(sum), 0, append(grades, 0)
		}
		if fraction > best {
			best, grades[len(grades)-1] = fraction, grade
		}
	}
	return grades
}

// gradeBetween returns a grade whose distance is at least low and below high, near their middle, if there is one.
func gradeBetween(low, high float64) (grade int, ok bool) {
	grade = gradeOf(min((low+high)/2, 2*low+1))
	if distanceOf(grade) < low {
		grade++
	}
	return grade, distanceOf(grade) < high
}
