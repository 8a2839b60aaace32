package planfile

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/branchprice/bp/internal/plan"
	"github.com/branchprice/bp/sector"
)

// CSV returns a row for each sector and each vertex that it holds.
func CSV(p *plan.Plan) ([]byte, error) {
	in := p.Instance
	header := []string{"vertex", "sector", "center", "role", "parent", "distance", "x", "y"}
	for _, name := range fieldNames(p, "demand_") {
		header = append(header, asText(name))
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
				asText(vertex.ID), strconv.Itoa(i + 1), asText(in.Vertices[s.Center].ID), role(p, i, m.Vertex),
				asText(parent), sector.DecimalOf(m.Distance).String(), x, y,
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

var (
	// A cell may also start after a semicolon, a tab or a line break: a spreadsheet that is set
	// to split at another mark than the comma does not heed our quotes.
	formula        = regexp.MustCompile(`(^|[;\t\r\n])([ \p{Zs}"]*[-=+@－＝＋＠])`)
	negativeNumber = regexp.MustCompile(`^-\d+(\.\d+)?$`)
)

// asText puts an apostrophe before whatever a spreadsheet could run as a formula.
func asText(name string) string {
	if negativeNumber.MatchString(name) {
		return name
	}
	name = formula.ReplaceAllString(name, "$1'$2")
	if name != "" && (name[0] == '\t' || name[0] == '\r' || name[0] == '\n') {
		return "'" + name
	}
	return name
}
