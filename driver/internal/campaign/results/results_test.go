package results

import (
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/result"
)

// outcome is a run by its status or failure. A figure of 0 is none.
type outcome struct {
	status                string
	seconds, value, bound float64
}

// made returns the results of the settings a and b, given instance by instance.
func made(outcomes ...outcome) *Results {
	r := &Results{Plan: &campaign.Plan{
		Words:  campaign.Words{Program: "bp", Solution: "cover"},
		Limits: campaign.Limits{Seconds: 99}, Report: campaign.Report{Shift: 1}, Settings: []campaign.Setting{{Name: "a"}, {Name: "b"}},
	}}
	some := func(x float64) *float64 {
		if x == 0 {
			return nil
		}
		return &x
	}
	for k, o := range outcomes {
		if k%2 == 0 {
			r.Plan.Instances = append(r.Plan.Instances, campaign.Instance{Name: string(rune('p' + k/2)), Class: "c"})
		}
		row := Row{
			campaign.Run{Instance: k / 2, Setting: k % 2, Repetition: 1}, &campaign.Record{Usage: campaign.Usage{Seconds: o.seconds}},
			&result.File{Status: o.status, Value: some(o.value), Bound: some(o.bound)},
		}
		if o.value > 0 {
			row.Result.Gap = new((o.value - o.bound) / o.value)
		}
		if o.status == "crashed" || o.status == "wrong" {
			row.Record.Failure = campaign.Failure(o.status)
		}
		r.Plan.Runs = append(r.Plan.Runs, row.Run)
		r.Rows = append(r.Rows, row)
	}
	return r
}

func TestTheSummaryAndTheCurves(t *testing.T) {
	r := made(
		outcome{"optimal", 1, 10, 10}, outcome{"optimal", 9, 10, 10},
		outcome{"optimal", 3, 20, 20}, outcome{"feasible", 100, 25, 20},
		outcome{"infeasible", 7, 0, 0}, outcome{"crashed", 2, 0, 0},
		outcome{"optimal", 50, 30, 30}, // b has not ended here
	)
	r.Plan.Report.Slow, r.Plan.Report.Ratios = 10, []string{"seconds"}
	// a: ∛(2·4·8) − 1 = 3. b: ∛(10·100·100) − 1 = 45.4. On b's slow ones: 99 / (√32 − 1) = 21.3.
	want := "class,setting,runs,proved,covers,failed,seconds,ratio,slow ratio,gap %,common,seconds ratio\n" +
		"c,a,3,3,2,0,3.00,1.00,,0,1,1.00\nc,b,3,1,2,1,45.4,15.1,21.3,10.0,1,9.00\n"
	if got := r.Summary().CSV(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if text := r.Text(); !strings.Contains(text, "unfinished: 1 of 7 runs") || !strings.Contains(text, "b on r (c): crashed") {
		t.Error(text)
	}
	profile, solved := r.Profile().Curves, r.SolvedOverTime().Curves
	if !slices.Equal(profile[0].At, []float64{1, 1, 1}) || !slices.Equal(profile[1].At, []float64{9}) || !slices.Equal(solved[0].At, []float64{1, 3, 7}) {
		t.Error(profile, solved)
	}
}

func TestContradictions(t *testing.T) {
	cover := outcome{"feasible", 1, 100, 50}
	for _, c := range []struct {
		a, b   outcome
		cutoff *float64
		want   string
	}{
		{a: outcome{"optimal", 1, 100.0001, 100.0001}, b: outcome{"optimal", 1, 100, 100}},
		{a: outcome{"optimal", 1, 100.001, 100.001}, b: outcome{"optimal", 1, 100, 100}, want: "a on p (c) claims the optimum 100.001, but b has a cover that costs 100"},
		{a: outcome{"feasible", 1, 120, 101}, b: cover, want: "claims the bound 101"},
		{a: outcome{"unknown", 1, 0, 101}, b: cover, want: "claims the bound 101"},
		{a: outcome{"feasible", 1, 120, 100}, b: cover},
		{a: outcome{"infeasible", 1, 0, 0}, b: cover, want: "claims that there is no cover"},
		{a: outcome{"infeasible", 1, 0, 0}, b: cover, cutoff: new(100.0), want: "claims that there is no cover"},
		{a: outcome{"infeasible", 1, 0, 0}, b: cover, cutoff: new(99.0)},
		{a: outcome{"infeasible", 1, 0, 0}, b: outcome{"unknown", 1, 0, 7}},
		{a: outcome{"wrong", 1, 10, 0}, b: cover, want: "a on p (c) is wrong"},
	} {
		r := made(c.a, c.b)
		r.Plan.Settings[0].Cutoff = c.cutoff
		if got := texts(r.Contradictions()); len(got) != min(len(c.want), 1) || !strings.Contains(strings.Join(got, ""), c.want) {
			t.Errorf("%v and %v: got %q, want %q", c.a, c.b, got, c.want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	r := made(outcome{"optimal", 1, 10, 10}, outcome{"unknown", 1, 0, 0})
	r.Plan.Settings[0].Name = "=a_1|<b>&\x1b"
	summary := r.Summary()
	page, err := r.page("")
	svg, drawErr := r.Profile().Draw("svg")
	if err != nil || drawErr != nil {
		t.Fatal(err, drawErr)
	}
	for text, want := range map[string]string{
		summary.CSV(): ",'=a_1", summary.Markdown(): `=a\_1\|\<b\>\&\\x1b`, summary.Text(): `&\x1b`,
		summary.LaTeX(): `=a\_1\textbar{}\textless{}b\textgreater{}\&\textbackslash{}x1b`, string(page): "&lt;b&gt;", string(svg): "&lt;b&gt;",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("want %s in\n%s", want, text)
		}
	}
}

func TestAReportWithoutProofsOrRuns(t *testing.T) {
	for _, r := range []*Results{made(), made(outcome{"unknown", 1, 0, 0}, outcome{"crashed", 0, 0, 0})} {
		err := r.Write(campaign.Folder(t.TempDir()))
		if err != nil || strings.Contains(r.Text(), "NaN") {
			t.Error(err, r.Text())
		}
	}
}
