package lrh

import (
	"fmt"
	"strings"

	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/typeset"
)

// A preview has the first few terms at the nearest displacements.
const previewPlaces, previewPlaceTerms = 8, 4

// String returns G in full at each of the [Correlations.Displacements].
func (c Correlations) String() string {
	text, _ := c.describe(false)
	return text
}

// Latex returns what String does as a formula.
func (c Correlations) Latex() string {
	_, latex := c.describe(false)
	return latex
}

// Preview is String and Latex for the leading terms at the nearest displacements.
func (c Correlations) Preview() (text, latex string) { return c.describe(true) }

func (c Correlations) describe(brief bool) (text, latex string) {
	if c.all == nil {
		return "no correlations", `\text{no correlations}`
	}
	places, all := c.all.Table()
	lines, formulas := []string{c.name}, []string{typeset.Math(c.name)}
	for i, g := range all {
		if brief && i == previewPlaces {
			note := "… and " + typeset.More(len(all)-i, "displacement")
			lines, formulas = append(lines, note), append(formulas, `\ldots\ `+typeset.Math(strings.TrimPrefix(note, "… ")))
			break
		}
		text, latex := g.String(), g.Latex()
		if brief {
			text, latex = leadingTerms(g).Preview()
		}
		lines = append(lines, fmt.Sprintf("G(%v) = %s", places[i], text))
		formulas = append(formulas, fmt.Sprintf("G(%s) = %s", typeset.Math(places[i].String()), latex))
	}
	return strings.Join(lines, "\n"), `\begin{array}{l} ` + strings.Join(formulas, ` \\[4pt] `) + ` \end{array}`
}

// leadingTerms cuts a series short before the order that would bring too many terms, and its decimals too.
func leadingTerms(g series.Series) series.Series {
	terms := 0
	for order, c := range g.Coefficients {
		if terms > 0 && terms+len(c) > previewPlaceTerms {
			g = g.Truncate(order - 1)
			break
		}
		terms += len(c)
	}
	if s := (Series{g}); !s.IsExact() {
		return s.Approx(8).s
	}
	return g
}
