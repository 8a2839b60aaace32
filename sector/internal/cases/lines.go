package cases

import "math"

// Format stands in the first line of a recording.
const Format = "bp-recording/1"

// secondFormat adds minimums, pairs and spans. Like any line with a format, it starts the count of the trees anew.
const secondFormat = "bp-recording/2"

// line is a line of JSON in a recording. It sets one of its fields.
type line struct {
	Format string `json:"format,omitempty"`
	// Resources hold for the trees that follow.
	Resources *resources `json:"resources,omitempty"`
	// Spans hold for the problems that follow and have a span_weight.
	Spans   spans    `json:"spans,omitempty"`
	Tree    *tree    `json:"tree,omitempty"`
	Problem *problem `json:"problem,omitempty"`
}

type resources struct {
	Demand   [][]int64 `json:"demand"`
	Capacity []int64   `json:"capacity"`
}

// tree is a sector.Tree. Trees are numbered from 0, in the order of their lines.
type tree struct {
	Vertex   []int32   `json:"vertex"`
	Parent   []int32   `json:"parent"`
	Distance []float64 `json:"distance"`
}

// problem is what changes from one sector.Problem of a tree to the next.
// Hasty is left out: a replay compares oracles on whole proofs.
type problem struct {
	Tree *int `json:"tree"`
	// Cutoff is nil for −Inf.
	Cutoff    *float64  `json:"cutoff"`
	Profit    []float64 `json:"profit"`
	Penalty   []float64 `json:"penalty,omitempty"`
	Triples   []triple  `json:"triples,omitempty"`
	Forced    []int     `json:"forced,omitempty"`
	Forbidden []int     `json:"forbidden,omitempty"`

	Minimum    []int64  `json:"minimum,omitempty"`
	Pairs      []pair   `json:"pairs,omitempty"`
	SpanWeight *float64 `json:"span_weight,omitempty"`
}

// triple is a sector.Triple.
type triple struct {
	Nodes   []int32 `json:"nodes"`
	Penalty float64 `json:"penalty"`
}

// pair is a sector.Pair.
type pair triple

// spans holds, for each vertex, its span with each earlier one. noSpan stands for +Inf.
type spans [][]float64

const noSpan = -1

func spansOf(matrix [][]float64) spans {
	s := make(spans, len(matrix))
	for u, row := range matrix {
		s[u] = make([]float64, u)
		for v, span := range row[:u] {
			s[u][v] = span
			if math.IsInf(span, 1) {
				s[u][v] = noSpan
			}
		}
	}
	return s
}
