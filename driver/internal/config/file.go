package config

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/parse"
)

// ReadFile returns the entries of a TOML file, or the settings of a bp-result/1 file.
func (l *Library) ReadFile(path string, reader format.Reader) ([]Entry, error) {
	text, err := reader.ReadText(path)
	if err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) { // no TOML file starts so
		return parseTOML(path, text)
	}
	earlier, err := result.Parse(reader, path, text, l.SolutionKey)
	if err != nil {
		return nil, fmt.Errorf("%w\na configuration is a TOML file, or the result of an earlier run", err)
	}
	if len(earlier.Config) == 0 {
		return nil, fmt.Errorf("%s: this result holds no settings", path)
	}
	return recordEntries(path, earlier.Config)
}

// recordEntries returns the entries of a result's "config".
func recordEntries(path string, record map[string]any) ([]Entry, error) {
	return flatten("", record, func(key string) string { return fmt.Sprintf("%s: config.%s", path, key) })
}

// flatten makes an entry of each value in a table and in the tables within it, with dotted keys.
func flatten(prefix string, table map[string]any, origin func(key string) string) (entries []Entry, err error) {
	for _, name := range slices.Sorted(maps.Keys(table)) {
		key := prefix + name
		if inner, ok := table[name].(map[string]any); ok {
			nested, err := flatten(key+".", inner, origin)
			if err != nil {
				return nil, err
			}
			entries = append(entries, nested...)
			continue
		}
		entry := Entry{Key: key, Origin: origin(key), inFile: true}
		entry.Values, err = ValueTexts(table[name])
		if err != nil {
			return nil, entry.blame(err)
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// ValueTexts writes a value, or each item of a list, as it would stand on the command line.
func ValueTexts(value any) (texts []string, err error) {
	items, isList := value.([]any)
	if !isList {
		items = []any{value}
	}
	for _, item := range items {
		switch item := item.(type) {
		case string, json.Number, bool, int64:
			texts = append(texts, fmt.Sprint(item))
		case float64:
			texts = append(texts, strconv.FormatFloat(item, 'f', -1, 64))
		default:
			return nil, parse.Expected("text, a number, true, false, or a list of these", fmt.Sprint(item))
		}
	}
	return texts, nil
}
