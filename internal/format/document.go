package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

// maxWarnings is how many different unknown keys of a file are reported.
const maxWarnings = 10

// open decodes a file and checks its syntax and its format, so that these
// faults come before any that follow from them. The scanner is at the start.
func (r Reader) open(file string, data []byte, format string) (*scanner, error) {
	text, warning, err := DecodeText(data)
	if err != nil {
		return nil, fileError("read", file, err)
	}
	if warning != "" {
		r.warn(file + ": " + warning)
	}
	s := &scanner{file: file, text: text, reader: r, ignored: map[string]bool{}}
	switch s.peek() {
	case 0:
		return nil, fileError("read", file, errors.New("the file is empty"))
	case '{':
	default:
		return nil, s.unexpected("a JSON object in the format " + format)
	}
	if format == InstanceFormat {
		if err := s.checkListSizes(); err != nil {
			return nil, err
		}
	}
	start, found := s.at, false
	err = s.object(func(key string, _ int) error {
		if key != "format" {
			return s.skip()
		}
		found = true
		offset := s.start()
		name, err := s.string()
		if err == nil && name != format {
			return s.errorAt(offset, "expected %q, found %s", format, quoted(name))
		}
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case s.peek() != 0:
		return nil, s.unexpected("the end of the file after the closing }")
	case !found:
		return nil, s.errorAt(start, `the key "format" is missing; add "format": %q`, format)
	}
	s.at = start
	return s, nil
}

// record reads an object with known keys, each at most once, of which the first
// few are required; for the others null is the same as absent. member must read one value.
func (s *scanner) record(keys []string, required int, member func(key string) error) error {
	start, seen := s.start(), 0
	err := s.object(func(key string, offset int) error {
		k := slices.Index(keys, key)
		if k < 0 {
			return s.unknownKey(key, offset, keys)
		}
		if seen&(1<<k) != 0 {
			return s.errorAt(offset, "this key is given twice")
		}
		seen |= 1 << k
		if k >= required && s.acceptWord("null") {
			return nil
		}
		return member(key)
	})
	for k := 0; k < required && err == nil; k++ {
		if seen&(1<<k) == 0 {
			err = s.errorAt(start, "the key %q is missing", keys[k])
		}
	}
	return err
}

// unknownKey refuses what looks like a slip for a valid key, and passes any other with a warning.
func (s *scanner) unknownKey(key string, offset int, keys []string) error {
	if slices.ContainsFunc(keys, func(valid string) bool { return misspells(key, valid) }) {
		return s.errorAt(offset, "%w", suggest.Unknown("key", key, keys))
	}
	if !s.ignored[key] && len(s.ignored) < maxWarnings {
		s.ignored[key] = true
		s.reader.warn(s.errorAt(offset, "unknown key, ignored; the keys here are %s", strings.Join(keys, ", ")).Error())
	}
	return s.skip()
}

// misspells allows more edits in a longer name: "z" is no slip for "x", nor "note" for "name".
func misspells(key, valid string) bool {
	edits := min(2, len(valid)/3)
	key, valid = strings.ToLower(strings.TrimSpace(key)), strings.ToLower(valid)
	return len(key) <= len(valid)+edits && levenshtein.ComputeDistance(key, valid) <= edits
}

var errFound = errors.New("found")

// locate gives a fault the position of its field, or of the nearest enclosing one that the file has.
func (s *scanner) locate(fault *sector.FieldError) error {
	s.at, s.path = 0, nil
	offset := s.start()
	for _, step := range fault.Path {
		visit := func(here any) error {
			if here == step {
				return errFound
			}
			return s.skip()
		}
		var err error
		if s.peek() == '{' {
			err = s.object(func(key string, _ int) error { return visit(key) })
		} else {
			err = s.list(func(index int) error { return visit(index) })
		}
		if !errors.Is(err, errFound) {
			break
		}
		offset = s.start()
	}
	line, column := Position(s.text, offset)
	return fmt.Errorf("%s:%d:%d: %w", s.file, line, column, fault)
}
