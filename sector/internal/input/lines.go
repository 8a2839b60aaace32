package input

import (
	"strconv"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
)

// lines reads a benchmark file a line at a time, passing empty lines and comments.
// It keeps its first fault in err, and reads nothing after that.
type lines struct {
	src  *source
	rest string
	// keepsComments is for a format whose keys start with #.
	keepsComments bool
	// text is the current line without the space around it, and number counts from 1.
	text   string
	number int
	err    error
}

func (s *source) lines() *lines { return &lines{src: s, rest: s.text()} }

func (l *lines) next() bool {
	for len(l.rest) > 0 && l.err == nil {
		var line string
		line, l.rest, _ = strings.Cut(l.rest, "\n")
		l.number++
		l.text = strings.TrimSpace(line)
		if l.text != "" && (l.text[0] != '#' || l.keepsComments) {
			return true
		}
	}
	l.text = ""
	return false
}

func (l *lines) first() string {
	l.next()
	return l.text
}

func (l *lines) fail(format string, args ...any) {
	if l.err == nil {
		l.err = l.src.errorAt(l.number, format, args...)
	}
}

// words splits a line, but no further than any format needs.
func words(line string) (list []string) {
	const most = 1024
	for word := range strings.FieldsSeq(line) {
		list = append(list, word)
		if len(list) == most {
			break
		}
	}
	return list
}

// fields returns the words of the current line, which must be one for each name.
func (l *lines) fields(names ...string) []string {
	list := words(l.text)
	if len(list) == len(names) {
		return list
	}
	found := format.Quoted(l.text)
	if l.text == "" {
		found = "the end of the file"
	}
	l.fail("expected %s, found %s", strings.Join(names, ", "), found)
	return make([]string, len(names))
}

// nextFields is fields for the next line.
func (l *lines) nextFields(names ...string) []string {
	l.next()
	return l.fields(names...)
}

// whole reads a whole number within bounds. After a fault it returns the lower one.
func (l *lines) whole(word, what string, least, most int) int {
	n, err := strconv.Atoi(word)
	if err != nil || n < least || n > most {
		l.fail("%s must be a whole number from %d to %d, not %s", what, least, most, format.Quoted(word))
		return least
	}
	return n
}

// count reads how many of some things there are.
func (l *lines) count(word, things string, least, limit int) int {
	if n, err := strconv.ParseFloat(word, 64); err == nil && n > float64(limit) {
		l.fail("%w", format.TooMany(things, limit))
	}
	return l.whole(word, "the number of "+things, least, limit)
}

func (l *lines) decimal(word, what string) sector.Decimal {
	d, err := parseDecimal(word)
	if err != nil {
		l.fail("%s: %w", what, err)
	}
	return d
}

// amount reads a number of zero or more.
func (l *lines) amount(word, what string) sector.Decimal {
	d := l.decimal(word, what)
	if d.Sign() < 0 {
		l.fail("%s is negative: %v", what, d)
	}
	return d
}

// end refuses any line after the last that the file announced.
func (l *lines) end(announced string) {
	if l.next() && !strings.EqualFold(l.text, "EOF") {
		l.fail("the file goes on after the %s that it announces, with %s", announced, format.Quoted(l.text))
	}
}

// keyword splits "KEY : value", and spells the key in capitals with underscores.
func keyword(line string) (key, value string) {
	const longestKey = 256
	start := line[:min(len(line), longestKey)]
	at := strings.IndexAny(start, ":=")
	if at < 0 {
		at = strings.IndexAny(start, " \t")
	}
	if at < 0 {
		return strings.ToUpper(start), ""
	}
	return strings.ToUpper(strings.Join(words(line[:at]), "_")), strings.Trim(strings.TrimSpace(line[at+1:]), `"`)
}
