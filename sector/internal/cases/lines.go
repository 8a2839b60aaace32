package cases

// Format stands in the first line of a recording.
const Format = "bp-recording/1"

// line is a line of JSON in a recording. It sets one of its fields.
type line struct {
	Format string `json:"format,omitempty"`
	// Resources hold for the trees that follow.
	Resources *resources `json:"resources,omitempty"`
	Tree      *tree      `json:"tree,omitempty"`
	Problem   *problem   `json:"problem,omitempty"`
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
}

// triple is a sector.Triple.
type triple struct {
	Nodes   []int32 `json:"nodes"`
	Penalty float64 `json:"penalty"`
}
