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
	monitor.Observers(false)[0].AfterSolution("tree", midway)
	monitor.Note("read \x1b[2J")
	monitor.Close()
	monitor.Note("too late")
	if text := out.String(); monitor.Latest().Value != midway.Value || !strings.Contains(text, `read \x1b[2J`) || strings.Contains(text, "too late") {
		t.Errorf("latest %+v, shown %q", monitor.Latest(), text)
	}
}

func TestALongHistoryIsThinnedButKeepsItsCoversAndEnds(t *testing.T) {
	const rounds = 50_001
	monitor, progress := Watch(Silent{}, time.Now()), NoProgress()
	defer monitor.Close()
	hooks := monitor.Observers(false)[0]
	for round := 1; round <= rounds; round++ {
		progress.Bound = float64(round)
		if round%10_000 == 7 {
			progress.Value = float64(1e6 - round)
		}
		hooks.AfterRound(framework.RoundReport{MasterValue: 1e6, Bound: float64(round % 20_000)}, progress)
		hooks.AfterRound(framework.RoundReport{Diving: true, Bound: 1e9}, progress)
		hooks.AfterRound(framework.RoundReport{Node: 1, Bound: 1e9}, progress)
	}
	history, covers := monitor.History(), map[float64]bool{}
	for _, moment := range history.Course {
		if !math.IsNaN(moment.Value) && moment.Bound == 1e6-moment.Value {
			covers[moment.Value] = true
		}
	}
	if n := len(history.Course); n > mostSamples+6 || len(covers) != 5 || history.Course[0].Bound != 1 || history.Course[n-1].Bound != rounds {
		t.Errorf("%d moments with %d covers, from %v to %v", n, len(covers), history.Course[0], history.Course[n-1])
	}
	if n := len(history.Root); n < mostSamples/2 || n > mostSamples+1 || history.Root[n-1] != (RootRound{rounds, 1e6, 10_001, 19_999}) {
		t.Errorf("%d rounds, up to %v", n, history.Root[n-1])
	}
}
