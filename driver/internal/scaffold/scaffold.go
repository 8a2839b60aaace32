// Package scaffold writes the folder of a new program or of a new plugin.
//
// The code under templates/ is ordinary Go and Python, which the linters see. Only names are replaced in it.
package scaffold

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"text/template"
)

//go:embed templates/*.tmpl templates/*/Makefile templates/*/gitignore templates/go/*/*.go templates/python/*/*.py templates/problem
var templates embed.FS

var notInAName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// NameFor makes the name of a component or a program from that of its folder. The noun says which of them it is.
func NameFor(folder, noun string) (string, error) {
	absolute, err := filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	const longest = 64
	name := strings.Trim(notInAName.ReplaceAllString(filepath.Base(absolute), "-"), "-_")
	if name == "" || len(name) > longest {
		return "", fmt.Errorf("%s: the %s is named after the folder, so that needs 1 to %d of a-z, A-Z and 0-9", folder, noun, longest)
	}
	return name, nil
}

// files holds the contents of a new folder, by paths with slashes.
type files map[string][]byte

// addTemplate adds a source file under the given path, with its names replaced.
func (f files) addTemplate(from fs.FS, source, target string, names *strings.Replacer) error {
	text, err := fs.ReadFile(from, source)
	if err != nil {
		return err
	}
	if target == "gitignore" {
		target = ".gitignore"
	}
	f[target] = []byte(names.Replace(string(text)))
	return nil
}

func (f files) addReadme(name string, data any) error {
	layout, err := template.ParseFS(templates, path.Join("templates", name))
	if err != nil {
		return err
	}
	var readme bytes.Buffer
	err = layout.Execute(&readme, data)
	f["README.md"] = readme.Bytes()
	return err
}

// write fills a folder that is empty, but for hidden files, or that does not exist yet.
func (f files) write(folder string) error {
	present, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, entry := range present {
		if !strings.HasPrefix(entry.Name(), ".") {
			return fmt.Errorf("%s is not empty: it holds %s; name a new folder", folder, entry.Name())
		}
		delete(f, entry.Name()) // The user's .gitignore stays.
	}
	for name, text := range f {
		target := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(target, text, 0o666); err != nil {
			return err
		}
	}
	return nil
}
