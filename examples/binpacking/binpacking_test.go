package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/heuristics"
)

// random has items of about a third of a bin, on which first fit does badly.
func random(r *rand.Rand) *instance {
	in := &instance{capacity: 30 + r.IntN(30)}
	for range 8 + r.IntN(6) {
		in.sizes = append(in.sizes, in.capacity/5+r.IntN(in.capacity/3))
	}
	return in
}

// fewestBins packs every subset as well as it can: the fewest full bins, then the least load in the open one.
func fewestBins(in *instance) int {
	used := slices.Repeat([]int{math.MaxInt}, 1<<len(in.sizes))
	used[0] = 0
	for set := range used {
		for item, size := range in.sizes {
			after := used[set] + size
			if room := in.capacity - used[set]%in.capacity; size > room {
				after += room
			}
			if set&(1<<item) == 0 {
				used[set|1<<item] = min(used[set|1<<item], after)
			}
		}
	}
	return (used[len(used)-1] + in.capacity - 1) / in.capacity
}

func TestAgainstBruteForce(t *testing.T) {
	rules, branched := append(branching.All(), branching.RyanFoster()), 0
	for seed := range 600 {
		in := random(rand.New(rand.NewPCG(uint64(seed), 0)))
		s := settings(nil)
		s.Branching = rules[seed%len(rules)]
		s.Threads = 1 + seed%3
		if seed%5 == 0 {
			s.Heuristics = append(s.Heuristics, heuristics.Dive[knapsack, bin]())
		}
		result, err := framework.Solve(t.Context(), in, s)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if want := fewestBins(in); result.Status != framework.Optimal || result.Value != float64(want) {
			t.Errorf("seed %d: %s with %g bins; want %d", seed, result.Status, result.Value, want)
		}
		branched += min(1, result.Stats.Nodes-1)
	}
	if branched < 20 {
		t.Errorf("only %d instances needed branching", branched)
	}
}

func TestTheOracleAgainstBruteForce(t *testing.T) {
	oracle := &packer{}
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		in := random(r)
		p := &knapsack{sizes: in.sizes[:8], capacity: in.capacity, binCost: 1, cutoff: -2}
		for range p.sizes {
			p.profits = append(p.profits, r.Float64()-0.2)
		}
		for range r.IntN(8) {
			two := r.Perm(len(p.sizes))
			p.pairs = append(p.pairs, framework.Pair{I: min(two[0], two[1]), J: max(two[0], two[1]), Together: r.IntN(3) == 0})
		}
		best := math.Inf(-1)
		for set := range 1 << len(p.sizes) {
			best = max(best, profitOf(p, func(item int) bool { return set&(1<<item) != 0 }))
		}
		answer, err := oracle.Price(t.Context(), p)
		if err != nil || len(answer.Columns) != 1 {
			t.Fatalf("seed %d: %v, %v", seed, answer, err)
		}
		found := profitOf(p, func(item int) bool { return slices.Contains(answer.Columns[0], item) })
		if bound, _ := answer.Proof.Bound(); bound < best || bound > best+1e-9 || found < best-1e-9 {
			t.Errorf("seed %d: it finds %g and proves %g; the best is %g", seed, found, bound, best)
		}
	}
}

// everyBin is a reference oracle: it tries each set of items.
func everyBin(_ context.Context, p *knapsack) (answer framework.Answer[bin], _ error) {
	best := p.cutoff
	for set := range 1 << len(p.sizes) {
		holds := func(item int) bool { return set&(1<<item) != 0 }
		profit := profitOf(p, holds)
		if profit <= best {
			continue
		}
		items := bin{}
		for item := range p.sizes {
			if holds(item) {
				items = append(items, item)
			}
		}
		best = profit
		answer.Columns = []bin{items}
	}
	answer.Proof = framework.ProfitAtMost(best)
	return answer, nil
}

var reference = framework.Define("every-bin", "brute force", func() framework.Oracle[knapsack, bin] {
	return framework.OracleFunc[knapsack, bin](everyBin)
})

