//go:build linux

package main

import (
	"bufio"
	"bytes"
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/branchprice/bp/internal/testenv"
)

// villageRadius is the optimum of the search that the plugins disturb.
const villageRadius = 1462

// trial runs bp with a faulty plugin, in a folder that is also its temporary one.
type trial struct {
	*testing.T
	plugin, folder string
	env            []string
}

func inEachLanguage(t *testing.T, test func(t *testing.T, language string, newTrial func(*testing.T) trial)) {
	for _, language := range []string{"go", "python"} {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			plugin, err := exec.LookPath("faulty")
			env := append(os.Environ(), "GORACE=atexit_sleep_ms=0", "PYTHONDONTWRITEBYTECODE=1")
			if language == "python" {
				testenv.DependOn(t, "testdata/plugins")
				plugin, err = filepath.Abs("testdata/plugins/faulty.py")
				env = append(env, "PYTHONPATH="+testenv.PythonPath(t))
			}
			if err != nil {
				t.Fatal(err)
			}
			test(t, language, func(t *testing.T) trial {
				folder, err := os.MkdirTemp("", "bp ") //nolint:usetesting // the path of a socket must be short
				if err != nil {
					t.Fatal(err)
				}
				r := trial{t, plugin, folder, append(slices.Clip(env), "TMPDIR="+folder)}
				t.Cleanup(func() { r.wantNothingLeft(); _ = os.RemoveAll(folder) })
				return r
			})
		})
	}
}

func (r trial) command(args ...string) *exec.Cmd {
	cmd := exec.Command("bp", args...)
	cmd.Dir, cmd.Env = r.folder, r.env
	return cmd
}

// search has the component of a flag commit a fault.
func (r trial) search(flag, fault string, more ...string) *exec.Cmd {
	after := map[string]string{"--oracle": "200", "--stab": "5", "--branch": "0"}[flag]
	return r.command(append([]string{
		filepath.Join(testenv.Checkout(), "examples/instances/village.json"), "--objective", "radius", "--output", "result.json",
		"--plugin", r.plugin, flag, "bad", "--set", "bad.fault=" + fault, "--set", "bad.after=" + after, "--cuts", "none", "--fixing", "off",
	}, more...)...)
}

func (r trial) run(cmd *exec.Cmd, code int, patterns ...string) {
	r.Helper()
	output, _ := cmd.CombinedOutput()
	r.want(cmd, string(output), code, patterns...)
}

func (r trial) want(cmd *exec.Cmd, output string, code int, patterns ...string) {
	r.Helper()
	for _, pattern := range append(patterns, "") {
		if cmd.ProcessState.ExitCode() != code || !regexp.MustCompile("(?s)"+pattern).MatchString(output) {
			r.Fatalf("want the exit code %d and %q, got %s:\n%s", code, pattern, cmd.ProcessState, output)
		}
	}
}

// result holds a valid cover, and no wrong bound.
func (r trial) result() *printedResult {
	r.Helper()
	text, err := os.ReadFile(filepath.Join(r.folder, "result.json"))
	if err != nil {
		r.Fatal(err)
	}
	result, err := verified(r.T, text)
	if err != nil || result.Bound != nil && *result.Bound > villageRadius {
		r.Fatalf("%+v: %v", result, err)
	}
	return result
}

