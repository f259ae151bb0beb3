// Package graphfile reads and writes graphs in the formats of other programs:
// edge lists, lists of neighbours, adjacency matrices, nauty's multig, graph6 and
// sparse6, Nickel indices, Graphviz's DOT and networkx's node-link JSON.
//
// It tells the format from the first lines, and streams those that hold a graph a
// line. A table may have several readings. Where one is valid and another likely,
// it is refused, or is read as earlier releases read it, with a warning; either
// way the message names the format that settles the doubt. Writing fails rather
// than lose an edge, a vertex or a root.
package graphfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/numfile"
	"lrh/lrhlib/internal/graphs/graph"
)

// Graph is a graph as a file has it.
type Graph struct {
	graph.Named // without Numbers: a numeral is a name like any other
	// Quoted says of each vertex that its name is text even if it is a numeral, as "7" in JSON. It may be nil.
	Quoted []bool
}

func parseNotation(line string) (Graph, error) {
	g, err := graph.Parse(line)
	return Graph{Named: g}, err
}

// isNumber reports whether vertex v has a number and no other name.
func (g Graph) isNumber(v int) bool {
	number, err := strconv.Atoi(g.Name(v))
	return err == nil && strconv.Itoa(number) == g.Name(v) && (g.Quoted == nil || !g.Quoted[v])
}

// Format is a way to write graphs down. It has either parseLine or parseText.
type Format struct {
	Name string
	// Single says that a file holds one graph, as blank lines cannot part two.
	Single bool

	parseLine func(line string) (Graph, error)
	parseText func(ctx context.Context, text string, visit func(Graph) error) error
	write     func(ctx context.Context, g Graph) (string, error)
	hasRoots  bool
}

var (
	textFormat       = &Format{Name: "text", parseLine: parseNotation, hasRoots: true}
	edgesFormat      = &Format{Name: "edges", Single: true, parseText: onSheet(parseEdges), write: writeEdges}
	countedFormat    = &Format{Name: "counted-edges", Single: true, parseText: onSheet(parseCounted), write: writeCounted}
	neighboursFormat = &Format{Name: "neighbours", Single: true, parseText: onSheet(parseNeighbours), write: writeNeighbours}
	matrixFormat     = &Format{Name: "matrix", Single: true, parseText: onSheet(parseMatrix), write: writeMatrix}
	multigFormat     = &Format{Name: "multig", parseLine: parseMultig, write: writeMultigG}
	multigTFormat    = &Format{Name: "multig-t", parseLine: parseMultig, write: writeMultigT}
	graph6Format     = &Format{Name: "graph6", parseLine: parseGraph6OrSparse6, write: writeGraph6}
	sparse6Format    = &Format{Name: "sparse6", parseLine: parseGraph6OrSparse6, write: writeSparse6}
	nickelFormat     = &Format{Name: "nickel", parseLine: parseNickel, write: writeNickel, hasRoots: true}
	dotFormat        = &Format{Name: "dot", parseText: parseDOT, write: writeDOT, hasRoots: true}
	jsonFormat       = &Format{Name: "json", parseText: parseJSON, write: writeJSON, hasRoots: true}

	formats = []*Format{textFormat, edgesFormat, countedFormat, neighboursFormat, matrixFormat, multigFormat, multigTFormat, graph6Format, sparse6Format, nickelFormat, dotFormat, jsonFormat}
)

// Named returns the format with the given name.
func Named(name string) (*Format, error) {
	var names []string
	for _, f := range formats {
		if f.Name == strings.Replace(strings.ToLower(name), "neighbors", "neighbours", 1) {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return nil, fmt.Errorf("unknown graph format %q: use one of %s", name, strings.Join(names, ", "))
}

// IsText reports whether f is lrh's own notation, which the face's Graph.String writes and Encode does not.
func (f *Format) IsText() bool { return f == textFormat }

// Encode returns g in the format, without a final newline. It fails rather than
// lose roots or edges; formats that only number vertices do drop their names.
func (f *Format) Encode(ctx context.Context, g Graph) (string, error) {
	if g.N == 0 {
		return "", errNoVertices
	}
	if len(g.Roots) > 0 && !f.hasRoots {
		return "", fmt.Errorf("the format %s cannot hold roots; use text, nickel, dot or json", f.Name)
	}
	return f.write(ctx, g)
}

var errNoVertices = errors.New("the graph has no vertices")

// lookahead is how many lines with data the format is told from.
const lookahead = 32

// Scan calls visit with each graph in r. If format is nil it is told from the
// content. Formats of one graph a line are streamed, and may be of any length.
func Scan(ctx context.Context, r io.Reader, format *Format, visit func(Graph) error) error {
	buffered := bufio.NewReader(r)
	// An error comes again with the next read. Four bytes are all that a stream must show at once.
	start, _ := buffered.Peek(4)
	if strings.HasPrefix(string(start), "\x93NUM") || string(start) == "PK\x03\x04" {
		data, err := textfile.ReadAllBytes(buffered)
		if err != nil {
			return err
		}
		return parseArray(ctx, data, format, visit)
	}
	s := scanner{format: format, visit: visit}
	err := textfile.EachLine(buffered, func(number int, text string) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return s.add(line{number, text})
	})
	// The file was shorter than the lookahead.
	if err == nil && !s.settled {
		err = s.settle()
	}
	if err != nil || s.format.parseText == nil {
		return err
	}
	// Matrix Market is text, so it has come this way.
	if text := []byte(s.text.String()); numfile.IsArray(text) {
		return parseArray(ctx, text, format, visit)
	}
	return s.format.parseText(ctx, s.text.String(), func(g Graph) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return visit(g)
	})
}

