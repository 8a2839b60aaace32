package format

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const lane = "{\n  \"format\": \"bp-instance/1\",\n  \"name\": \"Rue de l'Église\"\n}\n"

func TestDecodeText(t *testing.T) {
	for _, saved := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		data, err := saved.NewEncoder().Bytes([]byte(lane))
		if err != nil {
			t.Fatal(err)
		}
		text, warning, err := DecodeText(data)
		if err != nil || string(text) != lane || strings.HasPrefix(warning, "line 3 is not UTF-8") != (saved == charmap.Windows1252) {
			t.Errorf("%v: got %q, warning %q, error %v", saved, text, warning, err)
		}
	}
}

func TestDecodeTextRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"\x1f\x8b\x08":              "compressed",
		"PK\x03\x04":                "compressed",
		"\xff\xfe{\x00}":            "damaged or cut short",
		"\xff\xfe\x00\xd8a\x00":     "damaged or cut short",
		"\xef\xbb\xbf{\n\xe9}":      "marked as UTF-8, but line 2 is not",
		"caf\xc3\xa9\nth\xe9":       "mixes encodings: line 2, column 3 is not UTF-8",
		"some words\nand then \x00": "line 2 holds a zero byte",
	} {
		_, _, err := DecodeText([]byte(data))
		wantError(t, err, want)
	}
}

func TestDecodeTextJoinsSurrogates(t *testing.T) {
	text, _, err := DecodeText([]byte("\xff\xfe\x3d\xd8\xd1\xdda\x00"))
	if err != nil || string(text) != "\U0001F5D1a" {
		t.Errorf("got %q, error %v", text, err)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v\nwant one with %s", err, text)
	}
}
