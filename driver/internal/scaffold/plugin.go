package scaffold

import (
	"fmt"
	"io/fs"
	"path"
	"strings"
)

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
	link           func(library Library, into files, module string) error
}

// Languages lists the languages.
func Languages() []Language {
	return []Language{
		{"go", "Go", "main.go", "go.mod", Library.linkGo},
		{"python", "Python", "main.py", "requirements.txt", Library.linkPython},
	}
}

// Plugin says what to write.
type Plugin struct {
	Name     string
	Kind     Kind
	Language Language
	Library  Library
	// Program is the name of the program that the plugin is for.
	Program string
	// OracleTemplates holds the problem's own source files of an oracle, in a folder for each language. It may be nil.
	OracleTemplates fs.FS
}

// Write fills a folder that is empty, but for hidden files, or that does not exist yet.
func (p Plugin) Write(folder string) error {
	all := files{}
	language := path.Join("templates", p.Language.Name)
	from, component := fs.FS(templates), path.Join(language, p.Kind.Name)
	if p.Kind.Name == "oracle" {
		from, component = p.OracleTemplates, p.Language.Name
	}
	if from == nil {
		return fmt.Errorf("%s has no template of an oracle; choose another --kind, or write the oracle with package plugins", p.Program)
	}
	if err := p.addTemplates(all, from, component+"/*"); err != nil {
		return err
	}
	for _, name := range []string{"Makefile", "gitignore"} {
		if err := p.addTemplates(all, templates, path.Join(language, name)); err != nil {
			return err
		}
	}
	if err := all.addReadme("plugin.md.tmpl", p); err != nil {
		return err
	}
	if err := p.Language.link(p.Library, all, "bpplugin"); err != nil {
		return err
	}
	return all.write(folder)
}

// addTemplates adds the templates that match a pattern.
func (p Plugin) addTemplates(into files, from fs.FS, pattern string) error {
	sources, err := fs.Glob(from, pattern)
	if err != nil {
		return err
	}
	if sources == nil {
		return fmt.Errorf("%s has no template of this %s in %s", p.Program, p.Kind.Noun, p.Language.Title)
	}
	names := strings.NewReplacer("PLUGIN_NAME", p.Name)
	for _, source := range sources {
		if err := into.addTemplate(from, source, path.Base(source), names); err != nil {
			return err
		}
	}
	return nil
}
