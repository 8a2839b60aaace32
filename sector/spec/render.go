package spec

import (
	"math"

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
		{Extension: ".geojson", Write: writeGeoJSON},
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
	in.plan = plan.New(in.Instance, cover).Describe(in.Atlas)
	if in.Atlas.Demands == nil {
		return in.plan
	}
	for _, point := range in.Atlas.Demands.Rows {
		if point.HasCoordinates {
			in.plan.Stops = append(in.plan.Stops, plan.Stop{ID: point.ID, Vertex: point.Vertex, At: point.At})
		}
	}
	return in.plan
}

func (in *instance) mapOf(result *framework.Result[sector.Sector]) *sectormap.Map {
	if in.drawn == nil {
		in.drawn = sectormap.New(in.planOf(result))
	}
	return in.drawn
}

func writeCSV(r run) ([]byte, error) { return planfile.CSV(instanceOf(r).planOf(r.Result)) }

func writeGeoJSON(r run) ([]byte, error) {
	figure := func(x float64) *float64 {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return nil
		}
		return &x
	}
	in := instanceOf(r)
	data, warning, err := planfile.GeoJSON(in.planOf(r.Result), in.mapOf(r.Result).Colors, planfile.About{
		Instance: r.Name, Objective: string(objectiveOf(r.Options)), Status: string(r.Result.Status),
		Value: figure(r.Result.Value), Bound: figure(r.Result.Bound), Unaudited: r.Unaudited,
	})
	if warning != "" {
		r.Warn(warning)
	}
	return data, err
}

func writeSVG(r run) ([]byte, error) {
	in := instanceOf(r)
	headline := summary.Headline(in.Instance, objectiveOf(r.Options), r.Result, r.Why)
	if r.Unaudited {
		headline += ", by an unaudited plugin"
	}
	return in.mapOf(r.Result).SVG(sectormap.Caption{Title: r.Name, Subtitle: headline, Credit: in.Instance.Credit}), nil
}

// Draw implements [driver.Drawer].
func (in *instance) Draw(result *framework.Result[sector.Sector]) (driver.Drawing, error) {
	m := in.mapOf(result)
	html, err := mappage.HTML(m)
	drawing := driver.Drawing{Title: "sectors", HTML: html, Style: mappage.Style, Script: mappage.Script, Credit: in.Instance.Credit}
	if len(m.Sectors) > 0 {
		drawing.Figures = append(drawing.Figures, driver.Figure{Name: "sectors", Value: float64(len(m.Sectors))})
	}
	if len(m.At) > 0 {
		drawing.Figures = append(drawing.Figures, driver.Figure{Name: "vertices", Value: float64(len(m.At))})
	}
	if in.objective == sector.Center {
		drawing.NoRoot = "The center objective has no single root: it is solved as a series of covering problems."
	}
	return drawing, err
}
