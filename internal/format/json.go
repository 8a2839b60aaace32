package format

import "strings"

// JSON reads a document of another format one value at a time. Its faults name the line, the column and the path.
type JSON struct{ s *Scanner }

// NewJSON starts at the beginning of a text in UTF-8. The strings that it returns share the text, which must not change afterwards.
func NewJSON(file string, text []byte) JSON {
	return JSON{&Scanner{file: file, text: text, sharesText: true}}
}

// Peek returns the first byte of the next value, or 0 at the end.
func (j JSON) Peek() byte { return j.s.Peek() }

// Accept passes a byte if it comes next.
func (j JSON) Accept(c byte) bool { return j.s.accept(c) }

// Offset returns where the next value starts.
func (j JSON) Offset() int { return j.s.Start() }

// Errorf words a fault at an offset.
func (j JSON) Errorf(offset int, format string, args ...any) error {
	return j.s.ErrorAt(offset, format, args...)
}

// Object reads an object, or null. member is given the key in small letters, and must read one value.
func (j JSON) Object(member func(key string) error) error {
	return j.Members(func(key string) error { return member(strings.ToLower(key)) })
}

// Members is Object with the keys as they are written.
func (j JSON) Members(member func(key string) error) error {
	if j.s.AcceptWord("null") {
		return nil
	}
	return j.s.Object(func(key string, _ int) error { return member(key) })
}

// List reads a list; item must read one value.
func (j JSON) List(item func() error) error { return j.s.List(func(int) error { return item() }) }

// Number returns a number as it is written.
func (j JSON) Number() (string, error) {
	word, err := j.s.Number("a number")
	return j.s.textOf(word), err
}

// Skip passes one value.
func (j JSON) Skip() error { return j.s.Skip() }

// Text reads any value: text without its quotes, "" for null and Python's NaN, and all else as it is written.
func (j JSON) Text() (string, error) {
	if j.s.Peek() == '"' {
		return j.s.Text()
	}
	if j.s.AcceptWord("null") || j.s.AcceptWord("NaN") {
		return "", nil
	}
	start := j.s.Start()
	if err := j.s.Skip(); err != nil {
		return "", err
	}
	return j.s.textOf(j.s.text[start:j.s.at]), nil
}
