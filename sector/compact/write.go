package compact

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/lpfile"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

// Format is a file format for MIPs, named by its extension.
type Format string

// The formats.
const (
	// MPS is free MPS.
	MPS Format = "mps"
	// LP is CPLEX's LP format.
	LP Format = "lp"
)

// version stands in a file's first comment. It changes if the names or the models do.
const version = "bp-compact/1"

// maxLabel keeps names far below the 255 characters that solvers allow.
const maxLabel = 24

// Write writes the model that [Solve] solves, with costs in the instance's own
// lengths. The variable x_i_j says that the sector of j holds i. An id that is
// not a short word of ASCII letters and digits appears as those of them that
// it has, a dot, and the vertex's place in the instance, from 1.
//
// An error that blames the instance or the objective wraps [sector.ErrInstance].
func Write(w io.Writer, format Format, in *sector.Instance, objective sector.Objective, weak bool) error {
	_, err := Export(w, format, in, objective, weak)
	return err
}

// Export is [Write], and returns the warnings that stand in the file's first comments:
// where the model needs tighter tolerances or a wider range of numbers than solvers allow by default.
func Export(w io.Writer, format Format, in *sector.Instance, objective sector.Objective, weak bool) (warnings []string, err error) {
	if format != MPS && format != LP {
		return nil, suggest.Unknown("model format", string(format), []string{string(MPS), string(LP)})
	}
	f, err := formulate(context.Background(), in, objective, weak)
	if err != nil {
		return nil, err
	}
	labels := make([]string, len(in.Vertices))
	for v, vertex := range in.Vertices {
		labels[v] = word(vertex.ID)
		if labels[v] != vertex.ID {
			labels[v] += "." + strconv.Itoa(v+1)
		}
	}
	m, err := f.build(context.Background(), math.Inf(1), f.length, labels)
	if err != nil {
		return nil, err
	}
	if len(m.Columns) == 0 { // no vertex fits a sector, but an LP file needs a variable for its rows
		m.Variable("unused", lp.Column{Upper: 1}, true)
	}

	comment := fmt.Sprintf("%s: instance %+.100q, objective %s", version, in.Name, objective)
	if weak && (objective == sector.Radius || objective == sector.Diameter) {
		comment += ", weak model"
	}
	warnings = f.warnings(in)
	comments := []string{comment}
	for _, warning := range warnings {
		comments = append(comments, "Warning: "+warning+".")
	}
	program := lpfile.Program{
		Name:        "sectorization",
		Comments:    comments,
		Rows:        m.Rows,
		Columns:     m.Columns,
		Integer:     m.Integer,
		RowNames:    m.RowNames,
		ColumnNames: m.ColumnNames,
	}
	if format == MPS {
		return warnings, program.WriteMPS(w)
	}
	return warnings, program.WriteLP(w)
}

// word returns the first ASCII letters and digits of s.
func word(s string) string {
	s = strings.Map(func(c rune) rune {
		if '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' {
			return c
		}
		return -1
	}, s)
	return s[:min(len(s), maxLabel)]
}
