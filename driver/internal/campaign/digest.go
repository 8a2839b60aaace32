package campaign

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// digestBytes of a SHA-256 are enough to tell a million runs apart.
const digestBytes = 8

// Digests holds those of some files, by their paths.
type Digests map[string]string

func (d Digests) of(path string) (digest string, err error) {
	if d[path] == "" {
		d[path], err = digestFile(path)
	}
	return d[path], err
}

// Unchanged refuses a file that is no longer what it was.
func (d Digests) Unchanged(paths []string) error {
	for _, path := range paths {
		digest, err := digestFile(path)
		if err != nil {
			return err
		}
		if digest != d[path] {
			return fmt.Errorf("%s has changed since the campaign was started", path)
		}
	}
	return nil
}

func digestFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // it was only read
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)[:digestBytes]), nil
}

// digestOf takes text, finite numbers, and lists of these.
func digestOf(parts []any) string {
	data, _ := json.Marshal(parts) // such values always encode
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:digestBytes])
}

// Program is the executable that makes the runs.
type Program struct {
	Path    string `json:"path"`
	Version string `json:"version"`
	// Build tells executables apart that have one version.
	Build string `json:"build"`
}

// ThisProgram returns the running executable.
func ThisProgram(version string) (Program, error) {
	path, err := os.Executable()
	if err != nil {
		return Program{}, err
	}
	build, err := digestFile(path)
	return Program{Path: path, Version: version, Build: build}, err
}

// Freeze returns a copy of the program in the folder, so that the program may be rebuilt while runs wait their turn.
func (f Folder) Freeze(p Program) (Program, error) {
	original := p.Path
	p.Path = f.Path("builds", p.Build, filepath.Base(original))
	if !isFile(p.Path) {
		data, err := os.ReadFile(original)
		if err == nil {
			err = Write(p.Path, data)
		}
		if err != nil {
			return p, err
		}
	}
	if err := (Digests{p.Path: p.Build}).Unchanged([]string{p.Path}); err != nil {
		_ = os.Remove(p.Path) // the first error is the one to tell
		return p, err
	}
	return p, os.Chmod(p.Path, 0o755)
}

// Thaw removes the copies of the program, once no run needs them.
func (f Folder) Thaw() error { return os.RemoveAll(f.Path("builds")) }
