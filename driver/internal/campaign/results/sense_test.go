package results

import (
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
)

// fromResults returns a campaign of the settings a and b, whose results are given instance by instance.
func fromResults(files ...result.File) *Results {
	r := made(make([]outcome, len(files))...)
	r.Plan.Words = campaign.Words{Program: "assign", Solution: "assignment"}
	for k := range files {
		r.Rows[k].Result = &files[k]
	}
	return r
}

func optimal(value float64) result.File {
	return result.File{Status: "optimal", Value: &value, Bound: &value, Gap: new(0.0)}
}

// column returns the cells under a heading.
func column(t Table, head string) (cells []string) {
	for _, row := range t.Rows {
		cells = append(cells, row[slices.Index(t.Head, head)])
	}
	return cells
}

func TestContradictionsInEitherSenseAndWithAnySign(t *testing.T) {
	for _, sense := range []struct {
		name, verb string
		worse      float64
	}{{"minimize", "costs", 1}, {"maximize", "is worth", -1}} {
		for _, value := range []float64{-100, 0, 100} {
			worse := value + sense.worse
			better := value - sense.worse
			rounded := value + sense.worse*1e-9*value*value/100
			for _, c := range []struct {
				claim   result.File
				cutoff  *float64
				outside bool
				want    string
			}{
				{claim: optimal(value)},
				{claim: optimal(rounded)},
				{claim: optimal(worse), want: "claims the optimum"},
				{claim: result.File{Status: "feasible", Value: &worse, Bound: &better, RootBound: &better}},
				{claim: result.File{Status: "unknown", Bound: &worse}, want: "claims the bound"},
				{claim: result.File{Status: "unknown", RootBound: &worse}, want: "claims the root bound"},
				{claim: result.File{Status: "unknown", Bound: new(value + sense.worse*1e-12)}, outside: true},
				{claim: result.File{Status: "infeasible"}, cutoff: &better},
				{claim: result.File{Status: "infeasible"}, cutoff: &value, want: "claims that there is no assignment"},
				{claim: result.File{Status: "infeasible"}, cutoff: &worse, want: "claims that there is no assignment"},
			} {
				r := fromResults(c.claim, optimal(value))
				r.Rows[0].Result.Sense = sense.name
				r.Rows[1].Result.Sense = sense.name
				r.Plan.Settings[0].Cutoff = c.cutoff
				if c.outside {
					r.Plan.Settings[0].Command = []string{"solver"}
				}
				got := strings.Join(texts(r.Contradictions()), "\n")
				asWanted := got == ""
				if c.want != "" {
					evidence := "but b has an assignment that " + sense.verb + " " + exact(value)
					asWanted = strings.HasPrefix(got, "a on p (c) "+c.want) && strings.HasSuffix(got, evidence)
				}
				if !asWanted {
					t.Errorf("%s, at the value %g: got %q, want %q", sense.name, value, got, c.want)
				}
			}
		}
	}
}

func TestRootGapsInEitherSenseAndWithAnySign(t *testing.T) {
	for _, c := range []struct {
		sense          string
		optimum, bound float64
		want           string
	}{
		{"minimize", 110, 100, "10.0"},
		{"minimize", -90, -100, "10.0"},
		{"minimize", 0, -5, "100"},
		{"maximize", 90, 100, "10.0"},
		{"maximize", -110, -100, "10.0"},
		{"maximize", -5, 5, "200"},
		{"maximize", 0, 0, "0"},
		{"maximize", -5, 0, ""},
	} {
		rootOnly := result.File{Sense: c.sense, Status: "unknown", Stop: string(framework.RootSolved), RootBound: &c.bound}
		proof := optimal(c.optimum)
		proof.Sense = c.sense
		r := fromResults(rootOnly, proof)
		r.Plan.Report.Means = []string{"root_gap"}
		if got := column(r.Summary(), "root_gap")[0]; got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestTheSummarySaysWhichGapsDoNotExist(t *testing.T) {
	r := fromResults(result.File{Status: "feasible", Value: new(0.0), Bound: new(-3.0)}, optimal(0))
	if got := column(r.Summary(), "gap %"); !slices.Equal(got, []string{"", "0"}) {
		t.Errorf("the gaps are %q", got)
	}
	if got := column(r.Summary(), "assignments"); !slices.Equal(got, []string{"1", "1"}) {
		t.Errorf("the solutions number %q", got)
	}
	if text := r.Text(); !strings.Contains(text, "leaves out 1 run with the value 0") {
		t.Error(text)
	}
}

func TestNegativeFiguresStayNumbersInCSV(t *testing.T) {
	got := fromResults(optimal(-2.5e-7), optimal(-3)).Values().CSV()
	if !strings.HasSuffix(got, "optimal,-2.5e-07,-2.5e-07\nc,p,b,1,optimal,-3,-3\n") {
		t.Error(got)
	}
}

func TestCountersAreMeasures(t *testing.T) {
	counting := func(counters map[string]float64) result.File {
		file := optimal(1)
		file.Stats.Nodes = 2
		file.Counters = counters
		return file
	}
	r := fromResults(
		counting(map[string]float64{"dp.labels": 10, "dp.restarts": 6}), counting(map[string]float64{"dp.labels": 20}),
		counting(map[string]float64{"dp.labels": 30}), counting(map[string]float64{"dp.labels": 240}),
	)
	r.Plan.Report.Ratios = []string{"dp.labels"}
	r.Plan.Report.Means = []string{"dp.labels/nodes", "dp.restarts", "dp.lables"}
	for head, want := range map[string][]string{
		"dp.labels ratio": {"1.00", "4.00"},
		"dp.labels/nodes": {"10.0", "65.0"},
		"dp.restarts":     {"3.00", ""},
		"dp.lables":       {"", ""},
	} {
		if got := column(r.Summary(), head); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", head, got, want)
		}
	}
	if text := r.Text(); !strings.Contains(text, `dp.lables: no run has reported this counter; did you mean "dp.labels"?`) {
		t.Error(text)
	}
	if got := column(r.Statistics(), "dp.restarts"); !slices.Equal(got, []string{"6", "", "0", ""}) {
		t.Errorf("the runs have %q", got)
	}
	want := "counter,setting,runs,mean\ndp.labels,a,2,20.0\ndp.labels,b,2,130\ndp.restarts,a,2,3.00\n"
	if got := r.Counters().CSV(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
