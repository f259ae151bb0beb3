package cell_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

// A chapter is a file of package main whose functions caseXxx print something.
// The compiler says what that should be.
type chapter struct {
	name, text string
	cases      []trial
}

type trial struct {
	name, body string
	statements []string // nil if they cannot be cells of their own
	want       string
}

func readChapter(t *testing.T, name, text string) *chapter {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, name, text, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	between := func(from, to token.Pos) string { return text[files.Position(from).Offset:files.Position(to).Offset] }
	c := &chapter{name: name, text: text}
	for _, decl := range file.Decls {
		function, ok := decl.(*ast.FuncDecl)
		if !ok || !strings.HasPrefix(function.Name.Name, "case") {
			continue
		}
		body := function.Body
		each := trial{name: function.Name.Name, body: between(body.Lbrace+1, body.Rbrace)}
		if !slices.ContainsFunc(body.List, func(s ast.Stmt) bool { _, defers := s.(*ast.DeferStmt); return defers }) {
			for _, statement := range body.List {
				each.statements = append(each.statements, between(statement.Pos(), statement.End()))
			}
		}
		c.cases = append(c.cases, each)
	}
	return c
}

// askCompiler builds all chapters as one program, and notes what each case prints.
func askCompiler(t *testing.T, chapters []*chapter) {
	const separator = "\x00"
	dir, calls := t.TempDir(), ""
	files := map[string]string{"go.mod": "module corpus\ngo 1.26\n"}
	for _, c := range chapters {
		files[c.name] = c.text
		for _, each := range c.cases {
			calls += fmt.Sprintf("%s(); fmt.Print(%q)\n", each.name, separator)
		}
	}
	files["main.go"] = "package main\nimport \"fmt\"\nfunc main() {\n" + calls + "}\n"
	writeFiles(t, dir, files)
	command := exec.CommandContext(t.Context(), "go", "run", ".")
	command.Dir = dir
	printed, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%.3000s", err, printed)
	}
	outputs := strings.Split(string(printed), separator)
	for _, c := range chapters {
		for i := range c.cases {
			if c.cases[i].want, outputs = outputs[0], outputs[1:]; c.cases[i].want == "" {
				t.Fatalf("%s prints nothing", c.cases[i].name)
			}
		}
	}
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// compare runs a chapter with each tier forced, and with the switch between them.
// Only closures, which compile far faster, get every form of each case.
func compare(t *testing.T, c *chapter) {
	inTier(t, onlyYaegi, func(t *testing.T) { compareForms(t, c, 2) })
	inTier(t, onlyClosures, func(t *testing.T) { compareForms(t, c, 3) })
	inTier(t, switching, func(t *testing.T) { compareForms(t, c, 1) })
}

// compareForms runs each case in so many of these forms: as a function, as a
// cell, and with a cell for each statement.
func compareForms(t *testing.T, c *chapter, forms int) {
	session, printed := newSession(t)
	mustEval(t, session, c.text)
	for _, each := range c.cases {
		t.Run(each.name, func(t *testing.T) {
			check := func(form string, cells ...string) {
				printed.Reset()
				mustEval(t, session, cells...)
				if got := printed.String(); got != each.want {
					t.Fatalf("%s, the code%s\nprints\n%s\nbut compiled it prints\n%s", form, each.body, got, each.want)
				}
			}
			check("in a function", each.name+"()")
			if forms > 1 {
				check("as a cell", each.body)
			}
			if forms > 2 && each.statements != nil {
				check("with a cell for each statement", each.statements...)
			}
		})
	}
}

func corpus(t *testing.T) (chapters []*chapter) {
	paths, _ := filepath.Glob("testdata/corpus/*.go")
	if len(paths) == 0 {
		t.Fatal("the corpus is missing")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		chapters = append(chapters, readChapter(t, filepath.Base(path), string(text)))
	}
	return chapters
}

func TestCellsAgreeWithTheCompiler(t *testing.T) {
	written := corpus(t)
	chapters := append(slices.Clone(written), readChapter(t, "generated.go", generatePrograms(0, 40)))
	askCompiler(t, chapters)
	for _, c := range chapters {
		t.Run(c.name, func(t *testing.T) { compare(t, c) })
	}

	// The collector must find every pointer in values of forged types.
	t.Run("with constant garbage collection", func(t *testing.T) {
		defer debug.SetGCPercent(debug.SetGCPercent(1))
		t.Setenv("LRH_HOT", switching)
		for _, name := range []string{"methods.go", "crossing.go"} {
			compareForms(t, written[slices.IndexFunc(written, func(c *chapter) bool { return c.name == name })], 1)
		}
	})
}
