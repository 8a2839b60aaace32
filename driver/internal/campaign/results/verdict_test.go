package results

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver/internal/campaign"
)

func TestTheVerdict(t *testing.T) {
	proof := func(seconds float64) outcome { return outcome{"optimal", seconds, 10, 10} }
	bounded := func(bound float64) outcome { return outcome{"feasible", 99, 10, bound} }
	nothing := outcome{status: "unknown"}
	for want, outcomes := range map[string][]outcome{
		"":                                   {proof(1)},
		"b won, 3.00 times as fast as a.":    {proof(6), proof(2)},
		"a won, with 1 more proof than b.":   {proof(90), proof(1), proof(90), bounded(9)},
		"No setting won: b and a are level.": {proof(10.2), proof(10)},
		"b won, with a cover in 1 more run than a.":            {nothing, bounded(1)},
		"b won, with a mean gap of 10.0% against 50.0% for a.": {bounded(5), bounded(9)},
		"No setting won: a and b are level.":                   {nothing, nothing},
		"b proved 1 of 1 run.":                                 {{"optimal", 1, 20, 20}, proof(50)},
		"No setting won.":                                      {{status: "wrong"}, {status: "wrong"}},
	} {
		if got := made(outcomes...).Verdict(); got.Headline != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}

	r := made(proof(1), proof(31), proof(7), proof(3.5), proof(1))
	r.Plan.Instances[1].Class = "d"
	want := []string{
		"a proved 2 of 2 runs in a mean of 3.00 s, and b proved 2 in a mean of 11.0 s.",
		"a was the faster of the two in 1 of 2 runs.",
		"In the class d, b won, 2.00 times as fast as a.",
		"The campaign is unfinished, so this may change.",
	}
	if got := r.Verdict().Details; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestThePageOpensWithFailuresAndLinksEachRun(t *testing.T) {
	crash := outcome{status: "crashed"}
	r := made(outcome{"optimal", 1, 10, 10}, crash, outcome{"optimal", 1, 10, 10}, crash)
	for k := range r.Rows {
		r.Rows[k].ID = "run#" + strconv.Itoa(k)
	}
	folder := campaign.Folder(t.TempDir())
	if err := campaign.Write(folder.LogPath(r.Rows[3].Run), []byte("out of order")); err != nil {
		t.Fatal(err)
	}
	if err := r.Write(folder); err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile(filepath.Join(string(folder), PageName))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, match := range regexp.MustCompile(`<h2>(.*?)</h2>|href="(.*?)"`).FindAllStringSubmatch(string(page), -1) {
		got = append(got, match[1]+match[2])
	}
	want := []string{
		"2 runs failed", "runs/run%231.json", "runs/run%233.json", "runs/run%233.log",
		"a won, with 2 more proofs than b.", "Summary", "Performance profile", "Proved over time", "Settings",
		"runs/run%230.json", "runs/run%231.json", "runs/run%232.json", "runs/run%233.json",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestThePartsOfTheSummaryHoldEveryColumn(t *testing.T) {
	r := made(outcome{"optimal", 1, 10, 10}, outcome{"optimal", 2, 10, 10})
	r.Plan.Report.Means = campaign.StatNames()
	var got []string
	for _, part := range r.summaryParts() {
		for _, cell := range part.Rows[1][2:] {
			got = append(got, cell.Heading+"="+cell.Text)
		}
	}
	summary := r.Summary()
	var want []string
	for i := 2; i < len(summary.Head); i++ {
		want = append(want, summary.Head[i]+"="+summary.Rows[1][i])
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %s\nwant %s", strings.Join(got, " "), strings.Join(want, " "))
	}
}
