package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// DecodeTOML returns the values of a file, and where their keys stand. The path is for messages.
func DecodeTOML(path string, text []byte) (map[string]any, Places, error) {
	text = []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)))
	values := map[string]any{}
	if err := toml.Unmarshal(text, &values); err != nil {
		return nil, Places{}, syntaxError(path, text, err)
	}
	return values, findPlaces(text), nil
}

// parseTOML returns the entries of a file in the order of their lines.
func parseTOML(path string, text []byte) ([]Entry, error) {
	document, places, err := DecodeTOML(path, text)
	if err != nil {
		return nil, err
	}
	entries, err := flatten("", document, func(key string) string {
		return fmt.Sprintf("%s:%d: %s", path, places.Of(key).Line, key)
	})
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(places.Of(a.Key).Line, places.Of(b.Key).Line) })
	return entries, cmp.Or(err, lowerKeys(entries))
}

// lowerKeys lets settings be written in any letter case. A parameter's case is that of its component, which is not yet known.
func lowerKeys(entries []Entry) error {
	seen := map[string]bool{}
	for i, entry := range entries {
		if !isParameter(entry) {
			entries[i].Key = strings.ToLower(entry.Key)
		}
		if seen[entries[i].Key] {
			return entry.blame(errTwice)
		}
		seen[entries[i].Key] = true
	}
	return nil
}

func syntaxError(path string, text []byte, err error) error {
	cause := strings.TrimPrefix(err.Error(), "toml: ")
	located, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return fmt.Errorf("%s: %s", path, cause)
	}
	row, _ := located.Position()
	if lines := strings.Split(string(text), "\n"); row <= len(lines) {
		if line := lines[row-1]; strings.Contains(line, "\u00a0") { // as pasted from a web page
			cause += "; the line holds a no-break space, so retype its spaces"
		} else {
			cause += quotingHint(line)
		}
	}
	return fmt.Errorf("%s:%d: %s", path, row, cause)
}

// quotingHint mends the commonest slip: a value written as it is on the command line.
func quotingHint(line string) string {
	key, value, _ := strings.Cut(line, "=")
	value, _, _ = strings.Cut(value, "#")
	key, value = strings.TrimSpace(key), strings.Trim(strings.TrimSpace(value), "“”‘’")
	if value == "" || strings.ContainsAny(value, `"'[]{}\`) {
		return ""
	}
	mended := fmt.Sprintf("%s = %q", key, value)
	var scratch map[string]any
	if toml.Unmarshal([]byte(line+"\n"), &scratch) == nil || toml.Unmarshal([]byte(mended), &scratch) != nil {
		return ""
	}
	return "; text goes in quotes: " + mended
}
