package graph

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrh/lrhlib/internal/fault"
)

const (
	dashes      = "-–−"
	punctuation = dashes + `,;^"()[]`
	syntaxHint  = `write edges as in "0-1 0-1 1-2"`
)

// Parse reads edges "a-b", paths "a-b-c", parallel edges "a-b^3", isolated
// vertices "(a)" and a final list of roots "[a b]". Spaces, commas and
// semicolons separate them. A name may be a quoted Go string. Vertices are numbered
// in order of first appearance.
func Parse(text string) (Named, error) {
	p := parser{rest: strings.TrimPrefix(text, "\ufeff"), number: map[string]int{}}
	for p.skipSeparators(); p.rest != "" && p.err == nil; p.skipSeparators() {
		switch {
		case p.accept("("):
			p.vertex()
			p.expect(")")
		case p.accept("["):
			p.rootList()
		default:
			p.path()
		}
	}
	if p.err != nil {
		return Named{}, p.err
	}
	if len(p.names) == 0 {
		return Named{}, errors.New("the graph is empty: " + syntaxHint)
	}
	g, err := New(len(p.names), p.pairs)
	return Named{Graph: g, Names: p.names, Roots: p.roots}, err
}

// QuoteName writes a vertex name so that Parse reads it back.
func QuoteName(name string) string {
	if name == "" || !utf8.ValidString(name) || strings.ContainsFunc(name, endsName) || looksLikeSyntax(name) {
		return strconv.Quote(name)
	}
	return name
}

func endsName(r rune) bool {
	return unicode.IsSpace(r) || !unicode.IsPrint(r) || strings.ContainsRune(punctuation, r)
}

// looksLikeSyntax reports whether word may hold another notation's arrow, braces
// or multiplicity, as in a->b, {a-b}, a-b*2, 0-1x2 or 0-1². Read as a name, it
// would silently give another graph.
func looksLikeSyntax(word string) bool {
	digits := func(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
	before, after, _ := strings.Cut(word, "x")
	return strings.HasPrefix(word, ">") || strings.HasSuffix(word, "<") || strings.HasSuffix(word, ".") ||
		strings.ContainsAny(word, "{}*×:=→←↔—⁰¹²³⁴⁵⁶⁷⁸⁹") || digits(before) && digits(after) ||
		!strings.ContainsFunc(word, unicode.IsLetter) && !digits(strings.TrimRight(word, "'′"))
}

// parser keeps its first error, after which it reads nothing more.
type parser struct {
	rest   string
	number map[string]int
	names  []string
	pairs  []Pair
	roots  []int
	err    error
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
}

func (p *parser) unexpected(wanted string) {
	place := "the end"
	if p.rest != "" {
		place = fmt.Sprintf("%.12q", p.rest)
	}
	p.fail(fmt.Errorf("expected %s at %s: %s", wanted, place, syntaxHint))
}

func (p *parser) skipSeparators() {
	p.rest = strings.TrimLeftFunc(p.rest, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' })
}

// accept reads one of the given characters, if it comes next.
func (p *parser) accept(characters string) bool {
	next := strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	r, size := utf8.DecodeRuneInString(next)
	if size == 0 || !strings.ContainsRune(characters, r) {
		return false
	}
	p.rest = next[size:]
	return true
}

func (p *parser) expect(character string) {
	if !p.accept(character) {
		p.unexpected(strconv.Quote(character))
	}
}

func (p *parser) word(wanted string) string {
	p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	if quoted, err := strconv.QuotedPrefix(p.rest); err == nil && quoted[0] == '"' && len(quoted) > 2 {
		p.rest = p.rest[len(quoted):]
		word, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
		return word
	}
	end := strings.IndexFunc(p.rest, endsName)
	if end < 0 {
		end = len(p.rest)
	}
	word := p.rest[:end]
	p.rest = p.rest[end:]
	if word == "" {
		p.unexpected(wanted)
	} else if looksLikeSyntax(word) {
		p.fail(fmt.Errorf("cannot read %.40s as %s: %s, a double edge also as 0-1^2, and an unusual name in double quotes", word, wanted, syntaxHint))
	}
	return word
}

func (p *parser) vertex() int {
	name := p.word("a vertex")
	v, known := p.number[name]
	if !known {
		v = len(p.names)
		p.number[name] = v
		p.names = append(p.names, name)
	}
	if v >= MaxVertices {
		p.fail(fault.Limitf("a graph has at most %d vertices", MaxVertices))
	}
	return v
}

func (p *parser) path() {
	u, before := p.vertex(), len(p.pairs)
	for !p.atNegativeNumber() && p.accept(dashes) {
		pair := Pair{U: u, V: p.vertex(), Mult: 1}
		if pair.U == pair.V {
			p.fail(SelfLoopError(QuoteName(p.names[u])))
		}
		if p.accept("^") {
			pair.Mult = p.multiplicity()
		}
		if p.pairs = append(p.pairs, pair); len(p.pairs) > MaxEdges {
			p.fail(fault.Limitf("a graph has at most %d edges", MaxEdges))
		}
		u = pair.V
	}
	if len(p.pairs) == before {
		name := QuoteName(p.names[u])
		p.fail(fmt.Errorf("%.40s is not an edge: %s, and an isolated vertex as (%.40s)", name, syntaxHint, name))
	}
}

// atNegativeNumber fails at text such as " -2", which could be meant as a vertex.
func (p *parser) atNegativeNumber() bool {
	next := strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	if len(next) == len(p.rest) || len(next) < 2 || next[0] != '-' || next[1] < '0' || next[1] > '9' {
		return false
	}
	p.fail(fmt.Errorf("%.12q looks like a negative vertex number: %s", next, syntaxHint))
	return true
}

func (p *parser) multiplicity() int {
	word := p.word("a multiplicity")
	mult, err := strconv.Atoi(word)
	if err != nil || mult < 1 || mult > MaxEdges {
		p.fail(fault.LimitIf(mult > MaxEdges, "the multiplicity %.20q is not a whole number from 1 to %d", word, MaxEdges))
	}
	return mult
}

func (p *parser) rootList() {
	for p.skipSeparators(); p.err == nil && !p.accept("]"); p.skipSeparators() {
		name := p.word(`a root or "]"`)
		v, known := p.number[name]
		if !known {
			p.fail(fmt.Errorf("the root %.40s is an unknown vertex", QuoteName(name)))
		}
		p.roots = append(p.roots, v)
	}
	if p.skipSeparators(); p.rest != "" {
		p.unexpected("nothing after the roots")
	}
}
