//go:build system

package systemtest

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Scripts that read the state of the page.
const (
	tip    = `$("#tip").hidden ? "" : $("#tip").innerText`
	picked = `[...new Set($$(".picked").map((part) => part.dataset.sector))]`
	zoom   = `$("#map").getScreenCTM().a`
	spills = `document.documentElement.scrollWidth > innerWidth`
)

const village = "examples/instances/village.json"

func solved(t testing.TB, code int, args ...string) *browser {
	t.Helper()
	folder := t.TempDir()
	bp(t, folder, code, append(args, "--output", "page.html")...)
	return browse(t, filepath.Join(folder, "page.html"))
}

func centre(sector int) string { return fmt.Sprintf(`#map .centers [data-sector="%d"] circle`, sector) }
func row(sector int) string    { return fmt.Sprintf(`tr[data-sector="%d"]`, sector) }

func (b *browser) expectAt(selector string, want point) {
	b.t.Helper()
	if got := b.middle(selector); math.Hypot(got.X-want.X, got.Y-want.Y) > 3 {
		b.t.Errorf("%s is at %v, want %v", selector, got, want)
	}
}

func TestASmallPage(t *testing.T) {
	b := solved(t, 0, inProject(t, village))
	b.screenshot("small")
	b.expect(`$("header").innerText`, `village\s+optimal.*4,781.*`)
	b.expect(`$$("h2").filter((h) => h.checkVisibility()).map((h) => h.textContent)`, "Bound and cover over time,Convergence of the root,Where the time went,What the run said,Settings")
	b.expect(`$('`+row(4)+`').innerText`, `4 surgery\s+5\s+904\s+850\s*100%\s+70\s*87%\s*`)

	// Hovering tells of a vertex, or of the sector between vertices. A click picks, and a second lets go.
	school := b.middle(centre(1))
	b.hover(school)
	b.expect(tip, "school\ncentre of sector 1\nwaste_kg 150\nminutes 17")
	b.hover(point{school.X + 25, school.Y - 35})
	b.expect(tip, `Sector 1\ncentre school\nsize 7\ncost 1,391\nwaste_kg 780 \(91%\).*`)
	b.click(school)
	b.expect(picked, "1")
	b.expect(`$$("#map .trees path").map((tree) => getComputedStyle(tree).strokeOpacity < 1)`, "false,true,true,true")
	b.screenshot("small-picked")
	b.click(school)
	b.expect(picked, "")

	// The wheel zooms round the pointer. A drag moves the map, and picks nothing.
	whole := evaluate[float64](b, zoom)
	b.wheel(school, -200)
	b.expect(fmt.Sprint(zoom, " > ", 1.5*whole), "true")
	b.expectAt(centre(1), school)
	moved := point{school.X - 100, school.Y + 50}
	b.drag(school, moved)
	b.expectAt(centre(1), moved)
	b.expect(picked, "")
	b.do(chromedp.KeyEvent(kb.ArrowLeft))
	b.expectAt(centre(1), point{moved.X + 80, moved.Y})
	b.click(b.middle("#fit"))
	b.expectAt(centre(1), school)

	// The table sorts, and picks.
	b.click(b.middle("#sectors th:nth-child(4) button"))
	b.expect(`$$("#sectors tbody tr").map((row) => row.dataset.sector)`, "4,2,1,3")
	b.click(b.middle(row(3)))
	b.expect(picked, "3")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.expect(picked, "")

	b.search("SAWM")
	b.expect(picked, "4")
	b.expect(tip, "sawmill\nsector 4, [0-9]+ from surgery.*")

	// A chart's last reading is the result.
	b.do(chromedp.ScrollIntoView(chromedp.CSS("#course")))
	b.hover(evaluate[point](b, `{ const r = $("#course svg").getBoundingClientRect(); return {X: r.right - 2, Y: r.y + 50}; }`))
	b.expect(tip, "after .*\nbest cover 4,781\nbound 4,781")

	b.expect(spills, "false")
	b.do(chromedp.EmulateViewport(390, 800), chromedp.Reload())
	b.expect(spills, "false")
	b.screenshot("small-phone")
}

func large(t testing.TB) *browser {
	t.Helper()
	folder := t.TempDir()
	bp(t, folder, 0, "generate", "roads", "--vertices", "5000", "--sectors", "200", "--slack", "100%", "--output", "town.json")
	return solved(t, 0, filepath.Join(folder, "town.json"), "--gap", "100%")
}

func TestALargePage(t *testing.T) {
	b := large(t)
	b.screenshot("large")
	b.expect(`$$("#sectors tbody tr").length`, "200")
	// A browser is as slow as the map has elements, so they follow the sectors, not the vertices.
	b.expect(`$$("#map *").length < 10 * 200`, "true")

	b.click(b.middle(centre(150)))
	b.expect(picked, "150")
	at := b.middle(row(150))
	b.expect(fmt.Sprintf(`document.elementFromPoint(%v, %v).closest("tr").dataset.sector`, at.X, at.Y), "150")
	whole := evaluate[float64](b, zoom)
	b.click(b.middle(row(148)))
	b.expect(fmt.Sprint(zoom, " > ", 3*whole), "true")
	at = b.middle(row(148))
	b.expect(fmt.Sprintf(`document.elementFromPoint(%v, %v).closest("tr").dataset.sector`, at.X, at.Y), "148")
	b.hover(b.middle(centre(148)))
	b.expect(tip, ".*\ncentre of sector 148\n.*")
	b.screenshot("large-picked")
}

