package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/branchprice/bp/internal/suggest"
)

// maxWarnings is how many different unknown keys of a file are reported.
const maxWarnings = 10

// Scan decodes a file and checks its syntax and its format, so that these faults come before any that follow
// from them. The scanner is at the start. checkSize, unless it is nil, may refuse the file before it is parsed.
// The file may also be in one of the later versions of the format.
func (r Reader) Scan(file string, data []byte, format string, checkSize func(*Scanner) error, later ...string) (*Scanner, error) {
	text, warning, err := DecodeText(data)
	if err != nil {
		return nil, fileError("read", file, err)
	}
	if warning != "" {
		r.warn(file + ": " + warning)
	}
	s := &Scanner{file: file, text: text, reader: r, ignored: map[string]bool{}}
	switch s.Peek() {
	case 0:
		return nil, fileError("read", file, errors.New("the file is empty"))
	case '{':
	default:
		return nil, s.Unexpected("a JSON object in the format " + format)
	}
	if checkSize != nil {
		if err := checkSize(s); err != nil {
			return nil, err
		}
	}
	start, found := s.at, false
	err = s.Object(func(key string, _ int) error {
		if key != "format" {
			return s.Skip()
		}
		found = true
		offset := s.Start()
		name, err := s.Text()
		if err == nil && name != format && !slices.Contains(later, name) {
			return s.ErrorAt(offset, `expected "%s", found %s`, strings.Join(append([]string{format}, later...), `" or "`), Quoted(name))
		}
		s.format = name
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case s.Peek() != 0:
		return nil, s.Unexpected("the end of the file after the closing }")
	case !found:
		return nil, s.ErrorAt(start, `the key "format" is missing; add "format": %q`, format)
	}
	s.at = start
	return s, nil
}

// Format returns the value of the key "format".
func (s *Scanner) Format() string { return s.format }

// Postpone has Record ignore the keys of a later version of the format, with a warning that names that version.
func (s *Scanner) Postpone(version string, keys []string) {
	s.laterVersion, s.laterKeys = version, keys
}

// Record reads an object with known keys, each at most once, of which the first
// few are required; for the others null is the same as absent. member must read one value.
func (s *Scanner) Record(keys []string, required int, member func(key string) error) error {
	start, seen := s.Start(), 0
	err := s.Object(func(key string, offset int) error {
		k := slices.Index(keys, key)
		if k < 0 {
			return s.unknownKey(key, offset, keys)
		}
		if seen&(1<<k) != 0 {
			return s.ErrorAt(offset, "this key is given twice")
		}
		seen |= 1 << k
		if k >= required && s.AcceptWord("null") {
			return nil
		}
		return member(key)
	})
	for k := 0; k < required && err == nil; k++ {
		if seen&(1<<k) == 0 {
			err = s.ErrorAt(start, "the key %q is missing", keys[k])
		}
	}
	return err
}

// unknownKey refuses what looks like a slip for a valid key, and passes any other with a warning.
func (s *Scanner) unknownKey(key string, offset int, keys []string) error {
	warning := "unknown key, ignored; the keys here are " + strings.Join(keys, ", ")
	switch {
	case slices.Contains(s.laterKeys, key):
		warning = fmt.Sprintf("ignored, as this key needs the format %q", s.laterVersion)
	case slices.ContainsFunc(keys, func(valid string) bool { return Misspells(key, valid) }):
		return s.ErrorAt(offset, "%w", suggest.Unknown("key", key, keys))
	}
	if !s.ignored[key] && len(s.ignored) < maxWarnings {
		s.ignored[key] = true
		s.reader.warn(s.ErrorAt(offset, "%s", warning).Error())
	}
	return s.Skip()
}

// Misspells reports whether a key looks like a slip for a valid one. It allows more edits in a longer name: "z" is no slip for "x", nor "note" for "name".
func Misspells(key, valid string) bool {
	edits := min(2, len(valid)/3)
	key, valid = strings.ToLower(strings.TrimSpace(key)), strings.ToLower(valid)
	return len(key) <= len(valid)+edits && levenshtein.ComputeDistance(key, valid) <= edits
}

var errFound = errors.New("found")

// Locate gives a fault the position of its field, or of the nearest enclosing one that the file has.
func (s *Scanner) Locate(path []any, fault error) error {
	s.at, s.path = 0, nil
	offset := s.Start()
	for _, step := range path {
		visit := func(here any) error {
			if here == step {
				return errFound
			}
			return s.Skip()
		}
		var err error
		if s.Peek() == '{' {
			err = s.Object(func(key string, _ int) error { return visit(key) })
		} else {
			err = s.List(func(index int) error { return visit(index) })
		}
		if !errors.Is(err, errFound) {
			break
		}
		offset = s.Start()
	}
	line, column := Position(s.text, offset)
	return fmt.Errorf("%s:%d:%d: %w", s.file, line, column, fault)
}

// Decode leaves one value to encoding/json.
func (s *Scanner) Decode(into any, want string) error {
	start := s.Start()
	if err := s.Skip(); err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(s.text[start:s.at]))
	decoder.UseNumber() // a float would round a seed or a capacity
	err := decoder.Decode(into)
	if inner, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && inner.Field != "" {
		return s.ErrorAt(start, "expected %s, but its %s is the %.60s", want, Quoted(inner.Field), inner.Value)
	}
	if err != nil {
		s.at = start
		return s.Unexpected(want)
	}
	return nil
}
