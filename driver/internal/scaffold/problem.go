package scaffold

import (
	"io/fs"
	"strings"
)

const problemTemplate = "templates/problem"

// Problem is a new program in Go, with a small problem for the user to change into theirs.
type Problem struct {
	Name    string
	Library Library
}

// Write fills a folder that is empty, but for hidden files, or that does not exist yet.
func (p Problem) Write(folder string) error {
	// With a domain in front, no name clashes with a package of the standard library.
	ownModule := "example.com/" + p.Name + "-solver"
	names := strings.NewReplacer("PROGRAM_NAME", p.Name, module+"/driver/internal/scaffold/"+problemTemplate, ownModule)
	all := files{}
	err := fs.WalkDir(templates, problemTemplate, func(source string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		return all.addTemplate(templates, source, strings.TrimPrefix(source, problemTemplate+"/"), names)
	})
	if err != nil {
		return err
	}
	if err := all.addReadme("problem.md.tmpl", p); err != nil {
		return err
	}
	if err := p.Library.linkGo(all, ownModule); err != nil {
		return err
	}
	return all.write(folder)
}
