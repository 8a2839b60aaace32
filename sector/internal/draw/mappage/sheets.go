package mappage

import (
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
)

// sheet is what a sector's crew is given: a map and a list.
type sheet struct {
	sectorRow
	// Map holds no name that sectormap has not escaped.
	Map template.HTML
	// Noun says what the list holds, and Columns head its figures.
	Noun    string
	Columns []string
	Lines   []listLine
	Totals  []string
	// Difference says why the totals are not the sector's loads, if they may not be.
	Difference string
}

// listLine is an entry of a sector's list.
type listLine struct {
	Number               int
	Name, Remark, Square string
	// Features holds the indices of the entry's features, with spaces between them.
	Features string
	Figures  []string
}

// listColumn is a column of figures in the lists.
type listColumn struct {
	name, measure string
	of            func(plan.Entry) float64
}

// mostSheets keeps the page small enough for a browser, as each sheet repeats its surroundings.
const mostSheets = 500

// HasSheets is false for a nearest plan, so that nobody hands it out.
func (c content) HasSheets() bool { return len(c.Rows) > 0 && !c.TooManySheets() && !c.Map.Nearest }

func (c content) TooManySheets() bool { return len(c.Rows) > mostSheets }

func (c content) Sheets() []sheet {
	m := c.Map
	if !c.HasSheets() {
		return nil
	}
	lists := listsOf(m)
	columns := columnsOf(m.Plan, slices.Concat(lists...))
	sheets := make([]sheet, len(lists))
	for i, list := range lists {
		s := sheet{sectorRow: c.Rows[i], Noun: "place", Difference: difference(m, i)}
		for k, entry := range list {
			s.Lines = append(s.Lines, listLine{Number: k + 1, Name: entry.Name, Remark: entry.Remark(), Features: spaced(m.FeaturesOf(entry))})
			if len(entry.Streets) > 0 {
				s.Noun = "street"
			} else if m.Features[entry.Vertex].Kind == sectormap.Area {
				s.Noun = "area"
			}
		}
		for _, column := range columns {
			s.addColumn(column, list)
		}
		drawn := m.Sheet(i, list, s.listLength())
		s.Map = template.HTML(drawn.SVG)
		for k, square := range drawn.Squares {
			s.Lines[k].Square = square
		}
		sheets[i] = s
	}
	return sheets
}

func difference(m *sectormap.Map, sector int) string {
	switch {
	case slices.ContainsFunc(m.Sectors[sector].Members, func(member plan.Member) bool { return m.Owner[member.Vertex] != sector }):
		return "The load also counts what the sector only passes."
	case m.Units == atlas.Junctions && m.Atlas.Demands == nil:
		return "The load counts half of each street at the sector's junctions."
	}
	return ""
}

// listsOf lists the vertices of a plain graph, since they have its names and its demands.
func listsOf(m *sectormap.Map) [][]plan.Entry {
	listed := *m.Plan
	if m.Units == "" {
		listed.Streets, listed.Bins = nil, slices.Clone(m.Bins)
		for b := range listed.Bins {
			listed.Bins[b].Street = plan.None
		}
	}
	return listed.Lists()
}

// columnsOf leaves out the lengths and the bins if there are none, and the lengths if they are a resource too.
func columnsOf(p *plan.Plan, entries []plan.Entry) (columns []listColumn) {
	limits := p.Limits()
	hasLengths := slices.ContainsFunc(entries, func(e plan.Entry) bool { return e.Length > 0 })
	if hasLengths && !lengthIsResource(p) {
		columns = append(columns, listColumn{"length", p.Atlas.LengthMeasure, func(e plan.Entry) float64 { return e.Length }})
	}
	if slices.ContainsFunc(entries, func(e plan.Entry) bool { return len(e.Bins) > 0 }) {
		columns = append(columns, listColumn{"bins", "", func(e plan.Entry) float64 { return float64(len(e.Bins)) }})
	}
	for r, limit := range limits {
		columns = append(columns, listColumn{limit.Name, limit.Measure, func(e plan.Entry) float64 { return e.Demand[r] }})
	}
	return columns
}

func lengthIsResource(p *plan.Plan) bool { return slices.Contains(p.ResourceNames(), "length") }

func (s *sheet) addColumn(column listColumn, list []plan.Entry) {
	heading := column.name
	if column.measure != "" {
		heading += "\u00a0(" + column.measure + ")"
	}
	s.Columns = append(s.Columns, heading)
	figures := make([]float64, len(list))
	for k, entry := range list {
		figures[k] = column.of(entry)
	}
	// A share of a junction's demand has endless decimals, and a difference of equal sums has a float's noise.
	total := floats.Sum(figures)
	write := func(x float64) string {
		unit := math.Pow10(max(5-int(math.Ceil(math.Log10(max(total, 1e-200)))), 0))
		if column.measure == "m" && total >= 100 {
			unit = 1
		}
		return human.Grouped(math.Round(x*unit)/unit + 0)
	}
	for k, x := range figures {
		s.Lines[k].Figures = append(s.Lines[k].Figures, write(x))
	}
	s.Totals = append(s.Totals, write(total))
}

// listLength estimates the height of the printed list, in pixels.
func (s *sheet) listLength() float64 {
	const headAndFoot, line, lettersInLine = 76, 19, 85
	length := headAndFoot
	for _, l := range s.Lines {
		length += line * (1 + human.Width(l.Name+l.Remark)/max(lettersInLine-10*len(s.Columns), 20))
	}
	return float64(length)
}

func spaced(indices []int) string { return strings.Trim(fmt.Sprint(indices), "[]") }
