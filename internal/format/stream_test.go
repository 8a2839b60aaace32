package format

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestAStreamAppearsOnlyAtCommit(t *testing.T) {
	for want, commit := range map[string]bool{"new": true, "old": false} {
		path := filepath.Join(t.TempDir(), "file")
		if err := WriteFileAtomic(path, []byte("old")); err != nil {
			t.Fatal(err)
		}
		stream, err := CreateStream(path)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(stream, "new")
		if early, _ := os.ReadFile(path); string(early) != "old" {
			t.Errorf("before the end the file holds %q", early)
		}
		if commit {
			err = stream.Commit()
		}
		stream.Discard()
		_, late := fmt.Fprint(stream, "late")
		got, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(filepath.Dir(path)); err != nil || late == nil || string(got) != want || len(files) != 1 {
			t.Errorf("got %q among %v, with errors %v and %v; want %q alone", got, files, err, late, want)
		}
	}
}
