package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/plugins"
)

// This file holds the program "teams", which is a plain model on the driver. It divides people among the teams of a list.
// The stored samples of a plain model were made with it, so its file format, its name and its column must stay.

type team struct {
	Cost    float64 `json:"cost"`
	Members []int   `json:"members"`
}

type teams struct {
	maximize bool
	people   int
	list     []team
}

type teamProblem struct {
	Teams   []team
	Profits []float64
	Cutoff  float64
}

type teamOracle = framework.Oracle[teamProblem, team]

// add reads a line "COST MEMBER..." for each team. A line "maximize" sets the sense.
func (in *teams) add(text string) error {
	for i, line := range strings.Split(strings.TrimSpace(text), "\n") {
		if line == "maximize" {
			in.maximize = true
			continue
		}
		costText, members, _ := strings.Cut(line, " ")
		cost, err := strconv.ParseFloat(costText, 64)
		if err != nil {
			return fmt.Errorf("line %d: %q is no cost", i+1, costText)
		}
		added := team{Cost: cost}
		for _, word := range strings.Fields(members) {
			member, err := strconv.Atoi(word)
			if err != nil {
				return fmt.Errorf("line %d: %q is no member", i+1, word)
			}
			added.Members = append(added.Members, member)
			in.people = max(in.people, member+1)
		}
		in.list = append(in.list, added)
	}
	return nil
}

func (in *teams) Master() framework.Master {
	return framework.Master{
		Maximize: in.maximize, Pairs: true, Integral: true,
		Rows:   slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, in.people),
		Blocks: []framework.Block{{Max: in.people}},
	}
}

func (in *teams) Describe(_ int, t team) (framework.Description, error) {
	if !slices.ContainsFunc(in.list, func(listed team) bool { return listed.Cost == t.Cost && slices.Equal(listed.Members, t.Members) }) {
		return framework.Description{}, fmt.Errorf("the team %v is not listed", t)
	}
	return framework.Description{Cost: t.Cost, Rows: lp.Vector{Index: t.Members}}, nil
}

func (in *teams) Problem(request *framework.Request, p *teamProblem) {
	*p = teamProblem{Cutoff: request.Cutoff}
	for _, t := range in.list {
		breaks := func(pair framework.Pair) bool {
			first, second := slices.Contains(t.Members, pair.I), slices.Contains(t.Members, pair.J)
			return pair.Together && first != second || !pair.Together && first && second
		}
		if !slices.ContainsFunc(request.Pairs, breaks) {
			p.Teams = append(p.Teams, t)
			p.Profits = append(p.Profits, lp.Vector{Index: t.Members}.Dot(request.Duals)-request.CostWeight*t.Cost)
		}
	}
}

func (in *teams) Labels() driver.Labels {
	return driver.Labels{Rows: []string{"Ann", "Bob", "Cy", "Dee", "Eve", "Flo"}, RowKey: "person"}
}

func loadTeams(_ context.Context, source driver.Source) (driver.Instance[teamProblem, team], error) {
	text, err := source.Text()
	if err != nil {
		return nil, err
	}
	if path := driver.Value[string](source.Options, "more"); path != "" {
		more, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		text += string(more)
	}
	in := &teams{}
	if err := in.add(text); err != nil {
		return nil, err
	}
	if largest := driver.Value[int](source.Options, "largest"); largest > 0 {
		in.list = slices.DeleteFunc(in.list, func(t team) bool { return len(t.Members) > largest })
	}
	return driver.FromModel(in), nil
}

// listFault is what the oracle does from a call on.
type listFault struct {
	Fault string `param:"fault" help:"none, error, panic, stall, interrupt, or blind to pairs of people"`
	After int    `param:"after" help:"the calls before the fault"`
}

// listOracle looks at every team.
type listOracle struct {
	listFault
	calls int
}

func teamOracleNamed(name string) framework.Component[teamOracle] {
	return framework.DefineWith(name, "look at every team", listFault{Fault: "none"}, func(fault listFault) (teamOracle, error) {
		return &listOracle{listFault: fault}, nil
	})
}

func (o *listOracle) Price(ctx context.Context, p *teamProblem) (answer framework.Answer[team], _ error) {
	o.calls++
	if o.calls > o.After {
		if err := o.fail(ctx); err != nil {
			return answer, err
		}
	}
	best := math.Inf(-1)
	for k, t := range p.Teams {
		if o.Fault == "blind" && len(t.Members) == 2 {
			continue
		}
		best = max(best, p.Profits[k])
		if p.Profits[k] > p.Cutoff {
			answer.Columns = append(answer.Columns, t)
		}
	}
	answer.Proof = framework.ProfitAtMost(best)
	return answer, nil
}

