package session

import (
	"context"
	"fmt"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"lrh/kernel/cell"
)

// A step is a stretch of Go, a magic or shell command, or a timed list of steps.
type step struct {
	code   string // after blank lines, so that errors have the cell's line numbers
	action func(ctx context.Context, cellName string) error
	timed  []step
}

// split cuts a cell into steps, and finds a misspelt magic before anything has run.
func (s *Session) split(source string) ([]step, error) {
	return s.splitFrom(strings.SplitAfter(source, "\n"), 0)
}

func (s *Session) splitFrom(lines []string, first int) ([]step, error) {
	var steps, tests []step // tests run when the cell has declared them
	start := first          // of the Go that is not yet in a step
	endGo := func(end int) {
		if code := goLines(lines, start, end); hasCode(code) {
			steps = append(steps, step{code: code})
		}
	}
	for i := first; i < len(lines); i++ {
		if !s.isCommand(lines, start, i) {
			continue
		}
		endGo(i)
		name, argument := parseCommand(lines[i])
		switch {
		case name == "%%time", name == "%time" && argument == "":
			rest, err := s.splitFrom(lines, i+1)
			if err == nil && len(rest) == 0 {
				err = fmt.Errorf("%s needs a statement after it", name)
			}
			return slices.Concat(steps, []step{{timed: rest}}, tests), err
		case name == "%time":
			statement := slices.Clone(lines)
			statement[i] = strings.Replace(lines[i], name, strings.Repeat(" ", len(name)), 1)
			end := i + 1
			for !s.isCommand(statement, i, i) && end < len(lines) && cell.Incomplete(goLines(statement, i, end)) {
				end++
			}
			timed, err := s.splitFrom(statement[:end], i)
			if err != nil {
				return nil, err
			}
			steps = append(steps, step{timed: append([]step{}, timed...)})
			i = end - 1
		case name == "%timeit", name == "%%timeit":
			r, err := parseRepetition(lines, i)
			if err != nil {
				return nil, err
			}
			steps = append(steps, step{action: func(ctx context.Context, cellName string) error { return s.timeRepeatedly(ctx, cellName, r) }})
			i = r.end - 1
		case name == "%test":
			pattern, err := regexp.Compile(argument)
			if err != nil {
				return nil, fmt.Errorf("%%test: %w", err)
			}
			source := strings.Join(lines, "")
			tests = append(tests, step{action: func(ctx context.Context, _ string) error { return s.test(ctx, source, pattern) }})
		case name == "%%writefile":
			content := strings.Join(lines[i+1:], "")
			write := step{action: func(context.Context, string) error { return s.writeFile(argument, content) }}
			return slices.Concat(steps, []step{write}, tests), nil
		default:
			m, ok := magicNamed(name)
			if !ok {
				return nil, fmt.Errorf("line %d: there is no magic %s; %%help lists them", i+1, name)
			}
			steps = append(steps, step{action: func(ctx context.Context, _ string) error { return m.run(s, ctx, argument) }})
		}
		start = i + 1
	}
	endGo(len(lines))
	return append(steps, tests...), nil
}

func goLines(lines []string, start, end int) string {
	return strings.Repeat("\n", start) + strings.Join(lines[start:end], "")
}

// hasCode reports whether source holds more than blanks and finished comments.
func hasCode(source string) bool {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	_, first, _ := s.Scan()
	return first != token.EOF || s.ErrorCount > 0
}

// parseCommand returns the magic that a command line stands for, and its argument.
func parseCommand(line string) (name, argument string) {
	line = strings.TrimSpace(line)
	switch {
	case line[0] == '$', line[0] == '!':
		return "$", strings.TrimSpace(line[1:])
	case line[0] != '%':
		return "%help", strings.Trim(line, "? \t")
	}
	if end := strings.IndexFunc(line, unicode.IsSpace); end >= 0 {
		return line[:end], strings.TrimSpace(line[end:])
	}
	return line, ""
}

// isCommand reports whether lines[i] is a magic, a shell command or a question,
// and not part of the Go that begins at lines[start].
func (s *Session) isCommand(lines []string, start, i int) bool {
	line := strings.TrimSpace(lines[i])
	if line == "" || !strings.Contains("%$!?", line[:1]) && !isQuestion(line) {
		return false
	}
	before := strings.Join(lines[start:i], "")
	if cell.Incomplete(before) {
		return false
	}
	return line[0] != '!' || !s.isNegation(line, goOnly(lines[:i]))
}

// goOnly joins the lines that cannot be magics or $ commands.
func goOnly(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		if line = strings.TrimPrefix(strings.TrimSpace(line), "%time "); line != "" && !strings.Contains("%$?", line[:1]) {
			b.WriteString(line + "\n")
		}
	}
	return b.String()
}

// isQuestion reports whether line is a name and a question mark.
func isQuestion(line string) bool {
	name := strings.TrimRight(line, "?")
	return name != line && strings.IndexFunc(name, func(r rune) bool { return r != '.' && !isNameRune(r) }) < 0
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// isNegation tells the Go expression !ok from the shell command !ls: it is Go
// if it reads as Go and begins with something that Go knows.
func (s *Session) isNegation(line, before string) bool {
	if _, err := parser.ParseExpr(line); err != nil && !cell.Incomplete(line) {
		return false
	}
	operand := strings.TrimLeft(line, "! \t")
	rest := strings.TrimLeftFunc(operand, isNameRune)
	name := operand[:len(operand)-len(rest)]
	if name == "" {
		return rest != "" && strings.Contains("(*<[", rest[:1])
	}
	if strings.HasPrefix(rest, "(") { // no shell command looks like a call
		return true
	}
	object := s.cells.Lookup(name)
	if strings.Contains(before, name) {
		for _, declared := range s.cells.Analyze(before).Visible(len(before)) {
			if declared.Name() == name {
				object = declared
			}
		}
	}
	switch object.(type) {
	case *types.Var, *types.Const:
		return true
	case *types.PkgName, *types.TypeName:
		return strings.HasPrefix(rest, ".") || strings.HasPrefix(rest, "{")
	}
	return false
}

// withoutCommands returns source with spaces in place of its commands, so
// that offsets stay the same, and whether the byte at offset was in one.
func (s *Session) withoutCommands(source string, offset int) (code string, inCommand bool) {
	lines := strings.SplitAfter(source, "\n")
	start, lineStart := 0, 0
	for i, line := range lines {
		if s.isCommand(lines, start, i) {
			name, argument := parseCommand(line)
			end := len(strings.TrimRight(line, "\n"))
			switch {
			case name == "%%writefile":
				return strings.Join(lines[:i], ""), offset >= lineStart
			case name == "%time" && argument != "":
				end, start = strings.Index(line, name)+len(name), i
			case name == "%timeit" && argument != "":
				end, start = len(repetitionPrefix.FindString(line[:end])), i
				end = len(strings.TrimRight(line[:end], " \t")) // the statement may begin at the cursor
			default:
				start = i + 1
			}
			lines[i] = strings.Repeat(" ", end) + line[end:]
			inCommand = inCommand || lineStart <= offset && offset <= lineStart+end
		}
		lineStart += len(line)
	}
	return strings.Join(lines, ""), inCommand
}
