//go:build system

package crs_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// systemsOfPROJ lists each system with the unit of its horizontal axes. It leaves out the codes that later databases have added.
const systemsOfPROJ = `
	WITH flat AS (
		SELECT auth_name, code, coordinate_system_auth_name AS axes_auth, coordinate_system_code AS axes FROM geodetic_crs
		UNION ALL SELECT auth_name, code, coordinate_system_auth_name, coordinate_system_code FROM projected_crs),
	every AS (
		SELECT * FROM flat
		UNION ALL SELECT c.auth_name, c.code, axes_auth, axes FROM compound_crs c
			JOIN flat f ON f.auth_name = c.horiz_crs_auth_name AND f.code = c.horiz_crs_code)
	SELECT e.auth_name || ':' || e.code AS name, coalesce(a.uom_code, 0) AS unit FROM every e
		LEFT JOIN axis a ON a.coordinate_system_auth_name = axes_auth AND a.coordinate_system_code = axes AND a.coordinate_system_order = 1
		WHERE e.auth_name = 'EPSG' AND CAST(e.code AS INTEGER) NOT BETWEEN 9900 AND 19999`

func TestGeographicSystemsAreThoseOfPROJ(t *testing.T) {
	output, err := exec.Command("ogr2ogr", "-f", "CSV", "-lco", "STRING_QUOTING=IF_NEEDED", "/vsistdout/", "/usr/share/proj/proj.db", "-sql", systemsOfPROJ).Output()
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Fields(string(output))[1:]
	if len(rows) < 5000 {
		t.Fatalf("PROJ lists only %d systems", len(rows))
	}
	for _, row := range rows {
		name, unit, _ := strings.Cut(row, ",")
		inDegrees, inGrads := unit == "9122" || unit == "9108", unit == "9105"
		if crs.InDegrees(name) != inDegrees || crs.InGrads(name) != inGrads {
			t.Errorf("%s has the unit EPSG:%s, which bp does not know of it", name, unit)
		}
	}
}
