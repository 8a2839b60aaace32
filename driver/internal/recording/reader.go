// Package recording stores the pricing problems of a search, and solves them again with several oracles.
package recording

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/internal/format"
)

// maxLine is above the largest instance, which the first line may hold.
const maxLine = 2 * format.MaxFileSize

// ErrRecording is wrapped by the errors that blame the file.
var ErrRecording = errors.New("invalid recording")

// Reader reads a recording one problem at a time, so that the file may be larger than the memory.
type Reader[P, C any] struct {
	name    string
	lines   *bufio.Scanner
	line    int
	started bool
	decoder pricing.Decoder[P, C]
}

// NewReader returns a reader. The name is for messages.
func NewReader[P, C any](name string, in io.Reader, decoder pricing.Decoder[P, C]) *Reader[P, C] {
	r := &Reader[P, C]{name: name, lines: bufio.NewScanner(in), decoder: decoder}
	r.lines.Buffer(nil, maxLine)
	return r
}

// Place returns the file and line of the latest problem.
func (r *Reader[P, C]) Place() string { return fmt.Sprintf("%s:%d", r.name, r.line) }

// Next returns the next problem, or io.EOF after the last. It sets anew if the problem needs new oracles.
func (r *Reader[P, C]) Next() (_ pricing.Case[P, C], anew bool, _ error) {
	for r.lines.Scan() {
		r.line++
		text := bytes.TrimSpace(bytes.TrimPrefix(r.lines.Bytes(), []byte("\ufeff")))
		if len(text) == 0 {
			continue
		}
		r.started = true
		c, anew, err := r.decoder.Decode(text)
		if err != nil {
			return nil, false, fmt.Errorf("%s: %w: %w", r.Place(), ErrRecording, err)
		}
		if c != nil {
			return c, anew, nil
		}
	}
	switch err := r.lines.Err(); {
	case err != nil:
		return nil, false, fmt.Errorf("%s:%d: %w: %w", r.name, r.line+1, ErrRecording, err)
	case !r.started:
		return nil, false, fmt.Errorf("%s: %w: the file is empty", r.name, ErrRecording)
	}
	return nil, false, io.EOF
}
