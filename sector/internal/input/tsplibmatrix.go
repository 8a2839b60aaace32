package input

import (
	"maps"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

// layout is the order of a matrix's entries. The columns of one triangle are the rows of the other.
type layout struct{ full, upper, diagonal bool }

var layouts = map[string]layout{
	"FULL_MATRIX":    {full: true},
	"UPPER_ROW":      {upper: true},
	"LOWER_COL":      {upper: true},
	"LOWER_ROW":      {},
	"UPPER_COL":      {},
	"UPPER_DIAG_ROW": {upper: true, diagonal: true},
	"LOWER_DIAG_COL": {upper: true, diagonal: true},
	"LOWER_DIAG_ROW": {diagonal: true},
	"UPPER_DIAG_COL": {diagonal: true},
}

func (l layout) String() string {
	if l.full {
		return "FULL_MATRIX"
	}
	return map[bool]string{true: "UPPER", false: "LOWER"}[l.upper] + map[bool]string{true: "_DIAG"}[l.diagonal] + "_ROW"
}

func (l layout) size(n int) int {
	switch {
	case l.full:
		return n * n
	case l.diagonal:
		return n * (n + 1) / 2
	}
	return n * (n - 1) / 2
}

// index returns where the entry from j to v stands. Only a layout with a diagonal has one for j = v.
func (l layout) index(n, j, v int) int {
	if l.full {
		return j*n + v
	}
	low, high := min(j, v), max(j, v)
	if l.diagonal { // the same as one more vertex without a diagonal
		n, high = n+1, high+1
	}
	if l.upper {
		return low*n - low*(low+1)/2 + high - low - 1
	}
	return high*(high-1)/2 + low
}

func (f *tsplibFile) addMatrix(d *draft) error {
	n := len(d.Vertices)
	switch {
	case f.weightsLine == 0 && n > 1:
		return f.errorf("the weights are EXPLICIT, but there is no %s with them", weightSection)
	case n > sector.MaxVertices:
		return f.errorAt(f.weightsLine, "%w", format.TooMany("rows in a matrix", sector.MaxVertices))
	}
	order, err := f.chooseLayout(n)
	if err != nil {
		return err
	}
	d.Distances = squareMatrix(n)
	for j, row := range d.Distances {
		for v := range row {
			if v == j {
				continue
			}
			row[v] = f.weights[order.index(n, j, v)]
			if row[v].Sign() < 0 {
				return f.errorAt(f.weightsLine, "the weight from node %s to node %s is negative: %v", d.Vertices[j].ID, d.Vertices[v].ID, row[v])
			}
		}
	}
	return nil
}

// chooseLayout trusts the label if the size agrees with it.
func (f *tsplibFile) chooseLayout(n int) (layout, error) {
	label := f.keys["EDGE_WEIGHT_FORMAT"]
	name := strings.ToUpper(label.text)
	labelled, known := layouts[name]
	if !known && name != "" {
		return labelled, f.errorAt(label.line, "%w", suggest.Unknown("EDGE_WEIGHT_FORMAT", name, slices.Sorted(maps.Keys(layouts))))
	}
	if known && labelled.size(n) == len(f.weights) {
		if other := (layout{upper: !labelled.upper, diagonal: labelled.diagonal}); !labelled.full && f.isClearlyBetter(n, other, labelled) {
			f.warnf("the matrix is read as its label %s says, but looks like %v; if it is, correct EDGE_WEIGHT_FORMAT", name, other)
		}
		return labelled, nil
	}
	claim := "there is no EDGE_WEIGHT_FORMAT"
	if known {
		claim = name + " needs " + counted(labelled.size(n), "weight")
	}
	found := layout{full: len(f.weights) == n*n}
	found.diagonal = !found.full && len(f.weights) == n*(n+1)/2
	if found.size(n) != len(f.weights) {
		return found, f.errorAt(f.weightsLine, "%s, and the %d given fit no layout of DIMENSION %d", claim, len(f.weights), n)
	}
	if !found.full {
		upper := layout{upper: true, diagonal: found.diagonal}
		switch {
		case f.isClearlyBetter(n, upper, found):
			found = upper
		case f.isClearlyBetter(n, found, upper):
		case known && !labelled.full:
			found.upper = labelled.upper
		default:
			return found, f.errorAt(f.weightsLine, "%s, and the %d given may be %v or %v; say which in EDGE_WEIGHT_FORMAT", claim, len(f.weights), found, upper)
		}
	}
	// A matrix that was cut short may have another layout's size by chance, but hardly its diagonal.
	if found.diagonal && !f.hasEvenDiagonal(n, found) {
		return found, f.errorAt(f.weightsLine, "%s, and the %d given have the size of %v, but not its diagonal", claim, len(f.weights), found)
	}
	f.warnf("%s, but the matrix has %d; it is read as %v", claim, len(f.weights), found)
	return found, nil
}

func (f *tsplibFile) hasEvenDiagonal(n int, order layout) bool {
	for v := range n {
		if f.weights[order.index(n, v, v)] != f.weights[0] {
			return false
		}
	}
	return true
}

// isClearlyBetter compares two readings of a triangle: by the diagonal, or else by the triangle inequality.
func (f *tsplibFile) isClearlyBetter(n int, a, b layout) bool {
	if a.diagonal {
		return f.hasEvenDiagonal(n, a) && !f.hasEvenDiagonal(n, b)
	}
	const fewest, factor = 5, 4
	faults := f.shortcuts(n, b)
	return faults >= fewest && faults > factor*f.shortcuts(n, a)
}

// shortcuts counts the triangles, among a sample of the vertices, with one side longer than the other two.
func (f *tsplibFile) shortcuts(n int, order layout) (count int) {
	const most = 40
	size := min(n, most)
	var weight [most][most]float64
	for i := range size {
		for j := range i {
			weight[i][j] = f.weights[order.index(n, i*n/size, j*n/size)].Float64()
		}
	}
	for i := range size {
		for j := range i {
			for k := range j {
				if a, b, c := weight[i][j], weight[i][k], weight[j][k]; 2*max(a, b, c) > 1.02*(a+b+c) {
					count++
				}
			}
		}
	}
	return count
}
