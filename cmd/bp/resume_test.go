//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// resultOf runs a command that prints a result, whatever its exit code.
func resultOf(t *testing.T, name string, args ...string) (result *printedResult, code int, stderr string) {
	t.Helper()
	var messages bytes.Buffer
	command := exec.CommandContext(t.Context(), name, args...)
	command.Stderr, command.Env = &messages, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	stdout, _ := command.Output()
	result, err := parseResult(stdout)
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, &messages)
	}
	return result, command.ProcessState.ExitCode(), messages.String()
}

func TestKilledRunsResumeToTheOptimum(t *testing.T) {
	t.Parallel()
	kills, rounds := 0, 12
	if testing.Short() {
		rounds = 1
	}
	for round := range rounds {
		random, file := rand.New(rand.NewPCG(uint64(round), 0)), filepath.Join(t.TempDir(), "run.bp")
		problem := []string{village, "--json", "--objective", []string{"radius", "median", "center"}[round%3], "--slack", "8%", "--sectors", "5"}
		want, _, _ := resultOf(t, "bp", problem...)
		problem = append(problem, "--checkpoint", file)
		for range 8 {
			before, _ := os.ReadFile(file)
			run := exec.CommandContext(t.Context(), "rigged", append(problem, "--oracle", "slow", "--heuristics", "none", "--checkpoint-every", "1ms", "--threads", fmt.Sprint(1+random.IntN(3)))...)
			if err := run.Start(); err != nil {
				t.Fatal(err)
			}
			for now := before; bytes.Equal(now, before); now, _ = os.ReadFile(file) {
				time.Sleep(time.Millisecond)
			}
			time.Sleep(time.Duration(random.IntN(60_000)) * time.Microsecond)
			_ = run.Process.Kill() // it may have finished
			if run.Wait() == nil {
				break
			}
			kills++
		}
		if got, _, _ := resultOf(t, "bp", problem...); got.Status != want.Status || want.Value != nil && *got.Value != *want.Value {
			t.Errorf("%v: got %+v, want %+v", problem, got, want)
		}
	}
	if kills < 2*rounds {
		t.Errorf("only %d runs were killed", kills)
	}
}

func TestSIGTERMSavesTheSearch(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "run.bp")
	r := startStuck(t, "stall-later", "--checkpoint", file)
	r.signal(t, syscall.SIGTERM)
	r.exitCode()
	before, err := parseResult(r.stdout.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	after, _, _ := resultOf(t, "bp", village, "--json", "--objective", "radius", "--checkpoint", file, "--node-limit", "1", "--heuristics", "none")
	if after.Value == nil || after.Bound == nil || *after.Value > *before.Value || *after.Bound < *before.Bound || after.Stats.TotalSeconds <= after.Seconds {
		t.Errorf("got %+v after %+v", after, before)
	}
}

// A limit on the size of files makes writes fail as a full disk does.
func TestAFullDiskCostsNeitherTheCheckpointNorTheResult(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	file := filepath.Join(folder, "run.bp")
	args := []string{village, "--json", "--objective", "radius", "--preset", "thesis", "--checkpoint", file}
	resultOf(t, "bp", append(args, "--node-limit", "1")...)
	before, err := os.ReadFile(file)
	result, code, stderr := resultOf(t, "sh", append([]string{"-c", `ulimit -f 0; exec bp "$@"`, "sh"}, args...)...)
	after, _ := os.ReadFile(file)
	files, _ := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) || !bytes.Equal(before, after) || len(files) != 1 {
		t.Errorf("the checkpoint of %d bytes has %d, among %v", len(before), len(after), files)
	}
	if result.Status != "optimal" || code != exitFailure || !strings.Contains(stderr, "checkpoint is not saved") {
		t.Errorf("%s, with the exit code %d:\n%s", result.Status, code, stderr)
	}
}
