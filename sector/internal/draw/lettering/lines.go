package lettering

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Length returns that of a line.
func Length(line []r2.Vec) (length float64) {
	for i := 1; i < len(line); i++ {
		length += r2.Norm(r2.Sub(line[i], line[i-1]))
	}
	return length
}

// Resample returns points at even steps along a line, starting with its first.
func Resample(line []r2.Vec, step float64) []r2.Vec {
	points, next := slices.Clone(line[:min(len(line), 1)]), step
	for i := 1; i < len(line); i++ {
		along := r2.Sub(line[i], line[i-1])
		length := r2.Norm(along)
		for ; next <= length; next += step {
			points = append(points, r2.Add(line[i-1], r2.Scale(next/length, along)))
		}
		next -= length
	}
	return points
}

// Join puts the stretches of a street end to end where they meet, and returns the longest line first.
// At a fork it takes the straightest way.
func Join(stretches [][]r2.Vec) (lines [][]r2.Vec) {
	ending := map[r2.Vec][]int{}
	used := make([]bool, len(stretches))
	for i, stretch := range stretches {
		used[i] = len(stretch) < 2
		if !used[i] {
			for _, end := range []r2.Vec{stretch[0], stretch[len(stretch)-1]} {
				ending[end] = append(ending[end], i)
			}
		}
	}
	// next uses up the stretch that goes on from the end of a line, and returns it in that direction.
	next := func(line []r2.Vec) (best []r2.Vec) {
		end := line[len(line)-1]
		chosen, straightest := 0, -0.5
		for _, i := range ending[end] {
			onward := slices.Clone(stretches[i])
			if onward[0] != end {
				slices.Reverse(onward)
			}
			if straightness := r2.Cos(r2.Sub(end, line[len(line)-2]), r2.Sub(onward[1], end)); !used[i] && straightness > straightest {
				best, chosen, straightest = onward[1:], i, straightness
			}
		}
		used[chosen] = used[chosen] || best != nil
		return best
	}
	for i, stretch := range stretches {
		if used[i] {
			continue
		}
		used[i] = true
		line := slices.Clone(stretch)
		for range 2 {
			for onward := next(line); onward != nil; onward = next(line) {
				line = append(line, onward...)
			}
			slices.Reverse(line)
		}
		lines = append(lines, line)
	}
	slices.SortStableFunc(lines, func(a, b []r2.Vec) int { return cmp.Compare(Length(b), Length(a)) })
	return lines
}
