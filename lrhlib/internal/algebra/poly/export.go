package poly

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// syntax is how a computer algebra system writes a term.
type syntax struct {
	symbol   func(Symbol) string
	power    string // the operator
	fraction string // a format for numerator and denominator
}

// terms returns the terms in reading order, each with its sign.
func (s syntax) terms(p Poly) []string {
	if p.IsZero() {
		return []string{"+ 0"}
	}
	var terms []string
	for _, t := range p.Terms() {
		c, sign := t.coefficient.view(), "+ "
		if c.Sign() < 0 {
			sign = "- "
		}
		var factors []string
		switch num := new(big.Int).Abs(c.Num()); {
		case !c.IsInt():
			factors = append(factors, fmt.Sprintf(s.fraction, num, c.Denom()))
		case num.BitLen() > 1 || t.Len() == 0:
			factors = append(factors, num.String())
		}
		for _, f := range t.Factors() {
			switch name, power := s.symbol(f.Symbol), strconv.Itoa(f.Power); {
			case f.Power == 1:
				factors = append(factors, name)
			case f.Power < 0:
				factors = append(factors, name+s.power+"("+power+")")
			default:
				factors = append(factors, name+s.power+power)
			}
		}
		terms = append(terms, sign+strings.Join(factors, "*"))
	}
	return terms
}

func joinSigned(terms []string) string {
	sum := strings.Join(terms, " ")
	return strings.TrimPrefix(sum[:1], "+") + sum[2:]
}

// SymPy returns p as an expression for sympy.sympify.
func (p Poly) SymPy() string {
	// Python's compiler recurses on a + b + …, and fails on a long chain.
	const longestChain = 100
	terms := syntax{Symbol.SymPy, "**", "Rational(%v, %v)"}.terms(p)
	if len(terms) <= longestChain {
		return joinSigned(terms)
	}
	var chains []string
	for chain := range slices.Chunk(terms, longestChain) {
		chains = append(chains, joinSigned(chain))
	}
	return "Add(" + strings.Join(chains, ",\n    ") + ")"
}

// Mathematica returns p in the Wolfram Language.
func (p Poly) Mathematica() string {
	return joinSigned(syntax{Symbol.Mathematica, "^", "%v/%v"}.terms(p))
}

// Form returns FORM statements that declare the symbols of p and define it as
// a local expression. They end their module, so that more declarations may follow.
func (p Poly) Form(name string) (string, error) {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if name == "" || !strings.Contains(letters, name[:1]) || strings.Trim(name, letters+digits) != "" {
		return "", fmt.Errorf("%q is not a FORM name: want a letter, then letters and digits", name)
	}
	// N and J1 are natural names for an expression too, so they are refused only where they clash.
	if s, err := ParseSymbol(name); err == nil && (s == D || !s.IsParameter() || slices.Contains(p.Symbols(), s)) {
		return "", fmt.Errorf("%q names a symbol, so it cannot name the FORM expression", name)
	}
	var program strings.Builder
	for group := range slices.Chunk(p.Symbols(), 8) {
		names := make([]string, len(group))
		for i, s := range group {
			names[i] = s.Name()
		}
		fmt.Fprintf(&program, "Symbols %s;\n", strings.Join(names, ", "))
	}
	fmt.Fprintf(&program, "Local %s =\n  %s;\n.sort\n", name, strings.Join(syntax{Symbol.Name, "^", "%v/%v"}.terms(p), "\n  "))
	return program.String(), nil
}
