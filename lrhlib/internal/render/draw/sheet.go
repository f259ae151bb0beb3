package draw

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"lrh/lrhlib/internal/typeset"
)

// Item is one picture of a [Sheet].
type Item struct {
	Picture     Picture
	Description string   // for those who cannot see the picture
	Caption     string   // under the picture; may be empty
	Coefficient *big.Rat // before the picture in a sum; nil in a gallery
	Factor      Label    // after the coefficient; may be empty
}

// Sheet is a row of pictures that wraps: a gallery, or a sum of diagrams.
type Sheet struct {
	Heading Label // before the first item; may be empty
	Items   []Item
	Note    string // after the last item; may be empty
}

// coefficient returns the sign, numerator and denominator that are written
// before item i. Each may be empty.
func (s Sheet) coefficient(i int) (sign, num, den string) {
	c := s.Items[i].Coefficient
	switch {
	case c == nil:
		return "", "", ""
	case c.Sign() < 0:
		sign = "−"
	case i > 0:
		sign = "+"
	}
	if num = new(big.Int).Abs(c.Num()).String(); !c.IsInt() {
		den = c.Denom().String()
	} else if num == "1" {
		num = ""
	}
	return sign, num, den
}

// HTML returns the sheet on one line, so that it is also valid in Markdown. It
// uses only what JupyterLab keeps in a notebook that is not trusted.
func (s Sheet) HTML() string {
	const cell = `<span style="display:inline-block;vertical-align:middle;text-align:center;`
	var out strings.Builder
	out.WriteString(`<div style="margin-bottom:6px">`)
	words := func(text string) {
		if text != "" {
			out.WriteString(cell + `margin:6px 6px 6px 0">` + typeset.HTML(text) + "</span> ")
		}
	}
	words(s.Heading.Text)
	for i, item := range s.Items {
		if item.Coefficient == nil {
			// On one base line, the captions of a row line up.
			out.WriteString(`<span style="display:inline-block;text-align:center;margin:8px 26px 8px 0">`)
		} else {
			out.WriteString(cell + `margin:5px 4px 5px 0;white-space:nowrap">`)
		}
		sign, num, den := s.coefficient(i)
		if den != "" {
			num = `<span style="display:block;border-bottom:1px solid">` + num + "</span>" + den
		}
		for _, part := range []string{sign, num, typeset.HTML(item.Factor.Text)} {
			if part != "" {
				out.WriteString(cell + `margin-right:4px;line-height:1.25">` + part + "</span>")
			}
		}
		out.WriteString(item.Picture.Img(item.Description))
		if item.Caption != "" {
			out.WriteString("<br><small>" + typeset.HTML(item.Caption) + "</small>")
		}
		out.WriteString("</span> ")
	}
	words(s.Note)
	return out.String() + "</div>"
}

// paragraphItems keeps a paragraph, which TeX holds whole, well within its memory.
const paragraphItems = 200

// TikZ returns the sheet as paragraphs of LaTeX that break between items.
func (s Sheet) TikZ() string {
	var parts []string
	if heading := tikzLabel(s.Heading); heading != "" {
		parts = append(parts, heading)
	}
	for i, item := range s.Items {
		if i > 0 && i%paragraphItems == 0 {
			parts = append(parts, `\par`)
		}
		picture := item.Picture.TikZ()
		if item.Coefficient == nil {
			parts = append(parts, picture+`\quad{}`)
			continue
		}
		sign, num, den := s.coefficient(i)
		if den != "" {
			num = `\frac{` + num + "}{" + den + "}"
		}
		if sign = strings.Replace(sign, "−", "-", 1); i > 0 {
			sign = "{}" + sign
		}
		parts = append(parts, `\mbox{$\displaystyle `+sign+num+item.Factor.Latex+`\,$`+picture+"}")
	}
	if s.Note != "" {
		parts = append(parts, typeset.Latex(s.Note))
	}
	return `\begin{flushleft}\setlength{\lineskip}{1.5ex}\setlength{\lineskiplimit}{1.5ex}` + "\n" +
		strings.Join(parts, "\n") + "\n" + `\end{flushleft}`
}

// tile is a piece of a sheet's SVG, drawn about the height 0 from x = 0.
type tile struct {
	width, height float64
	content       string
}

const sheetFont = 14.0

func textWidth(text string) float64 {
	return 2 * real(labelCorner(Label{Text: text})) * sheetFont / fontSize
}

func textTile(text string) tile {
	return tile{textWidth(text) + 6, 2 * sheetFont, svgText(0, 0, sheetFont, "start", text)}
}

func (s Sheet) tile(i int) tile {
	item := s.Items[i]
	t := tile{height: math.Max(item.Picture.Height, 2.6*sheetFont)}
	sign, num, den := s.coefficient(i)
	if den == "" {
		sign, num = strings.TrimSpace(sign+" "+num), ""
	}
	if sign != "" {
		t.width, t.content = textTile(sign).width, textTile(sign).content
	}
	if den != "" {
		bar := math.Max(textWidth(num), textWidth(den))
		t.content += svgText(t.width+bar/2, -0.65*sheetFont, sheetFont, "middle", num) + svgText(t.width+bar/2, 0.7*sheetFont, sheetFont, "middle", den) +
			fmt.Sprintf(`<path d="M%s 0h%s" stroke="%s"/>`, number(t.width, 1), number(bar, 1), textColour)
		t.width += bar + 5
	}
	if item.Factor.Text != "" {
		factor := textTile(item.Factor.Text)
		t.width, t.content = t.width+factor.width, t.content+shifted(t.width, 0, factor.content)
	}
	room := math.Max(item.Picture.Width, textWidth(item.Caption))
	t.content += shifted(t.width+(room-item.Picture.Width)/2, -item.Picture.Height/2, item.Picture.svgContent())
	if item.Caption != "" {
		t.content += svgText(t.width+room/2, item.Picture.Height/2+fontSize, fontSize, "middle", item.Caption)
		t.height += 3 * fontSize
	}
	if t.width += room + 8; item.Coefficient == nil {
		t.width += 16
	}
	return t
}

func shifted(x, y float64, content string) string {
	return fmt.Sprintf(`<g transform="translate(%s %s)">%s</g>`, number(x, 1), number(y, 1), content)
}

// SVG returns the sheet as one image.
func (s Sheet) SVG() string {
	const rowWidth, rowGap = 760, 10
	var tiles []tile
	if s.Heading.Text != "" {
		tiles = append(tiles, textTile(s.Heading.Text))
	}
	for i := range s.Items {
		tiles = append(tiles, s.tile(i))
	}
	if s.Note != "" {
		tiles = append(tiles, textTile(s.Note))
	}
	var sheet, row tile
	endRow := func() {
		sheet.content += shifted(0, sheet.height+(row.height+rowGap)/2, row.content)
		sheet.width, sheet.height, row = math.Max(sheet.width, row.width), sheet.height+row.height+rowGap, tile{}
	}
	for _, t := range tiles {
		if row.width > 0 && row.width+t.width > rowWidth {
			endRow()
		}
		row = tile{row.width + t.width, math.Max(row.height, t.height), row.content + shifted(row.width, 0, t.content)}
	}
	endRow()
	return svgDocument(sheet.width, sheet.height, sheet.content)
}
