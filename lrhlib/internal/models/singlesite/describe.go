package singlesite

import (
	"fmt"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
)

// Describe returns the model's name and formula. For a model made from lists it
// adds up to the given number of entries of each.
func (m *Model) Describe(most int) (text, latex string) {
	var labels [][2]string
	switch m.recipe.Kind {
	case "polynomial":
		return m.name + ": s = " + writeAction(m.recipe.Lists[0], brief, " ", "χ", "^%d"),
			"s = " + writeAction(m.recipe.Lists[0], num.Num.Latex, `\,`, `\chi`, "^{%d}")
	case "discrete":
		labels = [][2]string{{"χ", `\chi`}, {"weights", `e^{-s}`}}
	case "cumulants":
		labels = [][2]string{{"ω₁, ω₂, …", `\omega_1, \omega_2, \ldots`}}
	default:
		return m.name, m.latex
	}
	var lines []string
	text = m.name
	for i, label := range labels {
		text += "\n" + label[0] + " = " + writeList(m.recipe.Lists[i], most, num.Num.String, "…")
		lines = append(lines, label[1]+" &= "+writeList(m.recipe.Lists[i], most, num.Num.Latex, `\ldots`))
	}
	return text, `\begin{aligned}` + strings.Join(lines, ` \\ `) + `\end{aligned}`
}

func writeList(values []num.Num, most int, write func(num.Num) string, dots string) string {
	var entries []string
	for _, value := range values[:min(most, len(values))] {
		entries = append(entries, write(value))
	}
	if len(values) > most {
		entries = append(entries, dots)
	}
	return strings.Join(entries, ", ")
}

// writeAction writes a polynomial, given the space after a coefficient, the variable and the format of a power.
func writeAction(c []num.Num, write func(num.Num) string, space, variable, power string) string {
	var text string
	for k, coefficient := range c {
		if coefficient.IsZero() {
			continue
		}
		term := write(coefficient.Abs())
		if k > 0 {
			term = strings.TrimPrefix(term+space+variable, "1"+space)
		}
		if k > 1 {
			term += fmt.Sprintf(power, k)
		}
		switch {
		case coefficient.Sign() < 0:
			text += " - "
		case text != "":
			text += " + "
		}
		text += term
	}
	return strings.TrimSpace(text)
}
