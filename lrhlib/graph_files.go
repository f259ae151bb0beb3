package lrh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"lrh/lrhlib/internal/files/graphfile"
)

// ReadGraph reads the one graph in a file, in any format of [Graph.Encode],
// which it tells from the content. The path "-" is standard input.
func ReadGraph(path string) Graph { return only(ReadGraphs(path, ""), inputName(path)) }

// ReadGraphs reads all graphs in a file. The format is one of [Graph.Encode], or
// "" to tell it from the content. For more than a million, see [ScanGraphs].
func ReadGraphs(path, format string) GraphList {
	file := os.Stdin
	if path != "-" {
		file = must(os.Open(path))
		defer func() { _ = file.Close() }()
	}
	graphs, err := collectGraphs(file, format)
	if err != nil {
		failf("%s: %w", inputName(path), err)
	}
	return graphs
}

// DecodeGraph is [ReadGraph] for text, such as the Nickel index "e12|e3|33||".
func DecodeGraph(text string) Graph {
	return only(must(collectGraphs(strings.NewReader(text), "")), "the text")
}

func only(graphs GraphList, source string) Graph {
	if len(graphs) != 1 {
		failf("%s holds %d graphs, not one", source, len(graphs))
	}
	return graphs[0]
}

func collectGraphs(r io.Reader, format string) (GraphList, error) {
	const maxGraphs, maxParts = 1_000_000, 40_000_000
	var graphs GraphList
	parts := 0
	err := ScanGraphs(DefaultContext(), r, format, func(g Graph) error {
		if parts += len(g.shape.Pairs) + len(g.numbers); len(graphs) == maxGraphs || parts > maxParts {
			return errors.New("there are too many graphs to hold; lrh.ScanGraphs takes them one at a time")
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
			return err
		}
	}
	err := graphfile.Scan(ctx, r, from, func(g graphfile.Graph) error {
		return visit(namedGraph(g.Graph, g.Names, g.Roots))
	})
	if saved, ok := errors.AsType[*graphfile.SavedError](err); ok {
		return scanSaved(ctx, []byte(saved.Text), visit)
	}
	return err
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
		return cmp.Or(err, fmt.Errorf("the file holds a %T, not graphs; read it with lrh.Load", value))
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
//	text      as String and ParseGraph have it
//	edges     a line "u v" for each edge
//	matrix    the adjacency matrix
//	multig    a line of nauty's multig -G; multig-t for multig -T
//	sparse6   nauty's; graph6 for graphs without parallel edges
//	nickel    the least Nickel index, with the roots as external legs
//	dot       for Graphviz
//	json      networkx's node-link form
//
// It fails if the format cannot hold the edges or the roots of g. The formats
// of nauty and Nickel drop the names of vertices.
func (g Graph) Encode(format string) string { return must(g.EncodeContext(DefaultContext(), format)) }

// EncodeContext is [Graph.Encode] under ctx.
func (g Graph) EncodeContext(ctx context.Context, format string) (string, error) {
	to, err := graphfile.Named(format)
	if err != nil {
		return "", err
	}
	if to.IsText() {
		return g.String(), nil
	}
	plain := graphfile.Graph{Graph: g.shape, Roots: g.roots}
	if n := g.shape.N; n > 0 && (g.names != nil || g.number(n-1) != n-1) {
		plain.Names = g.Names()
	}
	return to.Encode(ctx, plain)
}

// WriteGraphs writes graphs to a file in a format of [Graph.Encode]. A file of
// edges or a matrix holds just one.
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
