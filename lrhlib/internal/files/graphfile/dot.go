package graphfile

import (
	"context"
	"errors"
	"fmt"
	"html"
	"maps"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"lrh/lrhlib/internal/render/typeset"
)

// maxDOTSize holds the largest graph, and bounds the parser's time and depth.
const maxDOTSize = 4 << 20

func parseDOT(text string, visit func(Graph) error) error {
	if len(text) > maxDOTSize {
		return fmt.Errorf("the DOT is larger than the limit of %d MiB", maxDOTSize>>20)
	}
	file, err := dot.ParseString(text)
	if err != nil {
		return dotError(err)
	}
	for _, tree := range file.Graphs {
		g, err := fromDOT(tree)
		if err == nil {
			err = visit(g)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

var dotPosition = pattern(`(?s)^(\d+):\d+: error: (.*)`)

func dotError(err error) error {
	if match := dotPosition().FindStringSubmatch(err.Error()); match != nil {
		return fmt.Errorf("line %s: not valid DOT: %.200s", match[1], match[2])
	}
	return fmt.Errorf("not valid DOT: %.200s", err.Error())
}

// dotReader knows vertices by their identifiers until all labels have been seen.
type dotReader struct {
	builder
	labels map[string]string
	roots  map[int]int // by place, from 1
}

func fromDOT(tree *ast.Graph) (Graph, error) {
	if tree.Directed {
		return Graph{}, errDirected
	}
	r := dotReader{labels: map[string]string{}, roots: map[int]int{}}
	if _, err := r.statements(tree.Stmts, 0); err != nil {
		return Graph{}, err
	}
	g, err := r.graph()
	if err != nil {
		return Graph{}, err
	}
	if tree.Strict {
		for i := range g.Graph.Pairs {
			g.Graph.Pairs[i].Mult = 1
		}
	}
	for _, place := range slices.Sorted(maps.Keys(r.roots)) {
		g.Roots = append(g.Roots, r.roots[place])
	}
	labelled := slices.Clone(g.Names)
	for id, label := range r.labels {
		labelled[r.index[id]] = label
	}
	// Labels that are empty or repeat are decoration, not names.
	if checkDistinct(labelled) == nil {
		g.Names = labelled
	}
	return g, nil
}

const maxDOTDepth = 100

// statements returns the vertices that it meets, which an edge to a subgraph joins.
func (r *dotReader) statements(list []ast.Stmt, depth int) ([]string, error) {
	if depth > maxDOTDepth {
		return nil, fmt.Errorf("subgraphs are nested deeper than the limit of %d", maxDOTDepth)
	}
	met := map[string]bool{}
	for _, statement := range list {
		var ids []string
		var err error
		switch statement := statement.(type) {
		case *ast.NodeStmt:
			if ids, err = r.end(statement.Node, depth); err == nil {
				err = r.attributes(ids[0], statement.Attrs)
			}
		case *ast.Subgraph:
			ids, err = r.end(statement, depth)
		case *ast.EdgeStmt:
			ids, err = r.path(statement, depth)
		}
		if err != nil {
			return nil, err
		}
		for _, id := range ids {
			met[id] = true
		}
	}
	return slices.Collect(maps.Keys(met)), nil
}

func (r *dotReader) end(vertex ast.Vertex, depth int) ([]string, error) {
	if node, ok := vertex.(*ast.Node); ok {
		id := unquoteDOT(node.ID)
		_, err := r.vertex(id)
		return []string{id}, err
	}
	return r.statements(vertex.(*ast.Subgraph).Stmts, depth+1)
}

func (r *dotReader) path(statement *ast.EdgeStmt, depth int) ([]string, error) {
	from, err := r.end(statement.From, depth)
	met := slices.Clone(from)
	for edge := statement.To; edge != nil && err == nil; edge = edge.To {
		var to []string
		to, err = r.end(edge.Vertex, depth)
		for i := 0; i < len(from)*len(to) && err == nil; i++ {
			err = r.edge(from[i/len(to)], to[i%len(to)], 1)
		}
		from, met = to, append(met, to...)
	}
	return met, err
}

func (r *dotReader) attributes(id string, attributes []*ast.Attr) error {
	for _, attribute := range attributes {
		switch value := unquoteDOT(attribute.Val); unquoteDOT(attribute.Key) {
		case "label":
			if value != `\N` {
				r.labels[id] = html.UnescapeString(strings.ReplaceAll(value, `\\`, `\`))
			}
		case "roots":
			for field := range strings.FieldsSeq(value) {
				place, err := strconv.Atoi(field)
				if _, taken := r.roots[place]; err != nil || taken {
					return errors.New(`the attribute "roots" must hold numbers, each at one vertex only`)
				}
				r.roots[place] = r.index[id]
			}
		}
	}
	return nil
}

func unquoteDOT(id string) string {
	if len(id) < 2 || id[0] != '"' {
		return id
	}
	return strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "").Replace(id[1 : len(id)-1])
}

// writeDOT keeps names in labels, since not every text can be a DOT identifier.
func writeDOT(_ context.Context, g Graph) (string, error) {
	var text strings.Builder
	text.WriteString("graph {\n")
	for v := range g.Graph.N {
		var attributes, places []string
		if name(g, v) != strconv.Itoa(v) {
			// The DOT parser takes the replacement character for broken UTF-8.
			attributes = append(attributes, "label="+strings.ReplaceAll(typeset.DOT(name(g, v)), "\ufffd", "&#65533;"))
		}
		for i, root := range g.Roots {
			if root == v {
				places = append(places, strconv.Itoa(i+1))
			}
		}
		if places != nil {
			attributes = append(attributes, fmt.Sprintf("roots=%q, peripheries=2", strings.Join(places, " ")))
		}
		if attributes == nil {
			fmt.Fprintf(&text, "  %d;\n", v)
		} else {
			fmt.Fprintf(&text, "  %d [%s];\n", v, strings.Join(attributes, ", "))
		}
	}
	for _, p := range g.Graph.Pairs {
		text.WriteString(strings.Repeat(fmt.Sprintf("  %d -- %d;\n", p.U, p.V), p.Mult))
	}
	return text.String() + "}", nil
}
