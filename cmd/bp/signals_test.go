//go:build unix

package main

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// stuckRun is a search whose oracle has stopped working.
type stuckRun struct {
	*exec.Cmd
	stdout bytes.Buffer
	stderr *bufio.Scanner
	folder string
}

func startStuck(t *testing.T, oracle string, flags ...string) *stuckRun {
	t.Helper()
	r := &stuckRun{folder: t.TempDir()}
	r.Cmd = exec.CommandContext(t.Context(), "rigged", village, "--objective", "radius", "--oracle", oracle,
		"--json", "--write-tree", filepath.Join(r.folder, "tree.dot"))
	r.Args = append(r.Args, flags...)
	r.Stdout, r.Env = &r.stdout, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	stderr, err := r.StderrPipe()
	if err == nil {
		err = r.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	r.stderr = bufio.NewScanner(stderr)
	r.await(t, stuckLine)
	return r
}

func (r *stuckRun) await(t *testing.T, text string) {
	t.Helper()
	for r.stderr.Scan() {
		if strings.Contains(r.stderr.Text(), text) {
			return
		}
	}
	t.Fatalf("the run ended without saying %q", text)
}

func (r *stuckRun) signal(t *testing.T, signal os.Signal) {
	t.Helper()
	if err := r.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
}

func (r *stuckRun) exitCode() int {
	_ = r.Wait() // the code says how it went
	return r.ProcessState.ExitCode()
}

func TestASignalStopsTheSearchWithItsBestCover(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		r := startStuck(t, "stall-later")
		r.signal(t, signal)
		code := r.exitCode()
		result, err := parseResult(r.stdout.Bytes())
		if err != nil || code != exitOK || result.Status != "feasible" || result.Stop != "interrupted" || result.Bound == nil {
			t.Fatalf("%v: exit code %d, %v:\n%s", signal, code, err, &r.stdout)
		}
		if _, err := verified(t, r.stdout.Bytes()); err != nil {
			t.Error(err)
		}
		if tree, err := os.ReadFile(filepath.Join(r.folder, "tree.dot")); !bytes.HasSuffix(tree, []byte("}\n")) {
			t.Errorf("the tree is not whole: %v\n%s", err, tree)
		}
	}
}

func TestCtrlCBeforeAnyCoverExitsUnknown(t *testing.T) {
	t.Parallel()
	for _, oracle := range []string{"stall", "deaf"} {
		r := startStuck(t, oracle)
		r.signal(t, os.Interrupt)
		if code := r.exitCode(); code != exitUnknown || !strings.Contains(r.stdout.String(), `"stop": "interrupted"`) {
			t.Errorf("%s: exit code %d:\n%s", oracle, code, &r.stdout)
		}
	}
}

func TestASecondCtrlCQuitsAndLeavesNoFile(t *testing.T) {
	t.Parallel()
	r := startStuck(t, "deaf-later")
	r.signal(t, os.Interrupt)
	r.await(t, "stopping")
	time.Sleep(2 * echoWindow)
	r.signal(t, os.Interrupt)
	code := r.exitCode()
	if files, err := os.ReadDir(r.folder); code != exitAborted || r.stdout.Len() > 0 || len(files) > 0 || err != nil {
		t.Errorf("exit code %d, files %v, %v:\n%s", code, files, err, &r.stdout)
	}
}
