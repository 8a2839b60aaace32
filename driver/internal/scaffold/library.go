package scaffold

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
)

const module = "github.com/branchprice/bp"

// LibraryFolder is where a new folder gets its own copy of the library.
const LibraryFolder = "bp-library"

const pythonSDK = "plugins/python"

var moduleLine = regexp.MustCompile(`(?m)^module ` + regexp.QuoteMeta(module) + `\r?$`)

// Library is the source of bp, which holds both SDKs.
type Library struct {
	source fs.FS
	// checkout is the absolute path by which a new folder refers to the library. If it is empty, the folder gets a copy.
	checkout string
}

// CopyOf returns a library that is copied into each new folder.
func CopyOf(source fs.FS) Library { return Library{source: source} }

// FindCheckout returns the checkout that a folder is, or is in.
func FindCheckout(folder string) (_ Library, found bool) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return Library{}, false
	}
	if _, err := os.Stat(folder); err != nil {
		return Library{}, false
	}
	for {
		if text, err := os.ReadFile(filepath.Join(folder, "go.mod")); err == nil && moduleLine.Match(text) {
			return Library{source: os.DirFS(folder), checkout: folder}, true
		}
		if folder == filepath.Dir(folder) {
			return Library{}, false
		}
		folder = filepath.Dir(folder)
	}
}

// OfThisBuild returns the library that the running program was built with, if its go.mod named a folder that is still there.
func OfThisBuild() (_ Library, found bool) {
	build, ok := debug.ReadBuildInfo()
	executable, err := os.Executable()
	if !ok || err != nil {
		return Library{}, false
	}
	for _, dependency := range build.Deps {
		if dependency.Path != module || dependency.Replace == nil {
			continue
		}
		folder := dependency.Replace.Path
		if !filepath.IsAbs(folder) {
			folder = filepath.Join(filepath.Dir(executable), folder)
		}
		return FindCheckout(folder)
	}
	return Library{}, false
}

// Place is the folder of the library, as a new folder names it.
func (l Library) Place() string {
	if l.checkout == "" {
		return "./" + LibraryFolder
	}
	return filepath.ToSlash(l.checkout)
}

// linkGo makes the files a Go module of the given name. The module starts from the library's own
// requirements, so that it builds with the versions that bp was tested with.
func (l Library) linkGo(into files, name string) error {
	requirements, err := fs.ReadFile(l.source, "go.mod")
	if err != nil {
		return err
	}
	into["go.sum"], err = fs.ReadFile(l.source, "go.sum")
	if err != nil {
		return err
	}
	text := moduleLine.ReplaceAllLiteral(requirements, []byte("module "+name))
	into["go.mod"] = fmt.Appendf(text, "\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", module, l.Place())
	return l.copy(into, ".")
}

// linkPython names the SDK of a checkout by a URL, which pip reads whatever characters the path has.
func (l Library) linkPython(into files, _ string) error {
	if _, err := fs.Stat(l.source, pythonSDK); err != nil {
		return fmt.Errorf("%s has no Python SDK: %w", l.Place(), err)
	}
	requirement := l.Place() + "/" + pythonSDK
	if l.checkout != "" {
		location := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(requirement, "/")}
		requirement = "bp-plugin @ " + location.String()
	}
	into["requirements.txt"] = []byte(requirement + "\n")
	return l.copy(into, pythonSDK, "docs", "README.md", "LICENSE")
}

// copy adds parts of the library to the files, without their tests. It adds nothing of a checkout.
func (l Library) copy(into files, parts ...string) error {
	if l.checkout != "" {
		return nil
	}
	for _, part := range parts {
		err := fs.WalkDir(l.source, part, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.Name() == "testdata":
				return fs.SkipDir
			case entry.IsDir() || isOwnTest(name):
				return nil
			}
			into[path.Join(LibraryFolder, name)], err = fs.ReadFile(l.source, name)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// isOwnTest tells the library's tests from those in its templates, which it needs in order to write plugins.
func isOwnTest(name string) bool {
	return strings.HasSuffix(name, "_test.go") && !strings.Contains(name, "/templates/")
}
