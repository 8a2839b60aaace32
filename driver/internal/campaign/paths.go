package campaign

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// stem returns a file's name without its extension.
func stem(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}

var variable = regexp.MustCompile(`\$\{(\w+)(:-[^}]*)?\}`)

// expand replaces ${NAME} and ${NAME:-default} from the environment.
func expand(text string) (expanded string, err error) {
	expanded = variable.ReplaceAllStringFunc(text, func(match string) string {
		parts := variable.FindStringSubmatch(match)
		value := os.Getenv(parts[1])
		if value == "" && parts[2] == "" {
			err = fmt.Errorf("the environment variable %s is not set", parts[1])
		}
		return cmp.Or(value, strings.TrimPrefix(parts[2], ":-"))
	})
	return expanded, err
}

// locate makes a path absolute.
func locate(home, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(home, path)
}

// match returns the files that each pattern matches, and refuses a pattern that matches none.
func match(home string, patterns []string) (files []string, err error) {
	for _, pattern := range patterns {
		found, err := matchOne(home, pattern)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

// escapeGlob keeps the brackets and stars in the name of a folder from being read as a pattern.
var escapeGlob = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace

func matchOne(home, written string) ([]string, error) {
	pattern, err := expand(written)
	if err != nil {
		return nil, err
	}
	if path := locate(home, pattern); isFile(path) {
		return []string{path}, nil
	}
	found, err := filepath.Glob(locate(escapeGlob(home), pattern))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", pattern, err)
	}
	found = slices.DeleteFunc(found, func(path string) bool { return !isFile(path) })
	if len(found) == 0 {
		return nil, fmt.Errorf("no file matches %s", locate(home, pattern))
	}
	return found, nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
