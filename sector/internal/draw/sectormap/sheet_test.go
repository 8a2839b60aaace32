package sectormap

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/plan/plantest"
)

// fourInARow returns a plan of two sectors, each of two vertices, which lie at x = 0 to 3.
func fourInARow(t *testing.T) *plan.Plan {
	return plantest.Of(t, plantest.Lane("bins", "a", "b", "c", "d"), []int{0, 1}, []int{3, 2})
}

// streetsInARow makes each vertex a street of length 1, with a bend in its middle.
func streetsInARow(t *testing.T, names ...string) *Map {
	about := atlas.Atlas{Units: atlas.Streets}
	for v, name := range names {
		x := float64(v)
		line := []sector.Point{{X: x - 0.5, Y: 0.02}, {X: x}, {X: x + 0.5, Y: 0.02}}
		about.Streets = append(about.Streets, atlas.Street{Name: name, Vertex: v, From: atlas.None, To: atlas.None, Length: 1, Line: line})
	}
	return New(fourInARow(t).Describe(about))
}

func TestASheetHasTheNameOrTheNumberOfEachStreet(t *testing.T) {
	const markup, tooLong = `<b>"&`, "Wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww Way"
	m := streetsInARow(t, markup, tooLong, "Elm", "")
	for i, want := range [][]string{{markup, "2"}, {"Elm", "2"}} {
		sheet := m.Sheet(i, m.Lists()[i], 0)
		found := texts(t, []byte(sheet.SVG[strings.Index(sheet.SVG, `<g class="names"`):strings.Index(sheet.SVG, "</svg>")]))
		for _, text := range want {
			if !slices.Contains(found, text) || slices.Contains(found, tooLong) {
				t.Errorf("sector %d: want %q, and no long name, in %q", i+1, text, found)
			}
		}
		// In both lists the western street comes first.
		if west, east := sheet.Squares[0], sheet.Squares[1]; west[0] >= east[0] || west[1] != east[1] {
			t.Errorf("sector %d: the squares are %v", i+1, sheet.Squares)
		}
	}
}

func TestTheScaleOfASheetIsTrue(t *testing.T) {
	m := streetsInARow(t, "A", "B", "C", "D")
	svg := m.Sheet(0, nil, 0).SVG
	figures := func(pattern string) (numbers []float64) {
		for _, text := range regexp.MustCompile(pattern).FindStringSubmatch(svg)[1:] {
			number, _ := strconv.ParseFloat(text, 64)
			numbers = append(numbers, number)
		}
		return numbers
	}
	bar, halves := figures(`class="scale"><path d="[^h]*h([\d.]+)[^>]*><text[^>]*>([\d.]+)`), figures(`stroke="#39434f"[^l]*l([\d.]+) \S+ ([\d.]+)`)
	if length := (halves[0] + halves[1]) * bar[1] / bar[0]; length < 0.995 || length > 1.005 {
		t.Errorf("by the scale a street of length 1 measures %v", length)
	}
}

func TestAreasAreDrawnInTheirShapes(t *testing.T) {
	about := atlas.Atlas{Units: atlas.Areas}
	for _, x := range []float64{0, 1, 2, 3} {
		square := atlas.Polygon{{{X: x - 0.5, Y: -2}, {X: x + 0.5, Y: -2}, {X: x + 0.5, Y: 2}, {X: x - 0.5, Y: 2}, {X: x - 0.5, Y: -2}}}
		about.Places = append(about.Places, atlas.Place{Name: "tract " + strconv.Itoa(int(x)), Shape: []atlas.Polygon{square}})
	}
	m := New(fourInARow(t).Describe(about))
	for _, f := range m.Features {
		if f.Kind != Area || f.Box.Min.Y < 0 || f.Box.Max.Y > m.Height || f.Box.Size().Y < 3.99*f.Box.Size().X {
			t.Errorf("%+v on a map %v high", f, m.Height)
		}
	}
	if found := texts(t, []byte(m.Sheet(1, m.Lists()[1], 0).SVG)); !slices.Contains(found, "tract 2") {
		t.Errorf("the sheet has only %q", found)
	}
}

func TestANearestPlanShowsWhatIsWrong(t *testing.T) {
	p := fourInARow(t)
	p.Instance.Resources[0].Minimum = sector.DecimalOf(1.5)
	p.Sectors[0].Load, p.Sectors[1].Load = []float64{5}, []float64{1}
	p.Sectors[1].Members, p.Owner[2] = p.Sectors[1].Members[:1], plan.None
	p.Nearest, p.Marks, p.Advice = true, []plan.Mark{{Text: "too <far>"}, {Text: "too heavy", Vertices: []int{1}}}, []string{"Try more."}
	m := New(p.Describe(atlas.Atlas{}))
	found := texts(t, m.SVG(Caption{}))
	for _, want := range []string{NotACover, "bins 1 over", "bins 0.5 short", "1.5 to 4", "A", "too <far>", "B", "too heavy", "• Try more."} {
		if !slices.Contains(found, want) {
			t.Errorf("no text %q in %q", want, found)
		}
	}
	if got, want := m.Gauges(0), []Gauge{{100, 30, 80}, {20, 30, 80}}; !slices.Equal(got, want) {
		t.Errorf("the gauges are %v, want %v", got, want)
	}
}
