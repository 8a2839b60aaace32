package planfile

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// CSV returns a row for each sector and each vertex that it holds.
func CSV(p *plan.Plan) ([]byte, error) {
	in := p.Instance
	header := []string{"vertex", "sector", "center", "role", "parent", "distance", "x", "y"}
	for _, name := range fieldNames(p, "demand_") {
		header = append(header, human.Cell(name))
	}
	rows := [][]string{header}
	for i, s := range p.Sectors {
		for _, m := range s.Members {
			vertex, parent, x, y := in.Vertices[m.Vertex], "", "", ""
			if m.Parent != plan.None {
				parent = in.Vertices[m.Parent].ID
			}
			if vertex.HasCoordinates {
				x, y = vertex.X.String(), vertex.Y.String()
			}
			row := []string{
				human.Cell(vertex.ID), strconv.Itoa(i + 1), human.Cell(in.Vertices[s.Center].ID), role(p, i, m.Vertex),
				human.Cell(parent), sector.DecimalOf(m.Distance).String(), x, y,
			}
			for _, demand := range vertex.Demand {
				row = append(row, demand.String())
			}
			rows = append(rows, row)
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		return nil, err
	}
	// Without a byte-order mark Excel takes the file for its local code page, which only ASCII survives.
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		return slices.Concat([]byte("\uFEFF"), text.Bytes()), nil
	}
	return text.Bytes(), nil
}
