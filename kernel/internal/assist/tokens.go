// Package assist completes and describes names in a cell that is being typed,
// from the types that the evaluator knows. It runs nothing.
//
// The scanner finds the operand before the cursor, as a parser gives up on half
// a statement. The type checker then gets the cell with its brackets closed, and
// less of it each time that a syntax error hides the operand.
package assist

import (
	"go/scanner"
	"go/token"
	"strings"
	"unicode"
)

// A lexeme is a token and the offset at which it starts.
type lexeme struct {
	token token.Token
	text  string
	start int
}

func (l lexeme) end() int { return l.start + len(l.text) }

// scan returns the tokens of source, with comments and without automatic
// semicolons, and the number of lexical errors.
func scan(source string) (lexemes []lexeme, errors int) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(source))
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	for {
		position, t, text := s.Scan()
		if t == token.EOF {
			return lexemes, s.ErrorCount
		}
		if text == "" {
			text = t.String()
		}
		if text != "\n" {
			lexemes = append(lexemes, lexeme{t, text, file.Offset(position)})
		}
	}
}

// openBrackets returns the indices of the brackets that are still open,
// outermost first, and whether all the others were closed by their own kind.
func openBrackets(lexemes []lexeme) (open []int, matched bool) {
	opener := map[token.Token]token.Token{token.RPAREN: token.LPAREN, token.RBRACK: token.LBRACK, token.RBRACE: token.LBRACE}
	matched = true
	for i, l := range lexemes {
		switch l.token {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			open = append(open, i)
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if n := len(open); n > 0 && lexemes[open[n-1]].token == opener[l.token] {
				open = open[:n-1]
			} else {
				matched = false
			}
		}
	}
	return open, matched
}

// Depth returns the number of brackets that source leaves open.
func Depth(source string) int {
	lexemes, _ := scan(source)
	open, _ := openBrackets(lexemes)
	return len(open)
}

// Malformed reports whether source has a bad token or a bracket that closes nothing.
func Malformed(source string) bool {
	lexemes, errors := scan(source)
	_, matched := openBrackets(lexemes)
	return errors > 0 || !matched
}

// endsInside reports whether l, the last token before the cursor, is a string,
// character or comment that is still open there.
func (l lexeme) endsInside(before string) bool {
	rest := before[l.start:]
	switch l.token {
	case token.STRING, token.CHAR:
		_, errors := scan(rest)
		return errors > 0 && (rest[0] == '`' || !strings.Contains(rest, "\n"))
	case token.COMMENT:
		if strings.HasPrefix(rest, "//") {
			return !strings.Contains(rest, "\n")
		}
		return !strings.Contains(rest[2:], "*/")
	}
	return false
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// wordAround returns the bounds of the name that touches cursor; they are equal if there is none.
func wordAround(source string, cursor int) (start, end int) {
	return len(strings.TrimRightFunc(source[:cursor], isNameRune)), len(source) - len(strings.TrimLeftFunc(source[cursor:], isNameRune))
}
