package display

import (
	"math/big"
	"reflect"
	"slices"
	"strings"

	"lrh/kernel/internal/valuetext"
)

// Limits on the pictures, formulas and tables of a bounded collection.
const (
	maxRows       = 50
	maxColumns    = 12
	maxRichBytes  = 500_000
	maxLatexBytes = 20_000 // a browser takes far longer to typeset than to draw
)

// An item is one element of a collection, in the forms that it offers.
type item struct {
	text, latex, html string
	whole             bool // a whole rational, which is typeset only beside other formulas
}

func (it item) isRich() bool { return it.html != "" || it.latex != "" && !it.whole }

// A row is one entry of a collection: an item, or the items that it is made of.
type row struct {
	key   string
	items []item
}

// A layout is the beginning of a collection, ready to be set.
type layout struct {
	headings []string // of the columns, if the entries are structs
	rows     []row
	rest     int  // the entries left out
	named    bool // the keys are not indices
	nested   bool // the entries are slices or arrays
}

// compositeForms lays out a struct, slice, array or map that holds pictures or
// formulas, and any collection of structs. It returns nil for other values.
func compositeForms(v reflect.Value, e valuetext.Extent) MIMEMap {
	var l layout
	switch v = pointee(v); v.Kind() {
	case reflect.Struct:
		l.named = true
		for name, field := range valuetext.Fields(v) {
			l.rows = append(l.rows, row{name, []item{newItem(field.Interface(), e)}})
		}
	case reflect.Slice, reflect.Array, reflect.Map:
		if !mayBeRich(v.Type().Elem(), 1) {
			return nil
		}
		l = layOut(v, e)
	}
	switch {
	case l.headings == nil && !l.has(item.isRich):
		return nil
	case l.headings != nil || l.named || l.nested:
	case !l.has(func(it item) bool { return it.html != "" || it.latex == "" }):
		return MIMEMap{MIMETypeLatex: inlineFormula(l.formulaList())}
	case !l.has(func(it item) bool { return strings.Count(it.html, "<img") != 1 || strings.Contains(it.html, "<table") }):
		return MIMEMap{MIMETypeHTML: l.gallery()}
	}
	return MIMEMap{MIMETypeHTML: l.table()}
}

func (l layout) has(test func(item) bool) bool {
	return slices.ContainsFunc(l.rows, func(r row) bool { return slices.ContainsFunc(r.items, test) })
}

// mayBeRich reports whether t, or what depth levels of slices hold, can be more than text.
func mayBeRich(t reflect.Type, depth int) bool {
	switch t.Kind() {
	case reflect.Interface, reflect.Struct, reflect.Pointer:
		return true
	case reflect.Slice, reflect.Array:
		return t.NumMethod() > 0 || depth > 0 && mayBeRich(t.Elem(), depth-1)
	}
	return t.NumMethod() > 0
}

func layOut(v reflect.Value, e valuetext.Extent) layout {
	l := layout{named: v.Kind() == reflect.Map}
	size, latexSize := 0, 0
	for key, element := range valuetext.Entries(v) {
		if e == valuetext.Bounded && (len(l.rows) == maxRows || size > maxRichBytes || latexSize > maxLatexBytes) {
			break
		}
		r := row{key: valuetext.Of(key.Interface(), valuetext.Bounded), items: l.itemsOf(element, e)}
		for _, it := range r.items {
			size, latexSize = size+len(it.text)+len(it.html), latexSize+len(it.latex)
		}
		l.rows = append(l.rows, r)
	}
	l.rest = v.Len() - len(l.rows)
	return l
}

// itemsOf spreads a struct or slice that has no looks of its own over columns.
// Interface values stay whole, as they need not have the same columns.
func (l *layout) itemsOf(element reflect.Value, e valuetext.Extent) (items []item) {
	whole := newItem(element.Interface(), e)
	if whole.isRich() || valuetext.DescribesItself(valuetext.WithMethods(element.Interface())) {
		return []item{whole}
	}
	switch element = pointee(element); element.Kind() {
	case reflect.Struct:
		l.headings = nil
		for name, field := range valuetext.Fields(element) {
			l.headings, items = append(l.headings, name), append(items, newItem(field.Interface(), e))
		}
	case reflect.Slice, reflect.Array:
		l.nested = true
		for i := range element.Len() {
			if e == valuetext.Bounded && i == maxColumns {
				return append(items, item{text: valuetext.More(element.Len() - i)})
			}
			items = append(items, newItem(element.Index(i).Interface(), e))
		}
	default:
		items = []item{whole}
	}
	return items
}

// newItem looks no deeper than value itself: a collection there is text.
func newItem(value any, e valuetext.Extent) item {
	if value = valuetext.WithMethods(value); isNilPointer(value) {
		return item{text: "<nil>"}
	}
	var it item
	forms := MIMEMap{}
	if r, ok := value.(Renderer); ok {
		value = r.Render()
	}
	if d, ok := value.(Data); ok {
		forms, it.text = d.Data, d.String()
		latex, _ := forms[MIMETypeLatex].(string)
		it.latex = bareFormula(latex)
	} else if it.text, it.latex = textAndFormula(value, e); e == valuetext.Bounded {
		forms[MIMETypeText] = it.text
		addPictures(forms, value)
	}
	it.html, _ = forms[MIMETypeHTML].(string)
	if r, ok := value.(*big.Rat); ok && r.IsInt() && len(it.text) < maxFractionBits/3 {
		it.latex, it.whole = it.text, true
	}
	return it
}
