//go:build system

package systemtest

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// These tests use the page of a plan of streets as a planner and a crew do.

// The grid has so many junctions each way. Its stretches are called S001 Street and so on, but for these.
const gridSize = 10

var oddNames = map[int]string{5: "Große Allée", 90: `<img src=x>"&amp; Lane`}

// grid is a solved town, in which each stretch of street has its own name and one bin.
type grid struct {
	*browser
	// sector holds that of each stretch, as the result has it. Stretches and sectors count from 1.
	sector map[int]int
}

func stretchName(n int) string {
	if name, odd := oddNames[n]; odd {
		return name
	}
	return fmt.Sprintf("S%03d Street", n)
}

func solvedGrid(t *testing.T, args ...string) grid {
	t.Helper()
	var streets []any
	bins := "id,name,lon,lat,litres\n"
	add := func(x, y, dx, dy int) {
		n := len(streets) + 1
		at := func(share float64) []float64 {
			return []float64{10 + (float64(x)+share*float64(dx))/1000, (float64(y) + share*float64(dy)) / 1000}
		}
		streets = append(streets, map[string]any{
			"type": "Feature", "properties": map[string]any{"id": fmt.Sprint("s", n), "name": stretchName(n)},
			"geometry": map[string]any{"type": "LineString", "coordinates": [][]float64{at(0), at(1)}},
		})
		bins += fmt.Sprintf("b%d,Bin %03d,%.5f,%.5f,%d\n", n, n, at(0.25)[0], at(0.25)[1], 100+n)
	}
	for i := range gridSize * (gridSize - 1) {
		add(i%(gridSize-1), i/(gridSize-1), 1, 0)
		add(i%gridSize, i/gridSize, 0, 1)
	}
	folder := t.TempDir()
	layer, err := json.Marshal(map[string]any{"type": "FeatureCollection", "features": streets})
	check(t, err)
	check(t, os.WriteFile(filepath.Join(folder, "grid.geojson"), layer, 0o666))
	check(t, os.WriteFile(filepath.Join(folder, "bins.csv"), []byte(bins), 0o666))
	bp(t, folder, 0, append(args, "grid.geojson", "--demands", "bins.csv", "--units", "streets", "--partition", "--slack", "50%", "--gap", "100%",
		"-o", "page.html", "-o", "result.json")...)

	var result struct{ Sectors []struct{ Vertices []string } }
	text, err := os.ReadFile(filepath.Join(folder, "result.json"))
	check(t, err)
	check(t, json.Unmarshal(text, &result))
	g := grid{browse(t, filepath.Join(folder, "page.html")), map[int]int{}}
	for i, s := range result.Sectors {
		for _, id := range s.Vertices {
			n, err := strconv.Atoi(strings.TrimPrefix(id, "s"))
			check(t, err)
			g.sector[n] = i + 1
		}
	}
	if len(g.sector) != len(streets) {
		t.Fatalf("the result has %d of %d streets", len(g.sector), len(streets))
	}
	return g
}

// on returns where a point of a stretch is on the screen, at a share of the way from its first end.
func (g grid) on(n int, share float64) point {
	g.t.Helper()
	return evaluate[point](g.browser, fmt.Sprintf(`{
		const [a, b] = JSON.parse($("#map-data").textContent).features.find((f) => f.id === "s%d").lines[0];
		const at = new DOMPoint(a[0] + %[2]v * (b[0] - a[0]), a[1] + %[2]v * (b[1] - a[1])).matrixTransform($("#map").getScreenCTM());
		return {X: at.x, Y: at.y};
	}`, n, share))
}

func (g grid) expectTip(n int) {
	g.t.Helper()
	g.expect(tip, fmt.Sprintf("%s\n(centre of )?sector %d\nlitres %d\nlength 11[01] m", regexp.QuoteMeta(stretchName(n)), g.sector[n], 100+n))
}

// tipped returns the stretch that the tip names.
func (g grid) tipped() int {
	g.t.Helper()
	name, _, _ := strings.Cut(evaluate[string](g.browser, tip), "\n")
	for n := range g.sector {
		if stretchName(n) == name {
			return n
		}
	}
	g.t.Fatalf("the tip names %q, which is no street", name)
	return 0
}

// inAnotherSector returns the last stretch that is not in the sector of the given one.
func (g grid) inAnotherSector(n int) int {
	other := len(g.sector)
	for g.sector[other] == g.sector[n] {
		other--
	}
	return other
}

func (b *browser) search(text string) {
	b.t.Helper()
	evaluate[bool](b, `{ $("#find").focus(); $("#find").select(); return true; }`)
	b.press(text)
}

