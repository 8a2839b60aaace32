package sector_test

import (
	"strings"
	"testing"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

func TestGreatCircleCrossesTheDateLine(t *testing.T) {
	at := func(id string, lon float64) sector.Vertex {
		return sector.Vertex{ID: id, X: sector.DecimalOf(lon), HasCoordinates: true}
	}
	in := &sector.Instance{MaxSectors: 1, Metric: sector.GreatCircle, Vertices: []sector.Vertex{at("west", 179.5), at("east", -179.5)}}
	settings, err := presets.Get("default", sector.Median)
	if err != nil {
		t.Fatal(err)
	}
	const degree = 111195.08 // of the equator, on a sphere of the mean radius
	if result, err := sector.Solve(t.Context(), in, sector.Median, settings); err != nil || result.Value != degree {
		t.Errorf("got %+v, %v; want a cost of %v", result, err, degree)
	}
	in.Vertices[1] = at("east", 181)
	if err := in.Validate(); err == nil || !strings.Contains(err.Error(), "no longitude") {
		t.Errorf("a longitude of 181: %v", err)
	}
}
