//go:build system

package systemtest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestThePlanningGuide(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(inProject(t, "examples/instances"))); err != nil {
		t.Fatal(err)
	}
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	wantCounts(t, follow(t, "docs/planning.md", folder), map[string]int{
		`^status +(optimal|feasible)`: 2, `^today's plan breaks rules`: 1, `^Its repair moved`: 1,
		`^status +infeasible`: 1, `^ +- --sectors 5$`: 1, `warning: (town|bins)`: 0,
	})
	if own := regexp.MustCompile(`(?m),([1-6]|sector)$`).ReplaceAllString(read("bins.demands.csv"), ""); own != read("bins.csv") {
		t.Errorf("without its sectors, the table of bins is\n%s", own)
	}

	wantLayers(t, folder, "town.gpkg", inDegrees, "streets Line String 238, bins Point 217, centers Point 6, outlines Multi Polygon 6")
	wantAnswer(t, folder, "town.gpkg", `SELECT count(*) FROM outlines o
		WHERE load_litres = (SELECT sum(litres) FROM bins WHERE sector = o.sector)
		AND abs(load_litres / (SELECT sum(litres) / 6.0 FROM bins) - 1) <= 0.05
		AND NOT EXISTS (SELECT * FROM streets s WHERE s.sector = o.sector AND NOT ST_Contains(o.geom, MakePoint(s.x, s.y, 4326)))`, "6")
	wantAnswer(t, folder, "town.xlsx", "SELECT count(sector), count(name) FROM Units", "238 238")

	// Every street of the layer is on the printed list of its sector.
	lists := map[string]string{}
	for _, text := range browse(t, filepath.Join(folder, "town.html")).printed(a4) {
		if heading := listHeading.FindStringSubmatch(text); heading != nil {
			lists[heading[1]] += text
		}
	}
	for row := range strings.SplitSeq(query(t, folder, "town.gpkg", "SELECT DISTINCT sector, name FROM streets"), "\n") {
		if sector, name, _ := strings.Cut(row, " "); name == "" || !strings.Contains(lists[sector], name) {
			t.Errorf("the printed list of sector %s lacks %q", sector, name)
		}
	}
	for _, name := range []string{"town.svg", "town.html", "town.gpkg"} {
		if !strings.Contains(read(name), "© OpenStreetMap contributors") {
			t.Errorf("%s does not credit the map", name)
		}
	}
}
