package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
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
		if room[agent] -= in.sizes[agent][job]; room[agent] >= 0 {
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

func TestAgainstBruteForce(t *testing.T) {
	known, err := builtins()
	if err != nil {
		t.Fatal(err)
	}
	plugin, err := host.Load(t.Context(), buildPlugin(t), host.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer plugin.Close()
	if err := host.Register(plugin, knapsack.Codec(), known); err != nil {
		t.Fatal(err)
	}
	runs := []choice{{oracle: "search", stab: "wentges,multi", branch: "most-fractional"}}
	for _, s := range stabilizers.All() {
		runs = append(runs, choice{oracle: "table", stab: s.Name, branch: "most-fractional"})
	}
	for _, rule := range branching.All() {
		runs = append(runs, choice{oracle: "table", stab: "wentges,multi", branch: rule.Name})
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
		for _, names := range runs {
			got, err := solve(t.Context(), in, known, names)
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
	want := fmt.Sprintf("optimal: cost %g,", bruteForce(in, 0, in.capacities))
	for oracle, plugin := range map[string]string{"table": "", "search": buildPlugin(t)} {
		var out strings.Builder
		err = run(t.Context(), &out, file, choice{oracle, "none", "most-fractional", plugin})
		if err != nil || !strings.HasPrefix(out.String(), want) || strings.Count(out.String(), "agent") != 3 {
			t.Errorf("%s: want %q and three agents, got %v and\n%s", oracle, want, err, &out)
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
		file := filepath.Join(t.TempDir(), "in.txt")
		if err := os.WriteFile(file, []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := run(t.Context(), io.Discard, file, choice{oracle: "table", stab: c.stab, branch: c.branch}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v gave %v", c, err)
		}
	}
}
