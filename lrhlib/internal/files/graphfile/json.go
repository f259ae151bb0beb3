package graphfile

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/jsonfile"
	"lrh/lrhlib/internal/graphs/graph"
)

// nodeLink is networkx's node-link form, with roots added. On reading, nodes may
// be bare names and edges may be lists [u, v] or [u, v, multiplicity].
type nodeLink struct {
	Directed   bool  `json:"directed"`
	Multigraph bool  `json:"multigraph"`
	Nodes      []any `json:"nodes"`
	Edges      []any `json:"edges"`
	Links      []any `json:"links,omitempty"` // what networkx called edges before version 3.6
	Vertices   any   `json:"vertices,omitempty"`
	Roots      []any `json:"roots,omitempty"`
}

// parseJSON reads values that follow one another: graphs, lists of graphs, edge lists or matrices.
func parseJSON(_ context.Context, text string, visit func(Graph) error) error {
	var header struct{ Format any }
	if jsonfile.Decode(text, &header) == nil && header.Format == "lrh" {
		return &SavedError{text}
	}
	text = jsonfile.Unwrap(text)
	listed := jsonfile.Lists(text)
	return jsonfile.Each(listed, func(value json.RawMessage) error {
		var values []json.RawMessage
		// A list of objects is a list of graphs. Any other value is one graph.
		if json.Unmarshal(value, &values) != nil || len(values) > 0 && values[0][0] != '{' {
			values = []json.RawMessage{value}
		}
		for _, value := range values {
			g, err := fromJSON(string(value))
			if listed != text {
				g.Quoted = nil // the quotes are not the file's
			}
			if err == nil {
				err = visit(g)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func fromJSON(text string) (Graph, error) {
	// Refuse before decoding: no edge needs so many bytes.
	if len(text) > 160*graph.MaxEdges {
		return Graph{}, errTooManyEdges
	}
	if text[0] == '[' {
		return fromJSONTable(text)
	}
	var object nodeLink
	if err := jsonfile.Decode(text, &object); err != nil {
		return Graph{}, err
	}
	return object.graph()
}

// SavedError stops a scan at a file of lrh.Save, which only the face can decode.
type SavedError struct{ Text string }

func (*SavedError) Error() string { return "this file is from lrh.Save; read it with lrh.Load" }

func fromJSONTable(text string) (Graph, error) {
	var rows [][]any
	if err := jsonfile.Decode(text, &rows); err != nil {
		return Graph{}, err
	}
	var s delimited.Sheet
	for i, row := range rows {
		cells, err := scalars(row)
		if err != nil || len(cells) == 0 {
			return Graph{}, fmt.Errorf("row %d must hold numbers or names", i+1)
		}
		s.Rows = append(s.Rows, delimited.Row{Line: i + 1, Cells: cells, InArray: true})
	}
	if len(rows) == 0 {
		return Graph{}, errNoVertices
	}
	// A list has no headings, and the format cannot be named to settle a doubt.
	if g, err := parseMatrix(s, nil); err == nil && g.Names == nil && g.N == len(rows) {
		if len(rows) == 2 && g.Edges() > 0 {
			return Graph{}, errors.New(`this may be an edge list or an adjacency matrix; write {"edges": […]}`)
		}
		return g, nil
	}
	var object nodeLink
	for _, row := range rows {
		object.Edges = append(object.Edges, row)
	}
	return object.graph()
}

func scalars(values []any) ([]string, error) {
	texts := make([]string, len(values))
	for i, value := range values {
		var ok bool
		if texts[i], ok = jsonfile.Scalar(value); ok {
			continue
		}
		// networkx names the vertices of a grid by tuples.
		if _, isList := value.([]any); !isList {
			return nil, errors.New("a vertex must be a number or a name")
		}
		text, err := json.Marshal(value)
		if err != nil {
			return nil, err
		}
		texts[i] = string(text)
	}
	return texts, nil
}

func (o nodeLink) graph() (Graph, error) {
	if o.Directed {
		return Graph{}, errDirected
	}
	if o.Edges == nil && o.Links == nil {
		return Graph{}, errors.New(`a graph in JSON has "edges" or "links"`)
	}
	var b builder
	if err := o.declareVertices(&b); err != nil {
		return Graph{}, err
	}
	declared := len(b.names)
	for i, edge := range append(o.Edges, o.Links...) {
		err := b.jsonEdge(edge)
		// Once vertices are declared, a new one in an edge is a typing error.
		if err == nil && declared > 0 && len(b.names) > declared {
			err = fmt.Errorf("unknown vertex %.40q", b.names[declared])
		}
		if err != nil {
			return Graph{}, fmt.Errorf("edge %d: %w", i+1, err)
		}
	}
	roots, err := scalars(o.Roots)
	if err != nil {
		return Graph{}, err
	}
	g, err := b.graph()
	for _, root := range roots {
		v, known := b.index[root]
		if !known {
			return Graph{}, fmt.Errorf("the root %.40q is an unknown vertex", root)
		}
		g.Roots = append(g.Roots, v)
	}
	g.Quoted = o.quoted(b.index)
	return g, err
}

// quoted says which vertices are given as strings and never as numbers.
func (o nodeLink) quoted(index map[string]int) []bool {
	ids := slices.Clone(o.Nodes)
	if vertices, isList := o.Vertices.([]any); isList {
		ids = append(ids, vertices...)
	} else if o.Vertices != nil {
		return nil
	}
	for _, edge := range slices.Concat(o.Edges, o.Links) {
		if object, ok := edge.(map[string]any); ok {
			ids = append(ids, object["source"], object["target"])
		} else {
			ids = append(ids, edge.([]any)[:2]...)
		}
	}
	quoted := slices.Repeat([]bool{true}, len(index))
	for _, id := range ids {
		if object, ok := id.(map[string]any); ok {
			id = object["id"]
		}
		if number, ok := id.(json.Number); ok {
			quoted[index[string(number)]] = false
		}
	}
	return quoted
}

// declareVertices takes "nodes", or "vertices" as a list or as a count.
func (o nodeLink) declareVertices(b *builder) error {
	nodes := o.Nodes
	switch vertices := o.Vertices.(type) {
	case []any:
		nodes = append(nodes, vertices...)
	case json.Number:
		n, ok := delimited.Whole(string(vertices))
		if !ok || n > graph.MaxVertices {
			return fault.LimitIf(ok, `"vertices" is a list or a count, and a graph has at most %d vertices`, graph.MaxVertices)
		}
		for v := range n {
			nodes = append(nodes, strconv.Itoa(v))
		}
	}
	for i, node := range nodes {
		if object, ok := node.(map[string]any); ok {
			nodes[i] = object["id"]
		}
	}
	names, err := scalars(nodes)
	if err == nil {
		err = checkDistinct(names)
	}
	for i := 0; err == nil && i < len(names); i++ {
		_, err = b.vertex(names[i])
	}
	return err
}

func (b *builder) jsonEdge(edge any) error {
	list, _ := edge.([]any)
	if object, ok := edge.(map[string]any); ok {
		list = []any{object["source"], object["target"]}
		if mult, given := object["multiplicity"]; given {
			list = append(list, mult)
		} else if weight, given := object["weight"]; given && weight != json.Number("1") && weight != json.Number("1.0") {
			return errors.New(`a "weight" may or may not count parallel edges; remove it, or call it "multiplicity"`)
		}
	}
	cells, err := scalars(list)
	if err != nil || len(cells) < 2 || len(cells) > 3 {
		return errors.New(`write [u, v], [u, v, multiplicity] or {"source": u, "target": v}`)
	}
	return b.edgeTimes(cells[0], cells[1], cells[2:])
}

func writeJSON(_ context.Context, g Graph) (string, error) {
	id := func(v int) any {
		if g.isNumber(v) {
			return json.Number(g.Name(v))
		}
		return g.Name(v)
	}
	o := nodeLink{Multigraph: true, Edges: []any{}}
	for v := range g.N {
		o.Nodes = append(o.Nodes, map[string]any{"id": id(v)})
	}
	for _, p := range g.Pairs {
		for range p.Mult {
			o.Edges = append(o.Edges, map[string]any{"source": id(p.U), "target": id(p.V)})
		}
	}
	for _, root := range g.Roots {
		o.Roots = append(o.Roots, id(root))
	}
	text, err := json.Marshal(o)
	return string(text), err
}
