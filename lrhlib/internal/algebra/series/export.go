package series

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/typeset"
)

// syntax is how another program writes the parts of a series or a polynomial.
type syntax struct {
	symbol   func(poly.Symbol) string
	power    string                      // the operator
	fraction string                      // a format for numerator and denominator
	decimal  func(decimal string) string // a positive inexact number
	longest  int                         // the most terms that + and − may chain; more go into Add(…)
}

var (
	// Python's compiler recurses on a + b + …, and fails on a long chain.
	sympy = syntax{poly.Symbol.SymPy, "**", "Rational(%s, %s)", func(decimal string) string {
		return fmt.Sprintf("Float('%s', %d)", decimal, max(1, significantDigits(decimal)))
	}, 100}
	wolfram = syntax{poly.Symbol.Mathematica, "^", "%s/%s", func(decimal string) string {
		mantissa, exponent, scaled := strings.Cut(decimal, "e")
		exponent = strings.TrimPrefix(exponent, "+")
		if mantissa == "0" { // zero has an accuracy, not a precision
			return "0``" + strings.TrimPrefix("-"+exponent, "--")
		}
		if mantissa = fmt.Sprintf("%s`%d", mantissa, significantDigits(decimal)); scaled {
			return mantissa + "*^" + exponent
		}
		return mantissa
	}, math.MaxInt}
	form = syntax{poly.Symbol.Name, "^", "%s/%s", func(decimal string) string {
		mantissa, exponent, _ := strings.Cut(decimal, "e")
		whole, fraction, _ := strings.Cut(mantissa, ".")
		power, _ := strconv.Atoi(exponent)
		digits := cmp.Or(strings.TrimLeft(whole+fraction, "0"), "0")
		return strings.Join(append([]string{digits}, syntax{power: "^"}.raised("10", num.Int(int64(power-len(fraction))))...), "*")
	}, math.MaxInt}
)

func (y syntax) number(size num.Num) string {
	text := size.String()
	if top, bottom, isFraction := strings.Cut(text, "/"); isFraction {
		return fmt.Sprintf(y.fraction, top, bottom)
	}
	if size.IsExact() {
		return text
	}
	return y.decimal(text)
}

// raised returns the factors of base^p, which are none for p = 0.
func (y syntax) raised(base string, p num.Num) []string {
	switch {
	case p.IsZero():
		return nil
	case p.Cmp(num.Int(1)) == 0:
		return []string{base}
	case p.Sign() < 0:
		return []string{base + y.power + "(-" + y.number(p.Neg()) + ")"}
	case !isWhole(p):
		return []string{base + y.power + "(" + y.number(p) + ")"}
	}
	return []string{base + y.power + p.String()}
}

// term returns t times further factors, with its sign in front.
func (y syntax) term(t Term, more []string) string {
	sign, size := "+ ", t.Factor
	if strings.HasPrefix(size.String(), "-") {
		sign, size = "- ", size.Neg()
	}
	factors := []string{y.number(size)}
	for _, f := range t.Monomial.Factors() {
		factors = append(factors, y.raised(y.symbol(f.Symbol), num.Int(int64(f.Power)))...)
	}
	if factors = append(factors, more...); factors[0] == "1" && len(factors) > 1 {
		factors = factors[1:]
	}
	return sign + strings.Join(factors, "*")
}

// sum joins signed terms.
func (y syntax) sum(terms []string, separator string) string {
	if len(terms) > y.longest {
		var chains []string
		for chain := range slices.Chunk(terms, y.longest) {
			chains = append(chains, y.sum(chain, separator))
		}
		return "Add(" + strings.Join(chains, ",\n    ") + ")"
	}
	text := cmp.Or(strings.Join(terms, separator), "+ 0")
	return strings.TrimPrefix(text[:1], "+") + text[2:]
}

func (y syntax) terms(c Coefficient) (terms []string) {
	for _, t := range c.Sorted() {
		terms = append(terms, y.term(t, nil))
	}
	return terms
}

func (y syntax) coefficient(c Coefficient, separator string) string {
	return y.sum(y.terms(c), separator)
}

// orders returns a signed term for each order that is not zero.
func (y syntax) orders(s Series, variable, separator string) (terms []string) {
	for n, c := range s.Coefficients {
		power := y.raised(variable, s.PowerAt(n))
		if len(c) == 1 {
			terms = append(terms, y.term(c[0], power))
		} else if len(c) > 1 {
			terms = append(terms, "+ "+strings.Join(append([]string{"(" + y.coefficient(c, separator) + ")"}, power...), "*"))
		}
	}
	return terms
}

