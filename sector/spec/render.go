package spec

import (
	"cmp"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/mappage"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/planfile"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
	"github.com/branchprice/bp/sector/internal/input"
	"github.com/branchprice/bp/sector/internal/summary"
)

type run = driver.Run[sector.Problem, sector.Sector]

func outputs() []driver.Output[sector.Problem, sector.Sector] {
	return []driver.Output[sector.Problem, sector.Sector]{
		{Extension: ".csv", Write: writeCSV},
		{Extension: ".units.csv", Write: writeUnits},
		{Extension: ".demands.csv", Write: demandsWriter(false, planfile.DemandsCSV)},
		{Extension: ".demands.xlsx", Write: demandsWriter(true, planfile.DemandsWorkbook)},
		{Extension: ".xlsx", Write: writeWorkbook},
		{Extension: ".gpkg", Write: layerWriter(planfile.GeoPackage)},
		{Extension: ".geojson", Write: layerWriter(planfile.GeoJSON)},
		{Extension: ".svg", Write: writeSVG},
	}
}

// instanceOf returns an empty instance for a run that was stopped before it read one.
func instanceOf(r run) *instance {
	if in, ok := r.Instance.(*instance); ok {
		return in
	}
	return &instance{Data: &input.Data{Instance: &sector.Instance{}}}
}

// planOf returns the plan of the run's result. An instance has one result, so the plan is made once.
func (in *instance) planOf(result *framework.Result[sector.Sector]) *plan.Plan {
	if in.plan != nil {
		return in.plan
	}
	var cover *sector.Cover
	if len(result.Solution.Columns) > 0 {
		cover = in.verified
	}
	in.plan = in.noCover.Load().planOr(in.Instance, cover).Describe(in.Atlas)
	return in.plan
}

func (in *instance) mapOf(result *framework.Result[sector.Sector]) *sectormap.Map {
	if in.drawn == nil {
		in.drawn = sectormap.New(in.planOf(result))
	}
	return in.drawn
}

func headlineOf(r run) string {
	in := instanceOf(r)
	headline := summary.Headline(in.Instance, in.Atlas.Units, objectiveOf(r.Options), r.Result, r.Why)
	if r.Unaudited {
		headline += ", by an unaudited plugin"
	}
	return headline
}

func writeSVG(r run) ([]byte, error) {
	in := instanceOf(r)
	return in.mapOf(r.Result).SVG(sectormap.Caption{Title: r.Name, Subtitle: headlineOf(r), Credit: in.Instance.Credit}), nil
}

// Draw implements [driver.Drawer].
func (in *instance) Draw(result *framework.Result[sector.Sector]) (driver.Drawing, error) {
	m := in.mapOf(result)
	html, err := mappage.HTML(m, in.Instance.Name)
	drawing := driver.Drawing{Title: "sectors", HTML: html, Style: mappage.Style(), Script: mappage.Script(), Credit: in.Instance.Credit}
	if len(m.Sectors) > 0 && !m.Nearest {
		drawing.Figures = append(drawing.Figures, driver.Figure{Name: "sectors", Value: float64(len(m.Sectors))})
	}
	if len(m.At) > 0 {
		drawing.Figures = append(drawing.Figures, driver.Figure{Name: cmp.Or(string(m.Units), "vertices"), Value: float64(len(m.At))})
	}
	if in.objective == sector.Center {
		drawing.NoRoot = "The center objective has no single root: it is solved as a series of covering problems."
	}
	return drawing, err
}
