package assist

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"lrh/kernel/cell"
)

// Inspect describes the name at the byte offset cursor, or else the function in whose call it stands.
func Inspect(s *cell.Session, source string, cursor int) (text string, found bool) {
	for _, end := range subjects(source, cursor) {
		_, object := operandAt(s, source, end, end)
		switch start, _ := wordAround(source, end); {
		case object != nil:
		case strings.HasSuffix(source[:start], "."):
			// Documentation says mat.Dense.Mul, where Go wants (*mat.Dense).Mul.
			members := selectable(s, source, start-1, end)
			if i := slices.IndexFunc(members, func(m types.Object) bool { return m.Name() == source[start:end] }); i >= 0 {
				object = members[i]
			}
		default: // the type checker knows no package without a selector
			object = s.Lookup(source[start:end])
		}
		if object != nil {
			return describe(s, object), true
		}
	}
	return "", false
}

// subjects returns where the names end that the user may be asking about, the likeliest first.
func subjects(source string, cursor int) []int {
	var ends []int
	if start, end := wordAround(source, cursor); start < end {
		ends = append(ends, end)
	}
	// Just after a call, the cursor counts as inside it.
	lexemes, _ := scan(strings.TrimSuffix(source[:cursor], ")"))
	open, _ := openBrackets(lexemes)
	for _, i := range slices.Backward(open) {
		if i > 0 && lexemes[i].token == token.LPAREN {
			ends = append(ends, lexemes[i-1].end())
		}
	}
	return ends
}

// qualifier names packages as cells do.
func qualifier(p *types.Package) string {
	if p.Path() == "main" {
		return ""
	}
	return p.Name()
}

func describe(s *cell.Session, object types.Object) string {
	sections := []string{declaration(object), strings.TrimSpace(s.Doc(object))}
	switch o := object.(type) {
	case *types.PkgName:
		var names []string
		for _, member := range exported(o.Imported()) {
			names = append(names, member.Name())
		}
		sections = append(sections, wrap("Contents:", names))
	case *types.TypeName:
		sections = append(sections, memberList(o.Type()))
	case *types.Var:
		if named, ok := types.Unalias(pointee(o.Type())).(*types.Named); ok {
			sections = append(sections, strings.TrimSpace(s.Doc(named.Obj())))
		}
		sections = append(sections, memberList(o.Type()))
	}
	return strings.Join(slices.DeleteFunc(sections, func(section string) bool { return section == "" }), "\n\n")
}

// builtinSignatures stand in for the types that built-in functions lack.
var builtinSignatures = map[string]string{
	"append":  "(s []T, values ...T) []T",
	"cap":     "(sliceOrChannel T) int",
	"clear":   "(sliceOrMap T)",
	"close":   "(c chan<- T)",
	"complex": "(re, im Float) Complex",
	"copy":    "(to, from []T) int",
	"delete":  "(m map[K]V, key K)",
	"imag":    "(z Complex) Float",
	"len":     "(collection T) int",
	"make":    "(T, size ...int) T",
	"max":     "(x T, others ...T) T",
	"min":     "(x T, others ...T) T",
	"new":     "(typeOrValue T) *T",
	"panic":   "(value any)",
	"print":   "(values ...any)",
	"println": "(values ...any)",
	"real":    "(z Complex) Float",
	"recover": "() any",
}

func declaration(object types.Object) string {
	switch o := object.(type) {
	case *types.Builtin:
		return "func " + o.Name() + builtinSignatures[o.Name()]
	case *types.Const:
		return types.ObjectString(o, qualifier) + " = " + o.Val().String()
	case *types.TypeName:
		// The fields that can be used are listed with the methods.
		if _, ok := o.Type().Underlying().(*types.Struct); ok && !o.IsAlias() {
			return "type " + types.TypeString(o.Type(), qualifier) + " struct"
		}
	}
	return types.ObjectString(object, qualifier)
}

func memberList(t types.Type) string {
	var fields, methods string
	for _, member := range members(t) {
		if m := match(member); m.Kind == "function" {
			methods += "\n    " + m.Text + m.Detail
		} else {
			fields += "\n    " + m.Text + m.Detail
		}
	}
	if fields != "" {
		fields = "Fields:" + fields + "\n"
	}
	if methods != "" {
		methods = "Methods:" + methods
	}
	return strings.TrimSpace(fields + methods)
}

// wrap sets words in indented lines below a heading.
func wrap(heading string, words []string) string {
	const width = 80
	var b strings.Builder
	b.WriteString(heading)
	column := width
	for _, word := range words {
		if column+1+len(word) > width {
			b.WriteString("\n   ")
			column = 3
		}
		b.WriteString(" " + word)
		column += 1 + len(word)
	}
	return b.String()
}
