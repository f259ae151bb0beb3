package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lrh/kernel/internal/assist"
)

// A magic is a command to the session that stands on a line of its own.
type magic struct {
	name, arguments, summary string
	run                      func(s *Session, ctx context.Context, argument string) error // nil if split handles it
}

func magics() []magic {
	return []magic{
		{"%help", "[NAME]", "this list, or the documentation of NAME; also NAME?", (*Session).help},
		{"%who", "", "list what the cells have defined, with types and values", (*Session).who},
		{"%reset", "", "forget all definitions", (*Session).reset},
		{"%time", "STATEMENT", "run a statement and print the time that it took", nil},
		{"%%time", "", "the same for the rest of the cell", nil},
		{"%timeit", "[-n LOOPS] [-r RUNS] STATEMENT", "repeat a statement and print its mean time", nil},
		{"%%timeit", "[-n LOOPS] [-r RUNS]", "the same for the rest of the cell", nil},
		{"%test", "[PATTERN]", "run the cell's Test functions, or else all", nil},
		{"%load", "PATH…", "add the declarations of .go files, or of a folder of them", (*Session).load},
		{"%%writefile", "FILE", "write the rest of the cell to a file", nil},
		{"%cd", "[FOLDER]", "change the working folder; the default is the home folder", (*Session).changeDirectory},
		{"%pwd", "", "print the working folder", (*Session).printDirectory},
		{"%env", "NAME[=VALUE]", "print or set an environment variable", (*Session).environment},
		{"$", "COMMAND", "run a shell command; also !COMMAND, unless that is Go", (*Session).shell},
	}
}

func magicNamed(name string) (magic, bool) {
	all := magics()
	if i := slices.IndexFunc(all, func(m magic) bool { return m.name == name }); i >= 0 {
		return all[i], true
	}
	return magic{}, false
}

const introduction = `Cells are Go: declarations and statements in any order. The last expression is shown.
lrh, display, fmt and the common standard packages need no import. Try

    lrh.Gamma(4)
    lrh.Graphs(lrh.OneLI, 4)
    lrh.Weight?

Tab completes a name, and in a notebook Shift-Tab shows its documentation.
Display(x) shows a value from anywhere in a cell, and display.Full(x) leaves nothing out.
display.Interact puts sliders over a result. gonum's mat, stat and optimize are there too.

`

func (s *Session) help(_ context.Context, name string) error {
	if name != "" {
		text, found := s.Inspect(name, len(name))
		if !found {
			return fmt.Errorf("%%help: %s is not defined", name)
		}
		s.printf("%s\n", text)
		return nil
	}
	s.printf("%s", introduction)
	var rows [][]string
	for _, m := range magics() {
		rows = append(rows, []string{m.usage(), m.summary})
	}
	s.printf("%s\n", textTable(rows))
	return nil
}

func (m magic) usage() string {
	if m.name == "$" {
		return m.name + m.arguments
	}
	return strings.TrimSpace(m.name + " " + m.arguments)
}

func noArgument(name, argument string) error {
	if argument != "" {
		return fmt.Errorf("%s takes no argument, and got %q", name, argument)
	}
	return nil
}

func (s *Session) reset(_ context.Context, argument string) error {
	// IPython's users add -f, to skip a question that is not asked here.
	if err := noArgument("%reset", strings.TrimPrefix(argument, "-f")); err != nil {
		return err
	}
	s.cells.Reset()
	if s.OnReset != nil {
		s.OnReset()
	}
	return nil
}

func (s *Session) load(ctx context.Context, argument string) error {
	if argument == "" {
		return errors.New("%load needs a .go file or a folder")
	}
	for _, path := range paths(argument) {
		matches, _ := filepath.Glob(path)
		if _, err := os.Stat(path); err == nil || len(matches) == 0 {
			matches = []string{path}
		}
		for _, match := range matches {
			if err := s.cells.Load(ctx, match); err != nil {
				return err
			}
		}
	}
	return nil
}

// paths reads a list of paths. Text that names a file as it stands is one path, spaces or not.
func paths(argument string) []string {
	if _, err := os.Stat(onePath(argument)); err == nil {
		return []string{onePath(argument)}
	}
	quoted := false
	fields := strings.FieldsFunc(argument, func(r rune) bool {
		quoted = quoted != (r == '"')
		return r == ' ' && !quoted
	})
	for i, field := range fields {
		fields[i] = onePath(field)
	}
	return fields
}

// onePath removes quotes and expands a leading ~.
func onePath(text string) string {
	if n := len(text); n >= 2 && text[0] == text[n-1] && (text[0] == '"' || text[0] == '\'') {
		text = text[1 : n-1]
	}
	return assist.ExpandHome(text)
}

func (s *Session) writeFile(argument, content string) error {
	if argument == "" {
		return errors.New("%%writefile needs a file name")
	}
	if content != "" && !strings.HasSuffix(content, "\n") {
		content += "\n"
	}
	if err := os.WriteFile(onePath(argument), []byte(content), 0o666); err != nil {
		return fmt.Errorf("%%%%writefile: %w", err)
	}
	s.printf("Wrote %s\n", argument)
	return nil
}

func (s *Session) changeDirectory(ctx context.Context, argument string) error {
	if argument == "" {
		argument = "~"
	}
	if err := os.Chdir(onePath(argument)); err != nil {
		return fmt.Errorf("%%cd: %w", err)
	}
	return s.printDirectory(ctx, "")
}

func (s *Session) printDirectory(_ context.Context, argument string) error {
	if err := noArgument("%pwd", argument); err != nil {
		return err
	}
	dir, err := os.Getwd()
	if err == nil {
		s.printf("%s\n", dir)
	}
	return err
}

func (s *Session) environment(_ context.Context, argument string) error {
	name, value, assigns := strings.Cut(argument, "=")
	if name = strings.TrimSpace(name); name == "" || strings.ContainsAny(name, " \t") {
		return errors.New("%env needs NAME or NAME=VALUE")
	}
	if assigns {
		return os.Setenv(name, strings.TrimSpace(value))
	}
	value, set := os.LookupEnv(name)
	if !set {
		return fmt.Errorf("%%env: %s is not set", name)
	}
	s.printf("%s\n", value)
	return nil
}
