package format

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// DecodeText returns a text file's bytes as UTF-8 without a byte-order mark. It
// recognises UTF-16 with or without a mark and UTF-32 with one. Bytes that are
// none of these, nor partly UTF-8, are taken for Windows-1252, and then the warning is not empty.
func DecodeText(data []byte) (text []byte, warning string, err error) {
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) || bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return nil, "", errors.New("it is a compressed file, not text; unpack it first")
	}
	text = data
	if wide := wideEncoding(data); wide != nil {
		if text, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, "", err
		}
		// The decoders replace what is damaged, so that it does not come back the same.
		if back, err := wide.NewEncoder().Bytes(text); err != nil || !bytes.Equal(back, data) {
			return nil, "", errors.New("it starts as UTF-16 or UTF-32 text, but is damaged or cut short; save it again as UTF-8")
		}
	}
	marked := bytes.HasPrefix(text, []byte(byteOrderMark))
	text = bytes.TrimLeft(text, byteOrderMark)
	if at := bytes.IndexByte(text, 0); at >= 0 {
		line, _ := Position(text, at)
		return nil, "", fmt.Errorf("it is not text: line %d holds a zero byte", line)
	}
	if utf8.Valid(text) {
		return text, "", nil
	}
	line, column := Position(text, firstInvalid(text))
	if marked {
		return nil, "", fmt.Errorf("it is marked as UTF-8, but line %d is not; save it again as UTF-8", line)
	}
	if hasMultibyte(text) {
		return nil, "", fmt.Errorf("it mixes encodings: line %d, column %d is not UTF-8, but other text is; retype that character, and save it as UTF-8",
			line, column)
	}
	text, err = charmap.Windows1252.NewDecoder().Bytes(text)
	return text, fmt.Sprintf("line %d is not UTF-8, so the file is read as Windows-1252; if names look wrong, save it as UTF-8", line), err
}

// wideEncoding returns nil unless the data is UTF-16 or UTF-32.
func wideEncoding(data []byte) encoding.Encoding {
	// Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
	sample := data[:min(len(data), 1024)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zerosAt := func(side int) bool { return zeros[side] > len(sample)/8 && zeros[side] > 4*zeros[1-side] }
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func firstInvalid(text []byte) int {
	for at := 0; ; {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size <= 1 {
			return at
		}
		at += size
	}
}

// hasMultibyte reports whether text has a UTF-8 character beyond ASCII, which Windows-1252 would garble.
func hasMultibyte(text []byte) bool {
	for at := range text {
		if _, size := utf8.DecodeRune(text[at:]); size > 1 {
			return true
		}
	}
	return false
}

// Position returns the line and column of an offset, from 1. Lines end in LF, CRLF or CR.
func Position(text []byte, offset int) (line, column int) {
	before := text[:offset]
	line = 1 + bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
	return line, 1 + utf8.RuneCount(before[bytes.LastIndexAny(before, "\r\n")+1:])
}

// Quoted makes a word from a file safe and short enough for a message.
func Quoted(word string) string { return quoted(word) }
