package format

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// Scanner reads JSON one value at a time. Unlike encoding/json it keeps every
// digit of a number, and knows the line and the path of whatever is wrong.
type Scanner struct {
	file string
	text []byte
	at   int
	path []pathStep
	// sharesText says that strings are not copied out of the text.
	sharesText bool

	reader Reader
	// ignored holds the unknown keys that have had their warning.
	ignored map[string]bool
	// format is the file's own. laterKeys are those that only laterVersion has.
	format, laterVersion string
	laterKeys            []string
}

// pathStep is an index in a list or, if that is negative, a key in an object.
type pathStep struct {
	key   string
	index int
}

// ErrorAt words a fault as "file:line:column: path: cause".
func (s *Scanner) ErrorAt(offset int, format string, args ...any) error {
	line, column := Position(s.text, offset)
	var path strings.Builder
	for _, step := range s.path {
		if step.index >= 0 {
			fmt.Fprintf(&path, "[%d]", step.index)
		} else {
			path.WriteString("." + strings.Trim(Quoted(step.key), `"`))
		}
	}
	cause := fmt.Errorf(format, args...)
	if path.Len() > 0 {
		cause = fmt.Errorf("%s: %w", strings.TrimPrefix(path.String(), "."), cause)
	}
	return fmt.Errorf("%s:%d:%d: %w", s.file, line, column, cause)
}

// Document returns the whole text.
func (s *Scanner) Document() []byte { return s.text }

// Seek goes to an offset, and takes it to lie at a path of keys (string) and indices (int).
func (s *Scanner) Seek(offset int, path ...any) {
	s.at, s.path = offset, nil
	for _, step := range path {
		switch step := step.(type) {
		case string:
			s.path = append(s.path, pathStep{step, -1})
		case int:
			s.path = append(s.path, pathStep{index: step})
		}
	}
}

// Peek passes white space and returns the next byte, or 0 at the end.
func (s *Scanner) Peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

// Start returns the offset of the next value.
func (s *Scanner) Start() int {
	s.Peek()
	return s.at
}

func (s *Scanner) accept(c byte) bool {
	if s.Peek() != c {
		return false
	}
	s.at++
	return true
}

// word returns the number or bare word that comes next, without passing it.
func (s *Scanner) word() []byte {
	rest := s.text[s.Start():]
	for i, c := range rest {
		if (c < '0' || c > '9') && (c|0x20 < 'a' || c|0x20 > 'z') && c != '.' && c != '-' && c != '+' && c != '_' {
			return rest[:i]
		}
	}
	return rest
}

// AcceptWord passes a bare word, such as null, if it comes next.
func (s *Scanner) AcceptWord(word string) bool {
	if string(s.word()) != word {
		return false
	}
	s.at += len(word)
	return true
}

// Unexpected returns the error for a next value that is not the wanted one.
func (s *Scanner) Unexpected(want string) error {
	found := s.describeNext()
	return s.ErrorAt(s.at, "expected %s, found %s", want, found)
}

func (s *Scanner) describeNext() string {
	switch word := s.word(); {
	case json.Valid(word):
		return strings.Trim(Quoted(string(word)), `"`)
	case len(word) > 0:
		return Quoted(string(word)) + ", which is not valid JSON"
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
func (s *Scanner) sequence(want string, open, shut byte, item func(index int) error) error {
	if !s.accept(open) {
		return s.Unexpected(want)
	}
	if len(s.path) >= MaxDepth {
		s.path = s.path[:1]
		return s.ErrorAt(s.at-1, "lists and objects are nested more than %d deep", MaxDepth)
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
			return s.Unexpected(fmt.Sprintf("a comma or %c", shut))
		}
		if s.Peek() == shut {
			return s.ErrorAt(comma, "JSON allows no comma before %c", shut)
		}
	}
}

// ListUpTo reads a list that may hold only so many things.
func (s *Scanner) ListUpTo(limit int, things string, item func(index int) error) error {
	return s.List(func(index int) error {
		if index == limit {
			return s.ErrorAt(s.Start(), "%w", TooMany(things, limit))
		}
		return item(index)
	})
}

// List reads a list; item must read one value.
func (s *Scanner) List(item func(index int) error) error {
	return s.sequence("a list", '[', ']', func(index int) error {
		s.path = append(s.path, pathStep{index: index})
		if err := item(index); err != nil {
			return err
		}
		s.path = s.path[:len(s.path)-1]
		return nil
	})
}

// Object reads an object; member must read one value. It is also given the offset of the key.
func (s *Scanner) Object(member func(key string, offset int) error) error {
	return s.sequence("an object", '{', '}', func(int) error {
		offset := s.Start()
		if s.Peek() != '"' {
			return s.Unexpected("a key in double quotes")
		}
		key, err := s.Text()
		if err != nil {
			return err
		}
		s.path = append(s.path, pathStep{key, -1})
		if !s.accept(':') {
			return s.Unexpected("a colon")
		}
		if err := member(key, offset); err != nil {
			return err
		}
		s.path = s.path[:len(s.path)-1]
		return nil
	})
}

// Text reads text in quotes.
func (s *Scanner) Text() (string, error) {
	start := s.Start()
	if !s.accept('"') {
		return "", s.Unexpected("text in quotes")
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
				return "", s.ErrorAt(start, `this text has an invalid escape; write a backslash as \\`)
			}
			return text, nil
		}
	}
	if s.at < len(s.text) && s.text[s.at] != '\n' && s.text[s.at] != '\r' {
		return "", s.ErrorAt(s.at, "text may not hold the control character %q", s.text[s.at])
	}
	return "", s.ErrorAt(start, "this text lacks its closing quote")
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

// Number returns a number as it is written.
func (s *Scanner) Number(want string) ([]byte, error) {
	word := s.word()
	if len(word) == 0 || word[0] > '9' || !isPlainNumber(word) && !json.Valid(word) {
		return nil, s.Unexpected(want)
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
func (s *Scanner) textOf(part []byte) string {
	if s.sharesText {
		return unsafe.String(unsafe.SliceData(part), len(part))
	}
	return string(part)
}

// Bool reads true or false.
func (s *Scanner) Bool() (bool, error) {
	if s.AcceptWord("true") {
		return true, nil
	}
	if s.AcceptWord("false") {
		return false, nil
	}
	return false, s.Unexpected("true or false")
}

// Skip passes one value, checking only its syntax.
func (s *Scanner) Skip() (err error) {
	switch c := s.Peek(); {
	case c == '{':
		err = s.Object(func(string, int) error { return s.Skip() })
	case c == '[':
		err = s.List(func(int) error { return s.Skip() })
	case c == '"':
		_, err = s.Text()
	case c > '9' && (s.AcceptWord("null") || s.AcceptWord("true") || s.AcceptWord("false")):
	default:
		_, err = s.Number("a value")
	}
	return err
}
