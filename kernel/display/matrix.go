package display

import (
	"regexp"
	"strings"

	"lrh/kernel/internal/valuetext"
)

var (
	exponent   = regexp.MustCompile(`e\+?(-?)0*(\d+)`)
	nonNumbers = strings.NewReplacer("Inf", `\infty `, "NaN", `\mathrm{NaN}`)
)

// matrixFormula typesets a numerical matrix as lrh.Matrix is typeset.
func matrixFormula(m valuetext.Matrix) string {
	if m.Rows == 0 || m.Columns == 0 {
		return ""
	}
	rows := make([]string, len(m.Entries))
	for i, row := range m.Entries {
		rows[i] = nonNumbers.Replace(exponent.ReplaceAllString(strings.Join(row, " & "), `{\cdot}10^{$1$2}`))
	}
	formula := `\left(\begin{array}{` + strings.Repeat("r", len(m.Entries[0])) + "}\n" + strings.Join(rows, " \\\\\n") + "\n" + `\end{array}\right)`
	if note := m.Note(); note != "" {
		return `\begin{gathered}` + formula + ` \\ \text{` + strings.ReplaceAll(note, "×", `}\times\text{`) + `}\end{gathered}`
	}
	return formula
}