func TestNamesStayTextOnThePage(t *testing.T) {
	const name = `</script><img src=x onerror="document.title=1"><!--'&amp;`
	instance, err := json.Marshal(map[string]any{
		"format": "bp-instance/1", "name": name, "max_sectors": 1, "resources": []any{map[string]any{"name": name, "capacity": 2}},
		"vertices": []any{map[string]any{"id": name, "demand": []int{1}}, map[string]any{"id": "b", "demand": []int{1}}},
		"directed": true, "arcs": []any{[]any{name, "b", 1}},
	})
	path := filepath.Join(t.TempDir(), "names.json")
	if err != nil || os.WriteFile(path, instance, 0o666) != nil {
		t.Fatal("cannot write the instance")
	}
	b, text := solved(t, 0, path), regexp.QuoteMeta(name)
	b.hover(b.middle(centre(1)))
	b.expect(tip, text+"\ncentre of sector 1\n"+text+" 1")
	b.expect(`[$("h1").textContent, document.title, $$("img").length]`, text+","+text+" · sectors,0")
	b.expect(spills, "false")
	b.screenshot("names")
}

func TestAPageWithoutACover(t *testing.T) {
	b := solved(t, 3, inProject(t, village), "--capacity", "199,80")
	b.expect(`$("header").innerText`, `village\s+infeasible.*waste_kg.*`)
	b.expect(`$("#obstacles").innerText`, `What stands in the way\s+A.*alone exceeds.*gives a cover\s+--capacity.*`)
	b.click(b.middle("#obstacles button"))
	b.hover(b.middle(`#map [data-mark="0"]`))
	b.expect(tip, "In the way of a cover\nA: .*alone exceeds.*")
	b.search("market")
	b.expect(tip, "market\nwaste_kg 200\nminutes 14\nA: .*alone exceeds.*")
	b.screenshot("no-cover")
}

func TestANearestPlanIsNotHandedOut(t *testing.T) {
	b := solved(t, 3, inProject(t, "cmd/bp/testdata/lane.json"), "--capacity", "10,8", "--partition", "--min-sectors", "2", "--minimum", "7,5")
	b.expect(`$(".stamp").innerText`, "NOT A COVER")
	b.expect(`$$("#sectors .alarm").map((breach) => breach.innerText)`, `\d (short|over).*`)
	b.click(b.middle(row(1)))
	b.expect(picked, "1")
	if pages := b.printed(a4); !strings.Contains(pages[0], "Not a cover") || slices.ContainsFunc(pages, sheetHeading.MatchString) {
		t.Errorf("the print is:\n%s", pages)
	}
}

func TestAPageOfAreas(t *testing.T) {
	var areas []string
	for x, name := range []string{"West", "Middle", "East"} {
		areas = append(areas, fmt.Sprintf(`{"type": "Feature", "properties": {"name": %q, "people": %d}, "geometry": {"type": "Polygon",
			"coordinates": [[[9.0%[3]d, 0], [9.0%[4]d, 0], [9.0%[4]d, 0.02], [9.0%[3]d, 0.02], [9.0%[3]d, 0]]]}}`, name, 10+x, x, x+1))
	}
	path := filepath.Join(t.TempDir(), "areas.geojson")
	check(t, os.WriteFile(path, []byte(`{"type": "FeatureCollection", "features": [`+strings.Join(areas, ",")+`]}`), 0o666))
	b := solved(t, 0, path, "--sectors", "1", "--capacity", "40")
	b.hover(evaluate[point](b, `{ const r = $("#map .units").getBoundingClientRect(); return {X: r.right - 8, Y: r.top + 8}; }`))
	b.expect(tip, "East\nsector 1\npeople 12")
}

// BenchmarkZoom times the frames of the large page while it zooms in and out. Chromium draws at most 60 a second.
func BenchmarkZoom(b *testing.B) {
	page := large(b)
	loaded := evaluate[float64](page, `performance.getEntriesByType("navigation")[0].loadEventEnd`)
	const frames = 60
	for b.Loop() {
		evaluate[bool](page, fmt.Sprintf(`(async () => {
			for (let i = 0; i < %[1]d; i++) {
				$("#map").dispatchEvent(new WheelEvent("wheel", {deltaY: i < %[1]d / 2 ? -20 : 20, clientX: 400, clientY: 400}));
				await new Promise(requestAnimationFrame);
			}
			return true;
		})()`, frames))
	}
	b.ReportMetric(loaded, "ms/load")
	b.ReportMetric(float64(b.N*frames)/b.Elapsed().Seconds(), "frames/s")
}
