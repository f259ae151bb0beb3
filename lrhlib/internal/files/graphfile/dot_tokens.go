package graphfile

import (
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/files/delimited"
)

// dotToken is an identifier, a keyword in lower case, a mark, or "" at the end.
type dotToken struct {
	text   string
	isID   bool
	quoted bool // or in angle brackets; only such may be joined by +
	line   int
}

var (
	dotKeywords = []string{"strict", "graph", "digraph", "subgraph", "node", "edge"}
	dotLayout   = delimited.Pattern(`^(?s:\s+|(#|//)[^\n]*|/\*.*?\*/)`)
	dotWord     = delimited.Pattern(`^[A-Za-z_[:^ascii:]][\w[:^ascii:]]*`)
	dotNumeral  = delimited.Pattern(`^-?(\d+\.?\d*|\.\d+)`)
	dotString   = delimited.Pattern(`^(?s)"([^"\\]|\\.)*"`)
	dotMark     = delimited.Pattern(`^(--|->|[{}\[\];,:=+])`)
	// Other backslashes stay in a name, and mean something only in a label.
	dotEscapes = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")
)

// dotTokens cuts text as Graphviz does. Like Graphviz it warns of 2a, which is two names.
func dotTokens(text string, warn func(line int, message string)) ([]dotToken, error) {
	var tokens []dotToken
	line := 1
	for text != "" {
		token := dotToken{line: line, isID: true}
		var source string
		starts := func(pattern interface{ FindString(string) string }) bool {
			source = pattern.FindString(text)
			return source != ""
		}
		switch {
		case starts(dotLayout()):
			// No line is 0, so this marks what is dropped.
			token.line = 0
		case starts(dotMark()):
			token.text, token.isID = source, false
		case starts(dotWord()):
			if token.text = source; slices.Contains(dotKeywords, strings.ToLower(source)) {
				token.text, token.isID = strings.ToLower(source), false
			}
		case starts(dotNumeral()):
			if token.text = source; dotWord().MatchString(text[len(source):]) || strings.HasPrefix(text[len(source):], ".") {
				warn(line, fmt.Sprintf("the name ends after %.20s, as it does for Graphviz; put a longer one in quotes", source))
			}
		case starts(dotString()):
			token.text, token.quoted = dotEscapes.Replace(source[1:len(source)-1]), true
		default:
			if source = inAngleBrackets(text); source == "" {
				return nil, fmt.Errorf("line %d: not valid DOT at %.20q", line, text)
			}
			token.text, token.quoted = source[1:len(source)-1], true
		}
		if token.line > 0 {
			tokens = append(tokens, token)
		}
		line, text = line+strings.Count(source, "\n"), text[len(source):]
	}
	return append(tokens, dotToken{line: line - 1}), nil
}

// inAngleBrackets returns the HTML string that text starts with, or "".
func inAngleBrackets(text string) string {
	depth := 0
	for i, r := range text {
		switch r {
		case '<':
			depth++
		case '>':
			if depth--; depth == 0 {
				return text[:i+1]
			}
		}
		if depth <= 0 {
			break
		}
	}
	return ""
}
