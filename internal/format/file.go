// Package format reads and writes bp's files: instances (bp-instance/1) and results (bp-result/1).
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
	// MaxVertices and MaxArcs are the most that are read. Fewer can be solved.
	MaxVertices = 500_000
	MaxArcs     = 5_000_000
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
func ReadFile(path string) ([]byte, error) { return readFile(path, MaxFileSize) }

func readFile(path string, limit int64) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return readAll(path, file, limit)
}

// ReadAll is ReadFile for a file that is open.
func ReadAll(name string, file *os.File) ([]byte, error) { return readAll(name, file, MaxFileSize) }

// readAll gathers a pipe in chunks, so that one past the limit costs no more memory than the limit.
func readAll(name string, file *os.File, limit int64) ([]byte, error) {
	tooLarge := fileError("read", name, fmt.Errorf("it is larger than the limit of %d MiB", limit>>20))
	size := int64(64 << 10)
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > limit {
			return nil, tooLarge
		}
		size = info.Size() + 1
	}
	var chunks [][]byte
	for total := int64(0); ; size = 1 << 20 {
		chunk := make([]byte, size)
		n, err := io.ReadFull(file, chunk)
		chunks = append(chunks, chunk[:n])
		switch total += int64(n); {
		case total > limit:
			return nil, tooLarge
		case err == nil:
		case !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
			return nil, fileError("read", name, err)
		case len(chunks) == 1:
			return chunks[0], nil
		default:
			return bytes.Join(chunks, nil), nil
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