func (o *listOracle) fail(ctx context.Context) error {
	switch o.Fault {
	case "error":
		return errors.New("out of ideas")
	case "panic":
		panic("out of order")
	case "interrupt":
		self, err := os.FindProcess(os.Getpid())
		if err != nil {
			return err
		}
		if err := self.Signal(os.Interrupt); err != nil {
			return err
		}
	case "stall":
	default:
		return nil
	}
	<-ctx.Done()
	return ctx.Err()
}

func (o *listOracle) Counters() map[string]float64 {
	return map[string]float64{"calls": float64(o.calls)}
}

func teamsCodec() plugins.Codec[teamProblem, team] {
	return plugins.GobCodec[teamProblem, team]("teams/1")
}

func serveTeams() { plugins.Serve(plugins.Oracle(teamsCodec(), teamOracleNamed("remote"))) }

func teamsProgram() driver.Spec[teamProblem, team] {
	list := teamOracleNamed("list")
	return driver.Spec[teamProblem, team]{
		Name:      "teams",
		Doc:       "teams divides people among teams.",
		Load:      loadTeams,
		Oracles:   []framework.Component[teamOracle]{list, teamOracleNamed("trusted")},
		Reference: "trusted",
		Presets: []driver.Preset[teamProblem, team]{
			{Name: "default", Settings: func(driver.Options) framework.Settings[teamProblem, team] { return driver.DefaultSettings(list) }},
			{Name: "bare", Settings: func(driver.Options) framework.Settings[teamProblem, team] {
				return framework.Settings[teamProblem, team]{Oracles: []framework.Component[teamOracle]{list}, Branching: branching.RyanFoster()}
			}},
		},
		Options: []driver.Option{
			{Name: "largest", Help: "allow at most `N` members", Parse: driver.WholeNumber(1, 9)},
			{Name: "more", Help: "read further teams from `FILE`", Path: true},
		},
		Words: driver.Words{Solution: "arrangement", Column: "team", Row: "person"},
		Codec: new(teamsCodec()),
	}
}

// triangles has two groups of three people. A pair costs 2 and a single person 4, so the
// optimum is 12 and the root bound 6. Each person adds shift to that, and sign gives the sense.
func triangles(sign, shift int) string {
	var text strings.Builder
	if sign < 0 {
		text.WriteString("maximize\n")
	}
	for _, first := range []int{0, 3} {
		for i := first; i < first+3; i++ {
			fmt.Fprintln(&text, sign*(4+shift), i)
			for j := i + 1; j < first+3; j++ {
				fmt.Fprintln(&text, sign*(2+2*shift), i, j)
			}
		}
	}
	return text.String()
}

// TestAPlainModel runs each script of testdata/plain in both senses, with an optimum above, at and below 0.
func TestAPlainModel(t *testing.T) {
	for sense, sign := range map[string]int{"minimize": 1, "maximize": -1} {
		for _, shift := range []int{0, -2, -5} {
			optimum := 12 + 6*shift
			if testing.Short() && (sign != -1 || shift != 0) { // The quick tests keep the maximisation with a negative optimum.
				continue
			}
			figures := map[string]int{"VALUE": optimum, "ROOT": optimum - 6, "BETTER": optimum - 1, "SINGLES": optimum + 12, "BONUS": optimum - 5}
			t.Run(fmt.Sprint(sense, sign*optimum), func(t *testing.T) {
				t.Parallel()
				testscript.Run(t, testscript.Params{
					Dir:  "testdata/plain",
					Cmds: scriptCommands,
					// The scripts' only condition of their own is [zero].
					Condition: func(string) (bool, error) { return optimum == 0, nil },
					Setup: func(env *testscript.Env) error {
						env.Setenv("GORACE", "atexit_sleep_ms=0")
						env.Setenv("SENSE", sense)
						for name, figure := range figures {
							env.Setenv(name, strconv.Itoa(sign*figure))
						}
						// The team of three in bonus.txt saves 5.
						return errors.Join(
							os.WriteFile(filepath.Join(env.WorkDir, "in.txt"), []byte(triangles(sign, shift)), 0o666),
							os.WriteFile(filepath.Join(env.WorkDir, "bonus.txt"), fmt.Appendln(nil, sign*(1+3*shift), 0, 1, 2), 0o666),
						)
					},
				})
			})
		}
	}
}
