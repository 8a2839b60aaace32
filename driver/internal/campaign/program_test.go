package campaign_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
)

// asProgram makes the test's executable the program "pick", which a campaign starts for each run.
const asProgram = "CAMPAIGN_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		driver.Main(pickSpec())
	}
	os.Exit(m.Run())
}

// offers is the problem of taking the one offer that is worth most. A column is the index of an offer.
type offers []float64

// profits is its pricing problem.
type profits []float64

func (offers) Master() framework.Master {
	return framework.Master{Maximize: true, Blocks: []framework.Block{{Min: 1, Max: 1}}}
}

func (o offers) Problem(request *framework.Request, p *profits) {
	*p = nil
	for _, worth := range o {
		*p = append(*p, -request.CostWeight*worth)
	}
}

func (o offers) Describe(_, offer int) (framework.Description, error) {
	if offer < 0 || offer >= len(o) {
		return framework.Description{}, errors.New("there is no such offer")
	}
	description := framework.Description{Cost: o[offer]}
	description.Variables.Index = []int{offer}
	description.Variables.Value = []float64{1}
	return description, nil
}

func (o offers) Export(out io.Writer, _ string) error {
	_, err := fmt.Fprintln(out, []float64(o))
	return err
}

func (offers) Import(values map[string]float64) (framework.Solution[int], error) {
	return framework.Solution[int]{Columns: []framework.Use[int]{{Column: int(values["offer"]), Weight: 1}}}, nil
}

// scan looks at every offer but the first few, and so is wrong if it skips any.
type scan struct{ skip, calls int }

func (s *scan) Price(_ context.Context, p *profits) (framework.Answer[int], error) {
	s.calls++
	best, most := 0, math.Inf(-1)
	for offer := s.skip; offer < len(*p); offer++ {
		if (*p)[offer] > most {
			best, most = offer, (*p)[offer]
		}
	}
	return framework.Answer[int]{Columns: []int{best}, Proof: framework.ProfitAtMost(most)}, nil
}

func (s *scan) Counters() map[string]float64 { return map[string]float64{"calls": float64(s.calls)} }

func pickSpec() driver.Spec[profits, int] {
	type oracle = framework.Oracle[profits, int]
	return driver.Spec[profits, int]{
		Name:  "pick",
		Words: driver.Words{Solution: "offer"},
		Oracles: []framework.Component[oracle]{
			framework.Define("scan", "look at every offer", func() oracle { return &scan{} }),
			framework.Define("hasty", "skip the first offer", func() oracle { return &scan{skip: 1} }),
		},
		Load: func(_ context.Context, source driver.Source) (driver.Instance[profits, int], error) {
			text, err := source.Text()
			if err != nil {
				return nil, err
			}
			var model offers
			for _, word := range strings.Fields(text) {
				worth, err := strconv.ParseFloat(word, 64)
				if err != nil {
					return nil, err
				}
				model = append(model, worth)
			}
			return driver.FromModel(model), nil
		},
	}
}

// bench runs a campaign of pick on two instances, whose optima are -3 and 0. It returns all that was printed.
func bench(t *testing.T, wantCode int, tables string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	t.Setenv(asProgram, "1")
	head := "format = 'bp-campaign/1'\ntime-limit = 60\ninstances = [{files = '*.txt', class = 'c'}]\n"
	for name, text := range map[string]string{"study.toml": head + tables, "loss.txt": "-3 -5 -8", "zero.txt": "0 -2"} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var output strings.Builder
	if code := driver.Execute(pickSpec(), []string{"bench", "study.toml"}, &output, &output); code != wantCode {
		t.Fatalf("the exit code is %d, want %d:\n%s", code, wantCode, &output)
	}
	return output.String()
}

func written(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("study.results", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func wantMatches(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)" + pattern).MatchString(text) {
			t.Errorf("want %s in\n%s", pattern, text)
		}
	}
}

func TestACampaignOfAMaximisationSpeaksItsOwnWords(t *testing.T) {
	output := bench(t, 0, "settings = [{name = 'a'}, {name = 'b', seed = 2}]\nreport.means = ['scan.calls', 'root_gap']")
	wantMatches(t, written(t, "values.csv"), `^c,loss,a,1,optimal,-3,-3$`, `^c,zero,b,1,optimal,0,0$`)
	wantMatches(t, written(t, "summary.csv"), `,proved,offers,.*,scan.calls,root_gap$`, `^c,a,2,2,2,0,.*,0,2,[1-9][.0-9]*,0$`)
	wantMatches(t, written(t, "runs.csv"), `,message,scan.calls$`, `^c,loss,a,.*,[1-9]\d*$`)
	page := regexp.MustCompile(`base64,[^"]*`).ReplaceAllString(written(t, "report.html"), "")
	wantMatches(t, page, `Every offer was verified`, `<li>pick `, `scan.calls`)
	if word := regexp.MustCompile(`\b(bp|covers?)\b`).FindString(output + page); word != "" {
		t.Errorf("%q stands in\n%s%s", word, output, page)
	}
}

func TestAFalseMaximumIsContradicted(t *testing.T) {
	wantMatches(t, bench(t, 1, "settings = [{grid.oracle = ['scan', 'hasty']}]"),
		`hasty on loss \(c\) claims the optimum -5, but scan has an offer that is worth -3$`,
		`hasty on zero \(c\) claims the optimum -2, but scan has an offer that is worth 0$`,
		`2 runs are wrong`)
}

func TestOutsideSolversOfAMaximisation(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the solvers are shell scripts")
	}
	var settings strings.Builder
	for _, solver := range [][2]string{
		{"loose", `"value": -5, "bound": 0, "solution": {"offer": 1}`},
		{"tight", `"bound": 0, "solution": {"offer": 0}`},
		{"boastful", `"value": 1, "solution": {"offer": 0}`},
	} {
		answer := `{"format": "bp-answer/1", "status": "feasible", ` + solver[1] + `}`
		fmt.Fprintf(&settings, "[[settings]]\nname = %q\ncommand = ['sh', '-c', 'echo $2 > \"$1\"', '{model}', '{answer}', %q]\n", solver[0], answer)
	}
	wantMatches(t, bench(t, 1, settings.String()), `boastful on loss \(c\) is wrong: value is 1, but the offer is worth -3$`, `2 runs are wrong`)
	wantMatches(t, written(t, "runs.csv"), `^c,loss,loose,1,feasible,-5,0,100,`, `^c,zero,tight,1,feasible,0,0,0,`)
}

func TestACounterOfNoComponentIsRefused(t *testing.T) {
	wantMatches(t, bench(t, 2, "settings = [{}]\nreport.ratios = ['nodes/scann.calls']"), `study.toml:5: ratios: .*"scann.calls".*did you mean "scan"`)
}