func TestTheOracleOnTheRequestsOfTheModel(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves hundreds of problems")
	}
	for seed := range uint64(5) {
		in := random(rand.New(rand.NewPCG(seed, 2)))
		if err := frameworktest.CheckOracle(in, oracle, reference, frameworktest.Seed(seed)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// run returns all that the program prints, and its exit code.
func run(args ...string) (string, int) {
	var out strings.Builder
	code := driver.Execute(spec, args, &out, &out)
	return out.String(), code
}

func TestTheAuditPassesTheOracle(t *testing.T) {
	if testing.Short() {
		t.Skip("it solves hundreds of problems")
	}
	t.Chdir(t.TempDir())
	trusting := spec
	trusting.Oracles = append(slices.Clip(spec.Oracles), reference)
	trusting.Reference = reference.Name
	branched := 0
	for seed := range 100 {
		in := random(rand.New(rand.NewPCG(uint64(seed), 3)))
		text := fmt.Sprintln(len(in.sizes)) + fmt.Sprintln(in.capacity)
		for _, size := range in.sizes {
			text += fmt.Sprintln(size)
		}
		if err := os.WriteFile("in.txt", []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		want := fmt.Sprintf(`"value": %d,`, fewestBins(in))
		for _, program := range []driver.Spec[knapsack, bin]{spec, trusting} {
			var out strings.Builder
			code := driver.Execute(program, []string{"in.txt", "--audit", "--json", "--threads", fmt.Sprint(1 + seed%3)}, &out, &out)
			if code != 0 || !strings.Contains(out.String(), want) {
				t.Fatalf("seed %d, reference %q: want %s, but it exits %d with\n%s", seed, program.Reference, want, code, &out)
			}
			if !strings.Contains(out.String(), `"nodes": 1,`) {
				branched++
			}
		}
	}
	if branched < 4 {
		t.Errorf("only %d searches branched on a pair", branched)
	}
}

func TestChoosesOneProblemOfAFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "two.txt")
	if err := os.WriteFile(file, []byte("2\nfirst\n10 2 1\n4\n6\nsecond\n10 3 3\n6\n7\n8\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		flags, want string
		code        int
	}{
		{"", "holds 2 problems; solving the first", 0},
		{"--json", `"value": 1,`, 0},
		{"--json --problem 2", `"instance": "second"`, 0},
		{"--problem 2", "bin 2: items", 0},
		{"--problem 2 --branch ryan-foster", "optimal", 0},
		{"--problem 3", "two.txt: --problem is 3, but the file holds 2", 2},
		{"--problem 0", `"0" is not a whole number from 1`, 2},
	} {
		out, code := run(append(strings.Fields(c.flags), file)...)
		if code != c.code || !strings.Contains(out, c.want) {
			t.Errorf("%q should exit %d with %q, but exits %d with\n%s", c.flags, c.code, c.want, code, out)
		}
	}
}

func profitOf(p *knapsack, holds func(item int) bool) float64 {
	profit, room := -p.binCost, p.capacity
	for item, size := range p.sizes {
		if holds(item) {
			profit, room = profit+p.profits[item], room-size
		}
	}
	if room < 0 || slices.ContainsFunc(p.pairs, func(pair framework.Pair) bool {
		return pair.Together && holds(pair.I) != holds(pair.J) || !pair.Together && holds(pair.I) && holds(pair.J)
	}) {
		return math.Inf(-1)
	}
	return profit
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"3\n10\n4\n4\n7\n":                           "{ 10 [4 4 7]}",
		"\ufeff2\r\n10\r\n4\t2\r\n\r\n7 1":           "{ 10 [4 4 7]}",
		"2\n a\n 1.0 2 1\n0.4\n.6\n b\n 9 1 1\n 3\n": "{a 5 [2 3]}{b 3 [1]}",
		"":                              "the file ends too soon",
		"3\n10\n4\n":                    "the file ends too soon",
		"1\n10\n4\n5\n":                 "line 4: there are more lines",
		"1\n10\n11\n":                   "line 3: the item is larger than a bin",
		"1\n10\nNaN\n":                  `line 3: "NaN" is not a size`,
		"1\n10\n0.0001\n":               `line 3: "0.0001" is not a size`,
		"0\n10\n":                       `line 1: "0" is not a count`,
		"2\n10\n1 5000\n1 5000\n":       "line 4: there are more than 5000 items",
		"1\n1000000\n0.001\n":           "too many digits",
		"2\na\n10 1 1\n4\nb\n10 1\n4\n": "line 6: it cannot have 2 words",
	} {
		instances, err := parse(text)
		got := fmt.Sprint(err)
		for k := 0; k < len(instances) && err == nil; k++ {
			got += fmt.Sprint(*instances[k])
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %s; want %s", text, got, want)
		}
	}
}

// The guide shows this program's code and output.
func TestTheGuideIsCurrent(t *testing.T) {
	read := func(paths ...string) (all string) {
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			all += strings.NewReplacer("\r", "", "\t", "").Replace(string(text))
		}
		return all
	}
	guide, code := read("../../docs/own-problem.md"), read("main.go", "model.go", "knapsack.go", "binpacking_test.go")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(guide, -1)
	for _, block := range blocks {
		if !strings.Contains(code, block[1]) {
			t.Errorf("the program does not have this code of the guide:\n%s", block[1])
		}
	}
	out, exit := run("testdata/crates.txt")
	outcome := regexp.MustCompile(`(?m)^bin 0: .*`).FindString(out)
	if exit != 0 || len(blocks) == 0 || outcome == "" || !strings.Contains(guide, outcome) {
		t.Errorf("the guide has %d blocks of code, and should show\n%s", len(blocks), out)
	}
}
