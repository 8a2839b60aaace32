package input

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/nearest"
)

// DefaultSnap is how near, in metres, the end of a line must be to another line to be joined to it.
const DefaultSnap = 0.5

// noding says whether lines share a point wherever they meet.
type noding int

const (
	drawn noding = iota
	// likelyNoded lines have the tags of OpenStreetMap, but someone may have given those to a drawing.
	likelyNoded
	// noded lines are the ways of OpenStreetMap, or name their ends.
	noded
)

// snapTolerance returns how near lines are joined, in the unit of their lengths.
func (p *polylines) snapTolerance(s *source) float64 {
	s.heeded["snap"] = true
	switch {
	case s.Snap != nil:
		return *s.Snap
	case p.noding == noded:
		return 0
	case p.inMetres:
		return DefaultSnap
	}
	return min(DefaultSnap, p.medianLength()/100) // The unit may be a kilometre.
}

// snap joins the ends of lines to the lines that they nearly meet, or that they meet between two points.
func (p *polylines) snap(s *source) error {
	tolerance := p.snapTolerance(s)
	if tolerance == 0 {
		return nil
	}
	j := newSnapper(p, tolerance)
	contacts, ok := j.findContacts()
	onlyLooks := p.noding == likelyNoded && s.Snap == nil
	if !ok && !onlyLooks {
		return s.errorf("too many lines lie within %s of each other to join them; give a smaller --snap, or --snap 0", p.describe(tolerance))
	}
	if len(contacts) == 0 {
		return nil
	}
	ends := map[int]bool{}
	for _, c := range contacts {
		ends[c.end] = true
	}
	if onlyLooks {
		s.warnf("found %s within %s of another line, as at %s, and left the gaps, for the ways of OpenStreetMap share a point where they meet; "+
			"--snap %.3g joins them", counted(len(ends), "line end"), p.describe(tolerance), describePoint(p.points[contacts[0].end]), tolerance)
		return nil
	}
	for _, c := range contacts {
		j.join(c)
	}
	j.redraw()
	s.assume("%s joined to a line within %s (--snap changes that)", counted(len(ends), "line end"), p.describe(tolerance))
	return nil
}

// describe words a length.
func (p *polylines) describe(length float64) string {
	if p.inMetres {
		return fmt.Sprintf("%.3g m", length)
	}
	return fmt.Sprintf("%.3g", length)
}

// snapper finds and closes the gaps between lines.
type snapper struct {
	*polylines
	tolerance float64
	// neighbours lists the points that a segment joins to each point.
	neighbours [][]int
	// ends lists the points where a line ends, and levelAt has the level of that line.
	ends    []int
	levelAt map[int]level
	// around holds, for some ends, the points that a short walk along the lines reaches.
	around map[int][]int
	// mergedInto leads from a point towards the one that takes its place.
	mergedInto map[int]int
	// inserted holds the new points on each segment, which has its lesser point first.
	inserted map[[2]int][]int
}

// contact is the place where a line comes nearest to the end of another.
type contact struct {
	end     int
	segment [2]int
	// target is a point of the segment, or betweenPoints. The position is then at.
	target int
	at     sector.Point
	gap    float64
}

const betweenPoints = -1

func newSnapper(p *polylines, tolerance float64) *snapper {
	j := &snapper{
		polylines: p, tolerance: tolerance, neighbours: make([][]int, len(p.points)),
		levelAt: map[int]level{}, around: map[int][]int{}, mergedInto: map[int]int{}, inserted: map[[2]int][]int{},
	}
	for _, line := range p.lines {
		for i, b := range line.points[1:] {
			a := line.points[i]
			j.neighbours[a] = append(j.neighbours[a], b)
			j.neighbours[b] = append(j.neighbours[b], a)
		}
		for _, end := range [2]int{line.points[0], line.points[len(line.points)-1]} {
			if !j.isEnd(end) {
				j.levelAt[end] = line.level
				j.ends = append(j.ends, end)
			}
		}
	}
	for point, next := range j.neighbours {
		slices.Sort(next)
		j.neighbours[point] = slices.Compact(next)
	}
	return j
}

func (j *snapper) isEnd(point int) bool {
	_, found := j.levelAt[point]
	return found
}

// findContacts returns one for each end and each line that it nearly meets. It gives up where the work would grow as their product.
func (j *snapper) findContacts() (contacts []contact, ok bool) {
	// In this plane no two points are farther apart than they truly are, so a search in it misses nothing.
	scale := [2]float64{math.Inf(1), math.Inf(1)}
	for _, end := range j.ends {
		local := scaleAt(j.points[end], j.measure)
		scale = [2]float64{min(scale[0], local[0]), min(scale[1], local[1])}
	}
	inPlane := func(point int) [3]float64 {
		return [3]float64{j.points[point].X * scale[0], j.points[point].Y * scale[1]}
	}
	positions := make([][3]float64, len(j.ends))
	for i, end := range j.ends {
		positions[i] = inPlane(end)
	}
	index := nearest.New(positions)
	budget := 1_000_000 + 20*(len(j.points)+len(j.lines))
	best := map[int]contact{}
	for _, line := range j.lines {
		for i, b := range line.points[1:] {
			a := line.points[i]
			for near := range index.Along(inPlane(a), inPlane(b), j.tolerance*1.01) {
				budget--
				j.consider(best, j.ends[near], [2]int{min(a, b), max(a, b)}, line.level)
			}
			if budget < 0 {
				return nil, false
			}
		}
		if len(best) > 0 {
			contacts = append(contacts, slices.SortedFunc(maps.Values(best), func(a, b contact) int { return a.end - b.end })...)
			best = map[int]contact{}
		}
	}
	return contacts, true
}

