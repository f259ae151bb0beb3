package lrh

import (
	"fmt"
	"strconv"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/finite"
	"lrh/lrhlib/internal/typeset"
)

// equilibrium is what a [Solution] and a [StateSum] have in common.
type equilibrium struct {
	state finite.Equilibrium
	title string
}

// Means returns the mean φ_x = ⟨χ_x⟩ of each site.
func (e equilibrium) Means() []Number { return numbers(e.state.Means) }

// Fields returns the field H_x at each site.
func (e equilibrium) Fields() []Number { return numbers(e.state.Fields) }

// W returns the free energy log Z.
func (e equilibrium) W() Number { return Number{e.state.W} }

// Gamma returns the effective action Γ = φ·H − W − (κ/2)φℓφ.
func (e equilibrium) Gamma() Number { return Number{e.state.Gamma} }

// previewSites is how many sites the preview of an equilibrium lists.
const previewSites = 6

func (e equilibrium) table(sites int, header [3]string, write func(num.Num) string) typeset.Table {
	cells := typeset.Table{header[:]}
	for x := range min(sites, len(e.state.Means)) {
		cells = append(cells, []string{strconv.Itoa(x), write(e.state.Fields[x]), write(e.state.Means[x])})
	}
	return cells
}

func (e equilibrium) describe(sites int) (text, latex string) {
	if e.state.Means == nil {
		return "no result", `\text{no result}`
	}
	text = fmt.Sprintf("%s\nW = %v\nΓ = %v\n%s", e.title, e.W(), e.Gamma(), e.table(sites, [3]string{"site", "H", "φ"}, num.Num.String).TextRight())
	latex = fmt.Sprintf(`\begin{array}{l} \text{%s} \\ W = %s \\ \Gamma = %s \\ %s`, e.title, e.W().Latex(), e.Gamma().Latex(),
		e.table(sites, [3]string{"x", "H_x", `\phi_x`}, num.Num.Latex).Latex())
	if more := len(e.state.Means) - sites; more > 0 {
		note := fmt.Sprintf("and %d more", more)
		text, latex = text+"\n"+note, latex+` \\ \text{`+note+`}`
	}
	return text, latex + `\end{array}`
}

// String returns W, Γ and a table of the fields and means.
func (e equilibrium) String() string {
	text, _ := e.describe(len(e.state.Means))
	return text
}

// Latex returns what String does as a formula.
func (e equilibrium) Latex() string {
	_, latex := e.describe(len(e.state.Means))
	return latex
}

// Preview is String and Latex for the first few sites.
func (e equilibrium) Preview() (text, latex string) { return e.describe(previewSites) }
