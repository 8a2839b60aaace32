package input

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unsafe"

	"github.com/branchprice/bp/internal/format"
)

// source is one file of a reading.
type source struct {
	*reading
	path string
	// data is unpacked. Unless the format is binary, decode turns it into UTF-8.
	data    []byte
	decoded bool
}

func (s *source) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", Name(s.path), fmt.Errorf(format, args...))
}

func (s *source) errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", Name(s.path), line, fmt.Errorf(format, args...))
}

func (s *source) warnf(format string, args ...any) {
	s.warn(Name(s.path) + ": " + fmt.Sprintf(format, args...))
}

func (r *reading) open(path string) (s *source, err error) {
	s = &source{reading: r, path: path}
	if path == Stdin {
		s.data, err = format.ReadAll(Name(path), os.Stdin)
	} else {
		s.data, err = format.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	return s, s.unpack(format.MaxFileSize)
}

var bzip2Start = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

func (s *source) unpack(limit int64) (err error) {
	packed := s.data
	switch {
	case s.startsWith("\x1f\x8b"):
		s.data, err = inflate(limit, func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(packed)) })
	case bzip2Start.Match(packed):
		s.data, err = inflate(limit, func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(packed)), nil })
	}
	if err != nil {
		return s.errorf("%w", err)
	}
	return nil
}

var errUnpackedSize = fmt.Errorf("unpacked, it is larger than the limit of %d MiB", format.MaxFileSize>>20)

// inflate measures a stream before it keeps it, so that refusing a huge one takes no memory.
func inflate(limit int64, open func() (io.Reader, error)) ([]byte, error) {
	var data []byte
	var size int64
	stream, err := open()
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(stream, limit+1))
	}
	if size > limit {
		return nil, errUnpackedSize
	}
	if err == nil {
		stream, err = open()
	}
	if err == nil {
		data = make([]byte, size)
		_, err = io.ReadFull(stream, data)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errors.New("the packed data is cut short; copy or download it again")
	}
	if err != nil {
		return nil, fmt.Errorf("the packed data is damaged: %w", err)
	}
	return data, nil
}

func (s *source) startsWith(prefix string) bool { return bytes.HasPrefix(s.data, []byte(prefix)) }

// decode makes the data UTF-8 with lines that end in LF.
func (s *source) decode() error {
	if s.decoded {
		return nil
	}
	for start, advice := range map[string]string{
		"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password; save it as .xlsx or CSV",
		"SQLite format 3":  "a GeoPackage or another database; export the layer as GeoJSON",
		"\x00\x00\x27\x0a": "a shapefile; export the layer as GeoJSON",
		"\xfd7zXZ":         "packed with xz; unpack it first",
		"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
		"%PDF-":            "a PDF document, not data",
	} {
		if s.startsWith(start) {
			return s.errorf("it is %s", advice)
		}
	}
	text, warning, err := format.DecodeText(declaredToUTF8(s.data))
	if err != nil {
		return s.errorf("%w", err)
	}
	if warning != "" {
		s.warnf("%s", warning)
	}
	const endOfFile = "\x1a" // as DOS wrote it
	s.data = withoutFences(unifyLineEnds(bytes.TrimRight(text, endOfFile)))
	s.decoded = true
	if len(bytes.TrimSpace(s.data)) == 0 {
		return s.errorf("the file is empty")
	}
	return nil
}

// unifyLineEnds works in place.
func unifyLineEnds(text []byte) []byte {
	kept := text[:0]
	for {
		line, rest, found := bytes.Cut(text, []byte("\r"))
		if kept, text = append(kept, line...), rest; !found {
			return kept
		}
		if !bytes.HasPrefix(rest, []byte("\n")) {
			kept = append(kept, '\n')
		}
	}
}

// fence opens and closes a block of code in Markdown.
const fence = "```"

// withoutFences returns what stands in a block of Markdown, with its lines numbered as before. It returns any other text as it is.
func withoutFences(text []byte) []byte {
	start := len(text) - len(bytes.TrimLeft(text, " \t\n"))
	firstLine, rest, _ := bytes.Cut(text[start:], []byte("\n"))
	if !bytes.HasPrefix(firstLine, []byte(fence)) {
		return text
	}
	copy(firstLine, bytes.Repeat([]byte(" "), len(firstLine)))
	if bytes.HasSuffix(bytes.TrimSpace(rest), []byte(fence)) {
		return bytes.TrimRight(text, "` \t\n")
	}
	return text
}

// text returns the decoded data without a copy, which would double the memory of a large file. Nothing changes the data after decode.
func (s *source) text() string { return unsafe.String(unsafe.SliceData(s.data), len(s.data)) }

// head returns enough of the start of a text to tell its format.
func (s *source) head() string { return strings.TrimSpace(string(s.data[:min(len(s.data), 64<<10)])) }
