package api

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/branchprice/bp/internal/testenv"
)

// TestOtherSystems only checks the types, in a tenth of the time that compiling takes.
func TestOtherSystems(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads all the code three times")
	}
	// linux/386 stands for the systems that cannot load HiGHS.
	for target, pattern := range map[string]string{"darwin/arm64": "./cmd/bp", "windows/amd64": "./cmd/bp", "linux/386": "./framework/lp/..."} {
		system, processor, _ := strings.Cut(target, "/")
		loaded, err := packages.Load(&packages.Config{
			Mode: packages.LoadAllSyntax, Dir: testenv.Checkout(), Env: append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0"),
		}, pattern)
		if err != nil || len(loaded) == 0 || packages.PrintErrors(loaded) > 0 {
			t.Errorf("the code is faulty on %s: %v", target, err)
		}
	}
}
