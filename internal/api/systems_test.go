package api

import (
	"go/ast"
	"go/parser"
	"go/token"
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
			Mode: packages.LoadAllSyntax, Dir: testenv.Checkout(), ParseFile: parseOursWhole,
			Env: append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0"),
		}, pattern)
		if err != nil || len(loaded) == 0 {
			t.Fatalf("nothing was loaded for %s: %v", target, err)
		}
		for p := range packages.Postorder(loaded) {
			if strings.HasPrefix(p.PkgPath, "github.com/branchprice/bp") && len(p.Errors) > 0 {
				t.Errorf("%s is faulty on %s: %v", p.PkgPath, target, p.Errors)
			}
		}
	}
}

// parseOursWhole keeps only the declarations of other modules' files.
func parseOursWhole(files *token.FileSet, name string, source []byte) (*ast.File, error) {
	file, err := parser.ParseFile(files, name, source, parser.SkipObjectResolution)
	if err != nil || strings.HasPrefix(name, testenv.Checkout()) {
		return file, err
	}
	for _, declaration := range file.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok {
			function.Body = nil
		}
	}
	return file, nil
}
