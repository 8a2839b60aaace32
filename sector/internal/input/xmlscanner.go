package input

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/branchprice/bp/internal/format"
)

// xmlScanner walks the elements of a document without copying them. encoding/xml takes ten times as long,
// which is many seconds for a map that is to be refused for its size.
type xmlScanner struct {
	text  string
	at    int
	visit xmlVisitor
	// path holds the open elements, and attributes the room for those of each.
	path       []element
	attributes [format.MaxDepth + 1][]property
	// content is the text since the last tag.
	content []byte
}

// maxAttributes bounds the memory that one tag takes.
const maxAttributes = 10_000

var errXMLCutShort = errors.New("invalid XML: the file is cut short")

// walkXML reads UTF-8, whatever it declares. It expands no entity that the document defines.
func walkXML(data []byte, visit xmlVisitor) *xmlError {
	x := &xmlScanner{text: viewOf(data), visit: visit}
	for x.at < len(x.text) {
		start := x.at
		if err := x.next(); err != nil {
			return x.fault(start, err)
		}
	}
	if len(x.path) > 0 {
		return x.fault(x.at, errXMLCutShort)
	}
	return nil
}

func (x *xmlScanner) fault(offset int, err error) *xmlError {
	if shut, ok := errors.AsType[*shutError](err); ok {
		offset, err = shut.offset, shut.error
	}
	return &xmlError{1 + strings.Count(x.text[:offset], "\n"), err}
}

// shutError is a visitor's fault with a whole element, which is placed at its start.
type shutError struct {
	error
	offset int
}

// next reads a tag, a comment or the like, or the text up to one.
func (x *xmlScanner) next() error {
	rest := x.text[x.at:]
	switch {
	case rest[0] != '<':
		return x.characters(rest)
	case len(rest) == 1:
		return errXMLCutShort
	case rest[1] == '/':
		return x.endTag()
	case rest[1] != '!' && rest[1] != '?':
		return x.startTag()
	case rest[1] == '?':
		_, err := x.upTo("?>")
		return err
	case strings.HasPrefix(rest, "<!--"):
		_, err := x.upTo("-->")
		return err
	case strings.HasPrefix(rest, "<![CDATA["):
		section, err := x.upTo("]]>")
		x.content = append(x.content, strings.TrimPrefix(section, "<![CDATA[")...)
		return err
	}
	// A declaration is passed up to its end, or to the first declaration within it.
	end := strings.IndexAny(rest, "[>")
	if end < 0 {
		return errXMLCutShort
	}
	x.at += end + 1
	return nil
}

// upTo passes a mark, and returns the text before it.
func (x *xmlScanner) upTo(mark string) (string, error) {
	before, _, found := strings.Cut(x.text[x.at:], mark)
	if !found {
		return "", errXMLCutShort
	}
	x.at += len(before) + len(mark)
	return before, nil
}

func (x *xmlScanner) characters(rest string) error {
	end := strings.IndexByte(rest, '<')
	if end < 0 {
		x.at = len(x.text)
		return nil
	}
	x.at += end
	text, err := unescaped(rest[:end])
	x.content = append(x.content, text...)
	return err
}

// unescaped leaves the entities, which are rare, to encoding/xml.
func unescaped(text string) (string, error) {
	if strings.IndexByte(text, '&') < 0 {
		return text, nil
	}
	token, err := xml.NewDecoder(strings.NewReader(text)).RawToken()
	if characters, ok := token.(xml.CharData); ok && (err == nil || errors.Is(err, io.EOF)) {
		return string(characters), nil
	}
	return "", fmt.Errorf("invalid XML: %s has an & that starts no known entity; write it as &amp;", format.Quoted(strings.TrimSpace(text)))
}

// endsName marks the bytes that no name has.
var endsName = [256]bool{' ': true, '\t': true, '\n': true, '\r': true, '=': true, '/': true, '>': true, '<': true, '"': true, '\'': true}

