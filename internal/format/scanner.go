package format

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/branchprice/bp/sector"
)

// scanner reads JSON one value at a time. Unlike encoding/json it keeps every
// digit of a number, and knows the line and the path of whatever is wrong.
type scanner struct {
	file string
	text []byte
	at   int
	path []pathStep
	// sharesText says that strings are not copied out of the text.
	sharesText bool

	reader Reader
	// ignored holds the unknown keys that have had their warning.
	ignored map[string]bool
}

// pathStep is an index in a list or, if that is negative, a key in an object.
type pathStep struct {
	key   string
	index int
}

// errorAt words a fault as "file:line:column: path: cause".
func (s *scanner) errorAt(offset int, format string, args ...any) error {
	line, column := Position(s.text, offset)
	fault := &sector.FieldError{Err: fmt.Errorf(format, args...)}
	for _, step := range s.path {
		if step.index >= 0 {
			fault.Path = append(fault.Path, step.index)
		} else {
			fault.Path = append(fault.Path, strings.Trim(quoted(step.key), `"`))
		}
	}
	return fmt.Errorf("%s:%d:%d: %w", s.file, line, column, fault)
}

// quoted makes a word from the file safe and short enough for a message.
func quoted(word string) string {
	const longest = 60
	if utf8.RuneCountInString(word[:min(len(word), (longest+1)*utf8.UTFMax)]) > longest {
		word = fmt.Sprintf("%.*s...", longest, word)
	}
	return fmt.Sprintf("%q", word)
}

// peek passes white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

// start returns the offset of the next value.
func (s *scanner) start() int {
	s.peek()
	return s.at
}

func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

// word returns the number or bare word that comes next, without passing it.
func (s *scanner) word() []byte {
	rest := s.text[s.start():]
	for i, c := range rest {
		if (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'z') && c != '.' && c != '-' && c != '+' && c != '_' {
			return rest[:i]
		}
	}
	return rest
}

func (s *scanner) acceptWord(word string) bool {
	if string(s.word()) != word {
		return false
	}
	s.at += len(word)
	return true
}

func (s *scanner) unexpected(want string) error {
	found := s.describeNext()
	return s.errorAt(s.at, "expected %s, found %s", want, found)
}

func (s *scanner) describeNext() string {
	switch word := s.word(); {
	case json.Valid(word):
		return strings.Trim(quoted(string(word)), `"`)
	case len(word) > 0:
		return quoted(string(word)) + ", which is not valid JSON"
	}
	switch r, _ := utf8.DecodeRune(s.text[s.at:]); {
	case s.at == len(s.text):
		return "the end of the file"
	case r == '{':
		return "an object"
	case r == '[':
		return "a list"
	case r == '"':
		return "text in quotes"
	case r == '/' || r == '#':
		return "a comment, which JSON does not allow"
	case strings.ContainsRune("'‘’“”„", r):
		return fmt.Sprintf(`%c, where JSON needs a straight double quote (")`, r)
	default:
		return fmt.Sprintf("%q", r)
	}
}

// sequence reads the items between two brackets, calling item at the start of each.
func (s *scanner) sequence(want string, open, shut byte, item func(index int) error) error {
	if !s.accept(open) {
		return s.unexpected(want)
	}
	if len(s.path) >= MaxDepth {
		s.path = s.path[:1]
		return s.errorAt(s.at-1, "lists and objects are nested more than %d deep", MaxDepth)
	}
	if s.accept(shut) {
		return nil
	}
	for index := 0; ; index++ {
		if err := item(index); err != nil {
			return err
		}
		if s.accept(shut) {
			return nil
		}
		comma := s.at
		if !s.accept(',') {
			return s.unexpected(fmt.Sprintf("a comma or %c", shut))
		}
		if s.peek() == shut {
			return s.errorAt(comma, "JSON allows no comma before %c", shut)
		}
	}
}

// listUpTo reads a list that may hold only so many things.
func (s *scanner) listUpTo(limit int, things string, item func(index int) error) error {
	return s.list(func(index int) error {
		if index == limit {
			return s.errorAt(s.start(), "%w", TooMany(things, limit))
		}
		return item(index)
	})
}

// list reads a list; item must read one value.
func (s *scanner) list(item func(index int) error) error {
	return s.sequence("a list", '[', ']', func(index int) error {
		s.path = append(s.path, pathStep{index: index})
		if err := item(index); err != nil {
			return err
		}
		s.path = s.path[:len(s.path)-1]
		return nil
	})
}

