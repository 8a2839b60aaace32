// Package format reads and writes files of any format: within limits, in any encoding, atomically, and JSON with the place of each fault.
package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// The limits of an input, in any format.
const (
	// MaxFileSize is the most bytes in a file, packed or unpacked.
	MaxFileSize = 512 << 20
	// MaxDepth is the deepest nesting of JSON or XML.
	MaxDepth = 32
)

// TooMany words the refusal of what passes a limit.
func TooMany(things string, limit int) error {
	return fmt.Errorf("there are more than %d %s, which is the limit", limit, things)
}

// Reader reads input files. Its zero value drops the warnings.
type Reader struct {
	// Warn is told what was assumed or ignored, with the file's name.
	Warn func(message string)
}

func (r Reader) warn(message string) {
	if r.Warn != nil {
		r.Warn(message)
	}
}

// Open opens a file or a pipe for reading.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		_ = file.Close()
		return nil, fileError("read", path, errDirectory)
	}
	return file, nil
}

// ReadFile returns the bytes of a file or a pipe, up to MaxFileSize.
func ReadFile(path string) ([]byte, error) { return ReadUpTo(path, MaxFileSize) }

// ReadUpTo is ReadFile with another limit.
func ReadUpTo(path string, limit int64) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return readAll(path, file, limit)
}

// ReadAll is ReadFile for a file that is open.
func ReadAll(name string, file *os.File) ([]byte, error) { return readAll(name, file, MaxFileSize) }

func readAll(name string, file *os.File, limit int64) ([]byte, error) {
	expected := int64(0)
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		expected = info.Size()
	}
	data, err := gather(file, expected, limit)
	if errors.Is(err, ErrTooLarge) {
		err = fmt.Errorf("it is larger than the limit of %d MiB", limit>>20)
	}
	if err != nil {
		return nil, fileError("read", name, err)
	}
	return data, nil
}

// ErrTooLarge says that a stream holds more than its limit.
var ErrTooLarge = errors.New("it is larger than the limit")

// ReadStream returns all of a stream, up to MaxFileSize.
func ReadStream(stream io.Reader) ([]byte, error) { return gather(stream, 0, MaxFileSize) }

// gather needs little more memory than the limit: past a modest size it makes room for the limit at once, of which only the filled part takes memory.
func gather(stream io.Reader, expected, limit int64) ([]byte, error) {
	const smallest, modest = 64 << 10, 32 << 20
	if expected > limit {
		return nil, ErrTooLarge
	}
	data := make([]byte, 0, max(expected+1, smallest))
	for {
		n, err := stream.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
		switch {
		case int64(len(data)) > limit:
			return nil, ErrTooLarge
		case errors.Is(err, io.EOF) && len(data) < cap(data)/2:
			return bytes.Clone(data), nil
		case errors.Is(err, io.EOF):
			return data, nil
		case err != nil:
			return nil, err
		case len(data) == cap(data) && len(data) < modest:
			data = append(make([]byte, 0, 2*len(data)), data...)
		case len(data) == cap(data):
			data = append(make([]byte, 0, limit+1), data...)
		}
	}
}

var errDirectory = errors.New("it is a directory, not a file")

// fileError names the user's path once, in place of the system call and any temporary file.
func fileError(verb, path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}
