package sector_test

import (
	"errors"
	"strconv"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

// tooLongForWholeTrees returns a path with arcs of length 1, and its cover by sectors of three vertices.
func tooLongForWholeTrees() (*sector.Instance, []sector.Sector) {
	const vertices = sector.MaxVertices + 3
	in := &sector.Instance{MaxSectors: vertices / 3}
	var cover []sector.Sector
	for v := range vertices {
		in.Vertices = append(in.Vertices, sector.Vertex{ID: strconv.Itoa(v)})
		if v > 0 {
			in.Arcs = append(in.Arcs, sector.Arc{From: v - 1, To: v, Length: sector.DecimalOf(1)})
		}
		if v%3 == 1 {
			cover = append(cover, sector.Sector{Center: v, Vertices: []int{v - 1, v, v + 1}})
		}
	}
	return in, cover
}

func TestWhatNeedsWholeTreesSaysSo(t *testing.T) {
	in, _ := tooLongForWholeTrees()
	settings := presets.Default()
	_, err := sector.Solve(t.Context(), in, sector.Center, settings)
	wantErrorWith(t, err, "the objective center needs whole trees")
	if !errors.Is(err, sector.ErrInstance) {
		t.Errorf("%v does not blame the instance", err)
	}
	settings.Oracles = list(oracles.DPAll())
	_, err = sector.Solve(t.Context(), in, sector.Median, settings)
	wantErrorWith(t, err, "unlike auto, it needs whole trees")
}

// The whole trees of this path would take 3 GB.
func TestALargeSearchStartsWithoutWholeTrees(t *testing.T) {
	in, cover := tooLongForWholeTrees()
	settings := presets.Default()
	settings.PartialPricing = false
	settings.Heuristics = nil
	settings.Start = sector.AsSolution(cover)
	settings.Gap = 1
	settings.MemoryLimit = 1 << 30
	result := solve(t, "the path", in, sector.Median, settings)
	if result.Stop == framework.MemoryLimit || result.Value != float64(2*len(cover)) {
		t.Errorf("the search ended with %q at a value of %g", result.Stop, result.Value)
	}
}
