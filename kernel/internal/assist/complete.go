package assist

import (
	"cmp"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lrh/kernel/cell"
)

// A Completion lists what may replace the text from Start, a byte offset, to the cursor.
type Completion struct {
	Start   int
	Matches []Match
}

// A Match is one possible completion.
type Match struct {
	Text   string
	Kind   string // as JupyterLab names them: function, module, class, instance, property, keyword, path
	Detail string // a signature or type
}

// Complete returns the names that may stand at the byte offset cursor.
func Complete(s *cell.Session, source string, cursor int) Completion {
	if letter, found := completeLetter(source[:cursor]); found {
		return letter
	}
	lexemes, _ := scan(source[:cursor])
	if n := len(lexemes); n > 0 && lexemes[n-1].endsInside(source[:cursor]) {
		if last := lexemes[n-1]; last.token == token.STRING {
			return completeString(s, lexemes[:n-1], source[last.start+1:cursor], cursor)
		}
		return Completion{Start: cursor}
	}
	start, end := wordAround(source, cursor)
	word := source[start:cursor]
	if start == end {
		// Without a name at the cursor, "x." would take the next line for its selector.
		source = source[:cursor] + "_" + source[cursor:]
		end++
	}
	lexemes, _ = scan(source[:start])
	n := len(lexemes)
	var matches []Match
	switch {
	case n > 0 && lexemes[n-1].token == token.FLOAT && lexemes[n-1].end() == start: // "1." is a number
	case n > 1 && lexemes[n-1].token == token.PERIOD:
		matches = describeAll(selectable(s, source, lexemes[n-2].end(), end))
	default:
		analysis := s.Analyze(source)
		matches = slices.Concat(literalFields(analysis, lexemes), describeAll(analysis.Visible(start)), globalNames(s))
	}
	return Completion{Start: start, Matches: filter(matches, word)}
}

// filter keeps the first match of each name that begins with prefix, or
// failing that, with prefix in any case. They are in alphabetical order, but
// the twin FContext of a function F, which cells seldom need, comes last.
func filter(matches []Match, prefix string) []Match {
	keep := func(fold func(string) string) []Match {
		return slices.DeleteFunc(slices.Clone(matches), func(m Match) bool {
			return m.Text == "_" || !strings.HasPrefix(fold(m.Text), fold(prefix))
		})
	}
	kept := keep(func(text string) string { return text })
	if len(kept) == 0 {
		kept = keep(strings.ToLower)
	}
	slices.SortStableFunc(kept, func(a, b Match) int { return cmp.Compare(a.Text, b.Text) })
	var short, twins []Match
	for _, m := range slices.CompactFunc(kept, func(a, b Match) bool { return a.Text == b.Text }) {
		name, isTwin := strings.CutSuffix(m.Text, "Context")
		if isTwin && m.Kind == "function" && slices.ContainsFunc(matches, func(other Match) bool { return other.Text == name }) {
			twins = append(twins, m)
		} else {
			short = append(short, m)
		}
	}
	return append(short, twins...)
}

func globalNames(s *cell.Session) []Match {
	defined := map[string]bool{}
	for _, d := range s.Definitions() {
		defined[d.Name] = true
	}
	var matches []Match
	for _, name := range s.Names() {
		if !defined[name] && name != "Display" {
			// Looking a package up would load it.
			matches = append(matches, Match{Text: name, Kind: "module"})
		} else if object := s.Lookup(name); object != nil {
			matches = append(matches, match(object))
		}
	}
	matches = append(matches, Match{Text: "Display", Kind: "function", Detail: "(values ...any)"})
	for _, name := range types.Universe.Names() {
		matches = append(matches, match(types.Universe.Lookup(name)))
	}
	for t := token.BREAK; t <= token.VAR; t++ {
		matches = append(matches, Match{Text: t.String(), Kind: "keyword"})
	}
	return matches
}

// selectable returns what can follow a dot after the operand that ends at end.
func selectable(s *cell.Session, source string, end, selectorEnd int) []types.Object {
	operand, object := operandAt(s, source, end, selectorEnd)
	if name, ok := object.(*types.PkgName); ok {
		return exported(name.Imported())
	}
	t := operand.Type
	if t == nil && object != nil {
		t = object.Type()
	}
	if t == nil {
		return nil
	}
	return members(t)
}

// operandAt describes the operand that ends at end. A syntax error can hide it,
// so the source past limit is left out if need be, and then the earlier lines.
func operandAt(s *cell.Session, source string, end, limit int) (operand types.TypeAndValue, object types.Object) {
	lineStart := strings.LastIndexByte(source[:end], '\n') + 1
	for _, code := range slices.Compact([]string{source, source[:limit], strings.Repeat(" ", lineStart) + source[lineStart:limit]}) {
		if operand, object = s.Analyze(code).ExprAt(end); operand.Type != nil || object != nil {
			break
		}
	}
	return operand, object
}

