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

// MaxFileSize is the most bytes in an input.
const MaxFileSize = 512 << 20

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

// readFile returns the bytes of a file or a pipe, up to limit.
func readFile(path string, limit int64) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, fileError("read", path, err)
	}
	tooLarge := fmt.Errorf("it is larger than the limit of %d MiB", limit>>20)
	if info.Size() > limit {
		return nil, fileError("read", path, tooLarge)
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, limit+1)); err != nil {
		return nil, fileError("read", path, err)
	}
	if int64(data.Len()) > limit {
		return nil, fileError("read", path, tooLarge)
	}
	return data.Bytes(), nil
}

var errDirectory = errors.New("it is a directory, not a file")

// fileError names the user's path once, in place of the system call and any temporary file.
func fileError(verb, path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}
