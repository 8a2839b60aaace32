//go:build unix

package format

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func wantEntries(t *testing.T, want int) {
	t.Helper()
	if entries, err := os.ReadDir("."); err != nil || len(entries) != want {
		t.Errorf("the directory holds %v (%v), want %d entries", entries, err, want)
	}
}

func TestWriteFileAtomicReplacesAndKeepsTheMode(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, CheckWritable("out"))
	wantEntries(t, 0)
	must(t, WriteFileAtomic("out", []byte("old and long")), os.Chmod("out", 0o662), CheckWritable("out"))
	reader, err := os.Open("out")
	must(t, err, WriteFileAtomic("out", []byte("new")))
	seen, err := io.ReadAll(reader)
	must(t, err, reader.Close())
	if string(seen) != "old and long" {
		t.Errorf("a reader of the old file sees %q", seen)
	}
	if info, err := os.Stat("out"); err != nil || info.Mode().Perm() != 0o662 {
		t.Errorf("got %v, %v", info, err)
	}
	wantContent(t, "out", "new")
	wantEntries(t, 1)
}

func TestWriteFileAtomicFollowsLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	link := filepath.Join("dir", "link")
	must(t, os.Mkdir("dir", 0o755), os.Symlink("../target", link))
	for _, text := range []string{"through a dangling link", "through a live one"} {
		must(t, WriteFileAtomic(link, []byte(text)))
		wantContent(t, "target", text)
		wantContent(t, link, text)
	}
}

func TestWriteFileAtomicWritesIntoAPipe(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600), CheckWritable("pipe"))
	reader, err := os.OpenFile("pipe", os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err, WriteFileAtomic("pipe", []byte("text")))
	seen, err := io.ReadAll(reader)
	must(t, err, reader.Close())
	if string(seen) != "text" {
		t.Errorf("the pipe gave %q", seen)
	}
}

func TestWriteFileAtomicRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("dir", 0o755), os.Symlink("loop", "loop"), os.WriteFile("locked", []byte("kept"), 0o444))
	causes := map[string]string{
		"": "the name is empty", "dir": "it is a directory", "none/out": "its directory does not exist",
		"locked/out": "not a directory", "loop": "too many levels",
	}
	if os.Geteuid() != 0 {
		causes["locked"] = "permission denied"
	}
	for path, cause := range causes {
		wantError(t, CheckWritable(path), "cannot write "+path+": "+cause)
		wantError(t, WriteFileAtomic(path, nil), "cannot write "+path+": "+cause)
	}
	wantContent(t, "locked", "kept")
	wantEntries(t, 3)
}
