package driver

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/branchprice/bp/driver/internal/requests"
	"github.com/branchprice/bp/internal/format"
)

// originOf returns all that an instance was made from.
func (a *app[P, C]) originOf(source Source) (requests.Origin, error) {
	origin := requests.Origin{Program: a.name, File: filepath.Base(source.Path), Options: source.Options, Others: map[string][]byte{}}
	var err error
	origin.Data, err = source.bytes()
	if err != nil {
		return origin, err
	}
	for _, path := range a.otherFiles(source) {
		origin.Others[path], err = format.ReadFile(path)
		if err != nil {
			return origin, err
		}
	}
	return origin, nil
}

// otherFiles lists the files that an instance is read from, without its own.
func (a *app[P, C]) otherFiles(source Source) []string {
	files := slices.Clone(a.files(source.Path, source.Options))
	return slices.DeleteFunc(files, func(path string) bool { return path == source.Path || path == "" })
}

// digest stands for the contents of an instance's files and for its other options, wherever the files are.
func (a *app[P, C]) digest(source Source) (string, error) {
	origin, err := a.originOf(source)
	if err != nil {
		return "", err
	}
	sums := [][sha256.Size]byte{sha256.Sum256(origin.Data)}
	for _, path := range a.otherFiles(source) {
		sums = append(sums, sha256.Sum256(origin.Others[path]))
	}
	options := maps.Clone(source.Options)
	maps.DeleteFunc(options, func(name string, _ any) bool { return a.library.OptionNamed(name).Path })
	text, err := json.Marshal([]any{a.name, sums, options})
	return fmt.Sprintf("%x", sha256.Sum256(text)), err
}

// loadOrigin reads an instance that is held in memory. Load may open paths, so it gets temporary files.
func (a *app[P, C]) loadOrigin(ctx context.Context, origin requests.Origin) (*loaded[P, C], error) {
	folder, err := os.MkdirTemp("", "bp-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path, err := writeInto(folder, origin.File, origin.Data)
	if err != nil {
		return nil, err
	}
	moved := map[string]string{}
	for _, other := range slices.Sorted(maps.Keys(origin.Others)) {
		moved[other], err = writeInto(folder, other, origin.Others[other])
		if err != nil {
			return nil, err
		}
	}
	options := maps.Clone(origin.Options)
	for _, option := range a.spec.Options {
		if option.Path && options[option.Name] != nil {
			options[option.Name] = withPaths(options[option.Name], moved)
		}
	}
	settings, err := a.library.Recorded("origin", options)
	if err != nil {
		return nil, err
	}
	source := newSource(settings, path, ignore, ignore)
	source.data = func() ([]byte, error) { return origin.Data, nil }
	return a.load(ctx, source)
}

// writeInto writes a file under the last element of its old path, as Load may look for it beside the instance.
// If that name is taken, the file gets a folder of its own.
func writeInto(folder, oldPath string, data []byte) (string, error) {
	name := filepath.Base(oldPath)
	if !filepath.IsLocal(name) || name == "." {
		return "", fmt.Errorf("%.64q is no name of a file", oldPath)
	}
	if _, err := os.Lstat(filepath.Join(folder, name)); err == nil {
		folder, err = os.MkdirTemp(folder, "")
		if err != nil {
			return "", err
		}
	}
	path := filepath.Join(folder, name)
	return path, os.WriteFile(path, data, 0o600)
}

// withPaths replaces the paths in the value of an option, which is one path or a list as JSON gives it.
func withPaths(value any, moved map[string]string) any {
	switch value := value.(type) {
	case string:
		return cmp.Or(moved[value], value)
	case []any:
		paths := make([]any, len(value))
		for i, path := range value {
			paths[i] = withPaths(path, moved)
		}
		return paths
	}
	return value
}
