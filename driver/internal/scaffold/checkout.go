package scaffold

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const module = "github.com/branchprice/bp"

var moduleLine = regexp.MustCompile(`(?m)^module ` + regexp.QuoteMeta(module) + `\r?$`)

// Checkout is the absolute path of a copy of bp's source, which holds both SDKs.
type Checkout string

// FindCheckout returns the checkout that a folder is, or is in.
func FindCheckout(folder string) (_ Checkout, found bool) {
	folder, err := filepath.Abs(folder)
	if _, missing := os.Stat(folder); err != nil || missing != nil {
		return "", false
	}
	for {
		if text, err := os.ReadFile(filepath.Join(folder, "go.mod")); err == nil && moduleLine.Match(text) {
			return Checkout(folder), true
		}
		if folder == filepath.Dir(folder) {
			return "", false
		}
		folder = filepath.Dir(folder)
	}
}

// goModule starts from the checkout's own requirements, so that the plugin builds from what bp's build has downloaded.
func (c Checkout) goModule() (map[string][]byte, error) {
	requirements, err := os.ReadFile(filepath.Join(string(c), "go.mod"))
	if err != nil {
		return nil, err
	}
	sums, err := os.ReadFile(filepath.Join(string(c), "go.sum"))
	if err != nil {
		return nil, err
	}
	text := moduleLine.ReplaceAllLiteral(requirements, []byte("module bpplugin"))
	return map[string][]byte{
		"go.mod": fmt.Appendf(text, "\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", module, filepath.ToSlash(string(c))), "go.sum": sums,
	}, nil
}

// requirements names the SDK by a URL, which pip reads whatever characters the path has.
func (c Checkout) requirements() (map[string][]byte, error) {
	sdk := filepath.Join(string(c), "plugins", "python")
	if _, err := os.Stat(sdk); err != nil {
		return nil, err
	}
	location := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(sdk), "/")}
	return map[string][]byte{"requirements.txt": fmt.Appendf(nil, "bp-plugin @ %s\n", &location)}, nil
}
