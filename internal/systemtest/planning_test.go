//go:build system

package systemtest

import (
	"os"
	"path/filepath"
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
	wantCounts(t, follow(t, "docs/planning.md", folder), map[string]int{`^status +optimal`: 1, `warning`: 0})
	wantCounts(t, read("sectors.geojson"), map[string]int{`"kind":"center"`: 6, `"kind":"demand"`: strings.Count(read("bins.csv"), "\n") - 1})
	wantCounts(t, read("sectors.geojson")+read("town.svg")+read("town.html"), map[string]int{"© OpenStreetMap contributors": 10})
}
