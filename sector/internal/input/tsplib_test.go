package input_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/branchprice/bp/sector/internal/input"
)

func TestEveryWeightType(t *testing.T) {
	for kind, c := range map[string]struct {
		from, to string
		want     int
	}{
		"EUC_3D": {"0 0 0", "2 3 6.2", 7}, "CEIL_2D": {"0 0", "3 4.1", 6},
		"MAN_2D": {"0 0", "3.3 -4.3", 8}, "MAN_3D": {"0 0 0", "1 2 3", 6},
		"MAX_2D": {"0 0", "3 -4.6", 5}, "MAX_3D": {"0 0 0", "1 2 3", 3},
		"ATT":   {"0 0", "30 40", 16},        // the root of 250, rounded up
		"GEO":   {"0 0", "0 1.30", 167},      // 1.5° of the equator is 166.99 km
		"XRAY1": {"350 0 0", "10 5 1", 2000}, // the short way round
		"XRAY2": {"0 0 0", "1 3 1", 200},
	} {
		got, _ := read(t, saved(t, fmt.Sprintf("NODE_COORD_SECTION\n2 %s\n1 %s\nEDGE_WEIGHT_TYPE: %s\nDIMENSION: 2", c.to, c.from, kind)), options{})
		wantIn(t, kind+got, fmt.Sprintf("%sK=0 | 1 2 | [0 %d] [%[2]d 0]", kind, c.want))
	}
}

func matrixFile(t *testing.T, layout, weights string) string {
	return saved(t, "DIMENSION : 4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : "+layout+"\nEDGE_WEIGHT_SECTION\n"+weights)
}

const matrix = "[0 12 13 14] [12 0 23 24] [13 23 0 34] [14 24 34 0]"

func TestEveryLayout(t *testing.T) {
	for layouts, weights := range map[string]string{
		"FULL_MATRIX":                   "0 12 13 14 12 0 23\n24 13 23 0 34 14 24 34 0",
		"UPPER_ROW LOWER_COL":           "12 13 14 23 24 34",
		"LOWER_ROW UPPER_COL":           "12 13 23 14 24 34",
		"UPPER_DIAG_ROW LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
		"LOWER_DIAG_ROW UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
	} {
		for layout := range strings.FieldsSeq(layouts) {
			if got, said := read(t, matrixFile(t, layout, weights), options{}); !strings.HasSuffix(got, matrix) || said != "" {
				t.Errorf("%s: %s\n%s", layout, got, said)
			}
		}
	}
}

func TestAMatrixIsReadByItsSize(t *testing.T) {
	for label, weights := range map[string]string{"LOWER_DIAG_ROW": "12 13 23 14 24 34", "LOWER_ROW": "0 12 13 14 0 23 24 0 34 0"} {
		got, said := read(t, matrixFile(t, label, weights), options{})
		wantIn(t, got+said, matrix, "it is read as")
	}
	for weights, cause := range map[string]string{"12 13 23 14 24 34": "may be LOWER_ROW or UPPER_ROW", "1 2 3 4 5": "fit no layout"} {
		_, err := input.Read(matrixFile(t, "FULL_MATRIX", weights), options{}, func(string) {})
		wantIn(t, fmt.Sprint(err), "file:4: ", cause)
	}
}

func TestWhereTheNumberOfSectorsComesFrom(t *testing.T) {
	for change, want := range map[string]string{"small-n3-k5": "5 the name", "a\nVEHICLES: 3": "3 the file's vehicles", "a\nCOMMENT: No of trucks: 4": "4 the comment", "a": "0  2"} {
		data := must(input.Read(saved(t, strings.Replace(sample("small.vrp"), "small-n3-k2", change, 1)), options{}, func(string) {}))
		wantIn(t, fmt.Sprintln(data.Instance.MaxSectors, data.SectorsFrom, input.LeastSectors(data.Instance)), want)
	}
}
