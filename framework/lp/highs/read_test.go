package highs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

const (
	relaxedLP = "Maximize\n 3 x + 2 y + 10\nSubject To\n 2 x + y <= 5.5\n y <= 1\n"
	mixedMPS  = `NAME mixed
ROWS
 N cost
 L a
 L b
COLUMNS
 m 'MARKER' 'INTORG'
 x cost -3 a 2
 m 'MARKER' 'INTEND'
 y cost -2 a 1
 y b 1
RHS
 rhs a 5.5 b 1
BOUNDS
 UP bound x 9
ENDATA
`
)

func TestReadMIP(t *testing.T) {
	for name, test := range map[string]struct {
		text    string
		optimum float64
	}{
		"relaxed.lp": {relaxedLP + "End\n", 18.75},
		"mixed.lp":   {relaxedLP + "General\n x\nEnd\n", 18},
		"mixed.mps":  {mixedMPS, -8},
		"no rows.lp": {"Minimize\n x\nBounds\n x >= 2\nEnd\n", 2},
	} {
		mip, err := ReadMIP(writeFile(t, name, test.text))
		if err != nil {
			t.Fatal(err)
		}
		expect(t, name, solveMIP(t.Context(), t, mip, MIPOptions{}), MIPOptimal, test.optimum, test.optimum)
	}
}

func TestReadMIPRefusesOtherFiles(t *testing.T) {
	for path, want := range map[string]string{
		"missing.lp":                         "missing.lp",
		writeFile(t, "model.txt", mixedMPS):  "cannot read",
		writeFile(t, "broken.mps", "ROWS\n"): "cannot read",
		writeFile(t, "square.lp", "Minimize\n x + [ 2 x^2 ] / 2\nEnd\n"):                      "quadratic",
		writeFile(t, "semi.lp", relaxedLP+"Bounds\n 1 <= x <= 2\nSemi-continuous\n x\nEnd\n"): "semi-continuous",
	} {
		if _, err := ReadMIP(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got the error %v, want one with %q", path, err, want)
		}
	}
}
