package format

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"sync"
)

// Stream is [WriteFileAtomic] for a file that is written bit by bit: it appears at Commit.
// It is safe for concurrent use, and keeps its first error for Commit.
type Stream struct {
	name string
	to   destination

	mutex  sync.Mutex
	file   *os.File // nil once the stream has ended
	buffer *bufio.Writer
}

// CreateStream starts a file. The caller must call Commit or Discard.
func CreateStream(path string) (*Stream, error) {
	to, err := inspect(path)
	file := to.stream
	switch {
	case err != nil || file != nil:
	case to.inPlace:
		file, err = os.OpenFile(to.path, os.O_WRONLY|os.O_APPEND, 0)
	default:
		file, err = to.createTemp()
	}
	if err != nil {
		return nil, fileError("write", path, err)
	}
	const bufferSize = 64 << 10
	return &Stream{name: path, to: to, file: file, buffer: bufio.NewWriterSize(file, bufferSize)}, nil
}

// Write passes data on at once to a pipe or a terminal, where someone may be watching.
func (s *Stream) Write(data []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file == nil {
		return 0, fs.ErrClosed
	}
	n, err := s.buffer.Write(data)
	if err == nil && s.to.inPlace {
		err = s.buffer.Flush()
	}
	return n, err
}

// Commit puts the file in place, unless a write failed.
func (s *Stream) Commit() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file == nil {
		return fileError("write", s.name, fs.ErrClosed)
	}
	err := s.buffer.Flush()
	switch {
	case !s.to.inPlace:
		err = s.to.install(s.file, err)
	case s.to.stream == nil:
		err = errors.Join(err, s.file.Close())
	}
	s.file = nil
	if err != nil {
		return fileError("write", s.name, err)
	}
	return nil
}

// Discard leaves the destination as it was. After Commit it does nothing.
func (s *Stream) Discard() {
	if s.to.inPlace {
		return // there is nothing to undo, and a write to a full pipe may hold the lock
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file != nil {
		_ = s.to.install(s.file, fs.ErrClosed) // given a failure, it only cleans up
		s.file = nil
	}
}

// Fail discards the file, and returns the error that says why it was not written.
func (s *Stream) Fail(cause error) error {
	s.Discard()
	return fileError("write", s.name, cause)
}
