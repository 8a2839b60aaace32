package driver_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver/internal/recording"
	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/sector/spec"
)

type component = framework.Component[sector.Oracle]

var (
	sectorCases = spec.Sectorization().Cases
	sectorWords = report.Words{Column: "sector"}
)

func newReader(text string) *recording.Reader[sector.Problem, sector.Sector] {
	return recording.NewReader("r.jsonl", strings.NewReader(text), sectorCases.NewDecoder())
}

func fake(name string, price func(*sector.Problem) sector.Answer) component {
	return framework.Define(name, "", func() sector.Oracle {
		return framework.OracleFunc[sector.Problem, sector.Sector](func(_ context.Context, p *sector.Problem) (sector.Answer, error) {
			return price(p), nil
		})
	})
}

// spy is a stage that finds nothing, and spells out each problem in full.
func spy(seen *[]string) component {
	return fake("spy", func(p *sector.Problem) sector.Answer {
		*seen = append(*seen, fmt.Sprint(*p.Tree, p.Demand, p.Capacity, p.Profit, p.Penalty, p.Forced, p.Forbidden, p.Cutoff))
		return sector.Answer{}
	})
}

func record(t *testing.T, in *sector.Instance, objective sector.Objective, threads int, stages ...component) (string, *sector.Result) {
	t.Helper()
	var out bytes.Buffer
	recorder, settings := recording.NewRecorder(&out, sectorCases), presets.Thesis(objective)
	settings.Oracles, settings.Threads = recorder.Wrap(stages), threads
	result, err := sector.Solve(t.Context(), in, objective, settings)
	if err := errors.Join(err, recorder.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String(), result
}

func replay(t *testing.T, text string, players ...component) (*recording.Comparison, error) {
	return recording.Replay(t.Context(), newReader(text), sectorWords, players)
}

func TestAReplayPosesTheProblemsOfTheRun(t *testing.T) {
	trials, total := 60, 0
	if testing.Short() {
		trials = 12
	}
	for seed := range trials {
		var posed, replayed []string
		in, objective := sectortest.RandomInstance(seed), sector.Objectives()[seed%3]
		if seed%2 == 0 {
			in = sectortest.RandomGraph(seed, 12)
		}
		text, _ := record(t, in, objective, 1, spy(&posed), oracles.BBSteepBC())
		c, err := replay(t, text, spy(&replayed), oracles.Auto(), oracles.DPAll(), oracles.BBSteepBR())
		if err != nil || strings.Join(posed, "\n") != strings.Join(replayed, "\n") {
			t.Fatalf("seed %d: %d problems were posed and %d replayed, or they differ: %v", seed, len(posed), len(replayed), err)
		}
		wins := 0.0
		for _, score := range c.Scores[1:] {
			wins += score.Wins
			if score.Proved != c.Problems || score.Best != c.Problems {
				t.Errorf("seed %d: %+v of %d problems", seed, score, c.Problems)
			}
		}
		total += c.Problems
		if c.Disagreements > 0 || !c.Complete || math.Abs(wins-float64(c.Problems)) > 1e-6 {
			t.Errorf("seed %d: %+v", seed, c)
		}
	}
	if total == 0 {
		t.Error("nothing was recorded")
	}
}

func TestThreadsShareARecorderAndTreesAreStoredOnce(t *testing.T) {
	const vertices = 14
	text, result := record(t, sectortest.RandomGraph(1, vertices), sector.Radius, 3, oracles.BBSteep())
	c, err := replay(t, text, oracles.BBSteep())
	if err != nil || c.Scores[0].Work != result.Stats.OracleWork || c.Problems == 0 {
		t.Errorf("the run's work was %d, and the replay is %+v: %v", result.Stats.OracleWork, c, err)
	}
	if trees, resources := strings.Count(text, `{"tree":{`), strings.Count(text, `{"resources"`); trees != vertices || resources != 1 {
		t.Errorf("%d trees and %d resources", trees, resources)
	}
}

type closable struct {
	sector.Oracle
	closed *int
}

func (c closable) Close() error {
	*c.closed++
	return nil
}

func TestWrappingKeepsWhatAnOracleCanDo(t *testing.T) {
	closed := 0
	stages := []component{framework.Define("closable", "", func() sector.Oracle { return closable{closed: &closed} }), oracles.BBSteepBC()}
	for i, stage := range recording.NewRecorder(io.Discard, sectorCases).Wrap(stages) {
		oracle, err := stage.New()
		if _, batch := oracle.(framework.BatchOracle[sector.Problem, sector.Sector]); err != nil || batch != (i == 1) || oracle.(io.Closer).Close() != nil {
			t.Errorf("%s: batch %v, %v", stage.Name, batch, err)
		}
	}
	if closed != 1 {
		t.Errorf("closed %d times", closed)
	}
}

// small has one problem, whose best sector is {0, 1}, with a profit of 2.
const small = `{"format":"bp-recording/1"}
{"resources":{"demand":[[1,2,3]],"capacity":[4]}}
{"tree":{"vertex":[0,1,2],"parent":[-1,0,0],"distance":[0,1,2]}}
{"problem":{"tree":0,"cutoff":null,"profit":[1,2,2],"penalty":[0,1,2]}}
`

func TestWrongAnswersAreCaught(t *testing.T) {
	for want, answer := range map[string]sector.Answer{
		"r.jsonl:4: wrong bounds the profit by 1, but dp found a sector of profit 2": {
			Columns: []sector.Sector{{Vertices: []int{0}}}, Proof: framework.ProfitAtMost(1),
		},
		"wrong bounds the profit by -Inf":          {Proof: framework.NoColumn()},
		"wrong gave an invalid sector: it exceeds": {Columns: []sector.Sector{{Vertices: []int{0, 1, 2}}}, Proof: framework.ProfitAtMost(3)},
	} {
		c, err := replay(t, small, fake("wrong", func(*sector.Problem) sector.Answer { return answer }), oracles.DP())
		if err != nil || c.Disagreements != 1 || !strings.Contains(c.Examples[0], want) || c.Scores[1].Wins != 1 {
			t.Errorf("got %+v, %v; want %s", c, err, want)
		}
	}
}

func TestANewTreeGetsANewOracle(t *testing.T) {
	made, closed := 0, 0
	counted := framework.Define("counted", "", func() sector.Oracle {
		made++
		inner, _ := oracles.Greedy().New()
		return closable{inner, &closed}
	})
	if c, err := replay(t, small+small, counted); err != nil || c.Problems != 2 || made != 2 || closed != 2 {
		t.Errorf("%d made and %d closed: %+v, %v", made, closed, c, err)
	}
}

func TestFaultyRecordingsAreRefused(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{small, "", "the file is empty"},
		{`{"format":"bp-recording/1"}`, "{", ":1: invalid recording: it does not start with"},
		{"recording/1", "recording/3", `its format is "bp-recording/3"`},
		{`[0,1,2]}}` + "\n" + `{"problem"`, "[0,\n", ":3: invalid recording: the line is cut short"},
		{"[4]}}", "[4]}} {}", "expected one object"},
		{"[4]", "[4,4]", "as many lists"},
		{"[4]", "[4.5]", "capacity"},
		{"[[1,2,3]]", "[[1,-2,3]]", "demand[0][1] is negative"},
		{"[[1,2,3]]", "[[1,2]]", "vertex[2] is out of range"},
		{"[-1,0,0]", "[-1,2,0]", "parent[1] breaks"},
		{"[-1,0,0]", "[-1,0]", "lists of one length"},
		{`"distance":[0,1,2]`, `"distance":[0,-1,2]`, "distance[1] is less"},
		{`"tree":0`, `"tree":1`, ":4: invalid recording: problem: its tree is none of the 1"},
		{"[1,2,2]", "[1,2]", "2 profits"},
		{"[1,2,2]", "[1,null,2]", "a list holds null"},
		{`"penalty":[0,1,2]`, `"penalty":[0,2,1]`, "do not follow their distances"},
		{`"penalty":[0,1,2]`, `"forced":[3]`, "forced or forbidden"},
		{`"penalty":[0,1,2]`, `"triples":[{"nodes":[1,1,-1],"penalty":1}]`, "triples[0] needs"},
		{`"penalty"`, `"penalties"`, `unknown field "penalties"`},
	} {
		_, err := replay(t, strings.Replace(small, test.old, test.new, 1), oracles.DP())
		if !errors.Is(err, recording.ErrRecording) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %s", test.new, err, test.want)
		}
	}
}

