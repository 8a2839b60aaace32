package framework_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The header of an if, a switch or a for may begin with one statement. That statement
// must declare a variable that the rest of the header uses. Anything else gets a line of its own.
func TestNoHeaderHidesAStatement(t *testing.T) {
	files := token.NewFileSet()
	err := fs.WalkDir(os.DirFS(".."), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		hidden := path != "." && strings.HasPrefix(entry.Name(), ".")
		if entry.IsDir() && (hidden || entry.Name() == "testdata") {
			return fs.SkipDir
		}
		if entry.IsDir() || !strings.HasSuffix(path, ".go") {
			return nil
		}
		file, err := parser.ParseFile(files, filepath.Join("..", path), nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil || ast.IsGenerated(file) {
			return err
		}
		for node := range ast.Preorder(file) {
			if hidesAStatement(node) {
				t.Errorf("%s: move the first statement of this header to a line of its own", files.Position(node.Pos()))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestWhichHeadersHideAStatement(t *testing.T) {
	for header, want := range map[string]bool{
		"if x := f(); x > 0 {}":              false,
		"switch x := f(); { case x > 0: }":   false,
		"switch x := f(); y := x.(type) {}":  false,
		"for k := 0; ; k++ {}":               false,
		"for ; p != nil; p = p.next {}":      false,
		"for k := range list {}":             false,
		"if x = f(); x > 0 {}":               true,
		"if f(); x > 0 {}":                   true,
		"if x++; x > 0 {}":                   true,
		"if x := f(); y > 0 { g(x) }":        true,
		"if x := f(); y.x > 0 { g(x) }":      true,
		"if y {} else if x = f(); x {}":      true,
		"switch x := f(); y { case 1: g(x)}": true,
		"switch x = f(); { case x > 0: }":    true,
		"for k = 0; k < 3; k++ {}":           true,
		"for done := false; more(); {}":      true,
		"for k = range list {}":              true,
	} {
		function, err := parser.ParseExpr("func() {" + header + "}")
		if err != nil {
			t.Fatal(err)
		}
		if got := slices.ContainsFunc(slices.Collect(ast.Preorder(function)), hidesAStatement); got != want {
			t.Errorf("%s: got %t", header, got)
		}
	}
}

func hidesAStatement(node ast.Node) bool {
	switch s := node.(type) {
	case *ast.IfStmt:
		return isUnrelated(s.Init, s.Cond)
	case *ast.ForStmt:
		return isUnrelated(s.Init, s.Cond, s.Post)
	case *ast.RangeStmt:
		return s.Tok == token.ASSIGN
	case *ast.TypeSwitchStmt:
		return isUnrelated(s.Init, s.Assign)
	case *ast.SwitchStmt:
		if s.Tag != nil {
			return isUnrelated(s.Init, s.Tag)
		}
		var conditions []ast.Node
		for _, clause := range s.Body.List {
			for _, condition := range clause.(*ast.CaseClause).List {
				conditions = append(conditions, condition)
			}
		}
		return isUnrelated(s.Init, conditions...)
	}
	return false
}

// isUnrelated reports whether a header has a first statement that does not declare a variable for the rest of the header.
func isUnrelated(first ast.Stmt, rest ...ast.Node) bool {
	if first == nil {
		return false
	}
	declaration, ok := first.(*ast.AssignStmt)
	if !ok || declaration.Tok != token.DEFINE {
		return true
	}
	for _, declared := range declaration.Lhs {
		for _, part := range rest {
			if part != nil && usesVariable(part, declared.(*ast.Ident).Name) {
				return false
			}
		}
	}
	return true
}

func usesVariable(root ast.Node, name string) (found bool) {
	ast.Inspect(root, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Ident:
			found = found || node.Name == name
		case *ast.SelectorExpr: // The name after the dot is no variable.
			found = found || usesVariable(node.X, name)
			return false
		}
		return true
	})
	return found
}
