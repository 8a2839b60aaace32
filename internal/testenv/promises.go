package testenv

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// KeepsPromises compares what the project offers, a line for each feature, with a record in the folder api.
// BP_RECORD=1 adds new lines to the record. Nothing but an edit takes one out.
func KeepsPromises(t *testing.T, name string, offered []string) {
	t.Helper()
	path := filepath.Join(Checkout(), "api", name)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(c rune) bool { return c == '\n' || c == '\r' })
	if broken := without(promised, offered); len(broken) > 0 {
		t.Errorf("api/%s promises what is gone or has changed:\n%s", name, strings.Join(broken, "\n"))
	}
	switch added := without(offered, promised); {
	case len(added) == 0:
	case os.Getenv("BP_RECORD") == "":
		t.Errorf("api/%s lacks these; if they are to be kept for good, run the test with BP_RECORD=1:\n%s", name, strings.Join(added, "\n"))
	default:
		all := slices.Compact(slices.Sorted(slices.Values(append(promised, added...))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}
