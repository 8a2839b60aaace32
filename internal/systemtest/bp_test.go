//go:build system

// Package systemtest runs ./bp with the programs that its users run beside it. "make test-system" sets them up.
package systemtest

import (
	"os/exec"
	"path/filepath"
	"testing"
)

// inProject returns the absolute path of one of the project's files.
func inProject(t testing.TB, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("..", "..", name))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// bp runs the program in a folder, and wants that exit code.
func bp(t testing.TB, folder string, code int, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), inProject(t, "bp"), args...)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != code {
		t.Fatalf("bp %q: %v\n%s", args, err, output)
	}
}
