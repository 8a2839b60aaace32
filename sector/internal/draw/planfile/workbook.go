package planfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

const titleColor palette.Color = 0xe4e8ed

// Workbook returns an overview, the list of each sector, an index of all lists, and the table of units.
func Workbook(p *plan.Plan, colors []palette.Color, about About) ([]byte, error) {
	l := listing{Plan: p, colors: colors, about: about, lists: p.Lists(), totals: totalsOf(p)}
	sheets := []sheet{l.overview()}
	for i := range p.Sectors {
		sheets = append(sheets, l.list(i))
	}
	if len(p.Sectors) > 0 {
		sheets = append(sheets, l.index())
	}
	if p.Atlas.Units != atlas.Streets && len(p.Streets) > 0 {
		sheets = append(sheets, streetTable(p).sheet("Streets"))
	}
	return encodeWorkbook(append(sheets, unitTable(p).sheet("Units")))
}

// DemandsWorkbook returns the table of [DemandsCSV] as a workbook.
func DemandsWorkbook(p *plan.Plan) ([]byte, error) {
	return encodeWorkbook([]sheet{demandTable(p).sheet("Demands")})
}

func (t *table) sheet(name string) sheet {
	s := sheet{name: name, rows: make([][]any, t.rows)}
	for _, c := range t.columns {
		s.header = append(s.header, c.name)
		for row := range t.rows {
			s.rows[row] = append(s.rows[row], c.value(row))
		}
	}
	return s
}

// listing makes the sheets that are for people.
type listing struct {
	*plan.Plan
	colors []palette.Color
	about  About
	lists  [][]plan.Entry
	totals []total
}

// noun heads the names in a list.
func (l listing) noun() string {
	switch {
	case len(l.Streets) > 0:
		return "Street"
	case l.Atlas.Units == atlas.Areas:
		return "Area"
	}
	return "Place"
}

func withMeasure(name, measure string) string {
	if measure == "" {
		return name
	}
	return name + " (" + measure + ")"
}

// showsLength is false where the length is a resource, and so has a column anyway.
func (l listing) showsLength() bool {
	return len(l.Streets) > 0 && !slices.Contains(l.ResourceNames(), "length")
}

// figureHeadings heads the cells of figures.
func (l listing) figureHeadings() (headings []string) {
	if l.showsLength() {
		headings = append(headings, withMeasure("Length", l.Atlas.LengthMeasure))
	}
	if hasBins(l.Plan) {
		headings = append(headings, "Bins")
	}
	for _, limit := range l.Limits() {
		headings = append(headings, withMeasure(limit.Name, limit.Measure))
	}
	return headings
}

// figures returns the cells that end each row.
func (l listing) figures(length, bins any, demand []float64) (cells []any) {
	if l.showsLength() {
		cells = append(cells, length)
	}
	if hasBins(l.Plan) {
		cells = append(cells, bins)
	}
	for _, amount := range demand {
		cells = append(cells, tidy(amount))
	}
	return cells
}

func (l listing) overview() sheet {
	s := sheet{name: "Overview", title: cmp.Or(l.about.Instance, "Overview"), color: titleColor, notes: []string{l.about.Headline}}
	if credit := l.Instance.Credit; credit != "" {
		s.notes = append(s.notes, credit)
	}
	if len(l.Sectors) == 0 {
		return l.withObstacles(s)
	}
	s.header, s.swatches = append([]string{"Sector", "Centre", l.noun() + "s"}, l.figureHeadings()...), l.colors
	for i, sector := range l.Sectors {
		s.rows = append(s.rows, append([]any{i + 1, l.Name(sector.Center), len(l.lists[i])}, l.figures(tidy(l.totals[i].length), l.totals[i].bins, sector.Load)...))
	}
	var minimums, capacities []float64
	for _, limit := range l.Limits() {
		minimums, capacities = append(minimums, limit.Minimum), append(capacities, limit.Capacity)
	}
	if slices.ContainsFunc(minimums, func(minimum float64) bool { return minimum > 0 }) {
		s.footers = append(s.footers, append([]any{nil, "Least load", nil}, l.figures(nil, nil, minimums)...))
	}
	if capacities != nil {
		s.footers = append(s.footers, append([]any{nil, "Capacity", nil}, l.figures(nil, nil, capacities)...))
	}
	return s
}

func (l listing) withObstacles(s sheet) sheet {
	s.header = []string{"No plan was found", "Why, and what to try"}
	for _, mark := range l.Marks {
		s.rows = append(s.rows, []any{"In the way", mark.Text})
	}
	for _, advice := range l.Advice {
		s.rows = append(s.rows, []any{"To try", advice})
	}
	return s
}

// list is the sheet that the crew of a sector gets.
func (l listing) list(i int) sheet {
	name := fmt.Sprintf("Sector %d", i+1)
	s := sheet{name: name, title: name, color: l.colors[i], notes: []string{l.describe(i)}, header: []string{l.noun()}}
	if l.about.Instance != "" {
		s.title += " · " + l.about.Instance
	}
	hasParts := slices.ContainsFunc(l.lists[i], func(entry plan.Entry) bool { return entry.Remark() != "" })
	if hasParts {
		s.header = append(s.header, "Part")
	}
	labels := len(s.header)
	sum := make([]float64, len(l.Instance.Resources))
	for _, entry := range l.lists[i] {
		s.rows = append(s.rows, append([]any{entry.Name, entry.Remark()}[:labels], l.figures(tidy(entry.Length), len(entry.Bins), entry.Demand)...))
		floats.Add(sum, entry.Demand)
	}
	s.header = append(s.header, l.figureHeadings()...)
	s.footers = [][]any{append([]any{"Total", nil}[:labels], l.figures(tidy(l.totals[i].length), l.totals[i].bins, sum)...)}
	return s
}

func (l listing) describe(i int) string {
	facts := []string{"Centre: " + l.Name(l.Sectors[i].Center)}
	for r, limit := range l.Limits() {
		allowed := "at most " + human.Grouped(limit.Capacity)
		if limit.Minimum > 0 {
			allowed = human.Grouped(limit.Minimum) + " to " + human.Grouped(limit.Capacity)
		}
		facts = append(facts, fmt.Sprintf("%s: %s (allowed: %s)", withMeasure(limit.Name, limit.Measure), human.Grouped(l.Sectors[i].Load[r]), allowed))
	}
	return strings.Join(facts, " · ")
}

// index is the sheet in which anyone can look up the sector of a street.
func (l listing) index() sheet {
	s := sheet{name: "Index", title: l.noun() + "s from A to Z", color: titleColor, header: []string{"Sector", l.noun(), "Part"}}
	entries := slices.Concat(l.lists...)
	plan.SortByName(entries)
	if !slices.ContainsFunc(entries, func(entry plan.Entry) bool { return entry.Part != "" }) {
		s.header = s.header[:2]
	}
	for _, entry := range entries {
		s.rows, s.swatches = append(s.rows, []any{entry.Sector + 1, entry.Name, entry.Part}[:len(s.header)]), append(s.swatches, l.colors[entry.Sector])
	}
	return s
}
