//go:build system

package systemtest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// workshop is a folder far from the checkout, with bp installed in its PATH.
type workshop struct {
	*testing.T
	folder string
	env    []string
}

func newWorkshop(t *testing.T) workshop {
	t.Helper()
	installed := t.TempDir()
	program, err := os.ReadFile(inProject(t, "bp"))
	check(t, err)
	check(t, os.WriteFile(filepath.Join(installed, "bp"), program, 0o700))
	return workshop{t, t.TempDir(), append(os.Environ(), "PATH="+installed+string(filepath.ListSeparator)+os.Getenv("PATH"))}
}

func (w workshop) command(script string) *exec.Cmd {
	cmd := exec.CommandContext(w.Context(), "sh", "-ec", script)
	cmd.Dir = w.folder
	cmd.Env = w.env
	return cmd
}

// run wants a script to exit with a code, and to print something that matches each pattern.
func (w workshop) run(code int, script string, patterns ...string) string {
	w.Helper()
	cmd := w.command(script)
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != code {
		w.Fatalf("%s: %v, want the exit code %d\n%s", script, err, code, output)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)" + pattern).Match(output) {
			w.Errorf("%s: nothing matches %s in\n%s", script, pattern, output)
		}
	}
	return string(output)
}

// edit replaces a text in a file, as the user would.
func (w workshop) edit(name, old, replacement string) {
	w.Helper()
	path := filepath.Join(w.folder, name)
	text, err := os.ReadFile(path)
	check(w.T, err)
	if !strings.Contains(string(text), old) {
		w.Fatalf("%s does not hold %s", name, old)
	}
	check(w.T, os.WriteFile(path, []byte(strings.Replace(string(text), old, replacement, 1)), 0o600))
}

func (w workshop) in(t *testing.T) workshop {
	w.T = t
	return w
}

func TestANewProblem(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	w.run(0, "bp new trucks --lang go; make -C trucks; trucks/solve trucks/example.txt --json", `"status": "optimal"`, `"value": 205,`)
	w.run(0, "trucks/solve --help", `^  trucks/solve verify INSTANCE result.json`)
	w.folder = filepath.Join(w.folder, "trucks")
	w.env = append(w.env, startCluster(t))

	t.Run("its README", func(t *testing.T) {
		readme, err := os.ReadFile(filepath.Join(w.folder, "README.md"))
		check(t, err)
		_, script, _ := strings.Cut(string(readme), "```sh\n")
		script, _, _ = strings.Cut(script, "```")
		w.in(t).run(0, script, `^ok\s+example.com/trucks-solver`, `^valid: 3 loads`, `the optima agree`, `^oracle search: ok: exact`, `^the report is`)
	})
	t.Run("a minimisation", func(t *testing.T) { tryEachFeature(w.in(t), 1) })
	t.Run("a plugin of another kind", func(t *testing.T) {
		w.in(t).run(0, "./solve plugin new smooth --lang go --kind stabilizer; make -C smooth; ./solve example.txt --plugin smooth/plugin --stab smooth,multi", `^value +205$`)
	})
	t.Run("a maximisation with a negative optimum", func(t *testing.T) {
		w := w.in(t)
		w.edit("model.go", "Maximize:   false", "Maximize:   true")
		w.run(0, `awk '/^(truck|order)/ { for (i = 4; i <= NF; i++) $i = -$i } 1' example.txt > negated.txt; mv negated.txt example.txt; make solve`)
		tryEachFeature(w, -1)
	})
	t.Run("a wrong dominance rule", func(t *testing.T) {
		w := w.in(t)
		w.edit("labels.go", "a.profit >= b.profit", "a.profit >= b.profit-1")
		log := w.run(1, "make --silent solve; ./solve example.txt --audit", `oracle labels: the audit refutes it`)
		_, command, _ := strings.Cut(log, "to repeat the call:\n")
		w.run(1, command, `labels bounds the profit by .*, but reference found a load`)
	})
}

