package instancefile

import (
	"strings"
	"testing"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// Each text lacks its end, which would be the fault if it were parsed first.
func TestALongListIsRefusedBeforeItIsParsed(t *testing.T) {
	for text, want := range map[string]string{
		`{"name": "[\"\\", "vertices": [` + strings.Repeat("{},", MaxVertices): "vertices[500000]: there are more than 500000 vertices",
		`{"arcs": [` + strings.Repeat("0,", MaxArcs):                           "more than 5000000 arcs",
		`{"distances": [` + strings.Repeat("[0,0],", sector.MaxVertices):       "more than 12000 rows in a matrix",
		`{"distances": [[0], [` + strings.Repeat("0,", sector.MaxVertices):     "distances[1]: there are more than 12000 numbers in a row",
		`{"vertices": [` + strings.Repeat(`{"a":",","b":1},`, MaxVertices-1):   "found the end of the file",
	} {
		_, err := Parse(format.Reader{}, "file", []byte(text))
		wantError(t, err, want)
	}
}
