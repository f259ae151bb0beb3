package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/jsonfile"
)

// tableFormat is an edge list or an adjacency matrix; only the whole table tells which.
var tableFormat = &Format{parseText: onSheet(parseTable)}

// edgeLinesFormat is one graph in lrh's notation, with a line for each edge.
var edgeLinesFormat = &Format{parseText: parseEdgeLines}

var (
	dotOpening = delimited.Pattern(`(?is)^(/\*.*?\*/\s*)*(strict\s+)?(di)?graph(\s*("(\\.|[^"\\])*"|/\*.*?\*/|//[^\n]*|\+)|\s+[^\s{"]+)*\s*\{`)
	// otherFormat is GML, GraphML, GEXF, Pajek or LEDA, which networkx also writes.
	otherFormat    = delimited.Pattern(`(?im)^(graph\s*\[|<\?xml|<graphml|<gexf|\*vertices|LEDA\.GRAPH)`)
	nickelShape    = delimited.Pattern(`^[e0-9A-Z|]*\|(:.*)?$`)
	oldNickelShape = delimited.Pattern(`^[e0-9A-Z]+-[e0-9A-Z-]*-$`)
	graph6Shape    = delimited.Pattern(`^[:;&]?[?-~]+$`)
	textShape      = delimited.Pattern(`^[\pL\pN]+[-–−][\pL\pN]`)
)

// detect tells the format from the first lines that hold data.
func detect(lines []line) (*Format, error) {
	if len(lines) == 0 {
		return textFormat, nil
	}
	var opening strings.Builder
	for _, l := range lines {
		opening.WriteString(l.text + "\n")
	}
	last := lines[len(lines)-1]
	// The later lines decide, so that neither a title nor one damaged line does.
	fits := func(f *Format) bool {
		return slices.ContainsFunc(lines[len(lines)/2:], func(l line) bool {
			_, err := f.parseLine(l.text)
			return err == nil
		})
	}
	switch {
	// The order matters: formats with a sure sign come first, and a table, which takes almost
	// any text, comes last.
	case dotOpening().MatchString(opening.String()):
		return dotFormat, nil
	case otherFormat().MatchString(opening.String()):
		return nil, errors.New("GML, GraphML, GEXF, Pajek and LEDA are not read; with networkx, write the graph as an edge list or as node-link JSON")
	case fits(graph6Format):
		return graph6Format, nil
	case jsonfile.Starts(jsonfile.Unwrap(opening.String())):
		return jsonFormat, nil
	case nickelShape().MatchString(last.text) || fits(nickelFormat) && strings.Contains(last.text, "|"):
		return nickelFormat, nil
	case looksLikeMultig(withoutTitles(lines, multigFormat)):
		return multigFormat, nil
	case len(lines) == 1 && slices.Contains([]string{"1 0", "1 0 1"}, strings.Join(strings.Fields(last.text), " ")):
		return nil, fmt.Errorf("line %d: this may be an edge, or a lone vertex as multig writes it; name the format: edges or multig", last.number)
	case oldNickelShape().MatchString(last.text):
		return nickelFormat, nil
	case fits(textFormat):
		if len(lines) > 1 && !slices.ContainsFunc(lines, holdsMoreThanAnEdge) {
			return edgeLinesFormat, nil
		}
		return textFormat, nil
	// What follows is damaged, and goes to the parser that can best say how.
	case graph6Shape().MatchString(last.text):
		return graph6Format, nil
	case textShape().MatchString(last.text):
		return textFormat, nil
	}
	return tableFormat, nil
}

// looksLikeMultig relies on this: an edge has at most three numbers, and a matrix
// starts with a 0, or with the label or heading 0 or 1. Only a lone vertex does so in multig.
func looksLikeMultig(lines []line) bool {
	if first := strings.Fields(lines[0].text); first[0] == "0" || first[0] == "1" && len(first) > 3 {
		return false
	}
	// Several lines of which none is multig's are more likely neighbours.
	return slices.ContainsFunc(lines, func(l line) bool {
		_, err := parseMultig(l.text)
		return (err == nil || len(lines) < 3) && strings.Trim(l.text, "0123456789 \t") == "" && len(strings.Fields(l.text)) >= 5
	})
}

func holdsMoreThanAnEdge(l line) bool {
	g, err := textFormat.parseLine(l.text)
	return err == nil && !isOneEdge(g)
}

// withoutTitles drops the first lines while they are prose. A lone word is prose
// only where it could not be a damaged graph.
func withoutTitles(lines []line, f *Format) []line {
	for len(lines) > 1 {
		text := lines[0].text
		words := strings.Fields(text)
		_, err := f.parseLine(text)
		switch {
		case err == nil, !delimited.IsTitle(words), strings.Contains(text, "|"):
			return lines
		case f == textFormat && textShape().MatchString(text):
			return lines
		case len(words) == 1 && (f == graph6Format || f == sparse6Format):
			return lines
		}
		lines = lines[1:]
	}
	return lines
}