// name reads a name, and returns it without its namespace.
func (x *xmlScanner) name() string {
	text, start, at := x.text, x.at, x.at
	for ; at < len(text) && !endsName[text[at]]; at++ {
		if text[at] == ':' {
			start = at + 1
		}
	}
	x.at = at
	return text[start:at]
}

// peek passes white space, and returns the next byte, or 0 at the end.
func (x *xmlScanner) peek() byte {
	for ; x.at < len(x.text); x.at++ {
		if x.text[x.at] > ' ' {
			return x.text[x.at]
		}
	}
	return 0
}

func (x *xmlScanner) accept(c byte) bool {
	if x.peek() != c {
		return false
	}
	x.at++
	return true
}

func (x *xmlScanner) unexpected(want string) error {
	if x.peek() == 0 {
		return errXMLCutShort
	}
	found, _, _ := strings.Cut(x.text[x.at:min(x.at+20, len(x.text))], "\n")
	return fmt.Errorf("invalid XML: expected %s, found %s", want, format.Quoted(found))
}

func (x *xmlScanner) startTag() error {
	e := element{offset: x.at, depth: len(x.path) + 1}
	if e.depth > format.MaxDepth {
		return fmt.Errorf("elements are nested more than %d deep", format.MaxDepth)
	}
	x.at++
	e.name = x.name()
	if e.name == "" {
		return x.unexpected("the name of an element")
	}
	e.attributes = x.attributes[e.depth][:0]
	for x.peek() != '>' && x.peek() != '/' {
		if len(e.attributes) == maxAttributes {
			return format.TooMany("attributes in a tag", maxAttributes)
		}
		attribute, err := x.attribute()
		if err != nil {
			return err
		}
		e.attributes = append(e.attributes, attribute)
	}
	x.attributes[e.depth] = e.attributes
	isEmpty := x.accept('/')
	if !x.accept('>') {
		return x.unexpected(">")
	}
	x.content = x.content[:0]
	if x.visit.open != nil {
		if err := x.visit.open(e); err != nil {
			return err
		}
	}
	if isEmpty {
		return x.shut(e)
	}
	x.path = append(x.path, e)
	return nil
}

func (x *xmlScanner) attribute() (property, error) {
	name := x.name()
	if name == "" || !x.accept('=') {
		return property{}, x.unexpected(`an attribute, as name="value"`)
	}
	quote := x.peek()
	if quote != '"' && quote != '\'' {
		return property{}, x.unexpected("a value in straight quotes")
	}
	text, start, hasEntity := x.text, x.at+1, false
	at := start
	for ; at < len(text) && text[at] != quote; at++ {
		switch text[at] {
		case '&':
			hasEntity = true
		case '<':
			return property{}, fmt.Errorf("invalid XML: the value of %s lacks its closing quote, or has a <", format.Quoted(name))
		}
	}
	if at == len(text) {
		return property{}, errXMLCutShort
	}
	x.at = at + 1
	if !hasEntity {
		return property{name, text[start:at]}, nil
	}
	value, err := unescaped(text[start:at])
	return property{name, value}, err
}

func (x *xmlScanner) endTag() error {
	x.at += len("</")
	name := x.name()
	if !x.accept('>') {
		return x.unexpected(">")
	}
	if len(x.path) == 0 {
		return fmt.Errorf("invalid XML: the element %s is closed, but was not opened", format.Quoted(name))
	}
	e := x.path[len(x.path)-1]
	if e.name != name {
		return fmt.Errorf("invalid XML: the element %s is closed as %s", format.Quoted(e.name), format.Quoted(name))
	}
	x.path = x.path[:len(x.path)-1]
	return x.shut(e)
}

func (x *xmlScanner) shut(e element) error {
	content := x.content
	x.content = x.content[:0]
	if x.visit.shut == nil {
		return nil
	}
	if err := x.visit.shut(e, content); err != nil {
		return &shutError{err, e.offset}
	}
	return nil
}
