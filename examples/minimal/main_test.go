package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

func TestTheReadmeShowsTheWholeProgram(t *testing.T) {
	_, afterImports, _ := strings.Cut(read(t, "main.go"), "\n)\n\n")
	if !strings.Contains(read(t, "../../README.md"), "```go\n"+afterImports+"```") {
		t.Errorf("README.md should show\n%s", afterImports)
	}
}

func TestProvesItsExample(t *testing.T) {
	var out strings.Builder
	code := driver.Execute(spec, []string{"items.json", "--audit"}, &out, &out)
	if code != 0 || !regexp.MustCompile(`(?ms)^status +optimal.*^value +3$`).MatchString(out.String()) {
		t.Errorf("want a proof of 3 bins, got exit code %d and\n%s", code, &out)
	}
}
