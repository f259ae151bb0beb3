package poly

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/typeset"
)

const (
	maxTextBytes = 16 << 20
	maxNesting   = 200
	digits       = "0123456789"
)

// Parse reads a polynomial as [Poly.String] writes it, or in ASCII such as
// "omega4 - gamma2*omega3^2". It knows + − * / ^ ** and brackets, and takes
// factors side by side as a product. Decimals are exact.
func Parse(ctx context.Context, text string) (Poly, error) {
	if len(text) > maxTextBytes {
		return Poly{}, fault.Limitf("the text of a polynomial is limited to %d MB", maxTextBytes>>20)
	}
	r := &parser{text: []rune(strings.TrimPrefix(text, "\ufeff"))}
	p, err := bounded(ctx, "reading terms", func(b *budget) (Poly, error) {
		r.budget = b
		return r.sum()
	})
	if err == nil && r.peek() != endOfText {
		err = fmt.Errorf("unexpected %q", r.peek())
	}
	if err != nil {
		return Poly{}, fmt.Errorf("polynomial, at character %d: %w", r.at+1, err)
	}
	return p, nil
}

type parser struct {
	text      []rune
	at, depth int
	budget    *budget
}

const endOfText = -1

// peek skips spaces and returns the next character.
func (r *parser) peek() rune {
	for ; r.at < len(r.text); r.at++ {
		if !unicode.IsSpace(r.text[r.at]) {
			return r.text[r.at]
		}
	}
	return endOfText
}

// accept consumes the first of the words that comes next.
func (r *parser) accept(words ...string) bool {
	r.peek()
	for _, word := range words {
		runes := []rune(word)
		if end := r.at + len(runes); end <= len(r.text) && slices.Equal(r.text[r.at:end], runes) {
			r.at = end
			return true
		}
	}
	return false
}

// run consumes characters of the alphabet, and returns them as ASCII digits
// where the alphabet starts with ten digits.
func (r *parser) run(alphabet string) string {
	var ascii []byte
	for letters := []rune(alphabet); r.at < len(r.text); r.at++ {
		i := slices.Index(letters, r.text[r.at])
		if i < 0 {
			break
		}
		ascii = append(ascii, (digits + "-")[i])
	}
	return string(ascii)
}

func (r *parser) sum() (Poly, error) {
	var sum Sum
	for first := true; ; first = false {
		sign := int64(1)
		if r.accept("-", "−") {
			sign = -1
		} else if !r.accept("+") && !first {
			return sum.Poly(), nil
		}
		p, err := r.product()
		if err == nil {
			err = sum.addMultiple(r.budget, Term{coefficient: integer(sign)}, p)
		}
		if err != nil {
			return Poly{}, err
		}
	}
}

func (r *parser) product() (Poly, error) {
	p, err := r.power()
	for err == nil {
		divide := r.accept("/")
		// A number needs its *, or "omega 3" and "1 000" would be products.
		if !divide && !r.accept("*", "·", "×") && r.peek() != '(' && !unicode.IsLetter(r.peek()) {
			return p, nil
		}
		var q Poly
		if q, err = r.power(); err == nil && divide {
			q, err = q.Inverse()
		}
		if err == nil {
			p, err = p.mul(r.budget, q)
		}
		if err == nil {
			err = p.CheckLimits()
		}
	}
	return Poly{}, err
}

func (r *parser) power() (Poly, error) {
	p, err := r.atom()
	if err != nil {
		return Poly{}, err
	}
	exponent := r.run(typeset.Superscripts)
	if exponent == "" {
		if !r.accept("^", "**") {
			return p, nil
		}
		exponent = r.bracketedInteger()
	}
	n, err := strconv.Atoi(exponent)
	if err != nil {
		return Poly{}, fault.LimitIf(errors.Is(err, strconv.ErrRange), "a power must be a whole number up to %d", MaxPower)
	}
	return p.pow(r.budget, n)
}

// bracketedInteger reads 3, -3, (3), {3} or [3]. It returns "" for anything else.
func (r *parser) bracketedInteger() string {
	closer := ""
	for _, pair := range []string{"()", "{}", "[]"} {
		if closer == "" && r.accept(pair[:1]) {
			closer = pair[1:]
		}
	}
	sign := ""
	if r.accept("-", "−") {
		sign = "-"
	}
	r.peek()
	number := r.run(digits)
	if !r.accept(closer) {
		return ""
	}
	return sign + number
}

func (r *parser) atom() (Poly, error) {
	for kind, family := range families {
		if r.accept(family.name, family.text) {
			return r.symbol(Kind(kind))
		}
	}
	switch next := r.peek(); {
	case r.accept("("):
		if r.depth++; r.depth > maxNesting {
			return Poly{}, fault.Limitf("brackets nest more than %d deep", maxNesting)
		}
		p, err := r.sum()
		if r.depth--; err == nil && !r.accept(")") {
			err = errors.New("a closing bracket is missing")
		}
		return p, err
	case '0' <= next && next <= '9':
		return r.number()
	case next == endOfText:
		return Poly{}, errors.New("the text ends where a number or a symbol should be")
	default:
		return Poly{}, fmt.Errorf("unexpected %q: want a number or a symbol such as %s", next, SymbolExamples)
	}
}

func (r *parser) symbol(kind Kind) (Poly, error) {
	if !families[kind].indexed {
		return Var(indexed(kind, 0)), nil
	}
	index := r.run(typeset.Subscripts)
	if index == "" {
		r.accept("_")
		index = r.bracketedInteger()
	}
	n, err := strconv.Atoi(index)
	if err != nil || n < 0 || n > MaxUserIndex {
		return Poly{}, fault.LimitIf(n > MaxUserIndex, "ω, γ and J need an index from 0 to %d, as in omega4", MaxUserIndex)
	}
	if kind == KindOmega {
		return r.cumulant(n)
	}
	return Var(indexed(kind, n)), nil
}

// cumulant reads what may follow the first index, as in omega1t2 or ω₁,₂.
func (r *parser) cumulant(along int) (Poly, error) {
	for _, form := range [][2]string{{"t", digits}, {",", typeset.Subscripts}} {
		if rest := r.text[r.at:]; len(rest) > 1 && string(rest[0]) == form[0] && strings.ContainsRune(form[1], rest[1]) {
			r.at++
			across, _ := strconv.Atoi(r.run(form[1])) // one out of range is refused below
			s, err := userCumulant(along, across)
			return Var(s), err
		}
	}
	return Omega(along), nil
}

func (r *parser) number() (Poly, error) {
	whole, decimals := r.run(digits), ""
	if r.at < len(r.text) && r.text[r.at] == '.' {
		r.at++
		decimals = r.run(digits)
	}
	// This only keeps reading quick; it must let pass all that is within the limit.
	if len(whole)+len(decimals) > maxCoefficientBits/3 {
		return Poly{}, errLargeCoefficient
	}
	if rest := r.text[r.at:]; len(rest) > 2 && rest[0] == 'D' && (rest[1] == '-' || rest[1] == '+') && decimals != "" {
		return Poly{}, errors.New("after a decimal, D may be Fortran's exponent or the dimension: write the number out, or put * before D")
	}
	num, _ := new(big.Int).SetString(whole+decimals, 10)
	den := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(decimals))), nil)
	return Rat(new(big.Rat).SetFrac(num, den)), nil
}