type line struct {
	number int
	text   string
}

// scanner holds back the first lines until the format is settled.
type scanner struct {
	format  *Format
	visit   func(Graph) error
	settled bool
	held    []line          // the lines with data, without comments
	text    strings.Builder // all lines, unless they are streamed
}

func (s *scanner) add(l line) error {
	if s.settled && s.format.parseLine != nil {
		return s.parse(line{l.number, data(l.text)})
	}
	if s.text.Len()+len(l.text) >= textfile.MaxSize {
		return textfile.ErrTooLarge
	}
	s.text.WriteString(l.text + "\n")
	if text := data(l.text); !s.settled && text != "" {
		if s.held = append(s.held, line{l.number, text}); len(s.held) == lookahead {
			return s.settle()
		}
	}
	return nil
}

// data returns a line without its comment, or "" if it is one of nauty's
// remarks, which come along when standard error is redirected.
func data(text string) string {
	text = strings.TrimSpace(delimited.WithoutComment(text))
	if strings.HasPrefix(text, ">A ") || strings.HasPrefix(text, ">Z ") {
		return ""
	}
	for _, header := range []string{">>graph6<<", ">>sparse6<<"} {
		text = strings.TrimPrefix(text, header)
	}
	return text
}

func (s *scanner) settle() error {
	s.settled = true
	if numfile.IsArray([]byte(s.text.String())) {
		s.format = matrixFormat
	}
	if s.format == nil {
		var err error
		if s.format, err = detect(s.held); err != nil {
			return err
		}
	}
	if s.format.parseLine == nil {
		return nil
	}
	for _, l := range withoutTitles(s.held, s.format) {
		if err := s.parse(l); err != nil {
			return err
		}
	}
	return nil
}

func (s *scanner) parse(l line) error {
	if l.text == "" {
		return nil
	}
	g, err := s.format.parseLine(l.text)
	if err == nil {
		err = s.visit(g)
	}
	if err != nil {
		return fmt.Errorf("line %d: %w", l.number, err)
	}
	return nil
}

// builder collects a graph whose vertices are known by name.
type builder struct {
	index map[string]int
	names []string
	pairs []graph.Pair
}

func (b *builder) vertex(name string) (int, error) {
	v, known := b.index[name]
	switch {
	case known:
		return v, nil
	case name == "":
		return 0, errors.New("the name of a vertex is empty")
	case len(b.names) == graph.MaxVertices:
		return 0, errTooManyVertices
	case b.index == nil:
		b.index = map[string]int{}
	}
	b.index[name] = len(b.names)
	b.names = append(b.names, name)
	return len(b.names) - 1, nil
}

var (
	errTooManyVertices = fault.Limitf("a graph has at most %d vertices", graph.MaxVertices)
	errTooManyEdges    = fault.Limitf("a graph has at most %d edges", graph.MaxEdges)
)

func (b *builder) edge(from, to string, mult int) error {
	u, err := b.vertex(from)
	if err != nil {
		return err
	}
	v, err := b.vertex(to)
	switch {
	case err != nil:
		return err
	case u == v:
		return graph.SelfLoopError(graph.QuoteName(from))
	case len(b.pairs) == graph.MaxEdges:
		return errTooManyEdges
	}
	b.pairs = append(b.pairs, graph.Pair{U: u, V: v, Mult: mult})
	return nil
}

func (b *builder) graph() (Graph, error) {
	g, err := numbered(len(b.names), b.pairs)
	g.Names = b.names
	return g, err
}

func numbered(n int, pairs []graph.Pair) (Graph, error) {
	if n == 0 {
		return Graph{}, errNoVertices
	}
	shape, err := graph.New(n, pairs)
	return Graph{Named: graph.Named{Graph: shape}}, err
}

func checkDistinct(names []string) error {
	sorted := slices.Sorted(slices.Values(names))
	for i, name := range sorted {
		if name == "" {
			return errors.New("the name of a vertex is empty")
		}
		if i > 0 && name == sorted[i-1] {
			return fmt.Errorf("two vertices are named %.40q", name)
		}
	}
	return nil
}
