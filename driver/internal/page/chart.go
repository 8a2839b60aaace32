package page

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
)

// plot is some lines over a common x, which starts at 0 and never falls.
type plot struct {
	across string
	// steps holds each value until the next. whole keeps the ticks of x to whole numbers.
	steps, whole bool
	x            []float64
	// places name each x for the reader.
	places []string
	lines  []line
}

type line struct {
	name  string
	color palette.Color
	// A faint line has no say in the range of y.
	faint bool
	// y is NaN where the line has no value.
	y []float64
}

// add takes a y for each line.
func (p *plot) add(x float64, place string, ys ...float64) {
	p.x, p.places = append(p.x, x), append(p.places, place)
	for i, y := range ys {
		if math.IsInf(y, 0) {
			y = math.NaN()
		}
		p.lines[i].y = append(p.lines[i].y, y)
	}
}

// chart is a plot in pixels, for the template.
type chart struct {
	ID, Title, Across string
	// Missing stands in for a chart that has no point.
	Missing                  string
	Remarks                  []string
	Width, Height            float64
	Left, Right, Top, Bottom float64
	XTicks, YTicks           []tick
	Curves                   []curve
	// Readings hold, for each x, its pixel and then the texts to show there.
	Readings [][]any
}

type tick struct {
	At    float64
	Label string
}

type curve struct {
	Name, Color, Path string
	Faint             bool
	// End is a dot at the last point, without which a single one would not show.
	End string
}

func (p *plot) chart(id, title, missing string) chart {
	c := chart{ID: id, Title: title, Across: p.across, Width: 440, Height: 260, Right: 428, Top: 10, Bottom: 220}
	low, high, cut := p.span()
	if low > high {
		c.Missing = missing
		return c
	}
	if cut {
		c.Remarks = append(c.Remarks, "Early values lie beyond the axis.")
	}
	ys := ticks(low, high, 0)
	up := axis{ys[0], ys[len(ys)-1], c.Bottom, c.Top}
	c.YTicks = up.ticks(ys)
	for _, t := range c.YTicks {
		c.Left = max(c.Left, 12+7*float64(len(t.Label)))
	}
	leastStep := 0.0
	if p.whole {
		leastStep = 1
	}
	across := axis{0, max(p.x[len(p.x)-1], 1e-3), c.Left, c.Right}
	c.XTicks = across.ticks(ticks(0, across.high, leastStep))
	for _, l := range p.lines {
		if drawn := p.curve(l, across, up); drawn.Path != "" {
			c.Curves = append(c.Curves, drawn)
		}
	}
	for i, x := range p.x {
		reading := []any{across.pixel(x), p.places[i]}
		for _, l := range p.lines {
			if !math.IsNaN(l.y[i]) {
				reading = append(reading, l.name+" "+human.Grouped(l.y[i]))
			}
		}
		c.Readings = append(c.Readings, reading)
	}
	return c
}

// span is the range of y, and empty if there is no point. The first values of a search are often so
// far out that they would flatten all that follows, so it reaches no farther than some times
// the usual distance from the last values, and not across 0 from them.
func (p *plot) span() (low, high float64, cut bool) {
	var all []float64
	low, high = math.Inf(1), math.Inf(-1)
	for _, l := range p.lines {
		if known := slices.DeleteFunc(slices.Clone(l.y), math.IsNaN); len(known) > 0 && !l.faint {
			last := known[len(known)-1]
			all, low, high = append(all, known...), min(low, last), max(high, last)
		}
	}
	if len(all) == 0 {
		return low, high, false
	}
	away := make([]float64, len(all))
	for i, y := range all {
		away[i] = max(low-y, y-high, 0)
	}
	slices.Sort(away)
	last := max(math.Abs(low), math.Abs(high))
	reach := max(min(4*away[len(away)/2], last), high-low, last/20)
	least, most := slices.Min(all), slices.Max(all)
	floor, ceiling := math.Inf(-1), math.Inf(1)
	if low >= 0 {
		floor = 0
	} else if high < 0 {
		ceiling = 0
	}
	low, high = max(least, low-reach, floor), min(most, high+reach, ceiling)
	cut = least < low || most > high
	if size := max(math.Abs(low), math.Abs(high)); size == 0 {
		high = 1
	} else if high-low < 1e-4*size {
		low, high = low-1e-3*size, high+1e-3*size
	}
	return low, high, cut
}

func (p *plot) curve(l line, across, up axis) curve {
	drawn := curve{Name: l.name, Color: l.color.String(), Faint: l.faint}
	var path strings.Builder
	for i, y := range l.y {
		if math.IsNaN(y) {
			continue
		}
		form := "L%v %v"
		if path.Len() == 0 {
			form = "M%v %v"
		} else if p.steps {
			form = "H%vV%v"
		}
		x, y := across.pixel(p.x[i]), up.pixel(y)
		fmt.Fprintf(&path, form, x, y)
		drawn.End = fmt.Sprintf("M%v %vh0", x, y)
	}
	drawn.Path = path.String()
	return drawn
}

// axis lays the values from low to high on the pixels from first to last.
type axis struct{ low, high, first, last float64 }

// pixel keeps a value that is far out within what a browser can draw.
func (a axis) pixel(value float64) float64 {
	share := min(max((value-a.low)/(a.high-a.low), -50), 50)
	return math.Round(10*(a.first+share*(a.last-a.first))) / 10
}

func (a axis) ticks(values []float64) (marks []tick) {
	for _, value := range values {
		if value <= a.high {
			marks = append(marks, tick{a.pixel(value), human.Grouped(value)})
		}
	}
	return marks
}

// ticks returns a few round values at even steps, from low or below to high or above.
func ticks(low, high, leastStep float64) (values []float64) {
	step := max(human.RoundBelow((high-low)/2.5), leastStep)
	for i := math.Floor(low / step); len(values) == 0 || values[len(values)-1] < high; i++ {
		values = append(values, i*step)
	}
	return values
}