// tryEachFeature wants the optimum of example.txt to be 205 times the sign.
func tryEachFeature(w workshop, sign int) {
	optimum := fmt.Sprintf(`^value +%d$`, 205*sign)
	w.run(0, "rm -rf out; mkdir out")
	w.run(0, "./solve list --plugin plugin/plugin", `^  labels`, `^ +search`)
	w.run(0, `./solve example.txt -o out/result.json -o out/page.html --trace out/trace.jsonl --record out/problems.jsonl \
		--write-master out/master.lp --write-tree out/tree.dot`, optimum, `^status +optimal`, `labels.dominated \d+`, `^van: apples`)
	w.run(0, "cat out/trace.jsonl out/master.lp out/tree.dot", `"bp-trace/1"`, `order "apples"`, `label="block\(trailer\) >= 1"`)
	w.run(0, "./solve verify example.txt out/result.json", fmt.Sprintf(`^valid: 3 loads at a value of %d$`, 205*sign))
	w.run(0, "./solve replay out/problems.jsonl --plugin plugin/plugin --oracle labels --oracle search", `the optima agree`)
	w.run(0, "./solve example.txt --plugin plugin/plugin --oracle search --audit --threads 2", optimum, `^The proof was audited`)
	w.run(0, "./solve plugin check plugin/plugin --trials 50", `^oracle search: ok: exact`)
	w.run(3, `echo 'trucks = 2' > out/two.toml; ./solve example.txt --config out/two.toml --preset default`, `no plan exists`)
	w.run(3, fmt.Sprint("./solve example.txt --cutoff ", 204*sign), `the cutoff, -?204`)
	w.run(0, "./solve example.txt --start out/result.json --node-limit 1 --checkpoint out/search.bp", optimum, `node limit`)
	w.run(0, "./solve example.txt --checkpoint out/search.bp", optimum, `^resuming`, `^status +optimal`)

	check(w.T, os.WriteFile(filepath.Join(w.folder, "out/large.txt"), largeInstance(sign), 0o600))
	w.run(4, "./solve out/large.txt --oracle reference --time-limit 0.2", `stopped at the time limit`)
	interrupt(w, "exec ./solve out/large.txt --oracle reference --json")

	for dir, flags := range map[string]string{"here": "", "there": "--slurm --wait"} {
		w.run(0, "./solve bench campaign.toml --dir out/"+dir+" "+flags, `^\S+ +unstabilized +1 +1 +1 +0 `)
	}
	w.run(0, "cmp out/here/values.csv out/there/values.csv; cat out/there/values.csv", fmt.Sprintf(`,%d\b`, 205*sign))

	page := browse(w, filepath.Join(w.folder, "out/page.html"))
	page.expect(`$("header").innerText`, fmt.Sprintf(`example\s+optimal.*\s%d\s.*`, 205*sign))
	page.expect(`$("#solution pre").innerText`, `van: apples.*`)
	page.expect(`$$("#course .curve, #root .curve").length`, `5`)
	page.expect(spills, "false")
	page.hover(page.middle("#root svg"))
	page.expect(tip, `round \d+\n.*`)
	page.screenshot(fmt.Sprint("plain", sign))
}

// largeInstance has far too many loads for the reference to try.
func largeInstance(sign int) []byte {
	random := rand.New(rand.NewPCG(1, 1))
	text := []byte("truck a 400 0\ntruck b 400 0\n")
	for i := range 70 {
		text = fmt.Appendln(text, "order", i, 1+random.IntN(20), sign*random.IntN(50), sign*random.IntN(50))
	}
	return text
}

// interrupt presses Ctrl-C at the first line of progress, and wants a result all the same.
func interrupt(w workshop, script string) {
	cmd := w.command(script)
	var stdout strings.Builder
	cmd.Stdout = &stdout
	stderr, err := cmd.StderrPipe()
	check(w.T, err)
	check(w.T, cmd.Start())
	lines := bufio.NewScanner(stderr)
	if !lines.Scan() || !strings.Contains(lines.Text(), "rounds") {
		w.Errorf("%s shows no progress, but %q", script, lines.Text())
	}
	check(w.T, cmd.Process.Signal(os.Interrupt))
	_ = cmd.Wait() // The exit code says how it went.
	var result struct{ Stop string }
	err = json.Unmarshal([]byte(stdout.String()), &result)
	if code := cmd.ProcessState.ExitCode(); err != nil || code != 4 || result.Stop != "interrupted" {
		w.Errorf("%s exits %d after Ctrl-C, with\n%s", script, code, &stdout)
	}
}

func TestAPluginInPythonWithoutACheckout(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	// With these packages at hand, pip need not fetch them.
	w.env = append(w.env, "PYTHONPATH="+inProject(t, ".tools/grpc"))
	w.run(0, "bp plugin new mine --lang python; make -C mine; bp plugin check mine/plugin --trials 10", `^oracle mine: ok`)
}
