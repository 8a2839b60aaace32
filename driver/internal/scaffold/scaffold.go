// Package scaffold writes the folder of a new plugin.
//
// The code under templates/ is ordinary Go and Python, which the linters see. Only its component's name is replaced.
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

	"github.com/branchprice/bp/internal/format"
)

//go:embed templates/README.md.tmpl templates/*/Makefile templates/*/gitignore templates/go/*/*.go templates/python/*/*.py
var templates embed.FS

// Kind is a kind of component.
type Kind struct {
	// Name is what --kind takes, and Flag the flag of bp that chooses such a component.
	Name, Flag, Noun string
}

// Kinds lists the kinds, the default first.
func Kinds() []Kind {
	return []Kind{{"oracle", "oracle", "oracle"}, {"stabilizer", "stab", "stabilizer"}, {"branching", "branch", "branching rule"}}
}

// Flags returns those that put a component of the kind to use.
func (k Kind) Flags(name string) string {
	switch k.Flag {
	case "oracle":
		return "--oracle " + name + " --audit"
	case "stab": // without multi, one column enters in a round
		return "--stab " + name + ",multi"
	}
	return "--" + k.Flag + " " + name
}

// Language is one that has an SDK.
type Language struct {
	// Name is what --lang takes.
	Name, Title string
	// Main is the file with the component, and Manifest the one that names the SDK.
	Main, Manifest string
	link           func(Checkout) (map[string][]byte, error)
}

// Languages lists the languages.
func Languages() []Language {
	return []Language{
		{"go", "Go", "main.go", "go.mod", Checkout.goModule},
		{"python", "Python", "main.py", "requirements.txt", Checkout.requirements},
	}
}

// Plugin says what to write.
type Plugin struct {
	Name     string
	Kind     Kind
	Language Language
	SDK      Checkout
	// Program is the name of the program that the plugin is for.
	Program string
	// OracleTemplates holds the problem's own source files of an oracle, in a folder for each language. It may be nil.
	OracleTemplates fs.FS
}

var notInAName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// NameFor makes the name of a component from that of its folder.
func NameFor(folder string) (string, error) {
	absolute, err := filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	const longest = 64
	name := strings.Trim(notInAName.ReplaceAllString(filepath.Base(absolute), "-"), "-_")
	if name == "" || len(name) > longest {
		return "", fmt.Errorf("%s: the component is named after the folder, so that needs 1 to %d of a-z, A-Z and 0-9", folder, longest)
	}
	return name, nil
}

// Write fills a folder that is empty, but for hidden files, or that does not exist yet.
func (p Plugin) Write(folder string) error {
	files, err := p.files()
	if err != nil {
		return err
	}
	present, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, entry := range present {
		if !strings.HasPrefix(entry.Name(), ".") {
			return fmt.Errorf("%s is not empty: it holds %s; name a new folder", folder, entry.Name())
		}
		delete(files, entry.Name()) // the user's .gitignore stays
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for name, text := range files {
		if err := format.WriteFileAtomic(filepath.Join(folder, name), text); err != nil {
			return err
		}
	}
	return nil
}

func (p Plugin) files() (map[string][]byte, error) {
	files, err := p.Language.link(p.SDK)
	if err != nil {
		return nil, err
	}
	language := path.Join("templates", p.Language.Name)
	component, folder := fs.FS(templates), path.Join(language, p.Kind.Name)
	if p.Kind.Name == "oracle" {
		component, folder = p.OracleTemplates, p.Language.Name
	}
	if component == nil {
		return nil, fmt.Errorf("%s has no template of an oracle; choose another --kind, or write the oracle with package plugins", p.Program)
	}
	err = errors.Join(p.copyFiles(files, component, path.Join(folder, "*")),
		p.copyFiles(files, templates, language+"/Makefile"), p.copyFiles(files, templates, language+"/gitignore"))
	if err != nil {
		return nil, err
	}
	var readme bytes.Buffer
	err = template.Must(template.ParseFS(templates, "templates/README.md.tmpl")).Execute(&readme, p)
	files["README.md"] = readme.Bytes()
	return files, err
}

// copyFiles adds the templates that match a pattern to the plugin's files.
func (p Plugin) copyFiles(files map[string][]byte, from fs.FS, pattern string) error {
	sources, err := fs.Glob(from, pattern)
	if err != nil {
		return err
	}
	if sources == nil {
		return fmt.Errorf("%s has no template of this %s in %s", p.Program, p.Kind.Noun, p.Language.Title)
	}
	for _, source := range sources {
		text, err := fs.ReadFile(from, source)
		if err != nil {
			return err
		}
		name := strings.Replace(path.Base(source), "gitignore", ".gitignore", 1)
		files[name] = bytes.ReplaceAll(text, []byte("PLUGIN_NAME"), []byte(p.Name))
	}
	return nil
}
