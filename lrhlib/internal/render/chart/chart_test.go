package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"
)

type picture struct {
	Paths []struct {
		Stroke string `xml:"stroke,attr"`
		D      string `xml:"d,attr"`
	} `xml:"path"`
	Texts []struct {
		X    float64 `xml:"x,attr"`
		Text string  `xml:",chardata"`
	} `xml:"text"`
}

func parse(t *testing.T, svg string) (p picture) {
	t.Helper()
	if err := xml.Unmarshal([]byte(svg), &p); err != nil || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
		t.Fatalf("%v in %s", err, svg)
	}
	return p
}

func TestDataLieAtTheirTicks(t *testing.T) {
	for _, log := range []bool{false, true} {
		c := Chart{X: Axis{Log: log}, Curves: []Curve{{X: []float64{2, 20, 50}, Y: []float64{-1, -7, -2}}}}
		p := parse(t, c.Inline())
		tick, corner := math.NaN(), math.NaN()
		for _, text := range p.Texts {
			if text.Text == "20" {
				tick = text.X
			}
		}
		for _, path := range p.Paths {
			if path.Stroke == "#2b7bd6" {
				corner, _ = strconv.ParseFloat(strings.Fields(path.D)[2], 64)
			}
		}
		if !(math.Abs(tick-corner) < 0.11) {
			t.Errorf("log %v: the tick 20 is at %v and the point at %v", log, tick, corner)
		}
	}
}

func TestTicksSayWhereTheyAre(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	plain := strings.NewReplacer("−", "-", "×10", "e", "⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
	for i := range 3000 {
		low := random.NormFloat64() * math.Pow10(random.IntN(500)-250)
		if i%3 == 0 {
			low = random.NormFloat64()
		}
		axis := Axis{Log: low > 0 && i%2 == 0}
		s := newScale(axis, []float64{low, low + math.Abs(low)*math.Pow(10, 30*random.Float64()-16)})
		labelled := 0
		for _, tick := range s.ticks(450, func(label string) float64 { return textWidth(label) * tickSize }) {
			text := tick.Label
			if text == "" {
				continue
			}
			if strings.HasPrefix(text, "10") && strings.ContainsAny(text, "⁰¹²³⁴⁵⁶⁷⁸⁹") && !strings.Contains(text, "×") {
				text = "1×" + text
			}
			value, err := strconv.ParseFloat(plain.Replace(text), 64)
			if labelled++; err != nil || math.Abs(s.place(value)-tick.Value) > 0.004 {
				t.Fatalf("%+v: %q is at %v, want %v (%v)", s, tick.Label, tick.Value, s.place(value), err)
			}
		}
		if labelled < 2 {
			t.Errorf("%+v has %d labelled ticks", s, labelled)
		}
	}
}

func TestExtremeDataAreDrawn(t *testing.T) {
	for _, y := range [][]float64{{0, 0}, {5, 5}, {-1e300, 1e300}, {1e-300, 1e300}, {5e-324, 0}, {1, 1 + 1e-15}} {
		for _, axis := range []Axis{{}, {Log: true}, {Min: 1, Max: 2}} {
			c := Chart{Y: axis, Curves: []Curve{{X: y, Y: y}, {Style: Points, X: y, Y: y, Errors: []float64{0, 1e300}}}}
			if c.Check() == nil && len(parse(t, c.Inline()).Texts) < 4 {
				t.Errorf("%v on %+v has too few ticks", y, axis)
			}
		}
	}
}

func TestThinningKeepsSpikes(t *testing.T) {
	points := make(plotter.XYs, 100_000)
	for i := range points {
		points[i] = plotter.XY{X: float64(i) / 1e5, Y: 0.5}
	}
	points[31_415].Y, points[31_417].Y = 0.9, 0.1
	thin := thinLine(points)
	if len(thin) > 300 || !slices.Contains(thin, points[31_415]) || !slices.Contains(thin, points[31_417]) {
		t.Errorf("%d points are left, or a spike is lost", len(thin))
	}
}

func TestScriptsInLabels(t *testing.T) {
	for label, want := range map[string]string{
		"χ₂ω⁻¹":     "[{χ 0} {2 -0.2} {ω 0} {−1 0.38}]",
		"1/K_c":     "[{1/K 0} {c -0.2}]",
		"T_{eff}+1": "[{T 0} {eff -0.2} {+1 0}]",
		"file_name": "[{file_name 0}]",
		"<b>&$x_1%": "[{<b>&$x_1% 0}]",
		"a_{b":      "[{a_{b 0}]",
	} {
		if got := fmt.Sprint(spans(label)); got != want {
			t.Errorf("%s: got %s, want %s", label, got, want)
		}
	}
	p := parse(t, Chart{Title: "<b>&$x_1%"}.Inline())
	if p.Texts[0].Text != "<b>&$x_1%" {
		t.Errorf("the title became %q", p.Texts[0].Text)
	}
}

func TestFiles(t *testing.T) {
	c := Chart{Title: "⟨φ²⟩", Width: 200, Height: 150, Curves: []Curve{{Style: Points, X: []float64{1}, Y: []float64{2}}}}
	for format, start := range map[string]string{"svg": "<svg", "pdf": "%PDF", "png": "\x89PNG"} {
		first, err := c.File(format)
		second, _ := c.File(format)
		if err != nil || !bytes.HasPrefix(first, []byte(start)) || !bytes.Equal(first, second) {
			t.Errorf("%s: %v, or the file is not repeatable", format, err)
		}
		if format == "png" {
			if config, err := png.DecodeConfig(bytes.NewReader(first)); err != nil || config.Width != 600 {
				t.Errorf("the PNG is %d wide, %v", config.Width, err)
			}
		}
	}
	if _, err := (Chart{Title: "温度"}).File("pdf"); err == nil || !strings.Contains(err.Error(), "fonts for PDF") {
		t.Errorf("a missing glyph gave %v", err)
	}
}