func TestTriplesAreKeptForOraclesThatSupportThem(t *testing.T) {
	text := strings.Replace(small, `"penalty":[0,1,2]`, `"triples":[{"nodes":[0,1,-1],"penalty":1.5}]`, 1)
	var again bytes.Buffer
	c, err := replay(t, text, recording.NewRecorder(&again, sectorCases).Wrap([]component{oracles.Auto()})...)
	if err != nil || c.Scores[0].Proved != 1 || again.String() != text {
		t.Errorf("got %+v, %v, recorded as\n%s", c, err, &again)
	}
	if c, err := replay(t, text, oracles.Auto(), spy(new([]string))); err != nil || c.Problems != 0 || c.Skipped != 1 {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestAReplayPosesTheProblemsOfARunWithRules(t *testing.T) {
	stored := map[string]bool{}
	for seed := range 6 {
		in := sectortest.WithRules(sectortest.RandomGraph(seed, 10), sectortest.Minimum|sectortest.Partition, seed)
		text, _ := record(t, in, sector.Objectives()[3*(seed%2)], 1, oracles.Auto())
		var again bytes.Buffer
		c, err := replay(t, text, recording.NewRecorder(&again, sectorCases).Wrap([]component{oracles.Auto()})...)
		if err != nil || c.Scores[0].Proved != c.Problems || again.String() != text {
			t.Fatalf("seed %d: got %+v, %v, or another recording", seed, c, err)
		}
		if plain, err := replay(t, text, oracles.DP()); err != nil || plain.Skipped != c.Problems {
			t.Errorf("seed %d: dp was not spared all %d problems: %+v, %v", seed, c.Problems, plain, err)
		}
		for _, key := range []string{"minimum", "spans"} {
			stored[key] = stored[key] || strings.Contains(text, key)
		}
	}
	if !stored["minimum"] || !stored["spans"] {
		t.Errorf("some part was never stored: %v", stored)
	}
}

func TestFaultyRulesInARecordingAreRefused(t *testing.T) {
	const ruled = `{"format":"bp-recording/2"}
{"spans":[[],[1],[2,-1]]}
{"resources":{"demand":[[1,2,3]],"capacity":[4]}}
{"tree":{"vertex":[0,1,2],"parent":[-1,0,0],"distance":[0,1,2]}}
{"problem":{"tree":0,"cutoff":null,"profit":[1,2,2],"minimum":[4],"pairs":[{"nodes":[1,2],"penalty":0.5}],"span_weight":1}}
`
	c, _, err := newReader(ruled).Next()
	if err != nil {
		t.Fatal(err)
	}
	if profit, err := c.Profit(sector.Sector{Vertices: []int{0, 2}}); err != nil || profit != 0.5 {
		t.Errorf("got a profit of %v, %v", profit, err)
	}
	for _, test := range []struct{ old, new, want string }{
		{"recording/2", "recording/1", "only bp-recording/2 has"},
		{"[2,-1]", "[2]", "spans[2] must have 2 numbers"},
		{"[2,-1]", "[2,-2]", "spans[2] must have 2 numbers"},
		{",[2,-1]", "", "the spans of all its vertices"},
		{`{"spans":[[],[1],[2,-1]]}` + "\n", "", "no spans come before it"},
		{`"minimum":[4]`, `"minimum":[4,4]`, "for each of 1 resources"},
		{`"nodes":[1,2]`, `"nodes":[1,3]`, "pairs[0] needs"},
		{`"span_weight":1`, `"span_weight":-1`, "must be at least 0"},
	} {
		_, err := replay(t, strings.Replace(ruled, test.old, test.new, 1), oracles.Auto())
		if !errors.Is(err, recording.ErrRecording) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %s", test.new, err, test.want)
		}
	}
}

func TestAHastyProblemIsStoredOnceAndReplayedInEarnest(t *testing.T) {
	first, _, err := newReader(small).Next()
	if err != nil {
		t.Fatal(err)
	}
	var (
		out   bytes.Buffer
		haste []bool
		p     = first.Problem()
	)
	stage := fake("spy", func(p *sector.Problem) sector.Answer {
		haste = append(haste, p.Hasty)
		return sector.Answer{}
	})
	oracle, err := recording.NewRecorder(&out, sectorCases).Wrap([]component{stage})[0].New()
	for _, hasty := range []bool{true, false} {
		p.Hasty = hasty
		if err == nil {
			_, err = oracle.Price(t.Context(), p)
		}
	}
	if err == nil {
		_, err = replay(t, out.String(), stage)
	}
	if err != nil || out.String() != small || fmt.Sprint(haste) != "[true false false]" {
		t.Errorf("the calls were hasty: %v; %v; recorded as\n%s", haste, err, &out)
	}
}

func TestRecordingLeavesTheDefaultSearchAsItIs(t *testing.T) {
	for seed := range 4 {
		var counts [2]string
		for i := range counts {
			settings := presets.Default()
			if i == 1 {
				settings.Oracles = recording.NewRecorder(io.Discard, sectorCases).Wrap(settings.Oracles)
			}
			result, err := sector.Solve(t.Context(), sectortest.RandomGraph(seed, 14), sector.Objectives()[seed%2], settings)
			if err != nil {
				t.Fatal(err)
			}
			counts[i] = fmt.Sprint(result.Stats.OracleWork, result.Stats.Cuts, result.Stats.Fixed, result.Stats.Nodes)
		}
		if counts[0] != counts[1] {
			t.Errorf("seed %d: the work, cuts, fixings and nodes are %s, but %s when recorded", seed, counts[0], counts[1])
		}
	}
}
