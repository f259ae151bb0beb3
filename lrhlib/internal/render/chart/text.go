package chart

import (
	"fmt"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Lengths in text are in units of the font size.
const (
	ascent, descent = 0.95, 0.3
	scriptSize      = 0.72
	superRise       = 0.38
	subRise         = -0.2
)

// span is a piece of a label on one baseline.
type span struct {
	text string
	rise float64
}

func (s span) size() float64 {
	if s.rise != 0 {
		return scriptSize
	}
	return 1
}

var (
	superscripts, superPlain = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱˡᵏᵈ"), []rune("0123456789+−()nilkd")
	subscripts, subPlain     = []rune("₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢₗₖₓₘ"), []rune("0123456789+−()nilkxm")
)

// spans finds the subscripts and superscripts of a label: Unicode's own,
// _{…} and ^{…}, and a lone character after a lone letter, as in K_c or x^2.
func spans(label string) []span {
	var spans []span
	add := func(text string, rise float64) {
		if n := len(spans); n > 0 && spans[n-1].rise == rise {
			spans[n-1].text += text
		} else {
			spans = append(spans, span{text, rise})
		}
	}
	runes := []rune(label)
	for i := 0; i < len(runes); i++ {
		r, rise := runes[i], 0.0
		if script, length := markedScript(runes, i); length > 0 {
			add(script, map[rune]float64{'_': subRise, '^': superRise}[r])
			i += length
			continue
		}
		for k := range superscripts {
			if r == superscripts[k] {
				r, rise = superPlain[k], superRise
			}
		}
		for k := range subscripts {
			if r == subscripts[k] {
				r, rise = subPlain[k], subRise
			}
		}
		if unicode.IsSpace(r) {
			r = ' '
		}
		add(string(r), rise)
	}
	return spans
}

// markedScript returns the script that a _ or ^ at index i begins, and how many
// characters follow the mark; none if it is an ordinary character there.
func markedScript(runes []rune, i int) (script string, length int) {
	if runes[i] != '_' && runes[i] != '^' {
		return "", 0
	}
	at := func(k int) rune {
		if k < 0 || k >= len(runes) {
			return ' '
		}
		return runes[k]
	}
	if inner, _, closed := strings.Cut(string(runes[i+1:]), "}"); at(i+1) == '{' && closed {
		return inner[1:], len([]rune(inner)) + 1
	}
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '$' }
	if unicode.IsLetter(at(i-1)) && (!inWord(at(i-2)) || unicode.IsDigit(at(i-2))) && inWord(at(i+1)) && !inWord(at(i+2)) {
		return string(at(i + 1)), 1
	}
	return "", 0
}

// fonts holds Liberation Sans, which has the widths of Arial and Helvetica, and
// DejaVu Sans for the mathematical signs that it lacks.
var fonts = sync.OnceValue(func() (fonts []*sfnt.Font) {
	for _, data := range [][]byte{liberationsansregular.TTF, dejavusans.TTF} {
		f, err := sfnt.Parse(data)
		if err != nil {
			panic("chart: an embedded font is damaged: " + err.Error())
		}
		fonts = append(fonts, f)
	}
	return fonts
})

// em is the font size at which glyphs are loaded.
const em = fixed.Int26_6(2048)

// glyph returns a nil font, and the width of a wide character, if no font has r.
func glyph(r rune) (f *sfnt.Font, index sfnt.GlyphIndex, width float64) {
	for _, f := range fonts() {
		if index, err := f.GlyphIndex(nil, r); err == nil && index != 0 {
			if advance, err := f.GlyphAdvance(nil, index, em, 0); err == nil {
				return f, index, float64(advance) / float64(em)
			}
		}
	}
	return nil, 0, 1
}

func textWidth(label string) (width float64) {
	for _, s := range spans(label) {
		for _, r := range s.text {
			_, _, w := glyph(r)
			width += w * s.size()
		}
	}
	return width
}

// typesetter is gonum's text handler for labels with scripts. In SVG they stay
// text. Elsewhere they are outlines, as gonum's PDF fonts have no Greek.
type typesetter struct {
	svg *svgCanvas // nil for outlines
	err error
}

func (*typesetter) Cache() *font.Cache { return font.DefaultCache }

func (*typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: ascent * f.Size, Descent: descent * f.Size, Height: (ascent + descent) * f.Size}
}

func (*typesetter) Lines(label string) []string { return []string{label} }

func (*typesetter) Box(label string, f font.Font) (width, height, depth vg.Length) {
	return vg.Length(textWidth(label)) * f.Size, ascent * f.Size, descent * f.Size
}

func (t *typesetter) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	size := style.Font.Size
	baseline := vg.Length(style.YAlign)*(ascent+descent)*size + (1-ascent)*size
	c.SetColor(style.Color)
	if t.svg != nil {
		t.svg.label(spans(label), style, at, baseline)
		return
	}
	c.Push()
	defer c.Pop()
	c.Translate(at)
	c.Rotate(style.Rotation)
	x := vg.Length(style.XAlign) * style.Width(label)
	for _, s := range spans(label) {
		for _, r := range s.text {
			path, width, err := outline(r, vg.Point{X: x, Y: baseline + vg.Length(s.rise)*size}, vg.Length(s.size())*size)
			if err != nil {
				t.err = fmt.Errorf("label %q: %w", label, err)
			} else if len(path) > 0 {
				c.Fill(path)
			}
			x += width
		}
	}
}

func outline(r rune, origin vg.Point, size vg.Length) (path vg.Path, width vg.Length, err error) {
	f, index, advance := glyph(r)
	if f == nil {
		return nil, 0, fmt.Errorf("the fonts for PDF and PNG have no %q; SVG can hold it", r)
	}
	segments, err := f.LoadGlyph(nil, index, em, nil)
	var last vg.Point
	for _, segment := range segments {
		var p [3]vg.Point
		for i, arg := range segment.Args {
			p[i] = origin.Add(vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(size / vg.Length(em)))
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
			last = p[0]
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
			last = p[0]
		case sfnt.SegmentOpQuadTo:
			// PDF has only cubic curves, and gonum's stand-in for a quadratic one is off.
			path.CubeTo(last.Add(p[0].Sub(last).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
			last = p[1]
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
			last = p[2]
		}
	}
	return path, vg.Length(advance) * size, err
}