// asciiVariable returns the name of the variable in an export, which no symbol may share.
func (s Series) asciiVariable(symbol func(poly.Symbol) string) (string, error) {
	if s.Order() < 0 {
		return "", ErrEmpty
	}
	name := cmp.Or(strings.TrimPrefix(greek[s.Variable], `\`), s.Variable)
	for _, x := range s.Symbols() {
		if stem, _, _ := strings.Cut(symbol(x), "["); stem == name {
			return "", fmt.Errorf("the variable %s has the name of a symbol in the coefficients: rename it with Rescale", name)
		}
	}
	return name, nil
}

// SymPy returns s as an expression for sympy.sympify.
func (s Series) SymPy() (string, error) {
	variable, err := s.asciiVariable(poly.Symbol.Name)
	// sympify reads other bare names, such as beta, E or lambda, as its own.
	if len(variable) != 1 || variable != "K" && variable != strings.ToLower(variable) {
		variable = "Symbol('" + variable + "')"
	}
	y := sympy
	terms := y.orders(s, variable, " ")
	if !s.Complete {
		rest := y.raised(variable, s.PowerAt(s.Order()+1))
		terms = append(terms, "+ O("+cmp.Or(strings.Join(rest, ""), "1, "+variable)+")")
	}
	return y.sum(terms, " "), err
}

// Mathematica returns s in the Wolfram Language, where a decimal carries its precision.
func (s Series) Mathematica() (string, error) {
	variable, err := s.asciiVariable(poly.Symbol.Mathematica)
	if len(variable) == 1 && strings.Contains("CDEINO", variable) {
		return "", fmt.Errorf("the name %s is taken in Mathematica: rename the variable with Rescale", variable)
	}
	y := wolfram
	terms := y.orders(s, variable, " ")
	if rest, unknown := s.PowerAt(s.Order()+1), "O["+variable+"]"; !s.Complete && isWhole(rest) && rest.Sign() > 0 {
		terms = append(terms, "+ "+y.raised(unknown, rest)[0])
	} else if !s.Complete {
		terms = append(terms, "+ "+strings.Join(append(y.raised(variable, s.PowerAt(s.Order())), unknown), "*"))
	}
	return y.sum(terms, " "), err
}

// Form returns FORM statements that declare the symbols and define s as a local
// expression. FORM has neither decimals nor remainders, so comments tell of them.
func (s Series) Form(name string) (string, error) {
	variable, err := s.asciiVariable(poly.Symbol.Name)
	if err != nil {
		return "", err
	}
	notes := ""
	if !s.Complete {
		notes = fmt.Sprintf("* Known through order %v in %s.\n", s.PowerAt(s.Order()), variable)
	}
	if s.Digits() != math.MaxInt {
		notes += "* Numbers with a power of 10 are rounded.\n"
	}
	program, err := formProgram(name, []string{variable}, s.Symbols(), form.sum(form.orders(s, variable, "\n    "), "\n  "))
	return notes + program, err
}

// formProgram ends its module, so that more declarations may follow.
func formProgram(name string, declared []string, symbols []poly.Symbol, sum string) (string, error) {
	for _, x := range symbols {
		declared = append(declared, x.Name())
	}
	if !isName(name) || slices.Contains(declared, name) {
		return "", fmt.Errorf("%q cannot name the FORM expression: want a letter, then letters and digits, and no name of a symbol", name)
	}
	var program strings.Builder
	for group := range slices.Chunk(declared, 8) {
		fmt.Fprintf(&program, "Symbols %s;\n", strings.Join(group, ", "))
	}
	return fmt.Sprintf("%sLocal %s =\n  %s;\n.sort\n", &program, name, sum), nil
}

// PolySymPy is [Series.SymPy] for a polynomial.
func PolySymPy(p poly.Poly) string { return sympy.coefficient(FromPoly(p), " ") }

// PolyMathematica is [Series.Mathematica] for a polynomial.
func PolyMathematica(p poly.Poly) string { return wolfram.coefficient(FromPoly(p), " ") }

// PolyForm is [Series.Form] for a polynomial, a signed term a line.
func PolyForm(p poly.Poly, name string) (string, error) {
	// The program that follows may well declare any ω_n or γ_n, but N and J1 are
	// natural names for an expression too.
	if s, err := poly.ParseSymbol(name); err == nil && (s == poly.D || !s.IsParameter()) {
		return "", fmt.Errorf("%q names a symbol, so it cannot name the FORM expression", name)
	}
	return formProgram(name, nil, p.Symbols(), cmp.Or(strings.Join(form.terms(FromPoly(p)), "\n  "), "+ 0"))
}

// CSV returns a row for each order. A coefficient with symbols is a formula in ASCII.
func (s Series) CSV() (string, error) {
	if s.Order() < 0 {
		return "", ErrEmpty
	}
	y := syntax{poly.Symbol.Name, "^", "%s/%s", func(decimal string) string { return decimal }, math.MaxInt}
	var table strings.Builder
	table.WriteString("order,coefficient\n")
	for n, c := range s.Coefficients {
		fmt.Fprintf(&table, "%v,%s\n", s.PowerAt(n), y.coefficient(c, " "))
	}
	return table.String(), nil
}

// LatexTable returns a tabular environment with a row for each line of each coefficient.
func (s Series) LatexTable() (string, error) {
	if s.Order() < 0 {
		return "", ErrEmpty
	}
	align := "r"
	if len(s.Symbols()) > 0 {
		align = "l"
	}
	var table strings.Builder
	fmt.Fprintf(&table, "\\begin{tabular}{r%s}\n\\hline\n$n$ & coefficient of $%s^n$ \\\\\n\\hline\n", align, VariableLatex(s.Variable))
	for n, c := range s.Coefficients {
		order := "$" + s.PowerAt(n).String() + "$"
		for _, line := range c.pieces().Lines(0.8 * typeset.LineWidth) {
			fmt.Fprintf(&table, "%s & $%s$ \\\\\n", order, line)
			order = ""
		}
	}
	return table.String() + "\\hline\n\\end{tabular}\n", nil
}
