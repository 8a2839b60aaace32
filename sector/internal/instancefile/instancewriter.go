package instancefile

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/branchprice/bp/sector"
)

// Write writes bp-instance/1, or bp-instance/2 if there is a rule, with a line for each vertex, arc or row.
// The instance may lack max_sectors or capacities, but must be valid otherwise.
func Write(w io.Writer, in *sector.Instance) error { return WriteWithAtlas(w, in, nil) }

// WriteWithAtlas adds an atlas, unless that is nil.
func WriteWithAtlas(w io.Writer, in *sector.Instance, a *Atlas) error {
	if fault, ok := errors.AsType[*sector.FieldError](in.Validate()); ok {
		return fault
	}
	out := instanceWriter{bufio.NewWriter(w)}
	out.printf("{\n  \"format\": %q", formatOf(in))
	if in.Name != "" {
		out.member("name", jsonString(in.Name))
	}
	if in.CRS != "" {
		out.member("crs", jsonString(in.CRS))
	}
	if in.Credit != "" {
		out.member("credit", jsonString(in.Credit))
	}
	if in.MaxSectors > 0 {
		out.member("max_sectors", in.MaxSectors)
	}
	if in.MinSectors > 0 {
		out.member("min_sectors", in.MinSectors)
	}
	if in.Partition {
		out.member("partition", true)
	}
	if in.MaxRadius != nil {
		out.member("max_radius", *in.MaxRadius)
	}
	out.list("resources", len(in.Resources), func(r int) string { return resourceJSON(in.Resources[r]) })
	out.list("vertices", len(in.Vertices), func(v int) string { return vertexJSON(in.Vertices[v]) })
	switch {
	case in.Metric != "":
		out.member("metric", jsonString(string(in.Metric)))
	case in.Distances != nil:
		out.list("distances", len(in.Distances), func(j int) string { return decimalsJSON(in.Distances[j], j) })
	default:
		out.member("directed", in.Directed)
		out.list("arcs", len(in.Arcs), func(a int) string {
			arc := in.Arcs[a]
			return fmt.Sprintf("[%s, %s, %v]", jsonString(in.Vertices[arc.From].ID), jsonString(in.Vertices[arc.To].ID), arc.Length)
		})
		if slices.ContainsFunc(in.Arcs, func(arc sector.Arc) bool { return len(arc.Via) > 0 }) {
			out.list("via", len(in.Arcs), func(a int) string { return pointsJSON(in.Arcs[a].Via) })
		}
	}
	if a != nil {
		out.atlas(a)
	}
	out.printf("\n}\n")
	return out.Flush()
}

// formatOf returns the earliest version that holds all of an instance.
func formatOf(in *sector.Instance) string {
	hasMinimum := func(r sector.Resource) bool { return r.Minimum.Sign() != 0 }
	hasRule := func(v sector.Vertex) bool { return v.Center != sector.CenterAllowed || hasWeight(v) }
	if in.Partition || in.MinSectors > 0 || in.MaxRadius != nil || slices.ContainsFunc(in.Resources, hasMinimum) || slices.ContainsFunc(in.Vertices, hasRule) {
		return FormatWithRules
	}
	return Format
}

func hasWeight(v sector.Vertex) bool { return v.Weight != nil && *v.Weight != sector.DecimalOf(1) }

type instanceWriter struct{ *bufio.Writer }

func (w instanceWriter) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(w, format, args...) // Flush reports the error
}

func (w instanceWriter) member(key string, value any) { w.printf(",\n  %q: %v", key, value) }

func (w instanceWriter) list(key string, items int, item func(int) string) {
	if items == 0 {
		w.member(key, "[]")
		return
	}
	w.member(key, "[\n    "+item(0))
	for i := 1; i < items; i++ {
		w.printf(",\n    %s", item(i))
	}
	w.printf("\n  ]")
}

func resourceJSON(r sector.Resource) string {
	limits := ""
	if !r.CapacityMissing {
		limits = fmt.Sprintf(`, "capacity": %v`, r.Capacity)
	}
	if r.Minimum.Sign() != 0 {
		limits += fmt.Sprintf(`, "minimum": %v`, r.Minimum)
	}
	return fmt.Sprintf(`{"name": %s%s}`, jsonString(r.Name), limits)
}

func vertexJSON(v sector.Vertex) string {
	coordinates := ""
	if v.HasCoordinates {
		coordinates = fmt.Sprintf(`, "x": %v, "y": %v`, v.X, v.Y)
	}
	rules := ""
	if v.Center != sector.CenterAllowed {
		rules = fmt.Sprintf(`, "center": %q`, centerWords[v.Center])
	}
	if hasWeight(v) {
		rules += fmt.Sprintf(`, "weight": %v`, *v.Weight)
	}
	return fmt.Sprintf(`{"id": %s%s, "demand": %s%s}`, jsonString(v.ID), coordinates, decimalsJSON(v.Demand, -1), rules)
}

// decimalsJSON writes 0 at the index diagonal, where a value is ignored and so may be NaN.
func decimalsJSON(values []sector.Decimal, diagonal int) string {
	words := make([]string, len(values))
	for i, d := range values {
		words[i] = "0"
		if i != diagonal {
			words[i] = d.String()
		}
	}
	return "[" + strings.Join(words, ", ") + "]"
}

func pointsJSON(points []sector.Point) string {
	pairs := make([][2]float64, len(points))
	for i, point := range points {
		pairs[i] = [2]float64{point.X, point.Y}
	}
	literal, _ := json.Marshal(pairs) // Validate has found them finite
	return string(literal)
}

func jsonString(s string) string {
	literal, _ := json.Marshal(s) // a string always encodes
	return string(literal)
}