// object reads an object; member must read one value. It is also given the offset of the key.
func (s *scanner) object(member func(key string, offset int) error) error {
	return s.sequence("an object", '{', '}', func(int) error {
		offset := s.start()
		if s.peek() != '"' {
			return s.unexpected("a key in double quotes")
		}
		key, err := s.string()
		if err != nil {
			return err
		}
		s.path = append(s.path, pathStep{key, -1})
		if !s.accept(':') {
			return s.unexpected("a colon")
		}
		if err := member(key, offset); err != nil {
			return err
		}
		s.path = s.path[:len(s.path)-1]
		return nil
	})
}

func (s *scanner) string() (string, error) {
	start := s.start()
	if !s.accept('"') {
		return "", s.unexpected("text in quotes")
	}
	for ; s.at < len(s.text) && s.text[s.at] >= ' '; s.at++ {
		switch s.text[s.at] {
		case '\\':
			s.at++
		case '"':
			s.at++
			literal := s.text[start:s.at]
			if bytes.IndexByte(literal, '\\') < 0 {
				return s.textOf(literal[1 : len(literal)-1]), nil
			}
			if text, ok := withoutEscapedQuotes(literal[1 : len(literal)-1]); ok {
				return text, nil
			}
			var text string
			if json.Unmarshal(literal, &text) != nil {
				return "", s.errorAt(start, `this text has an invalid escape; write a backslash as \\`)
			}
			return text, nil
		}
	}
	if s.at < len(s.text) && s.text[s.at] != '\n' && s.text[s.at] != '\r' {
		return "", s.errorAt(s.at, "text may not hold the control character %q", s.text[s.at])
	}
	return "", s.errorAt(start, "this text lacks its closing quote")
}

// withoutEscapedQuotes undoes the escapes of a text that has only \", as GDAL's tags do. That is quicker than json.Unmarshal.
func withoutEscapedQuotes(escaped []byte) (text string, ok bool) {
	plain := make([]byte, 0, len(escaped))
	for i, c := range escaped {
		switch {
		case c != '\\':
			plain = append(plain, c)
		case escaped[i+1] != '"':
			return "", false
		}
	}
	return unsafe.String(unsafe.SliceData(plain), len(plain)), true
}

// number returns a number as it is written.
func (s *scanner) number(want string) ([]byte, error) {
	word := s.word()
	if len(word) == 0 || word[0] > '9' || !isPlainNumber(word) && !json.Valid(word) {
		return nil, s.unexpected(want)
	}
	s.at += len(word)
	return word, nil
}

// isPlainNumber knows the usual numbers, which are digits with at most a sign and a point, faster than json.Valid does.
func isPlainNumber(word []byte) bool {
	if word[0] == '-' {
		word = word[1:]
	}
	point := len(word)
	for i, c := range word {
		switch {
		case c >= '0' && c <= '9':
		case c == '.' && point == len(word) && i < len(word)-1:
			point = i
		default:
			return false
		}
	}
	return point == 1 || point > 1 && word[0] != '0'
}

// textOf returns a part of the document as a string.
func (s *scanner) textOf(part []byte) string {
	if s.sharesText {
		return unsafe.String(unsafe.SliceData(part), len(part))
	}
	return string(part)
}

func (s *scanner) decimal() (sector.Decimal, error) {
	word, err := s.number("a number")
	if err != nil {
		return sector.Decimal{}, err
	}
	d, err := sector.ParseDecimal(string(word))
	if err != nil {
		return d, s.errorAt(s.at-len(word), "%w", err)
	}
	return d, nil
}

// id reads a vertex id: text, or the digits of a number.
func (s *scanner) id() (string, error) {
	if s.peek() == '"' {
		return s.string()
	}
	word, err := s.number("a vertex id")
	return string(word), err
}

func (s *scanner) bool() (bool, error) {
	if s.acceptWord("true") {
		return true, nil
	}
	if s.acceptWord("false") {
		return false, nil
	}
	return false, s.unexpected("true or false")
}

// skip passes one value, checking only its syntax.
func (s *scanner) skip() (err error) {
	switch c := s.peek(); {
	case c == '{':
		err = s.object(func(string, int) error { return s.skip() })
	case c == '[':
		err = s.list(func(int) error { return s.skip() })
	case c == '"':
		_, err = s.string()
	case c > '9' && (s.acceptWord("null") || s.acceptWord("true") || s.acceptWord("false")):
	default:
		_, err = s.number("a value")
	}
	return err
}
