package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/plugins/host"
	"github.com/branchprice/bp/stabilizers"
)

// randomFile has cheap jobs large and capacities tight, so that many instances need branching and some have no solution.
func randomFile(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 0))
	agents, jobs := 2+r.IntN(3), 6+r.IntN(5)
	var costs, sizes, capacities []any
	for range agents {
		for range jobs {
			size := r.IntN(12)
			costs, sizes = append(costs, 12-size+r.IntN(8)), append(sizes, size)
		}
		capacities = append(capacities, (2+r.IntN(4))*jobs/agents)
	}
	return fmt.Sprintln(agents, jobs) + fmt.Sprintln(costs...) + fmt.Sprintln(sizes...) + fmt.Sprintln(capacities...)
}

// bruteForce returns the least cost of the jobs from job on, or +Inf.
func bruteForce(in *instance, job int, room []int) float64 {
	if job == in.jobs {
		return 0
	}
	best := math.Inf(1)
	for agent := range room {
		room[agent] -= in.sizes[agent][job]
		if room[agent] >= 0 {
			best = min(best, float64(in.costs[agent][job])+bruteForce(in, job+1, room))
		}
		room[agent] += in.sizes[agent][job]
	}
	return best
}

func buildPlugin(t *testing.T) string {
	t.Helper()
	executable := filepath.Join(t.TempDir(), "search.exe")
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s", "-o", executable, "./plugin")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return executable
}

// run returns the program's standard output, its standard error and its exit code.
func run(program driver.Spec[knapsack.Problem, []int], args ...string) (string, string, int) {
	var stdout, stderr strings.Builder
	code := driver.Execute(program, args, &stdout, &stderr)
	return stdout.String(), stderr.String(), code
}

func writeFile(t *testing.T, text string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "in.txt")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

// pluginOracle returns the oracle of the example's plugin.
func pluginOracle(t *testing.T) framework.Component[knapsack.Oracle] {
	t.Helper()
	plugin, err := host.Load(t.Context(), buildPlugin(t), host.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(plugin.Close)
	var known framework.Registry[knapsack.Problem, []int]
	if err := host.Register(plugin, knapsack.Codec(), &known); err != nil {
		t.Fatal(err)
	}
	return known.Oracles.All()[0]
}

func TestTheOraclesAgainstTheTable(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves hundreds of problems")
	}
	for _, oracle := range []framework.Component[knapsack.Oracle]{labelsOracle(dominates), pluginOracle(t)} {
		for seed := range uint64(5) {
			in, err := parse(randomFile(seed))
			if err != nil {
				t.Fatal(err)
			}
			if err := frameworktest.CheckOracle(in, oracle, tableOracle, frameworktest.Seed(seed)); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	runs := map[string]framework.Settings[knapsack.Problem, []int]{
		"labels": driver.DefaultSettings(labelsOracle(dominates)),
		"plugin": driver.DefaultSettings(pluginOracle(t)),
	}
	for _, stabilizer := range stabilizers.All() {
		settings := driver.DefaultSettings(tableOracle)
		settings.Stabilizers = []framework.Component[framework.Stabilizer]{stabilizer}
		settings.Branching = branching.MostFractional()
		runs[stabilizer.Name] = settings
	}
	for _, rule := range branching.All() {
		settings := driver.DefaultSettings(tableOracle)
		settings.Branching = rule
		runs[rule.Name] = settings
	}
	seeds, branched, infeasible := uint64(200), 0, 0
	if testing.Short() {
		seeds = 40
	}
	for seed := range seeds {
		in, err := parse(randomFile(seed))
		if err != nil {
			t.Fatal(err)
		}
		want := bruteForce(in, 0, slices.Clone(in.capacities))
		for names, settings := range runs {
			got, err := framework.Solve(t.Context(), in, settings)
			switch {
			case err != nil:
				t.Fatalf("seed %d, %v: %v", seed, names, err)
			case got.Status == framework.Infeasible && math.IsInf(want, 1):
				infeasible++
			case got.Status != framework.Optimal || got.Value != want:
				t.Fatalf("seed %d, %v: %s at %g, want %g, for\n%s", seed, names, got.Status, got.Value, want, randomFile(seed))
			case got.Stats.Nodes > 1:
				branched++
			}
		}
	}
	if branched == 0 || infeasible == 0 {
		t.Errorf("%d searches branched, and %d were infeasible; want some of each", branched, infeasible)
	}
}

func TestPrintsTheAssignment(t *testing.T) {
	const file = "testdata/workshop.txt"
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	in, err := parse(string(text))
	if err != nil {
		t.Fatal(err)
	}
	want := regexp.MustCompile(fmt.Sprintf(`(?s)optimal.*value +%g\n`, bruteForce(in, 0, in.capacities)))
	plugin := buildPlugin(t)
	for _, oracle := range []string{"labels", "table", "search"} {
		out, log, code := run(spec, file, "--plugin", plugin, "--oracle", oracle, "--stab", "none")
		if code != 0 || !want.MatchString(out) || strings.Count(out, "agent") != 3 {
			t.Errorf("%s: want %q and three agents, got the exit code %d and\n%s%s", oracle, want, code, out, log)
		}
	}
}

func TestRefusesBadInput(t *testing.T) {
	const good = "1 1\n2\n3\n4\n"
	for _, c := range []struct{ text, stab, branch, want string }{
		{"", "none", "most-fractional", "in.txt: it must start with"},
		{"0 5", "none", "most-fractional", "in.txt: it must start with"},
		{"1 1\n2\n3.5\n4", "none", "most-fractional", `in.txt: line 3: "3.5" is not a whole number`},
		{"1 1\n2\n3\n-4", "none", "most-fractional", `in.txt: line 4: "-4"`},
		{"1 1\n2\n3", "none", "most-fractional", "need 3 more numbers, but there are 2"},
		{good + "5", "none", "most-fractional", "need 3 more numbers, but there are 4"},
		{"1000000000 1000000000 1", "none", "most-fractional", "but there are 1"},
		{"1 1 2 3 999999999", "none", "most-fractional", "too large"},
		{good, "multi,wentgez", "most-fractional", "wentges"},
		{good, "none", "most-fraction", "most-fractional"},
	} {
		_, log, code := run(spec, writeFile(t, c.text), "--stab", c.stab, "--branch", c.branch)
		if code != 2 || !strings.Contains(log, c.want) {
			t.Errorf("%+v exits %d with %s", c, code, log)
		}
	}
}
