package report

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
)

var midway = framework.Progress{
	Value: 1473, Bound: 1445, Gap: 28.0 / 1473, Open: 2, Elapsed: 1500 * time.Millisecond, Stats: framework.Stats{Nodes: 3, Iterations: 40},
}

func TestTheLiveLineFitsAndLeavesNothing(t *testing.T) {
	for width, want := range map[int]string{
		80: "1.5s  nodes 3  open 2  rounds 40  bound 1445  best 1473  gap 1.90%",
		45: "1.5s  bound 1445  best 1473  gap 1.90%",
		2:  "",
	} {
		var out strings.Builder
		line := LiveLine(&out, func() int { return width })
		line.Show(midway)
		if out.String() != "\r"+want {
			t.Errorf("width %d: got %q, want %q", width, out.String(), want)
		}
		out.Reset()
		line.Close()
		if erased := strings.Trim(out.String(), "\r"); strings.TrimSpace(erased) != "" || len(erased) < len(want) || len(erased) >= width {
			t.Errorf("width %d: erased with %q", width, out.String())
		}
	}
}

func TestPlainLinesThinOut(t *testing.T) {
	var out strings.Builder
	lines, progress := PlainLines(&out), NoProgress()
	for ; progress.Elapsed < time.Hour; progress.Elapsed += tick {
		lines.Show(progress)
	}
	if n := strings.Count(out.String(), "\n"); n < 60 || n > 90 || !strings.HasPrefix(out.String(), "1.0s  nodes 0  open 0  rounds 0  bound -  best -  gap -\n") {
		t.Errorf("%d lines in an hour:\n%s", n, &out)
	}
}

func TestAMonitorKeepsTheLatestStateAndFallsSilent(t *testing.T) {
	var out strings.Builder
	monitor := Watch(PlainLines(&out), time.Now())
	monitor.Observers()[0].AfterSolution("tree", midway)
	monitor.Note("read \x1b[2J")
	monitor.Close()
	monitor.Note("too late")
	if text := out.String(); monitor.Latest().Value != midway.Value || !strings.Contains(text, `read \x1b[2J`) || strings.Contains(text, "too late") {
		t.Errorf("latest %+v, shown %q", monitor.Latest(), text)
	}
}

func TestFigures(t *testing.T) {
	for _, test := range [][2]string{
		{number(0.30000000000000004, 10), "0.3"},
		{number(123456789012, 7), "123456789012"},
		{number(1500, 7), "1500"},
		{number(math.NaN(), 7), "-"},
		{percent(1e-9), "<0.01%"},
		{table([][]string{{"東京", "1"}, {"Århus", "10"}}), "東京    1\nÅrhus  10\n"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}