// wantNothingLeft knows the processes of a trial by their temporary folder.
func (r trial) wantNothingLeft() {
	var left []string
	for range 500 {
		left, _ = filepath.Glob(filepath.Join(r.folder, "plugin*"))
		files, _ := filepath.Glob("/proc/[0-9]*/environ")
		for _, file := range files {
			if env, _ := os.ReadFile(file); bytes.Contains(env, []byte("TMPDIR="+r.folder+"\x00")) {
				left = append(left, file)
			}
		}
		if len(left) == 0 {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	r.Errorf("left behind: %v", left)
}

func TestAPluginStartsInAnyTemporaryFolder(t *testing.T) {
	t.Parallel()
	inEachLanguage(t, func(t *testing.T, _ string, newTrial func(*testing.T) trial) {
		r := newTrial(t)
		for _, name := range []string{"a|b", "two\nlines", "é #?%41:"} {
			folder := filepath.Join(r.folder, name)
			if err := os.Mkdir(folder, 0o700); err != nil {
				t.Fatal(err)
			}
			cmd := r.command("list", "--plugin", r.plugin)
			cmd.Env = append(slices.Clip(cmd.Env), "TMPDIR="+folder)
			r.run(cmd, 0, `\bbad\b`)
		}
	})
}

func TestAPluginsFaultIsNamedAndCostsNoCover(t *testing.T) {
	t.Parallel()
	inEachLanguage(t, func(t *testing.T, language string, newTrial func(*testing.T) trial) {
		for _, c := range []struct{ only, flag, fault, cause string }{
			{"", "--oracle", "crash", `exit status 7.*used up its 3 restarts.*last words`},
			{"python", "--oracle", "segfault", `segmentation fault.*in strike`},
			{"go", "--oracle", "error", `out of order`},
			{"go", "--oracle", "raise", `out of order.*faulty_test.go`},
			{"python", "--oracle", "raise", `Traceback.*faulty.py.*KeyError: 'out of order'`},
			{"python", "--oracle", "exit", `out of order`},
			{"python", "--oracle", "forget", `price.*None`},
			{"go", "--oracle", "invalid", `999`},
			{"python", "--oracle", "invalid", `invalid sector \[0, -1\]`},
			{"python", "--oracle", "overload", `capacity`},
			{"go", "--oracle", "overrate", `profit`},
			{"go", "--oracle", "underrate", `profit`},
			{"", "--oracle", "nan", `NaN`},
			{"", "--stab", "size", `duals`},
			{"", "--stab", "sign", `dual -5 to row\(0\), which runs from 1`},
			{"go", "--stab", "nan", `NaN`},
			{"", "--stab", "raise", `out of order`},
			{"", "--branch", "idle", `cut off`},
			{"go", "--branch", "unknown", `not a quantity`},
			{"python", "--branch", "unknown", `y\(0,0\) above 0 does not cut off`},
			{"go", "--branch", "crash", `last words`},
		} {
			if c.only != "" && c.only != language {
				continue
			}
			t.Run(c.flag+"="+c.fault, func(t *testing.T) {
				r := newTrial(t)
				var more []string
				if c.flag == "--oracle" && (c.fault == "crash" || c.fault == "segfault") {
					more = []string{"--set", "bad.after=100"} // or the restarts would carry the search to its end
				}
				r.run(r.search(c.flag, c.fault, more...), exitFailure, "plugin "+regexp.QuoteMeta(r.plugin), c.cause)
				refuted := c.fault == "underrate" // then none of the oracle's bounds is believed
				if result := r.result(); result.Status != "feasible" || result.Stop != "error" || (result.Bound == nil) != refuted {
					t.Errorf("%+v", result)
				}
			})
		}
	})
}

func TestAPrintDoesNoHarmAndOneCrashIsMended(t *testing.T) {
	t.Parallel()
	inEachLanguage(t, func(t *testing.T, language string, newTrial func(*testing.T) trial) {
		r := newTrial(t)
		r.run(r.search("--oracle", "print", "--threads", "2"), exitOK, "before the handshake", "to standard output", "to standard error", "rests on the unaudited plugin")
		if result := r.result(); *result.Value != villageRadius || !*result.Unaudited {
			t.Errorf("%+v", result)
		}
		if language == "go" {
			r.run(r.search("--oracle", "crash-once", "--audit"), exitOK, "restart 1 of 3", "proof was audited")
			if result := r.result(); result.Status != "optimal" || *result.Unaudited || result.Plugins[0].Restarts != 1 {
				t.Errorf("%+v", result)
			}
		}
	})
}

func TestAFalseProofIsFoundAndCanBeReplayed(t *testing.T) {
	t.Parallel()
	inEachLanguage(t, func(t *testing.T, _ string, newTrial func(*testing.T) trial) {
		r := newTrial(t)
		r.run(r.search("--oracle", "lie", "--audit"), exitFailure, "the audit refutes it", "bp replay bad-audit.jsonl")
		r.result()
		r.run(r.command("plugin", "check", r.plugin, "--trials", "5", "--set", "bad.fault=lie"), exitFailure,
			"oracle bad: FAILED", "bp replay bad-failure.jsonl", "stabilizer bad: ok", "branching rule bad: ok")
		for _, file := range []string{"bad-audit.jsonl", "bad-failure.jsonl"} {
			replay := []string{"replay", file, "--plugin", r.plugin, "--oracle", "bad", "--oracle", "auto"}
			r.run(r.command(replay...), exitOK)
			r.run(r.command(append(replay, "--set", "bad.fault=lie")...), exitFailure)
		}
	})
}

func TestAResumedProofStillRestsOnItsPlugin(t *testing.T) {
	t.Parallel()
	inEachLanguage(t, func(t *testing.T, _ string, newTrial func(*testing.T) trial) {
		r := newTrial(t)
		first := r.search("--oracle", "none", "--checkpoint", "run.bp", "--node-limit", "1")
		r.run(first, exitOK)
		r.run(r.command(first.Args[1], "--objective", "radius", "--checkpoint", "run.bp"), exitOK, "optimal", "rests on the unaudited plugin")
	})
}

func TestAHungPluginOutlivesNeitherALimitNorBp(t *testing.T) {
	t.Parallel()
	inEachLanguage(t, func(t *testing.T, _ string, newTrial func(*testing.T) trial) {
		for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
			t.Run(signal.String(), func(t *testing.T) {
				r := newTrial(t)
				cmd, said := r.search("--oracle", "hang"), &strings.Builder{}
				stderr, err := cmd.StderrPipe()
				err = cmp.Or(err, cmd.Start())
				if err != nil {
					t.Fatal(err)
				}
				for lines := bufio.NewScanner(stderr); lines.Scan(); said.WriteString(lines.Text() + "\n") {
					if strings.Contains(lines.Text(), stuckLine) && !strings.Contains(said.String(), stuckLine) {
						_ = cmd.Process.Signal(signal)
					}
				}
				_ = cmd.Wait()
				if signal == syscall.SIGINT {
					r.want(cmd, said.String(), exitOK, "plugin "+regexp.QuoteMeta(r.plugin)+".*hung on, and was killed.*strike")
					r.result()
				}
			})
		}
		r := newTrial(t)
		r.run(r.search("--oracle", "hang", "--time-limit", "4"), exitOK, "stopped at the time limit", "hung on")
		r.result()
	})
}
