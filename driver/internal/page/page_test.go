package page

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/framework"
)

// What the page does in a browser is tested in internal/systemtest.

func stopped() report.Outcome {
	return report.Outcome{Status: framework.Unknown, Stop: framework.TimeLimit, Progress: report.NoProgress()}
}

func TestNamesAreNoMarkup(t *testing.T) {
	const name = `</script><img src="x">'`
	result := stopped()
	result.Status, result.Reason, result.Counters = framework.Infeasible, name, map[string]float64{name: 1}
	html, err := HTML(Run{
		Name: name, Result: result, History: report.History{Notes: []string{name}}, Trust: name, Solution: name,
		Drawing:  Drawing{Title: name, Credit: name, Figures: []Figure{{name, 1}}, NoRoot: name},
		Settings: map[string]any{"plugin": []string{name}, name: map[string]any{name: name}},
	})
	page := string(html)
	if err != nil || strings.Contains(page, "<img") || strings.Contains(page, `"x"`) || !strings.Contains(page, "<h1>&lt;/script&gt;") {
		t.Errorf("%v: %s", err, page)
	}
}

func TestAChartShowsTheEndOfItsLinesAtAnyScale(t *testing.T) {
	nan := math.NaN()
	for _, scale := range []float64{1e-12, 1, 1e15, -1} {
		for _, points := range [][][2]float64{
			{{0, 0}}, {{7, 7}}, {{nan, 3}}, {{5, math.Inf(-1)}}, {{1e9, -1e9}, {12, 0}, {11, 9}, {10, 10}}, {{10, 10 - 1e-13}}, {{4, -20}},
		} {
			p := plot{lines: make([]line, 2)}
			for i, at := range points {
				p.add(float64(i), "", scale*at[0], scale*at[1])
			}
			c, labels := p.chart("", "", "missing"), map[string]bool{}
			for _, tick := range c.YTicks {
				labels[tick.Label] = true
			}
			if len(c.Curves) == 0 || len(labels) != len(c.YTicks) || len(labels) < 2 || len(labels) > 9 || (len(c.Remarks) > 0) != (len(points) > 1) {
				t.Errorf("%v times %v: %+v", points, scale, c)
			}
			low, high, _ := p.span()
			for _, y := range points[len(points)-1] {
				y *= scale
				if !math.IsInf(y, 0) && (y < low || y > high) {
					t.Errorf("%v times %v: the axis runs from %v to %v", points, scale, low, high)
				}
			}
		}
	}
}

func TestSharesOfTheTime(t *testing.T) {
	for pricing, want := range map[time.Duration][]float64{4 * time.Second: {10, 20, 40, 30}, 17 * time.Second: {5, 10, 85}} {
		c := content{Run: Run{Result: stopped(), History: report.History{Setup: time.Second}}}
		c.Result.Elapsed, c.Result.Stats = 10*time.Second, framework.Stats{MasterTime: 2 * time.Second, PricingTime: pricing}
		shares := c.Shares()
		for i := range max(len(want), len(shares)) {
			if len(shares) != len(want) || shares[i].Percent != want[i] {
				t.Fatalf("got %v, want %v", shares, want)
			}
		}
	}
}
