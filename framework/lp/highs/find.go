package highs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"
)

const howToInstall = `install it with "python3 -m pip install highsbox==1.15.1", or set BP_HIGHS to the path of the HiGHS library`

// sharedLibrary finds HiGHS once for the whole process.
var sharedLibrary = sync.OnceValues(func() (*library, error) { return find(systemNames()) })

// Version loads HiGHS and returns its version, such as "1.15.1".
// If HiGHS is missing, the error says how to get it.
func Version() (string, error) {
	c, err := sharedLibrary()
	if err != nil {
		return "", err
	}
	return c.version(), nil
}

// find loads HiGHS from BP_HIGHS, or else under one of the names on the system's path, or else from highsbox.
func find(names []string) (*library, error) {
	if path := os.Getenv("BP_HIGHS"); path != "" {
		c, err := load(libraryIn(path))
		if err != nil {
			return nil, fmt.Errorf("cannot load HiGHS from BP_HIGHS=%s: %w; correct the variable, or unset it and %s", path, err, howToInstall)
		}
		return c, nil
	}
	var tooOld string
	for _, name := range names {
		c, err := load(name)
		if err == nil || errors.Is(err, errors.ErrUnsupported) {
			return c, err
		}
		if errors.Is(err, errTooOld) {
			tooOld = " (" + err.Error() + ")"
		}
	}
	dir := highsboxDir()
	if dir == "" {
		return nil, fmt.Errorf("found no usable HiGHS library%s: %s", tooOld, howToInstall)
	}
	c, err := load(libraryIn(dir))
	if err != nil {
		return nil, fmt.Errorf("cannot load HiGHS from highsbox: %w; %s", err, howToInstall)
	}
	return c, nil
}

// systemNames returns the file names that the library goes by.
func systemNames() []string {
	switch runtime.GOOS {
	case "windows":
		return []string{"highs.dll", "libhighs.dll"}
	case "darwin":
		return []string{"libhighs.dylib", "libhighs.1.dylib"}
	}
	return []string{"libhighs.so", "libhighs.so.1"}
}

// libraryIn returns the library in an installation folder, or else path itself.
func libraryIn(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	for _, folder := range []string{"", "lib", "lib64", "bin"} {
		for _, name := range systemNames() {
			file := filepath.Join(path, folder, name)
			if _, err := os.Stat(file); err == nil {
				return file
			}
		}
	}
	return path
}

// highsboxDir returns the folder in which highsbox holds HiGHS, or "".
func highsboxDir() string {
	// The filter keeps a highsbox.py in the working directory from being run.
	const script = "import sys; sys.path = list(filter(None, sys.path)); import highsbox; print(highsbox.highs_dist_dir())"
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	for _, python := range []string{"python3", "python"} {
		if dir, err := exec.CommandContext(ctx, python, "-X", "utf8", "-c", script).Output(); err == nil {
			return strings.TrimSpace(string(dir))
		}
	}
	return ""
}
