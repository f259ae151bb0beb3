package lrh_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// groups are the folders of internal, from the lowest up.
var groups = []string{"fault", "typeset", "progress", "store", "algebra", "graphs", "rules", "models", "lattices", "render", "files"}

// sources parses the files of the library that are not tests, by their paths.
func sources(t *testing.T) map[string]*ast.File {
	t.Helper()
	files := map[string]*ast.File{}
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			files[filepath.ToSlash(name)], err = parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		}
		return err
	})
	if err != nil || len(files) == 0 {
		t.Fatalf("read %d files: %v", len(files), err)
	}
	return files
}

func TestImportsRunDownTheGroups(t *testing.T) {
	level := func(name string) int {
		inside, internal := strings.CutPrefix(name, "internal/")
		if !internal {
			return len(groups)
		}
		group, _, _ := strings.Cut(inside, "/")
		if !slices.Contains(groups, group) {
			t.Errorf("%s is in none of the groups", name)
		}
		return slices.Index(groups, group)
	}
	for name, file := range sources(t) {
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if inside, ours := strings.CutPrefix(imported, "lrh/lrhlib/"); ours && level(inside) > level(name) {
				t.Errorf("%s imports %s, which lies above it", name, imported)
			} else if !ours && strings.HasPrefix(imported, "lrh/") && !strings.HasPrefix(imported, "lrh/internal/") {
				t.Errorf("%s imports %s, which uses the library", name, imported)
			}
		}
	}
}

// Without catch, the bad input of a twin would not match ErrInput.
func TestTwinsBeginWithCatch(t *testing.T) {
	for name, file := range sources(t) {
		for _, declaration := range file.Decls {
			f, is := declaration.(*ast.FuncDecl)
			if !is || path.Dir(name) != "." || !f.Name.IsExported() || !strings.HasSuffix(f.Name.Name, "Context") || strings.HasSuffix(f.Name.Name, "DefaultContext") {
				continue
			}
			if first, is := f.Body.List[0].(*ast.DeferStmt); !is || !slices.Contains([]string{"catch(&err)", "classify(&err)"}, types.ExprString(first.Call)) {
				t.Errorf("%s: %s must begin with defer catch(&err), or classify(&err) if it calls a user's function", name, f.Name.Name)
			}
		}
	}
}