func TestPointingAndSearching(t *testing.T) {
	g := solvedGrid(t, "--sectors", "3")
	for _, n := range []int{5, 90, 133} {
		g.hover(g.on(n, 0.8))
		g.expectTip(n)
	}
	g.hover(g.on(133, 0.25))
	g.expect(tip, fmt.Sprintf("Bin 133\nsector %d\nbin on S133 Street\nlitres 233", g.sector[133]))

	whole := evaluate[float64](g.browser, zoom)
	g.search("GROSSE allee")
	g.expectTip(5)
	g.expect(picked, fmt.Sprint(g.sector[5]))
	g.expect(fmt.Sprint(zoom, " > ", 1.5*whole), "true")
	g.expectAt("#map", g.on(5, 0.5))

	g.search("bin 17")
	g.expect(`$("#verdict").textContent`, "1 of 12") // 170 to 179, then 017 and 117
	g.press(kb.ArrowDown + kb.Enter)
	g.expect(tip, "Bin 171\n.*")
	g.search("<img")
	g.expectTip(90)
	g.expect(`$$("img").length`, "0")
	g.screenshot("streets-found")

	g.search("Nowhere")
	g.expect(`$("#verdict").innerText`, "Nothing on the map is called “Nowhere”.")
	g.expect(tip, "")
}

func TestTheKeyboardAndTheAddress(t *testing.T) {
	g := solvedGrid(t, "--sectors", "3")
	tabTo := func(selector string) {
		t.Helper()
		for range 20 {
			g.press(kb.Tab)
			if evaluate[bool](g.browser, fmt.Sprintf(`document.activeElement.matches(%q)`, selector)) {
				return
			}
		}
		t.Fatalf("the Tab key does not reach %s", selector)
	}

	// The map tells of the street in its middle, and N goes through all that it has.
	tabTo("#map")
	first := g.tipped()
	g.expectTip(first)
	g.press(kb.ArrowRight + kb.ArrowRight)
	second := g.tipped()
	g.press("n")
	if third := g.tipped(); second == first || third == second {
		t.Errorf("the keys led to the streets %d, %d and %d", first, second, third)
	}
	g.press("p")
	g.expectTip(second)
	g.press(kb.Enter)
	g.expect(`location.hash`, fmt.Sprint("#sector=", g.sector[second]))
	g.press(kb.Escape)
	g.expect(`location.hash`, "")

	// The table picks a sector, and its list leads to each of its streets.
	tabTo("#sectors tbody tr")
	g.press(kb.ArrowDown + kb.Enter)
	g.expect(`location.hash`, "#sector=2")
	tabTo("#members tbody tr")
	for _, key := range []string{kb.ArrowDown, kb.End} {
		g.press(key)
		n := g.tipped()
		g.expectTip(n)
		g.expect(`document.activeElement.cells[1].textContent`, regexp.QuoteMeta(stretchName(n)))
		g.expect(picked, fmt.Sprint(g.sector[n]))
	}
	g.screenshot("streets-keyboard")

	g.click(g.middle(row(3)))
	zoomed := evaluate[string](g.browser, `$("#map").getAttribute("viewBox")`)
	for _, step := range []struct{ script, want string }{
		{`history.back()`, "2"}, {`history.back()`, ""}, {`history.go(2)`, "3"}, {`location.hash = "sector=99"`, ""}, {`location.hash = "sector=3"`, "3"},
	} {
		evaluate[bool](g.browser, `{ `+step.script+`; return true; }`)
		g.await(fmt.Sprintf(`String(%s) === %q`, picked, step.want))
	}
	g.do(chromedp.Reload())
	g.expect(picked, "3")
	g.expect(`$("#map").getAttribute("viewBox")`, regexp.QuoteMeta(zoomed))
}

// outOfSight counts the cells that lie beyond the screen's width, and the parts that scroll on their own.
const outOfSight = `$$(".plan td, .plan th").filter((cell) => cell.getBoundingClientRect().right > innerWidth).length +
	$$(".plan .scroll, .plan .card").filter((part) => part.scrollHeight > part.clientHeight + 1 || part.scrollWidth > part.clientWidth + 1).length`

func TestAPhone(t *testing.T) {
	g := solvedGrid(t, "--sectors", "3")
	g.do(chromedp.EmulateViewport(360, 740, chromedp.EmulateMobile, chromedp.EmulateTouch), chromedp.Reload())
	const tapped = 47
	g.tap(g.on(tapped, 0.7))
	g.expectTip(tapped)
	g.expect(picked, fmt.Sprint(g.sector[tapped]))
	g.expect(outOfSight, "0")
	g.expect(spills, "false")

	// A search replaces the tip of the last tap.
	other := g.inAnotherSector(tapped)
	g.tap(g.middle("#find"))
	g.press(stretchName(other))
	g.expectTip(other)
	g.expect(picked, fmt.Sprint(g.sector[other]))
	g.screenshot("streets-phone")

	// Two fingers zoom the map, and one scrolls the page, even on a map that is zoomed in.
	at, before := g.middle("#map"), evaluate[float64](g.browser, zoom)
	g.touch([2]point{{at.X, at.Y - 30}, {at.X, at.Y - 60}}, [2]point{{at.X, at.Y + 30}, {at.X, at.Y + 60}})
	g.expect(fmt.Sprintf("Math.round(%s / %v) + ' ' + scrollY", zoom, before), "2 0")
	g.touch([2]point{{at.X, at.Y + 100}, {at.X, at.Y - 100}})
	g.await(`scrollY > 100`)

	// A tap on the list brings the map back, with that street.
	g.do(chromedp.ScrollIntoView(chromedp.CSS("#members tfoot")))
	g.tap(g.middle("#members tbody tr:last-child"))
	g.await(`!$("#tip").hidden`)
	g.expect(`$("#members tbody tr:last-child th").textContent`, regexp.QuoteMeta(stretchName(g.tipped())))

	// Neither do several resources and long lists hide a column.
	b := solved(t, 0, inProject(t, village))
	b.do(chromedp.EmulateViewport(320, 640, chromedp.EmulateMobile, chromedp.EmulateTouch))
	b.click(b.middle(centre(1)))
	b.expect(outOfSight, "0")
}

