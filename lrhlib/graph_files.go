package lrh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/files/graphfile"
	"lrh/lrhlib/internal/graphs/graph"
)

// ReadGraph reads the one graph in a file, in any format of [Graph.Encode],
// which it tells from the content, or an adjacency matrix in a .npy, .npz or
// Matrix Market file. The path "-" is standard input.
func ReadGraph(path string) Graph { return only(ReadGraphs(path, ""), inputName(path)) }

// ReadGraphs reads all graphs in a file. The format is one of [Graph.Encode], or
// "" to tell it from the content. For more than a million, see [ScanGraphs].
func ReadGraphs(path, format string) GraphList {
	file := os.Stdin
	if path != "-" {
		file = must(os.Open(path))
		defer func() { _ = file.Close() }()
	}
	graphs, err := collectGraphs(warningAbout(path), file, format)
	if err != nil {
		failf("%s: %w", inputName(path), err)
	}
	return graphs
}

// DecodeGraph is [ReadGraph] for text, such as the Nickel index "e12|e3|33||".
func DecodeGraph(text string) Graph {
	return only(must(collectGraphs(DefaultContext(), strings.NewReader(text), "")), "the text")
}

func only(graphs GraphList, source string) Graph {
	if len(graphs) != 1 {
		failf("%s holds %d graphs, not one", source, len(graphs))
	}
	return graphs[0]
}

func collectGraphs(ctx context.Context, r io.Reader, format string) (GraphList, error) {
	const maxGraphs, maxParts = 1_000_000, 40_000_000
	var graphs GraphList
	parts := 0
	err := ScanGraphs(ctx, r, format, func(g Graph) error {
		if parts += len(g.shape.Pairs) + len(g.numbers); len(graphs) == maxGraphs || parts > maxParts {
			return fault.Limitf("there are too many graphs to hold; lrh.ScanGraphs takes them one at a time")
		}
		graphs = append(graphs, g)
		return nil
	})
	return graphs, err
}

// ScanGraphs calls visit with each graph in r until it returns an error. The
// format is as for [ReadGraphs]. Formats with a graph a line, such as nauty's,
// are streamed and may be of any length.
func ScanGraphs(ctx context.Context, r io.Reader, format string, visit func(Graph) error) error {
	var from *graphfile.Format
	if format != "" {
		var err error
		if from, err = graphfile.Named(format); err != nil {
			return fault.Classify(err)
		}
	}
	stopped := false // by visit, whose error is not ours to classify
	err := graphfile.Scan(ctx, r, from, func(read graphfile.Graph) error {
		g := namedGraph(read.Named)
		for v, quoted := range read.Quoted {
			if _, err := strconv.Atoi(read.Names[v]); quoted && err == nil {
				g.quoted = append(g.quoted, read.Names[v])
			}
		}
		err := visit(g)
		stopped = err != nil
		return err
	})
	if saved, ok := errors.AsType[*graphfile.SavedError](err); ok {
		return scanSaved(ctx, []byte(saved.Text), visit)
	}
	if stopped {
		return err
	}
	return fault.Classify(err)
}

func scanSaved(ctx context.Context, data []byte, visit func(Graph) error) error {
	value, err := decodeSaved(ctx, data)
	var graphs []Graph
	switch value := value.(type) {
	case Graph:
		graphs = []Graph{value}
	case []Graph:
		graphs = value
	case GraphList:
		graphs = value
	default:
		return fault.Classify(cmp.Or(err, fmt.Errorf("the file holds a %T, not graphs; read it with lrh.Load", value)))
	}
	for _, g := range graphs {
		if err := visit(g); err != nil {
			return err
		}
	}
	return nil
}

// Encode returns g in a format of another program:
//
//	text           as String and ParseGraph have it
//	edges          a line "u v" for each edge
//	counted-edges  the same below a line that counts the vertices and the edges
//	neighbours     a line "v : u w …" for each vertex
//	matrix         the adjacency matrix
//	multig         a line of nauty's multig -G; multig-t for multig -T
//	sparse6        nauty's; graph6 for graphs without parallel edges
//	nickel         the least Nickel index, with the roots as external legs
//	dot            for Graphviz
//	json           networkx's node-link form
//
// It fails if the format cannot hold the edges or the roots of g. The formats
// of nauty and Nickel, and counted-edges, drop the names of vertices.
func (g Graph) Encode(format string) string { return must(g.EncodeContext(DefaultContext(), format)) }

// EncodeContext is [Graph.Encode] under ctx.
func (g Graph) EncodeContext(ctx context.Context, format string) (_ string, err error) {
	defer catch(&err)
	to := must(graphfile.Named(format))
	if to.IsText() {
		return g.String(), nil
	}
	plain := graphfile.Graph{Named: graph.Named{Graph: g.shape, Roots: g.roots}}
	// Numbers ascend, so they are 0, 1, … just if the last is n − 1.
	if n := g.shape.N; n > 0 && (g.names != nil || g.quoted != nil || g.number(n-1) != n-1) {
		plain.Names = g.Names()
		for v, name := range plain.Names {
			number, err := strconv.Atoi(name)
			// A numeral that is a name, and not its vertex's number, must stay text in the
			// file.
			plain.Quoted = append(plain.Quoted, slices.Contains(g.quoted, name) || err == nil && number >= 0 && number != g.number(v))
		}
	}
	return to.Encode(ctx, plain)
}

// WriteGraphs writes graphs to a file in a format of [Graph.Encode]. A file of
// edges, neighbours or a matrix holds just one.
func WriteGraphs(path, format string, graphs ...Graph) {
	if must(graphfile.Named(format)).Single && len(graphs) != 1 {
		failf("a file in the format %s holds one graph, not %d", format, len(graphs))
	}
	var text []byte
	for _, g := range graphs {
		check(DefaultContext().Err())
		text = append(append(text, g.Encode(format)...), '\n')
	}
	check(replaceFile(path, text))
}
