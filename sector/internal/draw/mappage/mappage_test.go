package mappage

import (
	"strings"
	"testing"

	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan/plantest"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
)

// What the map does in a browser is tested in internal/systemtest.

func TestNamesAreNoMarkup(t *testing.T) {
	const name = `</script><img src="x">'`
	html, err := HTML(sectormap.New(plantest.Of(t, plantest.Lane(name, name, "b"), []int{0, 1})), name)
	part := string(html)
	if err != nil || strings.Contains(part, "<img") || strings.Contains(part, `"x"`) || !strings.Contains(part, "&lt;/script&gt;") {
		t.Errorf("%v: %s", err, part)
	}
}

func TestAwkwardPlansGiveAMap(t *testing.T) {
	for seed := range 10 {
		html, err := HTML(sectormap.New(plantest.Random(t, seed).Describe(atlas.Atlas{})), "")
		if part := string(html); err != nil || strings.Contains(part, "NaN") || strings.Contains(part, "ZgotmplZ") {
			t.Fatalf("seed %d: %v: %s", seed, err, part)
		}
	}
}

func BenchmarkHTML(b *testing.B) {
	p := plantest.Town(b, 5000, 200).Describe(atlas.Atlas{})
	for b.Loop() {
		html, err := HTML(sectormap.New(p), "")
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(html))/1000, "kB")
	}
}

func TestANearestPlanHasNoSheets(t *testing.T) {
	for _, nearest := range []bool{false, true} {
		p := plantest.Of(t, plantest.Lane("bins", "a", "b"), []int{0, 1})
		p.Nearest = nearest
		html, err := HTML(sectormap.New(p), "")
		if part := string(html); err != nil || strings.Contains(part, `class="sheet"`) == nearest || strings.Contains(part, sectormap.NotACover) != nearest {
			t.Errorf("nearest is %v: %v: %s", nearest, err, part)
		}
	}
}