func exported(p *types.Package) []types.Object {
	var objects []types.Object
	for _, name := range p.Scope().Names() {
		if token.IsExported(name) {
			objects = append(objects, p.Scope().Lookup(name))
		}
	}
	return objects
}

func accessible(object types.Object) bool {
	return object.Exported() || object.Pkg() != nil && object.Pkg().Path() == "main"
}

// members returns the fields and methods of a variable of type t, promoted ones included.
func members(t types.Type) []types.Object {
	candidates := fields(t, map[types.Type]bool{})
	for _, receiver := range []types.Type{t, types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			candidates = append(candidates, method.Obj())
		}
	}
	var objects []types.Object
	for _, candidate := range candidates {
		// The lookup leaves out what is shadowed or ambiguous.
		found, _, _ := types.LookupFieldOrMethod(t, true, candidate.Pkg(), candidate.Name())
		if found != nil && accessible(found) && !slices.ContainsFunc(objects, func(o types.Object) bool { return o.Name() == found.Name() }) {
			objects = append(objects, found)
		}
	}
	return objects
}

func fields(t types.Type, seen map[types.Type]bool) []types.Object {
	t = pointee(t)
	structure, ok := t.Underlying().(*types.Struct)
	if !ok || seen[t] {
		return nil
	}
	seen[t] = true
	var objects []types.Object
	for field := range structure.Fields() {
		objects = append(objects, field)
		if field.Embedded() {
			objects = append(objects, fields(field.Type(), seen)...)
		}
	}
	return objects
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// literalFields returns the fields of the struct literal in which a key is being typed.
func literalFields(analysis *cell.Analysis, before []lexeme) []Match {
	open, _ := openBrackets(before)
	if len(open) == 0 {
		return nil
	}
	brace, last := open[len(open)-1], before[len(before)-1].token
	if brace == 0 || before[brace].token != token.LBRACE || last != token.LBRACE && last != token.COMMA {
		return nil
	}
	_, object := analysis.ExprAt(before[brace-1].end())
	if _, ok := object.(*types.TypeName); !ok {
		return nil
	}
	var matches []Match
	if structure, ok := object.Type().Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			if accessible(field) {
				matches = append(matches, match(field))
			}
		}
	}
	return matches
}

func describeAll(objects []types.Object) []Match {
	matches := make([]Match, len(objects))
	for i, object := range objects {
		matches[i] = match(object)
	}
	return matches
}

func match(object types.Object) Match {
	m := Match{Text: object.Name(), Kind: "instance"}
	switch o := object.(type) {
	case *types.PkgName:
		m.Kind = "module"
	case *types.TypeName:
		m.Kind = "class"
	case *types.Builtin:
		m.Kind, m.Detail = "function", builtinSignatures[o.Name()]
	case *types.Func:
		m.Kind, m.Detail = "function", strings.TrimPrefix(types.TypeString(o.Type(), qualifier), "func")
	case *types.Var:
		if m.Detail = " " + types.TypeString(o.Type(), qualifier); o.IsField() {
			m.Kind = "property"
		}
	}
	return m
}

// completeString completes an import path in an import declaration, and a file's path elsewhere.
func completeString(s *cell.Session, before []lexeme, text string, cursor int) Completion {
	if !inImport(before) || strings.HasPrefix(text, ".") {
		return CompletePath(text, cursor)
	}
	var matches []Match
	for _, path := range s.ImportPaths() {
		matches = append(matches, Match{Text: path, Kind: "module"})
	}
	return Completion{Start: cursor - len(text), Matches: filter(matches, text)}
}

func inImport(before []lexeme) bool {
	if open, _ := openBrackets(before); len(open) > 0 {
		before = before[:open[len(open)-1]]
	} else if n := len(before); n > 0 && before[n-1].token == token.IDENT {
		before = before[:n-1]
	}
	return len(before) > 0 && before[len(before)-1].token == token.IMPORT
}

// CompletePath completes the last element of path, which ends at cursor.
func CompletePath(path string, cursor int) Completion {
	dir, prefix := filepath.Split(path)
	entries, _ := os.ReadDir(cmp.Or(ExpandHome(dir), "."))
	var matches []Match
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() {
			name += "/"
		}
		if name[0] != '.' || prefix != "" {
			matches = append(matches, Match{Text: name, Kind: "path"})
		}
	}
	return Completion{Start: cursor - len(prefix), Matches: filter(matches, prefix)}
}

// ExpandHome replaces a leading ~ by the user's home folder.
func ExpandHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return home + path[1:]
	}
	return path
}
