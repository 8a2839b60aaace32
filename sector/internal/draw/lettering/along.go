package lettering

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// mostKink is the angle between neighbouring letters, and mostTurn that between any two, beyond which a name is hard to read.
	mostKink, mostTurn = 24 * math.Pi / 180, 75 * math.Pi / 180
	// letter is the width of a letter, in steps of a cell.
	letter = 3
	// overhang is the share of a name that may stand out at each end of its line.
	overhang = 0.14
)

// Along finds room for a name by a straight or gently curved part of a line, near the line's middle.
// The name runs on the line, or so far aside from it if it hides less there.
// Along returns the course of the name's middle, from left to right.
func (b *Board) Along(line []r2.Vec, size r2.Vec, aside float64) (course []r2.Vec, found bool) {
	if Length(line) < (1-2*overhang)*size.X {
		return nil, false
	}
	steps := int(size.X/cell) + 1
	square := r2.Vec{X: 0.9 * size.Y, Y: 0.9 * size.Y}
	middle := smoothed(extended(Resample(line, cell), int(overhang*float64(steps))+1))
	leastFault := math.Inf(1)
	for _, shift := range slices.Compact([]float64{aside, -aside, 0}) {
		points := Resample(shifted(middle, shift), cell)
		// These count, up to each point, the points that are not free and those that hide ink.
		blocked, inked := make([]int, len(points)+1), make([]int, len(points)+1)
		for i, p := range points {
			free, ink := b.look(Around(p, square))
			blocked[i+1], inked[i+1] = blocked[i], inked[i]+min(ink, 1)
			if !free {
				blocked[i+1]++
			}
		}
		for start, end := 0, steps+1; end <= len(points); start, end = start+1, end+1 {
			if blocked[end] > blocked[start] {
				continue
			}
			kink, turn := bends(points[start:end])
			offCenter := math.Abs(float64(start+end)/float64(len(points)) - 1)
			hidden := float64(inked[end]-inked[start]) / float64(steps)
			if shift != 0 {
				// A name that stands beside one line and on another misleads.
				hidden *= 2.5
			}
			if fault := 2*kink + turn + offCenter/2 + 2*hidden; kink <= mostKink && turn <= mostTurn && fault < leastFault {
				course, leastFault = points[start:end], fault
			}
		}
	}
	for _, p := range course {
		b.Reserve(Around(p, square))
	}
	if course != nil && course[steps].X < course[0].X {
		slices.Reverse(course)
	}
	return course, course != nil
}

// shifted moves a line to one side.
func shifted(line []r2.Vec, by float64) []r2.Vec {
	moved := slices.Clone(line)
	for i := range line {
		if along := r2.Sub(line[min(i+1, len(line)-1)], line[max(i-1, 0)]); r2.Norm(along) > 0 {
			moved[i] = r2.Add(line[i], r2.Scale(by/r2.Norm(along), r2.Vec{X: along.Y, Y: -along.X}))
		}
	}
	return moved
}

// bends returns the greatest angle between neighbouring letters on a course, and that between any two.
func bends(course []r2.Vec) (kink, turn float64) {
	var heading, leftmost, rightmost float64
	for i := 2 * letter; i < len(course); i += letter {
		before, after := r2.Sub(course[i-letter], course[i-2*letter]), r2.Sub(course[i], course[i-letter])
		angle := math.Atan2(r2.Cross(before, after), r2.Dot(before, after))
		heading += angle
		kink, leftmost, rightmost = max(kink, math.Abs(angle)), min(leftmost, heading), max(rightmost, heading)
	}
	return kink, rightmost - leftmost
}

// extended goes straight on for so many steps at both ends of evenly spaced points.
func extended(points []r2.Vec, steps int) []r2.Vec {
	for range 2 {
		last := len(points) - 1
		back := min(last, 2*letter)
		step := r2.Scale(1/float64(max(back, 1)), r2.Sub(points[last], points[last-back]))
		for range steps {
			points = append(points, r2.Add(points[len(points)-1], step))
		}
		slices.Reverse(points)
	}
	return points
}

// smoothed rounds corners by a moving average.
func smoothed(points []r2.Vec) []r2.Vec {
	means := make([]r2.Vec, len(points))
	for i := range points {
		reach := min(2*letter, i, len(points)-1-i)
		for _, p := range points[i-reach : i+reach+1] {
			means[i] = r2.Add(means[i], r2.Scale(1/float64(2*reach+1), p))
		}
	}
	return means
}

// Baseline returns a course with a point for each letter. It runs on at both ends, since a browser drops the letters that overrun their line.
func Baseline(course []r2.Vec) []r2.Vec {
	course = extended(slices.Clone(course), 4*letter)
	return Resample(course, Length(course)/float64(len(course)/letter)*(1-1e-9))
}
