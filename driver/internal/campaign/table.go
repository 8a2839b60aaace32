package campaign

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/internal/suggest"
)

// table is a TOML table whose keys are taken out as they are read, so that those left over are known.
// A fault does not stop the reading: the document keeps the first.
type table struct {
	*document
	// path leads to the table, with the index of each array on the way. Each step ends in a dot.
	path   string
	values map[string]any
	asked  []string
}

type document struct {
	file   string
	places config.Places
	err    error
}

func parseDocument(file string, text []byte) (*table, error) {
	values, places, err := config.DecodeTOML(file, text)
	if err != nil {
		return nil, err
	}
	return &table{document: &document{file: file, places: places}, values: values}, nil
}

// place is that of a key, or of the nearest table around it.
func (t *table) place(key string) config.Place { return t.places.Of(t.path + key) }

// origin leads a message about a key: "study.toml:3: oracle".
func (t *table) origin(key string) string {
	return fmt.Sprintf("%s:%d: %s", t.file, t.place(key).Line, key)
}

// check keeps an error about a key, if it is the first.
func (t *table) check(key string, err error) {
	if err != nil {
		t.keep(fmt.Errorf("%s: %w", t.origin(key), err))
	}
}

func (d *document) keep(err error) { d.err = cmp.Or(d.err, err) }

// written returns a key in the letter case of the file.
func (t *table) written(key string) string {
	if t.values[key] != nil {
		return key
	}
	return suggest.Spelt(key, slices.Sorted(maps.Keys(t.values)))
}

func (t *table) has(key string) bool { return t.values[t.written(key)] != nil }

func (t *table) take(key string) any {
	written := t.written(key)
	value := t.values[written]
	delete(t.values, written)
	t.asked = append(t.asked, key)
	return value
}

// keys returns those not yet taken, in the order of the file.
func (t *table) keys() []string {
	keys := slices.Sorted(maps.Keys(t.values))
	slices.SortStableFunc(keys, func(a, b string) int { return cmp.Compare(t.place(a).Offset, t.place(b).Offset) })
	return keys
}

// list takes one value or several, as text. It is nil if the key is missing.
func (t *table) list(key string) []string {
	value := t.take(key)
	if value == nil {
		return nil
	}
	texts, err := config.ValueTexts(value)
	if err == nil && (len(texts) == 0 || slices.Contains(texts, "")) {
		err = errors.New("needs a value")
	}
	t.check(key, err)
	return texts
}

// text takes one value. It is empty if the key is missing.
func (t *table) text(key string) string {
	texts := t.list(key)
	if len(texts) > 1 {
		t.check(key, errors.New("takes one value, not a list"))
	}
	return strings.Join(texts, ",")
}

// choice takes one of some words; the first is the default.
func (t *table) choice(key string, words ...string) string {
	word := suggest.Spelt(cmp.Or(t.text(key), words[0]), words)
	if !slices.Contains(words, word) {
		t.check(key, suggest.Unknown("value", word, words))
	}
	return word
}

// count takes a whole number from 1, which is the default.
func (t *table) count(key string) int {
	text := cmp.Or(t.text(key), "1")
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > maxRuns {
		t.check(key, fmt.Errorf("expected a whole number from 1 to %d, not %.64q", maxRuns, text))
		return 1
	}
	return n
}

// table takes a table, which is empty if the key is missing.
func (t *table) table(key string) *table {
	value := t.take(key)
	values, ok := value.(map[string]any)
	if !ok && value != nil {
		t.check(key, errors.New("expected a table"))
	}
	return &table{document: t.document, path: t.path + key + ".", values: values}
}

// tables takes an array of tables, which must not be empty.
func (t *table) tables(key string) (tables []*table) {
	items, _ := t.take(key).([]any)
	for i, item := range items {
		if values, ok := item.(map[string]any); ok {
			tables = append(tables, &table{document: t.document, path: fmt.Sprintf("%s%s.%d.", t.path, key, i), values: values})
		}
	}
	if len(tables) == 0 || len(tables) < len(items) {
		t.check(key, fmt.Errorf("expected one or more tables, each under [[%s]]", key))
	}
	return tables
}

// refuseRest refuses the keys that nothing took.
func (t *table) refuseRest() {
	for _, key := range t.keys() {
		t.check(key, suggest.Unknown("key", key, t.asked))
	}
}

// leaves takes all that is left, and gives the keys of inner tables with dots.
func (t *table) leaves(prefix string, visit func(key, origin string, value any)) {
	for _, key := range t.keys() {
		if _, inner := t.values[key].(map[string]any); inner {
			t.table(key).leaves(prefix+key+".", visit)
			continue
		}
		visit(prefix+key, fmt.Sprintf("%s:%d: %s%s", t.file, t.place(key).Line, prefix, key), t.values[key])
		delete(t.values, key)
	}
}
