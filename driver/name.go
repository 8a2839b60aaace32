package driver

import (
	"path/filepath"
	"regexp"
	"strings"
)

// plainPath matches a path that needs no quotes in a shell, and means nothing to package fmt.
var plainPath = regexp.MustCompile(`^[\pL\pN_./\\:+-]+$`)

// calledAs returns what the user types to run the program, given its Spec's name and its first argument.
// An executable that has the Spec's name goes by that name alone, wherever it is.
func calledAs(name, argument string) string {
	file := strings.TrimSuffix(filepath.Base(argument), ".exe")
	switch {
	case file == name || argument == "":
		return name
	case plainPath.MatchString(argument):
		return argument
	case plainPath.MatchString(file):
		return file
	}
	return name
}

// own puts what the user types to run the program in place of each "bp " in a text.
func (p *program) own(text string) string { return strings.ReplaceAll(text, "bp ", p.command+" ") }
