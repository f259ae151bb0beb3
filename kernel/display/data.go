// Package display shows rich output in a notebook. Its names are those of the
// gophernotes kernel.
//
// A cell's last value is shown without any call. [Show], which cells also know
// as Display, shows values from anywhere in a cell, and [New] makes an output
// that can be updated in place. [Interact] puts sliders over a result. Outside
// a notebook they print plain text.
//
// A value chooses its looks by having any of these methods:
//
//	String() string                 plain text
//	Latex() string                  a formula, without math delimiters
//	Preview() (text, latex string)  short forms of those two, used in their place
//	HTML() string                   also Markdown, SVG and JavaScript
//	PNG() []byte                    also JPEG and PDF
//	JSON() map[string]any
//	Render() display.Data           everything at once
//
// A notebook shows one form: HTML, else Markdown, else a picture, else the formula.
// A value with the methods Dims and At of gonum's mat.Matrix shows as a matrix.
package display

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"
)

// The MIME types that Jupyter front ends know.
const (
	MIMETypeHTML       = "text/html"
	MIMETypeJavaScript = "application/javascript"
	MIMETypeJPEG       = "image/jpeg"
	MIMETypeJSON       = "application/json"
	MIMETypeLatex      = "text/latex"
	MIMETypeMarkdown   = "text/markdown"
	MIMETypePNG        = "image/png"
	MIMETypePDF        = "application/pdf"
	MIMETypeSVG        = "image/svg+xml"
	MIMETypeText       = "text/plain"
)

// MIMEMap holds the forms of one output by MIME type: a string for a text
// format, a []byte for a binary one, and any value for JSON.
type MIMEMap = map[string]any

// Data is one output, as in Jupyter's display_data message.
type Data struct {
	Data      MIMEMap
	Metadata  MIMEMap
	Transient MIMEMap
}

// String returns the plain-text form.
func (d Data) String() string {
	text, _ := d.Data[MIMETypeText].(string)
	return text
}

// MIME returns an output with the given forms and metadata.
func MIME(data, metadata MIMEMap) Data {
	return Data{Data: data, Metadata: metadata}
}

// MakeData returns an output of one MIME type, with a plain-text form beside it.
// For a JSON type, a string or []byte that holds JSON is sent as that JSON.
func MakeData(mimeType string, data any) Data {
	if text, ok := jsonText(mimeType, data); ok {
		return MakeData3(mimeType, string(text), text)
	}
	if raw, ok := data.([]byte); ok {
		if !isText(mimeType) {
			return MakeData3(mimeType, fmt.Sprintf("[%s, %d bytes]", mimeType, len(raw)), raw)
		}
		data = string(raw)
	}
	return MakeData3(mimeType, Text(data), data)
}

// MakeData3 returns an output of one MIME type, with the given plain-text form.
func MakeData3(mimeType, plaintext string, data any) Data {
	if text, ok := jsonText(mimeType, data); ok {
		data = text
	}
	forms := MIMEMap{MIMETypeText: plaintext}
	forms[mimeType] = data
	return Data{Data: forms}
}

// jsonText returns data if it is serialized JSON for a JSON type. The protocol
// wants that unpacked: in a string or in base64, front ends cannot read it.
func jsonText(mimeType string, data any) (text json.RawMessage, ok bool) {
	switch d := data.(type) {
	case string:
		text = []byte(d)
	case []byte:
		text = d
	case json.RawMessage:
		text = d
	}
	return text, (mimeType == MIMETypeJSON || strings.HasSuffix(mimeType, "+json")) && json.Valid(text)
}

func isText(mimeType string) bool {
	return strings.HasPrefix(mimeType, "text/") || mimeType == MIMETypeSVG || mimeType == MIMETypeJavaScript
}

// HTML shows an HTML fragment.
func HTML(html string) Data { return MakeData(MIMETypeHTML, html) }

// Markdown shows Markdown text, which may hold $formulas$.
func Markdown(markdown string) Data { return MakeData(MIMETypeMarkdown, markdown) }

// Latex shows an inline formula. Its $ delimiters may be left out.
func Latex(latex string) Data {
	return MakeData3(MIMETypeLatex, latex, "$"+bareFormula(latex)+"$")
}

