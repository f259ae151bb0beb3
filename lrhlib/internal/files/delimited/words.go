package delimited

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Pattern returns a regular expression that is compiled when first used, so that lrh starts quickly.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	// spreadsheetError looks like a comment, but stands where a value should be: #N/A, #DIV/0!, #WERT!.
	spreadsheetError = Pattern(`^#(N/[AD]|NV\b|[A-Z/0]{3,}[!?])`)
	// missingValue is what programs print in place of a number.
	missingValue = Pattern(`(?i)^([*]+|[qs]?nan[qs]?(\(\w*\))?|<?na>?|n/a|n\.a\.|null|nil|none|masked|missing(\[.*)?|undef(ined)?|` +
		`inf(inity)?|indeterminate|complexinfinity|(overflow|underflow)(\[\])?|zoo|oo|true|false|∞|\?+|—|…)$`)
)

// LooksNumeric reports whether a cell is meant as a number, be it malformed or
// a mark for a missing one. Such a cell is never taken for a heading.
func LooksNumeric(cell string) bool {
	body := strings.TrimLeft(cell, "+-−–.,($")
	if body == "" || '0' <= body[0] && body[0] <= '9' {
		return cell != ""
	}
	return missingValue().MatchString(body) || spreadsheetError().MatchString(cell)
}

// IsWord reports whether a cell is neither empty nor meant as a number.
func IsWord(cell string) bool { return cell != "" && !LooksNumeric(cell) }

// IsTitle reports whether a row starts with a word, or is at least half words, and is no formula.
func IsTitle(cells []string) bool {
	text := strings.Join(cells, " ")
	parts := strings.Fields(text)
	words := 0
	for _, part := range parts {
		if IsWord(part) {
			words++
		}
	}
	return words > 0 && (IsWord(parts[0]) || 2*words >= len(parts)) && !isExpression(text)
}

// IsWordAndNumber reports whether a row is such as "run 7" or "about 1".
func (r Row) IsWordAndNumber() bool {
	parts := strings.Fields(strings.Join(r.Cells, " "))
	return len(parts) == 2 && isNumber(parts[1])
}

// IsName reports whether a cell is plainly a name, and no value written as a formula.
func IsName(cell string) bool { return IsWord(cell) && !isExpression(cell) }

var (
	letters = Pattern(`\pL+`)
	// mathematicalWord is a function, a constant or a type of number in Python, Mathematica, Maple, Fortran or LaTeX.
	mathematicalWord = Pattern(`^(?i:log|ln|lg|exp|sqrt|cbrt|(a|ar|arc)?(sin|cos|tan)h?|pi|π|ζ|eulergamma|catalan|goldenratio|` +
		`np|numpy|math|sympy|float|int|fraction|frac|rational|decimal|mpf|mpq)$`)
	// callOfNumbers is such as zeta(3), Gamma[1/4] or N[Pi], and not a(n).
	callOfNumbers = Pattern(`\pL[\pL\d]*[(\[][-+\d./, ]+[)\]]|^N\[`)
	// arithmetic is a sign, or an operator between operands. A hyphen within a word is neither.
	arithmetic = Pattern(`^[-+−–][\pL(]|[\pL\d)\]] ?[+*/^·×−] ?[-\pL\d(*{]|[\pL\d)\]] - [\pL\d(]|[)\]]-[\pL\d(]`)
	// prose has two words in a row, a statement, or a unit in brackets.
	prose = Pattern(`[\pL\pN,)] +\pL{2}|\pL{2} +[\pL(\[]|[=:]`)
)

// isConstant reports whether text is a formula for a number, such as log(2), ln 2 or √3/2.
func isConstant(text string) bool {
	words := letters().FindAllString(text, maxPreamble)
	if len(words) == 0 {
		return strings.ContainsFunc(text, unicode.IsNumber)
	}
	return !slices.ContainsFunc(words, func(word string) bool { return !mathematicalWord().MatchString(word) }) ||
		callOfNumbers().MatchString(text) && !prose().MatchString(text)
}

// isExpression reports whether text may be a value written as a formula, with or without symbols.
func isExpression(text string) bool {
	return isConstant(text) || arithmetic().MatchString(text) && !prose().MatchString(text)
}

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsNumber) }

// resembles reports whether two names may be of one family, as a and b, or K^2 and K^4.
func resembles(a, b string) bool {
	stem := func(name string) string {
		if i := strings.IndexFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }); i > 0 {
			return name[:i]
		}
		return name
	}
	return stem(a) == stem(b) || utf8.RuneCountInString(a) == 1 && utf8.RuneCountInString(b) == 1
}

// IsIndexHeading reports whether a heading says that its column numbers the rows.
func IsIndexHeading(heading string) bool {
	return slices.Contains([]string{"n", "order", "orders", "power", "site", "index"}, strings.ToLower(heading))
}

var (
	// endHeadings are the usual headings over the two ends of edges or couplings, without digits and punctuation.
	endHeadings = []string{
		"source target", "from to", "src dst", "start end", "tail head", "u v", "i j", "row col", "row column",
		"node node", "vertex vertex", "site site", "nodea nodeb", "vertexa vertexb", "sitea siteb", "sitei sitej",
	}
	withoutDigits = strings.NewReplacer("_", "", " ", "", "0", "", "1", "", "2", "")
)

// EndColumns returns the columns that headings such as source and target call the two ends of a bond.
func EndColumns(headings []string) (from, to int, ok bool) {
	headings = headings[:min(len(headings), 32)]
	// Prose, such as "edges from 0 to 5", has the words too.
	if slices.ContainsFunc(headings, LooksNumeric) {
		return 0, 0, false
	}
	// The case counts at first, since in "J i j" the J is the coupling.
	for _, fold := range []func(string) string{strings.Clone, strings.ToLower} {
		for from := range headings {
			for to := range headings {
				if from != to && slices.Contains(endHeadings, fold(withoutDigits.Replace(headings[from])+" "+withoutDigits.Replace(headings[to]))) {
					return from, to, true
				}
			}
		}
	}
	return 0, 0, false
}

var attribute = Pattern(`'(\w+)': *('[^']*'|[^,}]*)`)

// Attributes reads the cell {'weight': -1.0, …} with which networkx ends the line of an edge.
func Attributes(cell string) (attributes map[string]string, ok bool) {
	if !strings.HasPrefix(cell, "{") || !strings.HasSuffix(cell, "}") {
		return nil, false
	}
	attributes = map[string]string{}
	for _, match := range attribute().FindAllStringSubmatch(cell, -1) {
		value := strings.TrimSpace(match[2])
		if _, inner, wrapped := strings.Cut(value, "("); wrapped && strings.HasPrefix(value, "np.") {
			value = strings.TrimSuffix(inner, ")")
		}
		attributes[match[1]] = value
	}
	return attributes, len(attributes) > 0 || cell == "{}"
}
