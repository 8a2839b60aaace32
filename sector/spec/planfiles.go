package spec

import (
	"errors"
	"math"

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/planfile"
	"github.com/branchprice/bp/sector/internal/input"
)

// handout returns the plan that tables and layers hold. It never has the sectors of a nearest plan, which are no cover.
func handout(r run) *plan.Plan {
	p := instanceOf(r).planOf(r.Result)
	if !p.Nearest {
		return p
	}
	empty := plan.New(p.Instance, nil).Describe(p.Atlas)
	empty.Advice = p.Advice // Its marks are the faults of sectors that the handout lacks.
	return empty
}

// colorsOf returns the colour that each sector of the handout has on the map.
func colorsOf(r run, p *plan.Plan) []palette.Color {
	if len(p.Sectors) == 0 {
		return nil
	}
	return instanceOf(r).mapOf(r.Result).Colors
}

func aboutOf(r run) planfile.About {
	figure := func(x float64) *float64 {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return nil
		}
		return &x
	}
	return planfile.About{
		Instance: r.Name, Objective: string(objectiveOf(r.Options)), Status: string(r.Result.Status), Headline: headlineOf(r),
		Value: figure(r.Result.Value), Bound: figure(r.Result.Bound), Unaudited: r.Unaudited,
	}
}

func writeCSV(r run) ([]byte, error) { return planfile.CSV(handout(r)) }

func writeUnits(r run) ([]byte, error) { return planfile.UnitsCSV(handout(r)) }

func writeWorkbook(r run) ([]byte, error) {
	p := handout(r)
	return planfile.Workbook(p, colorsOf(r, p), aboutOf(r))
}

// layerWriter adapts a format of a GIS.
func layerWriter(encode func(*plan.Plan, []palette.Color, planfile.About) ([]byte, string, error)) func(run) ([]byte, error) {
	return func(r run) ([]byte, error) {
		p := handout(r)
		data, warning, err := encode(p, colorsOf(r, p), aboutOf(r))
		if warning != "" {
			r.Warn(warning)
		}
		return data, err
	}
}

// demandsWriter gives the user's spreadsheet back with sectors. If there is none of that
// kind, or it cannot be had again, it writes a new one, so that the result of a long run is not lost.
func demandsWriter(isWorkbook bool, writeNew func(*plan.Plan) ([]byte, error)) func(run) ([]byte, error) {
	return func(r run) ([]byte, error) {
		p := handout(r)
		original, err := instanceOf(r).Spreadsheet()
		if err == nil && original.IsWorkbook() == isWorkbook {
			var data []byte
			data, err = original.WithSectors(planfile.SectorsOfRows(p))
			if err == nil {
				return data, nil
			}
		}
		if err != nil && !errors.Is(err, input.ErrNoSpreadsheet) {
			r.Warn(err.Error() + ", so this is a new table of what was read")
		}
		return writeNew(p)
	}
}
