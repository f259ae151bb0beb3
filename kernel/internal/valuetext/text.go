// Package valuetext writes any Go value as plain text, whole or within bounds.
// A value that is cut short says how much remains.
package valuetext

import (
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"unicode/utf8"
)

// Limits on what a bounded output holds.
const (
	maxTextBytes = 20_000
	maxElements  = 1000 // in all the collections of a value together
	maxLines     = 50   // of a collection that takes a line for each element
)

// Extent says whether a large value may be cut short.
type Extent bool

// The extents.
const (
	Bounded  Extent = true
	Complete Extent = false
)

// A Previewer has short forms of its text and formula.
type Previewer interface {
	Preview() (text, latex string)
}

// More says how many elements were left out.
func More(count int) string { return fmt.Sprintf("… (%d more)", count) }

// Of returns the text of a value.
func Of(value any, e Extent) string {
	p := printer{extent: e, open: map[reference]bool{}}
	text := p.print(reflect.ValueOf(value), 0)
	if e == Complete || len(text) <= maxTextBytes {
		return text
	}
	end := maxTextBytes
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return fmt.Sprintf("%s… (%d more characters)", text[:end], utf8.RuneCountInString(text[end:]))
}

// DescribesItself reports whether value has methods that give its text.
func DescribesItself(value any) bool {
	switch value.(type) {
	case fmt.Stringer, fmt.Formatter, error, realMatrix, complexMatrix:
		return true
	}
	return false
}

// A printer writes values much as fmt's %+v does. Unlike fmt it can stop early,
// survives a value that contains itself, and keeps formulas in a list apart.
type printer struct {
	extent   Extent
	elements int
	open     map[reference]bool // the slices, maps and pointers being printed
}

type reference struct {
	address uintptr
	kind    reflect.Type
}

// maxPointerDepth keeps a linked structure, whose nodes can be reached in
// exponentially many ways, from being followed far.
const maxPointerDepth = 6

func (p *printer) print(v reflect.Value, depth int) string {
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return "<nil>"
	}
	if v.Kind() == reflect.Interface {
		return p.print(v.Elem(), depth)
	}
	if text, ok := p.ownText(WithMethods(v.Interface())); ok {
		return text
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Map, reflect.Slice:
		ref := reference{v.Pointer(), v.Type()}
		if p.open[ref] || v.Kind() == reflect.Pointer && depth > maxPointerDepth {
			return "…"
		}
		p.open[ref] = true
		defer delete(p.open, ref)
	}
	switch v.Kind() {
	case reflect.Pointer:
		return "&" + p.print(v.Elem(), depth+1)
	case reflect.Struct:
		return p.structure(v, depth)
	case reflect.Slice, reflect.Array, reflect.Map:
		return p.collection(v, depth)
	case reflect.Func, reflect.Chan:
		return v.Type().String()
	}
	return fmt.Sprint(v)
}

// ownText returns the text of a value that has its own.
func (p *printer) ownText(value any) (string, bool) {
	if v, ok := value.(Previewer); ok && p.extent == Bounded {
		if text, _ := v.Preview(); text != "" {
			return text, true
		}
	}
	switch v := value.(type) {
	case *big.Rat:
		return v.RatString(), true
	case *big.Float:
		return v.Text('g', -1), true
	case error:
		return v.Error(), true
	case fmt.Stringer:
		return v.String(), true
	case fmt.Formatter:
		return fmt.Sprintf("%+v", v), true
	}
	if m, ok := AsMatrix(value, p.extent); ok {
		return m.String(), true
	}
	return "", false
}

func (p *printer) structure(v reflect.Value, depth int) string {
	var items []string
	separator := " "
	for name, field := range Fields(v) {
		text := p.print(field, depth+1)
		if runsOn(text) {
			separator = ", "
		}
		items = append(items, name+":"+text)
	}
	return "{" + strings.Join(items, separator) + "}"
}

// runsOn reports whether a space would not show where text ends.
func runsOn(text string) bool {
	enclosed := strings.HasPrefix(strings.TrimPrefix(text, "map"), "[") && strings.HasSuffix(text, "]") ||
		strings.HasPrefix(strings.TrimPrefix(text, "&"), "{") && strings.HasSuffix(text, "}")
	return !enclosed && strings.ContainsAny(text, " \n")
}

func (p *printer) collection(v reflect.Value, depth int) string {
	var items []string
	spaced, needsCommas := false, false
	for key, element := range Entries(v) {
		if p.extent == Bounded && (p.elements >= maxElements || spaced && len(items) >= maxLines) {
			break
		}
		p.elements++
		item := p.print(element, depth+1)
		spaced, needsCommas = spaced || strings.ContainsAny(item, " \n"), needsCommas || runsOn(item)
		if v.Kind() == reflect.Map {
			item = p.print(key, depth+1) + ":" + item
		}
		items = append(items, item)
	}
	if rest := v.Len() - len(items); rest > 0 {
		items = append(items, More(rest))
	}
	open := "["
	if v.Kind() == reflect.Map {
		open = "map["
	}
	line := strings.Join(items, " ")
	switch {
	case !spaced:
	case depth == 0 && (utf8.RuneCountInString(line) > 72 || strings.Contains(line, "\n")):
		line = "\n  " + strings.ReplaceAll(strings.Join(items, ",\n"), "\n", "\n  ") + "\n"
	case needsCommas:
		line = strings.Join(items, ", ")
	}
	return open + line + "]"
}

// Line returns the beginning of a value's text, for a table or a menu.
func Line(value any) string {
	const width = 60
	line := []rune(strings.Join(strings.Fields(rowEnds.Replace(Of(value, Bounded))), " "))
	if len(line) > width {
		line = append(line[:width-1], '…')
	}
	return string(line)
}

// rowEnds puts a list that takes a line for each element, or a matrix, on one line,
// and joins the terms of a long sum.
var rowEnds = strings.NewReplacer("[\n  ", "[", ",\n", ", ", "\n]", "]", "=\n", "= ", "\n  + ", " + ", "\n  − ", " − ", "\n", "; ")
