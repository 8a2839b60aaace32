//go:build system

package systemtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// shell runs commands in an empty folder, with the checkout in BP_SOURCE.
func shell(t *testing.T, script string, env ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-exc", script)
	cmd.Dir, cmd.Env = t.TempDir(), append(append(os.Environ(), env...), "BP_SOURCE="+inProject(t, "."))
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

func TestAReleaseArchive(t *testing.T) {
	t.Parallel()
	// Without -trimpath, the build shares its compiled packages with the other tests.
	wantCounts(t, shell(t, `
		make -C "$BP_SOURCE" dist DIST="$PWD" VERSION=test DIST_FLAGS=-ldflags=-s
		tar xzf bp-test-*.tar.gz && cd bp-test-*/
		./bp examples/instances/town.osm --demands examples/instances/bins.csv --sectors 6 --slack 30% -o town.html
		./bp new trucks --lang go && ls trucks/bp-library/driver/spec.go
		grep -h '^=====' THIRD-PARTY.txt && ls docs town.html`, "TARGETS="+runtime.GOOS+"/"+runtime.GOARCH,
	), map[string]int{`^status +optimal`: 1, `^===== github.com/hashicorp/go-plugin@`: 1, `^planning.md`: 1, `^trucks/bp-library`: 1})
}

func TestInstallingFromAGitURL(t *testing.T) {
	t.Parallel()
	if _, err := os.Stat(filepath.Join(inProject(t, "."), ".git")); err != nil {
		t.Skip("this is no clone")
	}
	wantCounts(t, shell(t, `
		git clone --quiet "file://$BP_SOURCE" clone
		(cd clone && GOBIN="$OLDPWD/bin" go install ./cmd/bp)
		mv clone/examples/instances/village.json . && rm -rf clone
		bin/bp --oracle dp-all --stab wentges village.json`,
	), map[string]int{`^status +optimal`: 1})
}

func TestTheLibraryInAnotherModule(t *testing.T) {
	t.Parallel()
	wantCounts(t, follow(t, "docs/framework.md", t.TempDir(), "BP_SOURCE="+inProject(t, ".")), map[string]int{`^optimal 40$`: 1})
}
