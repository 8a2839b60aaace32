package layers

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// dbaseTable is the .dbf file of a shapefile. Its zero value has no columns.
type dbaseTable struct {
	names          []string
	fields         []dbaseField
	rows, rowWidth int
	body           []byte
	// decoder is nil for UTF-8.
	decoder *encoding.Decoder
}

type dbaseField struct {
	kind         byte
	start, width int
}

func openDBase(data []byte, codePage string, warn func(string)) (*dbaseTable, error) {
	const (
		blockSize   = 32
		endOfFields = 0x0d
	)
	errDamaged := errors.New("it is damaged or cut short; copy or export it again")
	if len(data) < blockSize {
		return nil, errDamaged
	}
	t := &dbaseTable{rows: int(binary.LittleEndian.Uint32(data[4:])), rowWidth: int(binary.LittleEndian.Uint16(data[10:]))}
	headerSize := int(binary.LittleEndian.Uint16(data[8:]))
	if headerSize < blockSize || t.rowWidth == 0 || headerSize+t.rows*t.rowWidth > len(data) {
		return nil, errDamaged
	}
	t.body = data[headerSize:]
	var names [][]byte
	start := 1 // after the mark of a deleted row
	for at := blockSize; at+blockSize <= headerSize && data[at] != endOfFields; at += blockSize {
		block := data[at : at+blockSize]
		name, _, _ := bytes.Cut(block[:11], []byte{0})
		names, t.fields = append(names, name), append(t.fields, dbaseField{kind: block[11], start: start, width: int(block[16])})
		start += int(block[16])
	}
	if start > t.rowWidth {
		return nil, errDamaged
	}
	if err := t.chooseDecoder(strings.Trim(codePage, "\ufeff\x00 \t\r\n"), data[29], names, warn); err != nil {
		return nil, err
	}
	for _, name := range names {
		t.names = append(t.names, t.text(name))
	}
	return t, nil
}

func (t *dbaseTable) isDeleted(row int) bool { return row < t.rows && t.body[row*t.rowWidth] == '*' }

func (t *dbaseTable) raw(row int, field dbaseField) []byte {
	raw, _, _ := bytes.Cut(t.body[row*t.rowWidth+field.start:][:field.width], []byte{0})
	return bytes.Trim(raw, " ")
}

func (t *dbaseTable) values(row int) (values []Value) {
	for column, field := range t.fields {
		if cell := t.cell(t.raw(row, field), field.kind); cell.Text != "" {
			values = append(values, Value{column, cell})
		}
	}
	return values
}

// cell knows how each kind of field spells no value.
func (t *dbaseTable) cell(raw []byte, kind byte) atlas.Cell {
	text := t.text(raw)
	switch kind {
	case 'N', 'F':
		return numberCell(text)
	case 'L':
		return atlas.Cell{Text: map[string]string{"t": "true", "y": "true", "f": "false", "n": "false"}[strings.ToLower(text)]}
	case 'D':
		if strings.Trim(text, "0") == "" {
			return atlas.Cell{}
		}
		if len(raw) == len("20240131") && !bytes.ContainsFunc(raw, func(c rune) bool { return c < '0' || c > '9' }) {
			return atlas.Cell{Text: text[:4] + "-" + text[4:6] + "-" + text[6:]}
		}
	case 'C':
	default: // Memos lie in a further file, and the other kinds are not those of shapefiles.
		return atlas.Cell{}
	}
	return atlas.Cell{Text: text}
}

// numberCell undoes the fixed number of decimals, which makes 12.300000000000001 of 12.3. A whole number keeps all its digits.
func numberCell(text string) atlas.Cell {
	if strings.Trim(text, "*") == "" {
		return atlas.Cell{}
	}
	plain := strings.Replace(text, ",", ".", 1)
	x, err := strconv.ParseFloat(plain, 64)
	if err != nil || strings.Trim(plain, "+-.0123456789eE") != "" {
		return atlas.Cell{Text: text}
	}
	if strings.ContainsAny(plain, ".eE") {
		plain = strconv.FormatFloat(x, 'f', -1, 64)
	}
	return atlas.Cell{Text: plain, IsNumber: true}
}

