package testenv

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Checkout returns the folder with go.mod.
func Checkout() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// DependOn makes "go test" forget its result when a file below a folder changes. It does not see what other processes read.
func DependOn(t testing.TB, folder string) {
	t.Helper()
	if err := filepath.WalkDir(folder, func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
		t.Fatal(err)
	}
}

// Build compiles the command in a folder, and returns its executable.
func Build(t testing.TB, folder string) string {
	t.Helper()
	DependOn(t, folder)
	executable := filepath.Join(t.TempDir(), "built.exe")
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s", "-o", executable, ".")
	build.Dir, build.Env = folder, append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("go build in %s: %v\n%s", folder, err, output)
	}
	return executable
}

// PythonTools returns the folder with what the Python SDK needs. It skips a short test, and one without "make tools".
func PythonTools(t testing.TB) string {
	t.Helper()
	if testing.Short() {
		t.Skip("Python is left to the long tests")
	}
	tools := filepath.Join(Checkout(), ".tools", "grpc")
	if _, err := os.Stat(tools); err != nil {
		t.Skip("it needs the Python packages of make tools")
	}
	DependOn(t, filepath.Join(Checkout(), "plugins", "python"))
	return tools
}

// PythonPath returns the PYTHONPATH with which a script finds the checkout's SDK. It skips as [PythonTools] does.
func PythonPath(t testing.TB) string {
	t.Helper()
	return PythonTools(t) + string(filepath.ListSeparator) + filepath.Join(Checkout(), "plugins", "python")
}
