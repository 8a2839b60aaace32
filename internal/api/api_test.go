package api

import (
	"fmt"
	"go/types"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/branchprice/bp/internal/testenv"
)

const module = "github.com/branchprice/bp/"

func TestGo(t *testing.T) {
	if testing.Short() {
		t.Skip("it has the go command build the packages")
	}
	config := &packages.Config{Mode: packages.NeedName | packages.NeedFiles, Dir: testenv.Checkout()}
	all, err := packages.Load(config, "./...")
	if err != nil {
		t.Fatal(err)
	}
	var public []string
	for _, p := range all {
		if p.Name != "main" && !strings.Contains(p.PkgPath, "/internal/") && !strings.HasPrefix(p.PkgPath, module+"examples/") {
			public = append(public, p.PkgPath)
			if p.PkgPath+"/" != module { // The root has the tools and the history below it.
				testenv.DependOn(t, p.Dir)
			}
		}
	}
	config.Mode |= packages.NeedTypes
	loaded, err := packages.Load(config, public...)
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the packages do not load: ", err)
	}
	var lines []string
	for _, p := range loaded {
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				for _, feature := range features(object) {
					lines = append(lines, strings.TrimPrefix(p.PkgPath, module)+": "+feature)
				}
			}
		}
	}
	if k := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "/internal/") }); k >= 0 {
		t.Errorf("a user cannot name a type of %s", lines[k])
	}
	testenv.KeepsPromises(t, "go.txt", lines)
}

// features gives a struct a line for each field, since one may be added, and an interface one line, since no method may.
func features(object types.Object) (lines []string) {
	text := func(t types.Type) string {
		return types.TypeString(t, func(p *types.Package) string {
			switch {
			case p == object.Pkg():
				return ""
			case strings.Contains(p.Path(), "/internal/"):
				return p.Path()
			}
			return p.Name()
		})
	}
	signature := func(f types.Object) string { return f.Name() + strings.TrimPrefix(text(f.Type()), "func") }
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", object.Name(), text(object.Type()), object.Val())}
	case *types.Var:
		return []string{fmt.Sprintf("var %s %s", object.Name(), text(object.Type()))}
	case *types.Func:
		return []string{"func " + signature(object)}
	}
	named, defined := object.Type().(*types.Named)
	if !defined {
		return []string{fmt.Sprintf("type %s = %s", object.Name(), text(types.Unalias(object.Type())))}
	}
	if shape, isStruct := named.Underlying().(*types.Struct); isStruct {
		lines = append(lines, "type "+text(named)+" struct")
		if types.Comparable(named) { // A new field that is a map or a slice would break a user's ==.
			lines = append(lines, "type "+text(named)+" is comparable")
		}
		for field := range shape.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", object.Name(), field.Name(), text(field.Type())))
			}
		}
	} else {
		lines = append(lines, "type "+text(named)+" "+text(named.Underlying()))
	}
	for method := range named.Methods() {
		_, pointer := method.Signature().Recv().Type().(*types.Pointer)
		if method.Exported() {
			lines = append(lines, fmt.Sprintf("method (%s%s) %s", map[bool]string{true: "*"}[pointer], object.Name(), signature(method)))
		}
	}
	return lines
}

func TestPython(t *testing.T) {
	cmd := exec.Command("python3", "-B", "testdata/features.py")
	cmd.Env, cmd.Stderr = append(os.Environ(), "PYTHONPATH="+testenv.PythonPath(t)), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	testenv.KeepsPromises(t, "python.txt", strings.Split(strings.TrimSpace(string(output)), "\n"))
}
