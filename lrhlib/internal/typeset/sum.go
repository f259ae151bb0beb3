package typeset

import "strings"

// LineWidth is the width of a line of LaTeX that fits a notebook and a page, in digits.
const LineWidth = 68

// PreviewTerms is the number of terms that the preview of a sum shows.
const PreviewTerms = 40

// Sum is a list of signed terms. Without any it is 0.
type Sum []Formula

// FirstTerms returns the first of n terms, at most limit of them, and after them
// one that says how many remain.
func FirstTerms(n, limit int, term func(i int) Formula) Sum {
	sum := make(Sum, min(n, limit))
	for i := range sum {
		sum[i] = term(i)
	}
	if n > limit {
		return append(sum, Ellipsis(More(n-limit, "term")))
	}
	return sum
}

// Ellipsis returns the last term of a sum that is cut short, with a note in brackets.
func Ellipsis(note string) Formula {
	return Formula{Text: "… (" + note + ")", Latex: `\cdots\ \text{(` + note + ")}", Width: float64(len(note) + 7)}
}

// Sign returns what stands before term i: its sign, unless it leads and is positive.
func (s Sum) Sign(i int) Formula {
	switch {
	case i == 0 && s[i].Negative:
		return New("−", "-")
	case s[i].Negative:
		return New(" − ", " - ")
	case i > 0:
		return Plain(" + ")
	}
	return Formula{}
}

// String returns the sum on one line.
func (s Sum) String() string {
	if len(s) == 0 {
		return "0"
	}
	var text strings.Builder
	for i, term := range s {
		text.WriteString(s.Sign(i).Text + term.Text)
	}
	return text.String()
}

// Lines returns the sum in LaTeX, filling each line up to the width. A line after
// the first starts with {}, so that TeX spaces its sign as a binary operator.
func (s Sum) Lines(width float64) []string {
	if len(s) == 0 {
		return []string{"0"}
	}
	lines, used := []string{""}, 0.0
	for i, term := range s {
		if i > 0 && used+term.Width > width {
			lines, used = append(lines, "{}"), 0
		}
		lines[len(lines)-1] += s.Sign(i).Latex + term.Latex
		used += term.Width
	}
	return lines
}

// Latex returns the sum in lines that fit a notebook and a page.
func (s Sum) Latex() string { return Aligned(s.Lines(LineWidth)) }

// Both returns String and Latex.
func (s Sum) Both() (text, latex string) { return s.String(), s.Latex() }

// Aligned stacks lines of LaTeX flush left. A single line stays as it is.
func Aligned(lines []string) string {
	if len(lines) == 1 {
		return lines[0]
	}
	return "\\begin{aligned}\n&" + strings.Join(lines, " \\\\\n&") + "\n\\end{aligned}"
}