// paper is a size in inches.
type paper struct{ width, height float64 }

var a4, letter = paper{8.27, 11.69}, paper{8.5, 11}

// printed returns the text on each page of the PDF that the browser prints.
func (b *browser) printed(on paper) []string {
	b.t.Helper()
	pdf, err := chromedp.Call(b.ctx, page.PrintToPDF, page.PrintToPDFParams{PaperWidth: on.width, PaperHeight: on.height})
	b.check(err)
	path := filepath.Join(b.t.TempDir(), "page.pdf")
	b.check(os.WriteFile(path, pdf.Data, 0o666))
	text, err := exec.CommandContext(b.t.Context(), "pdftotext", "-raw", path, "-").Output()
	b.check(err)
	return strings.Split(strings.TrimSuffix(string(text), "\f"), "\f")
}

var (
	sheetHeading = regexp.MustCompile(`Sector (\d+) +of \d+`)
	listHeading  = regexp.MustCompile(`Sector (\d+): street`)
)

// expectSheets wants a map with a scale for each of the sectors, in order, and each of their streets once in their lists.
func (g grid) expectSheets(pages []string, sectors ...int) {
	g.t.Helper()
	var mapped []int
	lists := map[int]string{}
	for _, text := range pages {
		if heading := sheetHeading.FindStringSubmatch(text); heading != nil && regexp.MustCompile(`(?m)^\d+ m\b`).MatchString(text) {
			number, _ := strconv.Atoi(heading[1])
			mapped = append(mapped, number)
		}
		if heading := listHeading.FindStringSubmatch(text); heading != nil {
			number, _ := strconv.Atoi(heading[1])
			lists[number] += text
		}
	}
	if !slices.Equal(mapped, sectors) {
		g.t.Errorf("there are maps of the sectors %v, want %v", mapped, sectors)
	}
	for n, sector := range g.sector {
		row := regexp.MustCompile(fmt.Sprintf(`\d+ +%s +[A-E]\d +11[01] +1 +%d\n`, regexp.QuoteMeta(stretchName(n)), 100+n))
		if rows := len(row.FindAllString(lists[sector], -1)); rows != 1 && slices.Contains(sectors, sector) {
			g.t.Errorf("the list of sector %d has %d rows for %s", sector, rows, stretchName(n))
		}
	}
}

func TestLongListsGoOnOverSeveralPages(t *testing.T) {
	g := solvedGrid(t, "--sectors", "2")
	// What is picked and zoomed on the screen does not change the print.
	g.click(g.middle(row(2)))
	for _, on := range []paper{a4, letter} {
		pages := g.printed(on)
		g.expectSheets(pages, 1, 2)
		if continued := len(listHeading.FindAllString(strings.Join(pages, ""), -1)); continued < 4 {
			t.Errorf("the lists take %d pages, which is too few for this test", continued)
		}
	}

	// Names are on the map, and none covers another.
	g.do(chromedp.EmulateViewport(703, 1000))
	g.emulatePrint()
	g.expect(`$$("#sheet-1 .names textPath").length > 20`, "true")
	g.expect(`$$("#sheet-1 .names text:not([stroke])").map((text) => text.getBoundingClientRect()).filter((a, _, all) => all.some((b) => a !== b &&
		Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)).length`, "0")

	// The button prints one sheet, and only once.
	evaluate[bool](g.browser, `{ window.print = () => {}; $("#print-one").click(); return true; }`)
	alone := g.printed(a4)
	g.expectSheets(alone, 2)
	if !sheetHeading.MatchString(alone[0]) || !listHeading.MatchString(alone[len(alone)-1]) {
		t.Errorf("more than the sheet was printed:\n%s", alone)
	}
	g.expect(`$$(".alone").length`, "0")
}

func TestEverySectorIsInThePrintedOverview(t *testing.T) {
	g := solvedGrid(t, "--sectors", "24")
	pages := g.printed(a4)
	var sectors []int
	overview := strings.Join(pages[:slices.IndexFunc(pages, sheetHeading.MatchString)], "")
	for number := 1; number <= evaluate[int](g.browser, `$$("#sectors tbody tr").length`); number++ {
		sectors = append(sectors, number)
		if !regexp.MustCompile(fmt.Sprintf(`(?m)^ *%d +(S\d+ Street|Große|<img)`, number)).MatchString(overview) {
			t.Errorf("sector %d is not in the overview:\n%s", number, overview)
		}
	}
	g.expectSheets(pages, sectors...)
}
