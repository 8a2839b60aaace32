package planfile

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// CSV returns a row for each sector and each vertex that it holds.
func CSV(p *plan.Plan) ([]byte, error) {
	in := p.Instance
	header := []string{"vertex", "sector", "center", "role", "parent", "distance", "x", "y"}
	for _, name := range fieldNames(p, "demand_") {
		header = append(header, human.Cell(name))
	}
	named := hasNames(p)
	if named {
		header = append(header, "name")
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
				human.Cell(vertex.ID), strconv.Itoa(i + 1), human.Cell(in.Vertices[s.Center].ID), role(i, p.Owner[m.Vertex]),
				human.Cell(parent), sector.DecimalOf(m.Distance).String(), x, y,
			}
			for _, demand := range vertex.Demand {
				row = append(row, demand.String())
			}
			if named {
				row = append(row, human.Cell(p.GivenName(m.Vertex)))
			}
			rows = append(rows, row)
		}
	}
	return encodeCSV(rows)
}

// UnitsCSV returns a row for each unit, with its sector and the user's own columns.
func UnitsCSV(p *plan.Plan) ([]byte, error) { return unitTable(p).csv() }

// DemandsCSV returns the table of demands with their sectors, or that of the units if there is no other.
func DemandsCSV(p *plan.Plan) ([]byte, error) { return demandTable(p).csv() }

func demandTable(p *plan.Plan) *table {
	switch {
	case p.Atlas.Demands != nil:
		return binTable(p)
	case p.Atlas.Units == atlas.Junctions:
		return streetTable(p)
	}
	return unitTable(p)
}

func (t *table) csv() ([]byte, error) {
	rows := make([][]string, 1+t.rows)
	for _, c := range t.columns {
		rows[0] = append(rows[0], human.Cell(c.name))
		for row := range t.rows {
			rows[1+row] = append(rows[1+row], human.Cell(textOf(c.value(row))))
		}
	}
	return encodeCSV(rows)
}

func encodeCSV(rows [][]string) ([]byte, error) {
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
