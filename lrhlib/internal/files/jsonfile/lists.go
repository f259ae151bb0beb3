package jsonfile

import (
	"strconv"
	"strings"
	"unicode"
)

// Lists rewrites lists of bare numbers, as Mathematica, Python and NumPy print
// them, into JSON with the same lines: {1, 1/2} becomes ["1","1/2"]. Several flat
// lists are the rows of one. It returns any other text as it is.
func Lists(text string) string {
	plain := withoutComments(text)
	// Strings or keys mean real JSON.
	if strings.ContainsAny(plain, `"':`) {
		return text
	}
	// Where there are commas a blank does not separate: in Mathematica it multiplies.
	ends := "[]{}(),"
	blanksSeparate := !strings.ContainsAny(plain, ",{")
	if blanksSeparate {
		ends += " \t\n"
	}
	var out strings.Builder
	depth, afterValue := 0, false
	deepest, outermost := 0, 0
	var starts []int // in out, of the outermost lists that no comma precedes
	for plain != "" {
		rest := strings.TrimLeftFunc(plain, unicode.IsSpace)
		// Line breaks are kept, so that an error names the line of the file.
		out.WriteString(strings.Repeat("\n", strings.Count(plain[:len(plain)-len(rest)], "\n")))
		if rest == "" {
			break
		}
		if blanksSeparate && afterValue && depth > 0 && !strings.ContainsAny(rest[:1], "])") {
			out.WriteByte(',')
		}
		length := 1
		switch rest[0] {
		case '[', '{', '(':
			if depth == 0 {
				if outermost++; afterValue {
					starts = append(starts, out.Len())
				}
			}
			out.WriteByte('[')
			depth, deepest, afterValue = depth+1, max(deepest, depth+1), false
		case ']', '}', ')':
			out.WriteByte(']')
			depth, afterValue = depth-1, true
		case ',':
			out.WriteByte(',')
			afterValue = false
		default:
			if length = strings.IndexAny(rest, ends); length < 0 {
				length = len(rest)
			}
			entry := strings.TrimRightFunc(rest[:length], unicode.IsSpace)
			if !startsAsNumber(entry) {
				return text
			}
			// Mathematica breaks a long fraction after its slash.
			out.WriteString(strconv.Quote(entry) + strings.Repeat("\n", strings.Count(entry, "\n")))
			length, afterValue = len(entry), true
		}
		plain = rest[length:]
	}
	if outermost < 2 || deepest > 1 {
		return out.String()
	}
	var rows []string
	from := 0
	for _, start := range append(starts, out.Len()) {
		rows, from = append(rows, out.String()[from:start]), start
	}
	return "[" + strings.Join(rows, ",") + "]"
}

func startsAsNumber(text string) bool {
	digits := strings.TrimLeft(text, "+-−–.")
	return digits != "" && '0' <= digits[0] && digits[0] <= '9'
}
