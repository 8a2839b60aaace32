package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// nullMember matches null as the value of a key.
var nullMember = regexp.MustCompile(`:\s*null`)

// ErrNoObject says that a line of JSON is not one object.
var ErrNoObject = errors.New("expected one object")

// DecodeLine reads one line of JSON into a struct. It refuses unknown keys.
func DecodeLine(text []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	decoder.UseNumber()
	err := decoder.Decode(into)
	mistyped, isMistyped := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the line is cut short")
	case isMistyped && mistyped.Field != "":
		return fmt.Errorf("%s cannot hold the %.60s", mistyped.Field, mistyped.Value)
	case isMistyped || err == nil && decoder.InputOffset() < int64(len(text)):
		return ErrNoObject
	case err != nil:
		return errors.New(strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}

// HasNullItem reports whether a line of JSON without free text has null in a list, which encoding/json reads as 0.
func HasNullItem(text []byte) bool {
	return bytes.Count(text, []byte("null")) > len(nullMember.FindAll(text, -1))
}
