package format

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// maxLinks ends a loop of symbolic links.
const maxLinks = 40

// WriteFileAtomic writes a file so that no reader, and no crash, sees half of
// it. It keeps the file's mode and follows a symbolic link. What cannot be
// replaced, such as /dev/stdout or a pipe, is written in place.
func WriteFileAtomic(path string, data []byte) error {
	to, err := inspect(path)
	if err == nil {
		err = to.write(data)
	}
	if err != nil {
		return fileError("write", path, err)
	}
	return nil
}

// CheckWritable reports early why WriteFileAtomic would fail. It leaves nothing changed.
func CheckWritable(path string) error {
	to, err := inspect(path)
	if err == nil && !to.inPlace {
		var temp *os.File
		temp, err = to.createTemp()
		if err == nil {
			err = errors.Join(temp.Close(), os.Remove(temp.Name()))
		}
	}
	if err != nil {
		return fileError("write", path, err)
	}
	return nil
}

// destination is where a path leads.
type destination struct {
	path     string
	existing fs.FileInfo
	inPlace  bool
	// stream is standard output or error, if that is the same file.
	stream *os.File
}

func inspect(path string) (destination, error) {
	if path == "" {
		return destination{}, errors.New("the name is empty")
	}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		path, err = followLinks(path)
		return destination{path: path}, err
	}
	if err != nil {
		return destination{}, err
	}
	if info.IsDir() {
		return destination{}, errDirectory
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(info, open) {
			return destination{inPlace: true, stream: stream}, nil
		}
	}
	if !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/") {
		return destination{path: path, inPlace: true}, nil
	}
	// A rename would replace even a read-only file.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return destination{}, err
	}
	path, err = followLinks(path)
	return destination{path: path, existing: info}, errors.Join(err, file.Close())
}

// followLinks differs from filepath.EvalSymlinks in that the last link may lead to no file yet.
func followLinks(path string) (string, error) {
	for range maxLinks {
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil //nolint:nilerr // Creating the file reports what is wrong with the path.
		}
		target, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(target) {
			target = sibling(path, target)
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

// sibling does not clean the path, as ".." after a linked directory is not the directory's parent.
func sibling(path, name string) string {
	dir, _ := filepath.Split(path)
	return dir + name
}

func (d destination) createTemp() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if d.existing != nil {
		mode = d.existing.Mode().Perm()
	}
	file, err := os.OpenFile(sibling(d.path, ".bp-"+rand.Text()+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("its directory does not exist")
	}
	return file, err
}

func (d destination) write(data []byte) error {
	if d.stream != nil {
		_, err := d.stream.Write(data)
		return err
	}
	if !d.inPlace {
		return d.replace(data)
	}
	file, err := os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}

func (d destination) replace(data []byte) error {
	temp, err := d.createTemp()
	if err != nil {
		return err
	}
	_, err = temp.Write(data)
	return d.install(temp, err)
}

// install gives a temporary file its name, or removes it if writing it ended in err.
func (d destination) install(temp *os.File, err error) error {
	if d.existing != nil {
		_ = temp.Chmod(d.existing.Mode().Perm()) // undoes the umask; some file systems have no modes
	}
	if err == nil {
		err = temp.Sync()
	}
	err = errors.Join(err, temp.Close())
	if err == nil {
		err = os.Rename(temp.Name(), d.path)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
	}
	return err
}

// SameFile reports whether writing one path replaces the other. Devices, such as /dev/null, are never replaced.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	folderA, _ := os.Stat(filepath.Dir(a)) // a missing folder is the same as no other
	folderB, _ := os.Stat(filepath.Dir(b))
	return filepath.Base(a) == filepath.Base(b) && os.SameFile(folderA, folderB)
}
