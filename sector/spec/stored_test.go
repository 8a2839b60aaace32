package spec

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
)

// A result names vertices, so it stays valid only while its map is read with the same ids and without a refusal.
func TestResultsOfTheFirstReleaseStillFitTheirMaps(t *testing.T) {
	line := func(properties, coordinates string) string {
		return `{"type": "Feature", "properties": {` + properties + `}, "geometry": {"type": "LineString", "coordinates": ` + coordinates + `}}`
	}
	for name, lines := range map[string][]string{
		"ends named by source and target": {line(`"source": 70, "target": 80`, "[[8, 50], [8, 50.001]]")},
		"a large part that is left out":   {line("", "[[8, 50], [8, 50.001]]"), line("", "[[9, 50], [9, 50.0009]]")},
	} {
		folder := t.TempDir()
		streets, result := filepath.Join(folder, "streets.geojson"), filepath.Join(folder, "result.json")
		err := errors.Join(
			os.WriteFile(streets, []byte(`{"type": "FeatureCollection", "features": [`+strings.Join(lines, ",")+"]}"), 0o666),
			os.WriteFile(result, []byte(`{"format": "bp-result/1", "value": 111.2, "config": {"sectors": 1, "slack": "10%"},
				"sectors": [{"center": "1", "vertices": ["1", "2"]}]}`), 0o666),
		)
		if err != nil {
			t.Fatal(err)
		}
		if code := driver.Execute(Sectorization(), []string{"verify", streets, result}, io.Discard, t.Output()); code != 0 {
			t.Errorf("%s: exit code %d", name, code)
		}
	}
}
