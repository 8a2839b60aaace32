package recording

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/branchprice/bp/sector"
)

// maxLine is far above the demands of the largest instance.
const maxLine = 64 << 20

// nullMember matches null as the value of a key.
var nullMember = regexp.MustCompile(`:\s*null`)

// ErrRecording is wrapped by the errors that blame the file.
var ErrRecording = errors.New("invalid recording")

// Reader reads a recording one problem at a time, so that the file may be larger than the memory.
type Reader struct {
	name      string
	lines     *bufio.Scanner
	line      int
	started   bool
	resources *resources
	// blanks holds, for each tree, a problem with only what never changes.
	blanks []sector.Problem
}

// NewReader returns a reader. The name is for messages.
func NewReader(name string, in io.Reader) *Reader {
	r := &Reader{name: name, lines: bufio.NewScanner(in)}
	r.lines.Buffer(nil, maxLine)
	return r
}

// Place returns the file and line of the latest problem.
func (r *Reader) Place() string { return fmt.Sprintf("%s:%d", r.name, r.line) }

// Next returns the next problem, or io.EOF after the last.
func (r *Reader) Next() (*sector.Problem, error) {
	for r.lines.Scan() {
		r.line++
		text := bytes.TrimSpace(bytes.TrimPrefix(r.lines.Bytes(), []byte("\ufeff")))
		if len(text) == 0 {
			continue
		}
		p, err := r.parse(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w: %w", r.Place(), ErrRecording, err)
		}
		if p != nil {
			return p, nil
		}
	}
	switch err := r.lines.Err(); {
	case err != nil:
		return nil, fmt.Errorf("%s:%d: %w: %w", r.name, r.line+1, ErrRecording, err)
	case !r.started:
		return nil, fmt.Errorf("%s: %w: the file is empty", r.name, ErrRecording)
	}
	return nil, io.EOF
}

// parse returns nil for a line that holds no problem.
func (r *Reader) parse(text []byte) (*sector.Problem, error) {
	l, err := decode(text)
	switch {
	case l.Format != "" && l.Format != Format:
		return nil, fmt.Errorf("its format is %.40q, not %q", l.Format, Format)
	case !r.started && l.Format == "":
		return nil, fmt.Errorf(`it does not start with {"format":%q}; make one with bp --record`, Format)
	case err != nil:
		return nil, err
	case l.Format != "": // also where two recordings were joined
		r.started, r.resources, r.blanks = true, nil, nil
		return nil, nil
	case l.Resources != nil:
		r.resources = l.Resources
		return nil, l.Resources.check()
	case l.Tree != nil:
		return nil, r.addTree(l.Tree)
	}
	return r.complete(l.Problem)
}

func decode(text []byte) (l line, err error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&l)
	parts := 0
	for _, given := range []bool{l.Format != "", l.Resources != nil, l.Tree != nil, l.Problem != nil} {
		if given {
			parts++
		}
	}
	mistyped, isMistyped := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return l, errors.New("the line is cut short")
	case isMistyped && mistyped.Field != "":
		return l, fmt.Errorf("%s cannot hold the %.60s", mistyped.Field, mistyped.Value)
	case err != nil && !isMistyped:
		return l, errors.New(strings.TrimPrefix(err.Error(), "json: "))
	case parts != 1 || decoder.InputOffset() < int64(len(text)):
		return l, errors.New(`expected one object with one of the keys "format", "resources", "tree" and "problem"`)
	case bytes.Count(text, []byte("null")) > len(nullMember.FindAll(text, -1)):
		return l, errors.New("a list holds null") // which encoding/json reads as 0
	}
	return l, nil
}

func (r *Reader) addTree(t *tree) error {
	if r.resources == nil {
		return errors.New("a tree comes before the resources")
	}
	built, err := t.build(r.resources)
	if err != nil {
		return fmt.Errorf("tree: %w", err)
	}
	r.blanks = append(r.blanks, sector.Problem{Tree: built, Demand: r.resources.Demand, Capacity: r.resources.Capacity})
	return nil
}

func (r *Reader) complete(posed *problem) (*sector.Problem, error) {
	if posed.Tree == nil || *posed.Tree < 0 || *posed.Tree >= len(r.blanks) {
		return nil, fmt.Errorf("problem: its tree is none of the %d before it", len(r.blanks))
	}
	p := r.blanks[*posed.Tree]
	p.Profit, p.Penalty, p.Forced, p.Forbidden, p.Cutoff = posed.Profit, posed.Penalty, posed.Forced, posed.Forbidden, math.Inf(-1)
	if posed.Cutoff != nil {
		p.Cutoff = *posed.Cutoff
	}
	for i, t := range posed.Triples {
		if !t.fits(p.Tree) {
			return nil, fmt.Errorf("problem: triples[%d] needs a penalty above 0, and three nodes that are distinct or -1", i)
		}
		p.Triples = append(p.Triples, sector.Triple{Nodes: [3]int32(t.Nodes), Penalty: t.Penalty})
	}
	if err := checkProblem(&p); err != nil {
		return nil, fmt.Errorf("problem: %w", err)
	}
	return &p, nil
}