// Math shows a formula on a line of its own. Its $$ delimiters may be left out.
func Math(latex string) Data {
	return MakeData3(MIMETypeLatex, latex, "$$"+bareFormula(latex)+"$$")
}

// bareFormula strips math delimiters, but not a final escaped dollar sign.
func bareFormula(latex string) string {
	latex = strings.TrimSpace(latex)
	for len(latex) > 1 && latex[0] == '$' && latex[len(latex)-1] == '$' {
		latex = latex[1 : len(latex)-1]
	}
	return latex
}

// SVG shows a drawing, given as an SVG document.
func SVG(svg string) Data {
	d := MakeData(MIMETypeSVG, svg)
	d.Data[MIMETypeHTML] = svgImage(svg, "drawing")
	return d
}

// PNG shows a picture, given as the bytes of a PNG file.
func PNG(png []byte) Data { return MakeData(MIMETypePNG, png) }

// JPEG shows a picture, given as the bytes of a JPEG file.
func JPEG(jpeg []byte) Data { return MakeData(MIMETypeJPEG, jpeg) }

// PDF shows a document, given as the bytes of a PDF file.
func PDF(pdf []byte) Data { return MakeData(MIMETypePDF, pdf) }

// JSON shows an object as a tree that can be folded.
func JSON(json map[string]any) Data { return MakeData(MIMETypeJSON, json) }

// JavaScript runs a script in the browser, if the notebook is trusted.
func JavaScript(javascript string) Data { return MakeData(MIMETypeJavaScript, javascript) }

// Image shows a picture. It panics if the picture is empty.
func Image(img image.Image) Data {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, img); err != nil {
		panic(fmt.Errorf("display.Image: %w", err))
	}
	return PNG(encoded.Bytes())
}

// File shows a file. An empty mimeType is guessed from the file's name and
// content. File panics if it cannot read the file.
func File(mimeType, path string) Data {
	content, err := os.ReadFile(path)
	if err != nil {
		panic(fmt.Errorf("display.File: %w", err))
	}
	if mimeType == "" {
		mimeType = typeByExtension(strings.ToLower(filepath.Ext(path)))
	}
	return Any(mimeType, content)
}

// typeByExtension knows the types that a notebook can show. The system's own
// table differs between machines.
func typeByExtension(extension string) string {
	return map[string]string{
		".svg": MIMETypeSVG, ".html": MIMETypeHTML, ".htm": MIMETypeHTML, ".md": MIMETypeMarkdown,
		".tex": MIMETypeLatex, ".json": MIMETypeJSON,
	}[extension]
}

// Any shows data as the given MIME type. Data may be a string, a []byte, an
// io.Reader or, for JSON, any value. An empty mimeType is guessed from the data.
func Any(mimeType string, data any) Data {
	var content []byte
	switch d := data.(type) {
	case []byte:
		content = d
	case string:
		content = []byte(d)
	case io.Reader:
		var err error
		if content, err = io.ReadAll(d); err != nil {
			panic(fmt.Errorf("display.Any: %w", err))
		}
	default:
		if strings.HasSuffix(mimeType, "json") {
			return MakeData(mimeType, data)
		}
		return Auto(data)
	}
	if mimeType == "" {
		mimeType = typeByContent(content)
	}
	switch {
	case mimeType == MIMETypeSVG:
		return SVG(string(content))
	case strings.HasSuffix(mimeType, "json"):
		return MakeData3(mimeType, string(content), json.RawMessage(content))
	}
	return MakeData(mimeType, content)
}

func typeByContent(content []byte) string {
	start := strings.TrimSpace(string(content[:min(len(content), 512)]))
	switch {
	case strings.HasPrefix(start, "\x89PNG"):
		return MIMETypePNG
	case strings.HasPrefix(start, "\xff\xd8\xff"):
		return MIMETypeJPEG
	case strings.HasPrefix(start, "%PDF-"):
		return MIMETypePDF
	case strings.HasPrefix(start, "<svg"), strings.HasPrefix(start, "<?xml") && strings.Contains(start, "<svg"):
		return MIMETypeSVG
	case utf8.Valid(content):
		return MIMETypeText
	}
	return "application/octet-stream"
}
