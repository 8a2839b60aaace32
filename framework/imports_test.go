package framework_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/branchprice/bp/"

// importsUnder maps each Go file below a folder of the module to what it imports from the module.
func importsUnder(t *testing.T, folder string) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	err := fs.WalkDir(os.DirFS(".."), folder, func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".go") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), filepath.Join("..", file), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range parsed.Imports {
			quoted, _ := strconv.Unquote(spec.Path.Value)
			if imported, ours := strings.CutPrefix(quoted, module); ours {
				imports[file] = append(imports[file], imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}

func TestGenericPackagesKnowNothingOfSectors(t *testing.T) {
	generic := []string{"framework", "stabilizers", "branching", "heuristics", "driver", "plugins/host"}
	folders := slices.Clone(generic)
	for k := 0; k < len(folders); k++ { // The packages that they import join the list, without their subfolders.
		for file, imports := range importsUnder(t, folders[k]) {
			inSubfolder := k >= len(generic) && path.Dir(file) != folders[k]
			if inSubfolder || strings.HasSuffix(file, "_test.go") { // A test may try a generic method on sectors.
				continue
			}
			for _, imported := range imports {
				switch {
				case strings.HasPrefix(imported, "oracles") || strings.Contains(imported, "sector"):
					t.Errorf("%s imports %s", file, imported)
				case !slices.Contains(folders, imported):
					folders = append(folders, imported)
				}
			}
		}
	}
}

func TestExamplesUseOnlyThePublicAPI(t *testing.T) {
	files := importsUnder(t, "examples")
	if len(files) == 0 {
		t.Fatal("no example imports the module")
	}
	for file, imports := range files {
		for _, imported := range imports {
			if slices.Contains(strings.Split(imported, "/"), "internal") {
				t.Errorf("%s imports %s", file, imported)
			}
		}
	}
}
