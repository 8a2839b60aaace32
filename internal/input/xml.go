package input

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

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

// element is a start tag.
type element struct {
	xml.StartElement
	// depth is 1 for the root.
	depth, line int
}

func (e element) is(name string) bool { return strings.EqualFold(e.Name.Local, name) }

func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return strings.TrimSpace(a.Value)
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

// maxTag bounds the memory that one tag's attributes take.
const maxTag = 1 << 20

// walkXML reads UTF-8, whatever it declares. It expands no entity that the document defines.
func walkXML(data []byte, visit xmlVisitor) *xmlError {
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	var path []element
	var text []byte
	for {
		line, _ := decoder.InputPos()
		if rest := data[decoder.InputOffset():]; len(rest) > maxTag && rest[0] == '<' && rest[1] != '!' && !isShortTag(rest[1:maxTag]) {
			return &xmlError{line, format.TooMany("bytes in a tag", maxTag)}
		}
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			path, text = append(path, element{token, len(path) + 1, line}), text[:0]
			if len(path) > format.MaxDepth {
				err = fmt.Errorf("elements are nested more than %d deep", format.MaxDepth)
			} else if visit.open != nil {
				err = visit.open(path[len(path)-1])
			}
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if visit.shut != nil {
				err = visit.shut(path[len(path)-1], text)
			}
			line, path, text = path[len(path)-1].line, path[:len(path)-1], text[:0]
		case nil:
			if errors.Is(err, io.EOF) {
				return nil
			}
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			cause := strings.Replace(syntax.Msg, "unexpected EOF", "the file is cut short", 1)
			return &xmlError{syntax.Line, fmt.Errorf("invalid XML: %.200s", cause)}
		}
		if err != nil {
			return &xmlError{line, err}
		}
	}
}

// isShortTag relies on a tag holding no other "<". A long text may follow a short tag, and holds few "=".
func isShortTag(after []byte) bool {
	return bytes.IndexByte(after, '<') >= 0 || bytes.Count(after, []byte("=")) < 1000
}

// walk reads the source as XML with the given root.
func (s *source) walk(root string, visit xmlVisitor) error {
	open := visit.open
	visit.open = func(e element) error {
		if e.depth == 1 && !e.is(root) {
			return fmt.Errorf("expected the element <%s>, found %s", root, format.Quoted(e.Name.Local))
		}
		return open(e)
	}
	if fault := walkXML(s.data, visit); fault != nil {
		return s.errorAt(fault.line, "%w", fault.err)
	}
	return nil
}