func (t *dbaseTable) text(raw []byte) string {
	if t.decoder == nil || !bytes.ContainsFunc(raw, func(c rune) bool { return c >= utf8.RuneSelf }) {
		return strings.ToValidUTF8(string(withoutCutLetter(raw)), "\ufffd")
	}
	text, _ := t.decoder.Bytes(raw) // It replaces what it cannot read.
	return string(text)
}

// withoutCutLetter drops the start of a letter of UTF-8, for the rest of which a field had no room.
func withoutCutLetter(raw []byte) []byte {
	for at := max(0, len(raw)-utf8.UTFMax+1); at < len(raw); at++ {
		if utf8.RuneStart(raw[at]) && !utf8.FullRune(raw[at:]) {
			return raw[:at]
		}
	}
	return raw
}

// chooseDecoder believes the .cpg file, then text that is evidently UTF-8, and then the header's language driver, which is often only a default.
func (t *dbaseTable) chooseDecoder(codePage string, languageDriver byte, names [][]byte, warn func(string)) error {
	isUTF8, isASCII := t.surveyText(names)
	page := pageNamed(codePage)
	saysUTF8 := strings.HasPrefix(strings.ToUpper(codePage), "UTF") || codePage == "65001"
	switch {
	case isASCII:
		return nil
	case page != nil && !saysUTF8:
	case isUTF8:
		return nil
	case codePage != "" && !saysUTF8:
		return fmt.Errorf("the .cpg file names the encoding %s, which bp does not know; export the layer in UTF-8", format.Quoted(codePage))
	default:
		page = pageNamed(languageDrivers[languageDriver])
		if page == nil {
			warn("its .dbf file is not in UTF-8, so it is read as Windows-1252; a .cpg file beside it names any other code page")
			page = charmap.Windows1252
		}
	}
	t.decoder = page.NewDecoder()
	return nil
}

// surveyText says whether the names and the text fields are all in UTF-8, and whether they are all in ASCII.
func (t *dbaseTable) surveyText(names [][]byte) (isUTF8, isASCII bool) {
	isValid, hasLetters, hasCut := true, false, false
	look := func(raw []byte, isFull bool) {
		if whole := withoutCutLetter(raw); isFull && len(whole) < len(raw) {
			raw, hasCut = whole, true
		}
		isValid = isValid && utf8.Valid(raw)
		hasLetters = hasLetters || utf8.RuneCount(raw) < len(raw)
	}
	for column, field := range t.fields {
		look(names[column], true)
		for row := 0; row < t.rows && field.kind == 'C' && field.width > 0 && isValid; row++ {
			raw := t.raw(row, field)
			look(raw, len(raw) == field.width)
		}
	}
	// "Café" in Windows-1252 also looks as if its last letter were cut.
	return isValid && hasLetters, isValid && !hasLetters && !hasCut
}

// languageDrivers gives the code pages of the usual values.
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x1f: "852", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950", 0x57: "1252", 0x58: "1252", 0x59: "1252",
	0x64: "852", 0x65: "866", 0x66: "865", 0x78: "950", 0x79: "949", 0x7a: "936", 0x7b: "932", 0x7c: "874", 0x7d: "1255", 0x7e: "1256",
	0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

// pageNamed knows the names of IANA, and ESRI's, such as "1252", "ANSI 1252" or "88591". It returns nil for any other.
func pageNamed(name string) encoding.Encoding {
	number := strings.Map(func(c rune) rune {
		if c < '0' || c > '9' {
			return -1
		}
		return c
	}, name)
	candidates := []string{name, "windows-" + number, "ibm" + number, strings.Replace(number, "8859", "iso-8859-", 1)}
	candidates = append(candidates, map[string]string{"932": "shift_jis", "949": "euc-kr", "950": "big5", "2312": "gbk"}[number])
	candidates = append(candidates, map[string]string{"SJIS": "shift_jis", "ANSI": "windows-1252", "SYSTEM": "windows-1252"}[strings.ToUpper(name)])
	for _, candidate := range candidates {
		page, _ := ianaindex.IANA.Encoding(candidate) // It is nil for an unknown name.
		switch page {
		case nil:
		case charmap.ISO8859_1: // Windows puts letters such as œ where this has none.
			return charmap.Windows1252
		default:
			return page
		}
	}
	return nil
}
