package input

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"

	"github.com/branchprice/bp/internal/format"
)

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)`)

// declaredToUTF8 decodes XML that declares a code page and is not UTF-8 after all. It returns anything else as it is.
func declaredToUTF8(data []byte) []byte {
	match := declaredEncoding.FindSubmatch(data[:min(len(data), 200)])
	if match == nil || utf8.Valid(data) {
		return data
	}
	name := strings.NewReplacer("cp", "windows", "latin1", "windows1252").Replace(plain(string(match[1])))
	for _, page := range charmap.All {
		if plain(fmt.Sprint(page)) == name {
			if text, err := page.NewDecoder().Bytes(data); err == nil {
				return text
			}
		}
	}
	return data
}

// hasRoot recognises XML by its outermost element.
func hasRoot(name string) func(*source) bool {
	return func(s *source) (found bool) {
		head := s.head()
		if strings.HasPrefix(head, "<") {
			_ = walkXML([]byte(head), xmlVisitor{open: func(e element) error {
				found = e.is(name)
				return io.EOF
			}})
		}
		return found
	}
}

// element is a start tag. Its attributes last until it shuts.
type element struct {
	name       string
	attributes []property
	// depth is 1 for the root, and offset is where it starts in the file.
	depth, offset int
}

func (e element) is(name string) bool { return isKey(e.name, name) }

func (e element) attribute(name string) string {
	for _, a := range e.attributes {
		if isKey(a.key, name) {
			return strings.TrimSpace(a.value)
		}
	}
	return ""
}

// xmlVisitor is told of each element as it opens, and as it shuts, with the text after its last child. Either may be nil.
type xmlVisitor struct {
	open func(e element) error
	shut func(e element, text []byte) error
}

// xmlError is a fault and its line.
type xmlError struct {
	line int
	err  error
}

func (e *xmlError) Error() string { return e.err.Error() }
func (e *xmlError) Unwrap() error { return e.err }

// viewOf returns bytes as text without a copy. They must not change afterwards.
func viewOf(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// walk reads the source as XML with the given root.
func (s *source) walk(root string, visit xmlVisitor) error {
	open := visit.open
	visit.open = func(e element) error {
		if e.depth == 1 && !e.is(root) {
			return fmt.Errorf("expected the element <%s>, found %s", root, format.Quoted(e.name))
		}
		return open(e)
	}
	if fault := walkXML(s.data, visit); fault != nil {
		return s.errorAt(fault.line, "%w", fault.err)
	}
	return nil
}
