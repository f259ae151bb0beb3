package display

import (
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"maps"
	"math/big"
	"reflect"
	"strings"

	"lrh/kernel/internal/valuetext"
)

// A Renderer makes its own output, and [Auto] asks it for nothing else.
type Renderer interface {
	Render() Data
}

// Auto returns the output that a notebook shows for value: the forms that its
// methods give, or else those of its elements or fields. A slice of structs is a table.
// A large value shows its beginning and says how much remains.
func Auto(value any) Data { return render(value, valuetext.Bounded) }

// Full returns an output with the whole text and formula of value, however
// long they are, and without its pictures.
func Full(value any) Data { return render(value, valuetext.Complete) }

// Text returns the whole of value as plain text, as a script prints it.
func Text(value any) string {
	if r, ok := value.(Renderer); ok && !isNilPointer(value) && !valuetext.DescribesItself(value) {
		return r.Render().String()
	}
	return valuetext.Of(value, valuetext.Complete)
}

func render(value any, e valuetext.Extent) Data {
	value = valuetext.WithMethods(value)
	if isNilPointer(value) {
		return MakeData(MIMETypeText, "<nil>")
	}
	switch v := value.(type) {
	case Data:
		return v
	case *Data:
		return *v
	case Renderer:
		return v.Render()
	case image.Image:
		return Image(v)
	}
	text, latex := textAndFormula(value, e)
	forms := MIMEMap{MIMETypeText: text}
	if latex != "" {
		forms[MIMETypeLatex] = inlineFormula(latex)
	}
	if e == valuetext.Bounded {
		addPictures(forms, value)
	}
	if len(forms) == 1 && !valuetext.DescribesItself(value) {
		maps.Copy(forms, compositeForms(reflect.ValueOf(value), e))
	}
	return Data{Data: forms}
}

// inlineFormula sets a formula at full size but flush left, as outputs are.
func inlineFormula(latex string) string { return `$\displaystyle ` + latex + `$` }

func textAndFormula(value any, e valuetext.Extent) (text, latex string) {
	if p, ok := value.(valuetext.Previewer); ok && e == valuetext.Bounded {
		if text, latex = p.Preview(); text != "" {
			return text, bareFormula(latex)
		}
	}
	switch v := value.(type) {
	case interface{ Latex() string }:
		latex = bareFormula(v.Latex())
	case *big.Rat:
		if !v.IsInt() && (e == valuetext.Complete || v.Num().BitLen()+v.Denom().BitLen() <= maxFractionBits) {
			latex = fraction(v)
		}
	default:
		if m, ok := valuetext.AsMatrix(value, e); ok {
			latex = matrixFormula(m)
		}
	}
	return valuetext.Of(value, e), latex
}

// maxFractionBits keeps a typeset fraction, which cannot wrap, within a line.
const maxFractionBits = 400

func fraction(r *big.Rat) string {
	if r.IsInt() {
		return r.Num().String()
	}
	sign := ""
	if r.Sign() < 0 {
		sign = "-"
	}
	return fmt.Sprintf(`%s\frac{%v}{%v}`, sign, new(big.Int).Abs(r.Num()), r.Denom())
}

// addPictures adds the forms other than text and formula that value offers.
// A method that returns nothing offers none.
func addPictures(forms MIMEMap, value any) {
	addText := func(mimeType, content string) {
		if content != "" {
			forms[mimeType] = content
		}
	}
	addBytes := func(mimeType string, content []byte) {
		if len(content) > 0 {
			forms[mimeType] = content
		}
	}
	if v, ok := value.(interface{ HTML() string }); ok {
		addText(MIMETypeHTML, v.HTML())
	}
	if v, ok := value.(interface{ Markdown() string }); ok {
		addText(MIMETypeMarkdown, v.Markdown())
	}
	if v, ok := value.(interface{ JavaScript() string }); ok {
		addText(MIMETypeJavaScript, v.JavaScript())
	}
	if v, ok := value.(interface{ PNG() []byte }); ok {
		addBytes(MIMETypePNG, v.PNG())
	}
	if v, ok := value.(interface{ JPEG() []byte }); ok {
		addBytes(MIMETypeJPEG, v.JPEG())
	}
	if v, ok := value.(interface{ PDF() []byte }); ok {
		addBytes(MIMETypePDF, v.PDF())
	}
	if v, ok := value.(interface{ JSON() map[string]any }); ok {
		forms[MIMETypeJSON] = v.JSON()
	}
	// Front ends prefer HTML and Markdown, so a drawing beside them would only add weight.
	if v, ok := value.(interface{ SVG() string }); ok && forms[MIMETypeHTML] == nil && forms[MIMETypeMarkdown] == nil {
		if svg := v.SVG(); svg != "" {
			forms[MIMETypeSVG] = svg
			forms[MIMETypeHTML] = svgImage(svg, fmt.Sprint(forms[MIMETypeText]))
		}
	}
}

// svgImage wraps a drawing in an img element, the only form of SVG that
// JupyterLab shows in a notebook that is not trusted.
func svgImage(svg, description string) string {
	// Browsers load an SVG file only if it names its namespace.
	if !strings.Contains(svg, "xmlns=") {
		svg = strings.Replace(svg, "<svg", `<svg xmlns="http://www.w3.org/2000/svg"`, 1)
	}
	description, _, _ = strings.Cut(description, "\n")
	return fmt.Sprintf(`<img src="data:image/svg+xml;base64,%s" alt="%s">`,
		base64.StdEncoding.EncodeToString([]byte(svg)), html.EscapeString(fmt.Sprintf("%.120s", description)))
}

func isNilPointer(value any) bool {
	v := reflect.ValueOf(value)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

func pointee(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Pointer {
		return v.Elem()
	}
	return v
}
