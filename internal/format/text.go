package format

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"unicode/utf16"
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
	width, order := wideEncoding(data)
	if width > 0 {
		text, err = fromWide(data, width, order)
		if err != nil {
			return nil, "", err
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
	return fromWindows1252(text), fmt.Sprintf("line %d is not UTF-8, so the file is read as Windows-1252; if names look wrong, save it as UTF-8", line), nil
}

// The two decoders below make no more room than the text needs. Those of x/text take several times the file's size.

func fromWindows1252(data []byte) []byte {
	size := len(data)
	for at := asciiPrefix(data); at < len(data); at += 1 + asciiPrefix(data[at+1:]) {
		size += utf8.RuneLen(charmap.Windows1252.DecodeByte(data[at])) - 1
	}
	text := make([]byte, 0, size)
	for len(data) > 0 {
		ascii := asciiPrefix(data)
		text = append(text, data[:ascii]...)
		data = data[ascii:]
		if len(data) > 0 {
			text = utf8.AppendRune(text, charmap.Windows1252.DecodeByte(data[0]))
			data = data[1:]
		}
	}
	return text
}

// asciiPrefix returns how many bytes at the start are ASCII.
func asciiPrefix(data []byte) (n int) {
	const highBits = 0x8080808080808080
	for n+8 <= len(data) && binary.LittleEndian.Uint64(data[n:])&highBits == 0 {
		n += 8
	}
	for n < len(data) && data[n] < utf8.RuneSelf {
		n++
	}
	return n
}

// fromWide decodes UTF-16 or UTF-32, whose units have a width of 2 or 4 bytes.
func fromWide(data []byte, width int, order binary.ByteOrder) ([]byte, error) {
	damaged := errors.New("it starts as UTF-16 or UTF-32 text, but is damaged or cut short; save it again as UTF-8")
	if len(data)%width != 0 {
		return nil, damaged
	}
	isBigEndian := order == binary.BigEndian
	unit := func(at int) rune {
		switch {
		case width == 4:
			return rune(order.Uint32(data[at:]))
		case isBigEndian:
			return rune(data[at])<<8 | rune(data[at+1])
		}
		return rune(data[at+1])<<8 | rune(data[at])
	}
	const spare = 16 // The text may be longer by one part in so many, for what is not ASCII.
	text := make([]byte, 0, len(data)/width+len(data)/spare)
	for at := 0; at < len(data); at += width {
		c := unit(at)
		if width == 2 && utf16.IsSurrogate(c) && at+width < len(data) {
			at += width
			c = utf16.DecodeRune(c, unit(at))
			if c == utf8.RuneError {
				return nil, damaged
			}
		}
		if !utf8.ValidRune(c) {
			return nil, damaged
		}
		text = utf8.AppendRune(text, c)
	}
	return text, nil
}

// WideEncoding returns the encoding of UTF-16 or UTF-32 text, or nil for any other. It takes a byte-order mark for a character.
func WideEncoding(data []byte) encoding.Encoding {
	switch width, order := wideEncoding(data); width {
	case 2:
		return unicode.UTF16(unicode.Endianness(order == binary.LittleEndian), unicode.IgnoreBOM)
	case 4:
		return utf32.UTF32(utf32.Endianness(order == binary.LittleEndian), utf32.IgnoreBOM)
	}
	return nil
}

// wideEncoding returns the width of a unit of UTF-16 or UTF-32, or 0 for any other data.
func wideEncoding(data []byte) (width int, order binary.ByteOrder) {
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
		return 4, binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return 4, binary.BigEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return 2, binary.BigEndian
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zerosAt(1):
		return 2, binary.LittleEndian
	case zerosAt(0):
		return 2, binary.BigEndian
	}
	return 0, nil
}

func firstInvalid(text []byte) int {
	at := 0
	for {
		at += asciiPrefix(text[at:])
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size <= 1 {
			return at
		}
		at += size
	}
}

// hasMultibyte reports whether text has a UTF-8 character beyond ASCII, which Windows-1252 would garble.
func hasMultibyte(text []byte) bool {
	for at := asciiPrefix(text); at < len(text); at += 1 + asciiPrefix(text[at+1:]) {
		_, size := utf8.DecodeRune(text[at:])
		if size > 1 {
			return true
		}
	}
	return false
}

// Position returns the line and column of an offset, from 1. Lines end in LF, CRLF or CR.
func Position(text []byte, offset int) (line, column int) {
	before := text[:offset]
	line = 1 + bytes.Count(before, []byte("\n")) + bytes.Count(before, []byte("\r")) - bytes.Count(before, []byte("\r\n"))
	start := 0
	if line > 1 {
		start = bytes.LastIndexAny(before, "\r\n") + 1
	}
	for _, b := range before[start:] { // utf8.RuneCount may copy the line, which can be all of a file.
		if utf8.RuneStart(b) {
			column++
		}
	}
	return line, column + 1
}

// Quoted makes a word from a file safe and short enough for a message.
func Quoted(word string) string {
	const longest = 60
	if utf8.RuneCountInString(word[:min(len(word), (longest+1)*utf8.UTFMax)]) > longest {
		word = fmt.Sprintf("%.*s...", longest, word)
	}
	return fmt.Sprintf("%q", word)
}
