package campaign

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"github.com/branchprice/bp/internal/format"
)

// Folder is the absolute path of where a campaign keeps all that it makes.
type Folder string

// FolderFor returns the folder given, or else one in the working directory that is named after the campaign file.
func FolderFor(file, given string) (Folder, error) {
	if given == "" {
		given = stem(file) + ".results"
	}
	path, err := filepath.Abs(given)
	return Folder(path), err
}

// Path returns that of a file in the folder.
func (f Folder) Path(names ...string) string {
	return filepath.Join(append([]string{string(f)}, names...)...)
}

// RecordPath returns where a run's record is.
func (f Folder) RecordPath(run Run) string { return f.Path("runs", run.ID+".json") }

// LogPath returns where the output of a run that failed is.
func (f Folder) LogPath(run Run) string { return f.Path("runs", run.ID+".log") }

// Done reports whether a run has left its record.
func (f Folder) Done(run Run) bool { return isFile(f.RecordPath(run)) }

// Record returns that of a run, or nil if it has none yet.
func (f Folder) Record(run Run) (*Record, error) {
	var record Record
	err := ReadJSON(f.RecordPath(run), RecordFormat, &record)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%w; delete it to have the run made again", err)
	}
	return &record, nil
}

// ForgetFailures deletes the records of those runs that crashed or were killed, so that they are made again.
func (f Folder) ForgetFailures(runs []Run) error {
	for _, run := range runs {
		record, err := f.Record(run)
		if err == nil && record != nil && record.Failure != "" && record.Failure != Wrong {
			err = os.Remove(f.RecordPath(run))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Lock makes the folder, and keeps other commands of the program that would start runs out of it.
func (f Folder) Lock(program string) (unlock func(), err error) {
	if err := os.MkdirAll(string(f), 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(f.Path("lock"), flock.SetPermissions(0o666))
	// Some file systems of clusters have no locks, and a campaign must run there too.
	if locked, err := lock.TryLock(); err == nil && !locked {
		return nil, fmt.Errorf("another %s bench is at work in %s", program, f)
	}
	return func() { _ = lock.Unlock() }, nil
}

// Write replaces a file atomically, and makes its directory.
func Write(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return format.WriteFileAtomic(path, data)
}

// WriteJSON is [Write] for a value.
func WriteJSON(path string, value any) error {
	data, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return Write(path, append(data, '\n'))
}

// ReadJSON reads a file whose key "format" must have the given value.
func ReadJSON(path, version string, into any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var head struct{ Format string }
	err = json.Unmarshal(data, &head)
	if err == nil {
		if head.Format != version {
			return fmt.Errorf("%s: this program reads %s, not %.64q", path, version, head.Format)
		}
		err = json.Unmarshal(data, into)
	}
	if err != nil {
		return fmt.Errorf("%s is damaged: %w", path, err)
	}
	return nil
}

// slug makes a name fit for a file on any system. Different names may get the same.
func slug(name string) string {
	const longest = 60
	name = strings.Map(func(c rune) rune {
		if '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '-' {
			return c
		}
		return '_'
	}, name)
	return name[:min(len(name), longest)]
}
