package driver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/internal/format"
)

// Source says where an instance comes from, and how the user wants it read.
type Source struct {
	// Path names the file, or is "-" for the standard input.
	Path    string
	Options Options
	// Method is "price", or one of the Spec's Methods.
	Method string
	// ForResult says that the instance is read again to check a result. A fault that
	// would only have kept a search from starting need not be refused then.
	ForResult bool
	// Note tells the user what was read, and Warn what was assumed or ignored.
	Note, Warn func(message string)

	// data reads the file once, since the standard input cannot be read twice.
	data func() ([]byte, error)
}

// Text returns the whole file as UTF-8 with "\n" between its lines, whichever encoding it was saved in.
func (s Source) Text() (string, error) {
	data, err := s.bytes()
	if err != nil {
		return "", err
	}
	text, warning, err := format.DecodeText(data)
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", s.Path, err)
	}
	if warning != "" && s.Warn != nil {
		s.Warn(s.Path + ": " + warning)
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)), nil
}

func (s Source) bytes() ([]byte, error) {
	if s.data != nil {
		return s.data()
	}
	if s.Path == "-" {
		return format.ReadAll("the standard input", os.Stdin)
	}
	return format.ReadFile(s.Path)
}

func newSource(settings *config.Config, path string, note, warn func(string)) Source {
	source := Source{Path: path, Options: settings.Problem, Method: settings.Method, Note: note, Warn: warn}
	source.data = sync.OnceValues(source.bytes)
	return source
}

// ignore stands for a Note or a Warn that nobody is to see.
func ignore(string) {}

// loaded is an instance with its source.
type loaded[P, C any] struct {
	Instance[P, C]
	source Source
}

// load reads an instance. Its error is bad input, and names the file.
func (a *app[P, C]) load(ctx context.Context, source Source) (*loaded[P, C], error) {
	instance, err := a.spec.Load(ctx, source)
	switch {
	case err == nil && instance == nil:
		return nil, errors.New("the Spec's Load returned neither an instance nor an error")
	case err == nil:
		return &loaded[P, C]{instance, source}, nil
	case !a.namesAFile(err, source):
		err = fmt.Errorf("%s: %w", source.Path, err)
	}
	return nil, BadInput(err)
}

// namesAFile reports whether an error already says which input it is about. One that Load marked as bad input is taken to.
func (a *app[P, C]) namesAFile(err error, source Source) bool {
	_, marked := errors.AsType[*exitError](err)
	return marked || slices.ContainsFunc(a.files(source.Path, source.Options), func(path string) bool {
		return len(path) > 1 && strings.Contains(err.Error(), path)
	})
}

// files returns every file that the instance at a path is read from, that path first.
func (a *app[P, C]) files(path string, options Options) []string {
	if a.spec.Files != nil {
		return a.spec.Files(path, options)
	}
	files := []string{path}
	for _, option := range a.spec.Options {
		if !option.Path {
			continue
		}
		switch value := options[option.Name].(type) {
		case string:
			files = append(files, value)
		case []string:
			files = append(files, value...)
		}
	}
	return files
}
