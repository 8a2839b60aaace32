//go:build system

package systemtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// follow runs the shell blocks of a guide in an empty folder, and returns what they print.
func follow(t *testing.T, guide, folder string, env ...string) string {
	t.Helper()
	text, err := os.ReadFile(inProject(t, guide))
	if err != nil {
		t.Fatal(err)
	}
	var script strings.Builder
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllSubmatch(text, -1) {
		script.Write(block[1])
	}
	shell := exec.CommandContext(t.Context(), "sh", "-exc", script.String())
	shell.Dir, shell.Env = folder, append(append(os.Environ(), env...), "PATH="+inProject(t, ".")+string(filepath.ListSeparator)+os.Getenv("PATH"))
	output, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", guide, err, output)
	}
	return string(output)
}

func wantCounts(t *testing.T, output string, counts map[string]int) {
	t.Helper()
	for pattern, want := range counts {
		if got := len(regexp.MustCompile("(?m)"+pattern).FindAllString(output, -1)); got != want {
			t.Errorf("%q occurs %d times, want %d", pattern, got, want)
		}
	}
	if t.Failed() {
		t.Log(output)
	}
}

func TestTheGuideToAnOwnProblem(t *testing.T) {
	t.Parallel()
	wantCounts(t, follow(t, "docs/own-problem.md", t.TempDir()), map[string]int{
		`^status +optimal`: 3, `^the audit caught it`: 1, `^and the replay repeats it`: 1,
	})
}

func TestThePluginTutorial(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "my work")
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	// With these packages at hand, pip need not fetch them for each plugin.
	output := follow(t, "docs/plugins.md", folder, "PYTHONPATH="+inProject(t, ".tools/grpc"))
	wantCounts(t, output, map[string]int{
		`^status +optimal`: 7, `^oracle \S+ ok: exact`: 2, `^stabilizer \S+ ok`: 2, `^branching rule \S+ ok`: 2,
		`^The proof was audited`: 2, `^it failed, as it should`: 1, `^and it fails again`: 1,
	})
}
