package input

import (
	"archive/zip"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/internal/geo/layers"
)

// source is one file of a reading.
type source struct {
	*reading
	path string
	// data is unpacked. Unless the format is binary, decode turns it into UTF-8.
	data    []byte
	decoded bool
	// checksum is that of the file as it was read.
	checksum uint32
	// ownColumns holds the headings of a table or a layer whose rows become records, so that empty columns keep their place.
	ownColumns []string
	// isStored says that the file is a GeoPackage or a shapefile, of which the layer layerName is being read.
	isStored  bool
	layerName string
	// archive is the directory of a zip archive, once it has been read.
	archive *zip.Reader
}

// title is how a message names the file, with the layer that is being read if it may have several.
func (s *source) title() string {
	if s.layerName == "" || layers.IsShapefile(s.data) {
		return Name(s.path)
	}
	return fmt.Sprintf("%s: layer %s", Name(s.path), format.Quoted(s.layerName))
}

// place names a line of a text, or a feature of a stored layer.
func (s *source) place(line int) string {
	switch {
	case !s.isStored:
		return fmt.Sprintf("%s:%d", Name(s.path), line)
	case line == 0:
		return s.title()
	}
	return fmt.Sprintf("%s, feature %d", s.title(), line)
}

func (s *source) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.title(), fmt.Errorf(format, args...))
}

func (s *source) errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.place(line), fmt.Errorf(format, args...))
}

func (s *source) warnf(format string, args ...any) {
	s.warn(s.title() + ": " + fmt.Sprintf(format, args...))
}

func (r *reading) open(path string) (s *source, err error) {
	s = &source{reading: r, path: path}
	switch held, isHeld := r.held[path]; {
	case isHeld:
		s.data = bytes.Clone(held)
	case path == Stdin:
		s.data, err = format.ReadAll(Name(path), os.Stdin)
	default:
		s.data, err = format.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	s.checksum = crc32.ChecksumIEEE(s.data)
	return s, s.unpack()
}

var bzip2Start = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

var errUnpackedSize = fmt.Errorf("unpacked, it is larger than the limit of %d MiB", format.MaxFileSize>>20)

func (s *source) unpack() (err error) {
	var stream io.Reader
	switch {
	case s.startsWith("\x1f\x8b"):
		stream, err = gzip.NewReader(bytes.NewReader(s.data))
	case bzip2Start.Match(s.data[:min(len(s.data), 16)]):
		stream = bzip2.NewReader(bytes.NewReader(s.data))
	default:
		return nil
	}
	if err == nil {
		s.data, err = format.ReadStream(stream)
	}
	switch {
	case errors.Is(err, format.ErrTooLarge):
		return s.errorf("%w", errUnpackedSize)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return s.errorf("the packed data is cut short; copy or download it again")
	case err != nil:
		return s.errorf("the packed data is damaged: %w", err)
	}
	return nil
}

func (s *source) startsWith(prefix string) bool { return bytes.HasPrefix(s.data, []byte(prefix)) }

// decode makes the data UTF-8 with lines that end in LF.
func (s *source) decode() error {
	if s.decoded {
		return nil
	}
	if extension := strings.ToLower(filepath.Ext(s.path)); slices.Contains(layers.SideFiles(), extension) {
		return s.errorf("it is the %s file of a shapefile; give the .shp file", extension)
	}
	for start, advice := range map[string]string{
		"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password; save it as .xlsx or CSV",
		"SQLite format 3":  "a GeoPackage; leave --format out, or give --format gpkg",
		"\x00\x00\x27\x0a": "a shapefile; leave --format out, or give --format shp",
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
	first := bytes.IndexByte(text, '\r')
	if first < 0 {
		return text
	}
	kept := first
	afterReturn := false
	for _, c := range text[first:] {
		isSecondHalf := c == '\n' && afterReturn
		afterReturn = c == '\r'
		if afterReturn {
			c = '\n'
		}
		if !isSecondHalf {
			text[kept] = c
			kept++
		}
	}
	return text[:kept]
}

// fence opens and closes a block of code in Markdown.
const fence = "```"

// withoutFences returns what stands in a block of Markdown, with its lines numbered as before. It returns any other text as it is.
func withoutFences(text []byte) []byte {
	start := len(text) - len(bytes.TrimLeft(text, " \t\n"))
	if !bytes.HasPrefix(text[start:], []byte(fence)) {
		return text
	}
	firstLine, rest, _ := bytes.Cut(text[start:], []byte("\n"))
	copy(firstLine, bytes.Repeat([]byte(" "), len(firstLine)))
	if bytes.HasSuffix(bytes.TrimSpace(rest), []byte(fence)) {
		return bytes.TrimRight(text, "` \t\n")
	}
	return text
}

// text returns the decoded data without a copy, which would double the memory of a large file. Nothing changes the data after decode.
func (s *source) text() string { return viewOf(s.data) }

// head returns enough of the start of a text to tell its format.
func (s *source) head() string {
	start := string(s.data[:min(len(s.data), 64<<10)])
	return strings.TrimSpace(strings.ReplaceAll(start, "\u00a0", " "))
}
