package sectormap

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/plan/plantest"
)

// texts returns those of a document, which must be well-formed and hold only shapes and finite numbers.
func texts(t *testing.T, svg []byte) (found []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(svg))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			found = append(found, string(token))
		case xml.StartElement:
			if !slices.Contains(strings.Fields("svg title desc g path rect circle text textPath"), token.Name.Local) {
				t.Fatalf("element %s", token.Name.Local)
			}
			for _, a := range token.Attr {
				if strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf") || strings.Contains(a.Value, "%!") {
					t.Fatalf("%s=%q", a.Name.Local, a.Value)
				}
			}
		}
	}
}

func TestAwkwardPlansAreDrawnWithinTheFrame(t *testing.T) {
	seeds := 100
	if testing.Short() {
		seeds = 5
	}
	texts(t, New(plan.New(&sector.Instance{}, nil)).SVG(Caption{}))
	for seed := range seeds {
		m := New(plantest.Random(t, seed).Describe(atlas.Atlas{}))
		for v, at := range m.At {
			if !r2.NewBox(0, 0, m.Width, m.Height).Contains(at) {
				t.Fatalf("seed %d: vertex %d at %v", seed, v, at)
			}
		}
		texts(t, m.SVG(Caption{}))
		for i, list := range m.Lists() {
			texts(t, []byte(m.Sheet(i, list, 0).SVG))
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const markup = `<script>"&'</script>`
	m := New(plantest.Of(t, plantest.Lane("<b>", markup, "a\x00\x1b\uffff", "]]>"), []int{0}, []int{1, 2}))
	found := texts(t, m.SVG(Caption{Title: markup + "1", Subtitle: "<i>"}))
	for _, want := range []string{markup, markup + "1", "<b>", "<i>", "]]>", `Sector 2: a\x00\x1b\uffff`} {
		if !slices.Contains(found, want) {
			t.Errorf("no text %q in %q", want, found)
		}
	}
}

func withoutCoordinates(p *plan.Plan) *plan.Plan {
	for v := range p.Instance.Vertices {
		p.Instance.Vertices[v].HasCoordinates = false
	}
	return p
}

func TestNeighboursDifferInColour(t *testing.T) {
	for _, p := range []*plan.Plan{plantest.Town(t, 100, 9), plantest.Town(t, 1000, 120), withoutCoordinates(plantest.Town(t, 400, 30))} {
		m := New(p.Describe(atlas.Atlas{}))
		for _, arc := range p.Instance.Arcs {
			if a, b := p.Owner[arc.From], p.Owner[arc.To]; a != b && m.Colors[a] == m.Colors[b] {
				t.Fatalf("sectors %d and %d of %d share a street and a colour", a, b, len(p.Sectors))
			}
		}
		for pair := range m.land.Borders {
			if m.Colors[pair[0]] == m.Colors[pair[1]] {
				t.Fatalf("sectors %v of %d share a border and a colour", pair, len(p.Sectors))
			}
		}
		if computed := !p.Instance.Vertices[0].HasCoordinates; computed != strings.Contains(m.Note, "computed") || computed != (m.Scale == 0) {
			t.Errorf("note %q, scale %v", m.Note, m.Scale)
		}
	}
}

func TestNorthIsUpAndTheScaleIsInMetres(t *testing.T) {
	in := plantest.Lane("bins", "corner", "east", "north")
	in.CRS = "EPSG:4326"
	for v, at := range [][2]float64{{179.995, 60}, {-179.995, 60}, {179.995, 60.01}} {
		in.Vertices[v].X, in.Vertices[v].Y = sector.DecimalOf(at[0]), sector.DecimalOf(at[1])
	}
	m := New(plantest.Of(t, in, []int{0, 1, 2}))
	east, north := m.Scale*(m.At[1].X-m.At[0].X), m.Scale*(m.At[0].Y-m.At[2].Y)
	if math.Abs(east-558) > 1 || math.Abs(north-1114) > 1 || m.ScaleUnit != "m" {
		t.Errorf("%v %s to the east, %v to the north", east, m.ScaleUnit, north)
	}
}

func BenchmarkSVG(b *testing.B) {
	for name, p := range map[string]*plan.Plan{
		"coordinates": plantest.Town(b, 5000, 200), "layout": withoutCoordinates(plantest.Town(b, 5000, 200)),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				New(p.Describe(atlas.Atlas{})).SVG(Caption{})
			}
		})
	}
}
