package instancefile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// Atlas is the value of the optional key "atlas": the names and shapes that an instance keeps of the files that it was converted from.
// Each list is nil, or has an item for each vertex or arc.
type Atlas struct {
	Units         atlas.Units
	LengthMeasure string
	Names         []string
	// ArcNames are those of the streets between junctions.
	ArcNames []string
	// Lengths and Lines are those of streets that are units, and Shapes those of areas.
	Lengths []float64
	Lines   [][]sector.Point
	Shapes  [][]atlas.Polygon
}

var atlasKeys = []string{"units", "length_unit", "names", "arc_names", "lengths", "lines", "shapes"}

func (p *instanceParser) atlasMember(key string) (err error) {
	a, offset := p.atlas, p.Start()
	switch key {
	case "units":
		var units string
		units, err = p.Text()
		a.Units = atlas.Units(units)
		if err == nil && !slices.Contains([]atlas.Units{atlas.Junctions, atlas.Streets, atlas.Areas}, a.Units) {
			err = p.ErrorAt(offset, "must be junctions, streets or areas, not %s", format.Quoted(units))
		}
	case "length_unit":
		a.LengthMeasure, err = p.Text()
	case "names":
		a.Names, err = listOf(p, p.Text)
	case "arc_names":
		a.ArcNames, err = listOf(p, p.Text)
	case "lengths":
		a.Lengths, err = listOf(p, p.streetLength)
	case "lines":
		a.Lines, err = listOf(p, p.points)
	case "shapes":
		a.Shapes, err = listOf(p, func() ([]atlas.Polygon, error) {
			return listOf(p, func() (atlas.Polygon, error) { return listOf(p, p.points) })
		})
	}
	return err
}

func listOf[T any](p *instanceParser, read func() (T, error)) (items []T, _ error) {
	err := p.ListUpTo(MaxArcs, "items", func(int) error {
		item, err := read()
		items = append(items, item)
		return err
	})
	return items, err
}

func (p *instanceParser) streetLength() (float64, error) {
	offset := p.Start()
	length, err := p.decimal()
	if err == nil && (length.Sign() < 0 || math.IsInf(length.Float64(), 0)) {
		err = p.ErrorAt(offset, "must be a number of zero or more, not %v", length)
	}
	return length.Float64(), err
}

// misfit says why an atlas cannot be that of an instance, or returns "".
func (a *Atlas) misfit(in *sector.Instance) string {
	n := len(in.Vertices)
	fits := func(items, wanted int) bool { return items == 0 || items == wanted }
	isLocated := !slices.ContainsFunc(in.Vertices, func(v sector.Vertex) bool { return !v.HasCoordinates })
	isOpen := func(ring []sector.Point) bool { return len(ring) < 4 || ring[0] != ring[len(ring)-1] }
	isFaulty := func(polygon atlas.Polygon) bool { return polygon == nil || slices.ContainsFunc(polygon, isOpen) }
	isFar := func(run []sector.Point) bool {
		const largest = 1e100
		return slices.ContainsFunc(run, func(p sector.Point) bool { return math.Abs(p.X) > largest || math.Abs(p.Y) > largest })
	}
	switch {
	case !fits(len(a.Names), n) || !fits(len(a.Lines), n) || a.Units == atlas.Streets && len(a.Lengths) != n || a.Units == atlas.Areas && len(a.Shapes) != n:
		return fmt.Sprintf("it does not describe each of the %d vertices", n)
	case !fits(len(a.ArcNames), len(in.Arcs)):
		return fmt.Sprintf("it does not name each of the %d arcs", len(in.Arcs))
	case !isLocated && (a.Lines != nil || a.Shapes != nil):
		return "it has shapes, and a vertex has no coordinates"
	case slices.ContainsFunc(a.Lines, func(line []sector.Point) bool { return len(line) < 2 }):
		return "a line has fewer than two points"
	case slices.ContainsFunc(a.Shapes, func(shape []atlas.Polygon) bool { return shape == nil || slices.ContainsFunc(shape, isFaulty) }):
		return "a shape is empty, or has a ring that is not closed"
	case slices.ContainsFunc(slices.Concat(a.Lines, slices.Concat(slices.Concat(a.Shapes...)...)), isFar):
		return "a coordinate is beyond 1e100"
	}
	return ""
}

func (w instanceWriter) atlas(a *Atlas) {
	w.member("atlas", "{")
	separator := ""
	member := func(key, value string) {
		w.printf("%s\n    %q: %s", separator, key, value)
		separator = ","
	}
	list := func(key string, items int, item func(int) string) {
		if items == 0 {
			return
		}
		member(key, "[\n      "+item(0))
		for i := 1; i < items; i++ {
			w.printf(",\n      %s", item(i))
		}
		w.printf("\n    ]")
	}
	if a.Units != "" {
		member("units", jsonString(string(a.Units)))
	}
	if a.LengthMeasure != "" {
		member("length_unit", jsonString(a.LengthMeasure))
	}
	list("names", len(a.Names), func(v int) string { return jsonString(a.Names[v]) })
	list("arc_names", len(a.ArcNames), func(k int) string { return jsonString(a.ArcNames[k]) })
	list("lengths", len(a.Lengths), func(v int) string { return sector.DecimalOf(a.Lengths[v]).String() })
	list("lines", len(a.Lines), func(v int) string { return pointsJSON(a.Lines[v]) })
	list("shapes", len(a.Shapes), func(v int) string {
		return listJSON(a.Shapes[v], func(polygon atlas.Polygon) string { return listJSON(polygon, pointsJSON) })
	})
	w.printf("\n  }")
}

func listJSON[T any](items []T, spell func(T) string) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = spell(item)
	}
	return "[" + strings.Join(words, ",") + "]"
}
