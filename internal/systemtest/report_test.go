//go:build system

package systemtest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

// wide has long names, many columns, and runs that fail.
const wide = `format = "bp-campaign/1"
time-limit = "60s"
objective = ["median", "radius"]
instances = [{generate = "thesis", vertices = 10, seeds = "1-3"}]
settings = [
  {name = "default"},
  {preset = "thesis", oracle = "bb-steep", stab = "wentges,multi,dca-reduced"},
  {name = "crash", command = ["sh", "-c", "echo out of order; exit 3", "{model}", "{answer}"]},
]

[report]
slow = "1s"
ratios = ["seconds", "iterations", "columns"]
means = ["primal_degenerate_share", "dual_degenerate_share", "longest_degenerate_run", "disaggregation_steps/disaggregation_calls"]
`

func TestACampaignsReportKeepsEveryColumn(t *testing.T) {
	folder := t.TempDir()
	check(t, os.WriteFile(filepath.Join(folder, "wide.toml"), []byte(wide), 0o666))
	bp(t, folder, 0, "bench", "wide.toml")
	b := browse(t, filepath.Join(folder, "wide.results", "report.html"))
	b.expect(`$$("h2").slice(0, 2).map((h) => h.textContent)`, "6 runs failed,.* won.*")
	b.expect(`$$(".runs a").length`, "18")
	_, err := os.Stat(filepath.Join(folder, "wide.results", evaluate[string](b, `$(".runs a").getAttribute("href")`)))
	check(t, err)

	const lostCells = `$$("td").filter((cell) => !cell.checkVisibility() || cell.getBoundingClientRect().right > innerWidth).length`
	for _, width := range []int64{1440, 1220, 970, 320, 390} {
		b.do(chromedp.EmulateViewport(width, 800))
		b.expect(lostCells, "0")
		b.expect(spills, "false")
	}
	b.screenshot("report-phone")

	const widthOfA4 = 703 // in pixels, within the margins
	b.do(chromedp.EmulateViewport(widthOfA4, 1000))
	b.emulatePrint()
	evaluate[bool](b, `$(".runs").open = false`)
	b.expect(`matchMedia("print").matches`, "true")
	b.expect(lostCells, "0")
	b.screenshot("report-print")
}
