package lettering

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestNamesKeepApartAndOnTheBoard(t *testing.T) {
	frame, size := r2.NewBox(0, 0, 300, 200), Size("Mill Lane", 10)
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		anywhere := func() r2.Vec { return r2.Vec{X: 340*random.Float64() - 20, Y: 240*random.Float64() - 20} }
		board := NewBoard(frame.Max)
		var courses [][]r2.Vec
		level := func(middle r2.Vec, found bool) {
			reach := r2.Vec{X: (size.X - size.Y) / 2}
			if found {
				courses = append(courses, Resample([]r2.Vec{r2.Sub(middle, reach), r2.Add(middle, reach)}, 1))
			}
		}
		for range 30 {
			line := []r2.Vec{anywhere(), anywhere(), anywhere()}
			if course, found := board.Along(line, size, 8*float64(seed%2)); found {
				courses = append(courses, course)
				if course[0].X > course[len(course)-1].X || Length(course) < 0.9*size.X {
					t.Fatalf("seed %d: no name can be read along %v", seed, course)
				}
			}
			level(board.On(line, size))
			level(board.Beside(anywhere(), 5, size))
		}
		if len(courses) < 20 {
			t.Errorf("seed %d: only %d names", seed, len(courses))
		}
		for i, course := range courses {
			others := slices.Concat(courses[:i]...)
			for _, p := range course {
				if !frame.Contains(p) || slices.ContainsFunc(others, func(q r2.Vec) bool { return r2.Norm(r2.Sub(p, q)) < 10 }) {
					t.Fatalf("seed %d: name %d has no room at %v", seed, i, p)
				}
			}
		}
	}
}

func TestANameNeedsALongAndGentleLine(t *testing.T) {
	for name, c := range map[string]struct {
		line []r2.Vec
		want bool
	}{
		"straight": {[]r2.Vec{{X: 150, Y: 50}, {X: 50, Y: 50}}, true},
		"bent":     {[]r2.Vec{{X: 50, Y: 50}, {X: 90, Y: 60}, {X: 130, Y: 50}}, true},
		"short":    {[]r2.Vec{{X: 50, Y: 50}, {X: 90, Y: 50}}, false},
		"hairpin":  {[]r2.Vec{{X: 50, Y: 50}, {X: 90, Y: 55}, {X: 50, Y: 60}}, false},
		"a point":  {[]r2.Vec{{X: 50, Y: 50}}, false},
	} {
		if _, found := NewBoard(r2.Vec{X: 200, Y: 200}).Along(c.line, r2.Vec{X: 80, Y: 10}, 0); found != c.want {
			t.Errorf("%s: found is %v", name, found)
		}
	}
}

func TestJoinGoesStraightOnAtAFork(t *testing.T) {
	lines := Join([][]r2.Vec{{{X: 1}, {X: 2}}, {{X: 2}, {X: 2, Y: 1}}, {{X: 3}, {X: 2}}, {}, {{X: 1}, {}}})
	want := [][]r2.Vec{{{}, {X: 1}, {X: 2}, {X: 3}}, {{X: 2}, {X: 2, Y: 1}}}
	if !slices.EqualFunc(lines, want, slices.Equal) {
		t.Errorf("got %v, want %v", lines, want)
	}
}

func TestANameStepsAsideToTheFreeSide(t *testing.T) {
	for _, other := range []float64{40, 60} {
		board, street := NewBoard(r2.Vec{X: 200, Y: 100}), []r2.Vec{{X: 20, Y: 50}, {X: 180, Y: 50}}
		board.Ink(street)
		board.Ink([]r2.Vec{{X: 20, Y: other}, {X: 180, Y: other}})
		if course, found := board.Along(street, r2.Vec{X: 80, Y: 10}, 10); !found || math.Abs(course[0].Y-(100-other)) > 0.1 {
			t.Errorf("with another street at %v, the name runs along %v", other, course)
		}
	}
}
