package highs

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestVersion(t *testing.T) {
	if version, err := Version(); err != nil || !regexp.MustCompile(`^1\.\d+\.\d+$`).MatchString(version) {
		t.Errorf("got %q, %v", version, err)
	}
}

func TestOldVersionsAreRefusedByName(t *testing.T) {
	for version, works := range map[string]bool{"1.6.0": false, "1.7.0": false, "1.7.1": true, "1.10.0": true, "2.0.0": true, "dev": true} {
		err := checkVersion("libhighs.so", version)
		if (err == nil) != works || err != nil && !strings.Contains(err.Error(), version+", and the oldest version that works is 1.7.1") {
			t.Errorf("%s: got the error %v", version, err)
		}
	}
}

// libraryFile returns the path of the HiGHS that the tests run against.
func libraryFile(t *testing.T) string {
	t.Helper()
	dir := os.Getenv("BP_HIGHS")
	if dir == "" {
		dir = highsboxDir()
	}
	if dir == "" {
		t.Fatal(`this test needs the path of HiGHS: run "make tools", or set BP_HIGHS`)
	}
	return libraryIn(dir)
}

// fakeHighsbox shows Python a highsbox package with the given source.
func fakeHighsbox(t *testing.T, source string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "highsbox.py"), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PYTHONPATH", dir)
}

func TestFindsTheLibrary(t *testing.T) {
	file := libraryFile(t)
	fakeHighsbox(t, "raise ImportError")
	for _, path := range []string{file, filepath.Dir(file)} {
		t.Setenv("BP_HIGHS", path)
		if _, err := find(nil); err != nil {
			t.Errorf("through BP_HIGHS: %v", err)
		}
	}
	t.Setenv("BP_HIGHS", "")
	if _, err := find([]string{"no-such-library", file}); err != nil {
		t.Errorf("by name: %v", err)
	}
	fakeHighsbox(t, "def highs_dist_dir(): return r'"+filepath.Dir(file)+"'")
	if _, err := find(nil); err != nil {
		t.Errorf("through highsbox: %v", err)
	}
}

func TestFaultyVariableHasNoFallback(t *testing.T) {
	file := libraryFile(t)
	for _, path := range []string{"no-such-library", "find_test.go", t.TempDir()} {
		t.Setenv("BP_HIGHS", path)
		if _, err := find([]string{file}); err == nil || !strings.Contains(err.Error(), "BP_HIGHS="+path) {
			t.Errorf("%s: got the error %v", path, err)
		}
	}
}

func TestMissingLibrarySaysHowToGetIt(t *testing.T) {
	t.Setenv("BP_HIGHS", "")
	for _, source := range []string{"raise ImportError", "def highs_dist_dir(): return 'no-such-folder'"} {
		fakeHighsbox(t, source)
		if _, err := find([]string{"no-such-library"}); err == nil || !strings.Contains(err.Error(), "pip install highsbox") {
			t.Errorf("got the error %v", err)
		}
	}
}