// consider keeps the contact of an end with a segment, if that is the best of its line so far. The end of a line is better than its side.
func (j *snapper) consider(best map[int]contact, end int, segment [2]int, lineLevel level) {
	if end == segment[0] || end == segment[1] {
		return
	}
	c := j.contactOf(end, segment)
	if c.gap > j.tolerance || j.isAttached(end, segment) || !j.mayMeet(c, lineLevel) {
		return
	}
	earlier, found := best[end]
	atEnd, wasAtEnd := j.isEnd(c.target), j.isEnd(earlier.target)
	if !found || atEnd && !wasAtEnd || atEnd == wasAtEnd && c.gap < earlier.gap {
		best[end] = c
	}
}

// contactOf prefers a point that the segment has to a new one.
func (j *snapper) contactOf(end int, segment [2]int) contact {
	from := j.points[end]
	c := contact{end: end, segment: segment, target: betweenPoints, gap: math.Inf(1)}
	for _, point := range segment {
		gap := j.measure(from, j.points[point])
		if gap <= j.tolerance && gap < c.gap {
			c.target, c.gap = point, gap
		}
	}
	if c.target == betweenPoints {
		c.at = nearestOnSegment(from, j.points[segment[0]], j.points[segment[1]], scaleAt(from, j.measure))
		c.gap = j.measure(from, c.at)
	}
	return c
}

// isAttached says whether a short walk along the lines leads from an end to a segment, as from the tip of a short stub.
func (j *snapper) isAttached(end int, segment [2]int) bool {
	const mostPoints = 200
	reached, known := j.around[end]
	if !known {
		reached = []int{end}
		walked := []float64{0}
		for i := 0; i < len(reached); i++ {
			from := reached[i]
			for _, to := range j.neighbours[from][:min(len(j.neighbours[from]), mostPoints)] {
				distance := walked[i] + j.measure(j.points[from], j.points[to])
				if distance <= 2*j.tolerance && len(reached) < mostPoints && !slices.Contains(reached, to) {
					reached = append(reached, to)
					walked = append(walked, distance)
				}
			}
		}
		j.around[end] = reached
	}
	return slices.Contains(reached, segment[0]) || slices.Contains(reached, segment[1])
}

// mayMeet keeps bridges and tunnels from what they pass over or under. They meet another level only where they end.
func (j *snapper) mayMeet(c contact, lineLevel level) bool {
	if j.levelAt[c.end] == lineLevel {
		return true
	}
	isDeadEnd := func(point int) bool { return point != betweenPoints && len(j.neighbours[point]) == 1 }
	endMayLand := j.levelAt[c.end] == ground || isDeadEnd(c.end)
	targetMayLand := lineLevel == ground || isDeadEnd(c.target)
	return endMayLand && targetMayLand
}

// join moves an end to its target.
func (j *snapper) join(c contact) {
	if c.target == betweenPoints {
		c.target = len(j.points)
		j.points = append(j.points, pointKey(c.at))
		j.inserted[c.segment] = append(j.inserted[c.segment], c.target)
	}
	moved, kept := j.final(c.end), j.final(c.target)
	if j.isEnd(kept) && !j.isEnd(moved) { // A line's side stays where it is.
		moved, kept = kept, moved
	}
	if moved != kept {
		j.mergedInto[moved] = kept
	}
}

// final returns the point that takes the place of another.
func (j *snapper) final(point int) int {
	root := point
	for next, merged := j.mergedInto[root]; merged; next, merged = j.mergedInto[root] {
		root = next
	}
	if root != point {
		j.mergedInto[point] = root
	}
	return root
}

// redraw leads each line through the new points and the merged ones.
func (j *snapper) redraw() {
	for k, line := range j.lines {
		points := []int{line.points[0]}
		for i, b := range line.points[1:] {
			a := line.points[i]
			between := slices.Clone(j.inserted[[2]int{min(a, b), max(a, b)}])
			slices.SortStableFunc(between, func(p, q int) int {
				return cmp.Compare(straightBetween(j.points[a], j.points[p]), straightBetween(j.points[a], j.points[q]))
			})
			points = append(points, between...)
			points = append(points, b)
		}
		for i, point := range points {
			points[i] = j.final(point)
		}
		points = slices.Compact(points)
		if len(points) == 1 { // It has shrunk to a point, and keeps its demand as a loop.
			points = append(points, points[0])
		}
		j.lines[k].points = points
	}
}

// scaleAt returns how long a unit of x and a unit of y are at a point.
func scaleAt(at sector.Point, measure func(a, b sector.Point) float64) [2]float64 {
	step := max(1e-5, 1e-9*math.Abs(at.X), 1e-9*math.Abs(at.Y))
	return [2]float64{
		measure(at, sector.Point{X: at.X + step, Y: at.Y}) / step,
		measure(at, sector.Point{X: at.X, Y: at.Y + step}) / step,
	}
}

// nearestOnSegment returns the point between a and b that is nearest to p, where the axes have that scale.
func nearestOnSegment(p, a, b sector.Point, scale [2]float64) sector.Point {
	alongX, alongY := (b.X-a.X)*scale[0], (b.Y-a.Y)*scale[1]
	square := alongX*alongX + alongY*alongY
	if square == 0 {
		return a
	}
	share := ((p.X-a.X)*scale[0]*alongX + (p.Y-a.Y)*scale[1]*alongY) / square
	share = min(max(share, 0), 1)
	return sector.Point{X: a.X + share*(b.X-a.X), Y: a.Y + share*(b.Y-a.Y)}
}
