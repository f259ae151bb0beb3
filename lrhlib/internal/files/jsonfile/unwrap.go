package jsonfile

import (
	"strings"

	"lrh/lrhlib/internal/files/delimited"
)

var (
	numpyScalar = delimited.Pattern(`\bnp\.(?:float|u?int)\d+\(([^()\n]*)\)`)
	// wrappedList is "chi = {…};" or "array([…])".
	wrappedList = delimited.Pattern(`(?s)^(\s*)(?:[\pL_][\pL\d_]* *=(\s*))?(?:(?:np\.)?array\((\[.*\])\)|([\[{].*[\]}]));?\s*$`)
)

// Unwrap removes what Mathematica and Python print around numbers and lists:
// (* comments *), a backslash that continues a line, np.float64(…), array(…) and
// an assignment. Each line that is left keeps its number.
func Unwrap(text string) string {
	if strings.Contains(text, "(*") || strings.Contains(text, "\\\n") {
		text = withoutMathematica(text)
	}
	if strings.Contains(text, "np.") {
		text = numpyScalar().ReplaceAllString(text, "$1")
	}
	plain := strings.TrimSpace(withoutComments(text))
	if start := plain[:min(len(plain), 80)]; strings.Contains(start, "=") || strings.Contains(start, "array(") || strings.HasSuffix(plain, "};") {
		if match := wrappedList().FindStringSubmatch(withoutComments(text)); match != nil {
			return strings.Join(match[1:], "")
		}
	}
	return text
}

// withoutMathematica leaves a # on the lines that it empties, since an empty line may be a missing value.
func withoutMathematica(text string) string {
	var out, joined strings.Builder
	// depth counts the open comments, which nest. held counts the lines joined to the one in
	// hand; each is given back as a #, so that later lines keep their numbers.
	depth, held, continued := 0, 0, false
	for line := range strings.Lines(text) {
		start := strings.TrimSpace(line)
		if depth == 0 && held == 0 && (strings.HasPrefix(start, "#") || strings.HasPrefix(start, "%") || strings.HasPrefix(start, "//")) {
			out.WriteString(line)
			continue
		}
		// Mathematica starts a continued line with > and an indent.
		if line = strings.TrimSuffix(line, "\n"); continued {
			line = strings.TrimLeft(strings.TrimPrefix(line, ">"), " \t")
		}
		quoted := false
		for i := 0; i < len(line); i++ {
			switch {
			case !quoted && strings.HasPrefix(line[i:], "(*") && !strings.HasPrefix(line[i:], "(*)"):
				depth, i = depth+1, i+1
			case depth > 0 && strings.HasPrefix(line[i:], "*)"):
				depth, i = depth-1, i+1
				joined.WriteByte(' ')
			case depth == 0:
				quoted = quoted != (line[i] == '"')
				if i < len(line)-1 || line[i] != '\\' || strings.HasSuffix(line, `\\`) {
					joined.WriteByte(line[i])
				}
			}
		}
		if continued = depth == 0 && strings.HasSuffix(line, `\`) && !strings.HasSuffix(line, `\\`); continued || depth > 0 {
			held++
			continue
		}
		if strings.TrimSpace(joined.String()) == "" && start != "" {
			joined.WriteByte('#')
		}
		out.WriteString(joined.String() + "\n" + strings.Repeat("#\n", held))
		joined.Reset()
		held = 0
	}
	if held > 0 {
		return text // cut short within a comment or a number, which the parser will report
	}
	return out.String()
}
