package graphfile

import (
	"context"
	"fmt"
	"html"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/typeset"
)

// DOT is read by recursive descent over the grammar in Graphviz's "The DOT
// Language", and by what Graphviz itself does beyond that page:
//
//   - "a, b -- c" joins each of a list of vertices;
//   - a subgraph's name is looked up in its parent, and opens the same subgraph again;
//   - a subgraph at the end of an edge stands for the vertices that it has when the statement ends;
//   - edges with the same ends are one if they have the same key, or if the graph is strict.
//
// gonum's parser does not serve, since it knows neither lists of vertices nor "a" + "b".
const (
	maxDOTSize  = 4 << 20 // holds the largest graph
	maxDOTDepth = 100
)

func parseDOT(ctx context.Context, text string, visit func(Graph) error) error {
	if len(text) > maxDOTSize {
		return fault.Limitf("the DOT is larger than the limit of %d MiB", maxDOTSize>>20)
	}
	warned := false
	warn := func(line int, message string) {
		if !warned {
			progress.Warn(ctx, "line %d: %s", line, message)
		}
		warned = true
	}
	tokens, err := dotTokens(text, warn)
	// A file may hold several graphs. The last token only marks the end.
	for err == nil && len(tokens) > 1 {
		p := dotParser{tokens: tokens, warn: warn, labels: map[int]string{}, roots: map[int]int{}, keyed: map[dotEdge]int{}}
		var g Graph
		if g, err = p.parse(); err == nil {
			tokens, err = p.tokens, visit(g)
		}
	}
	return err
}

// dotParser reads one graph. It keeps its first error, after which it sees only the end.
type dotParser struct {
	builder // knows vertices by their identifiers, until all labels have been seen
	tokens  []dotToken
	err     error
	warn    func(line int, message string)

	strict bool
	labels map[int]string
	roots  map[int]int     // by place, from 1
	keyed  map[dotEdge]int // the place in pairs of each edge that may be named again
}

type dotEdge struct {
	u, v int
	key  string
}

// dotScope is the graph or a subgraph.
type dotScope struct {
	parent       *dotScope
	depth        int
	children     map[string]*dotScope
	members      map[int]bool
	multiplicity *string // the default that "edge […]" has set here
}

func newDOTScope(parent *dotScope) *dotScope {
	scope := &dotScope{parent: parent, children: map[string]*dotScope{}, members: map[int]bool{}}
	if parent != nil {
		scope.depth = parent.depth + 1
	}
	return scope
}

func (p *dotParser) fail(line int, err error) {
	if p.err == nil && err != nil {
		p.err, p.tokens = fmt.Errorf("line %d: %w", line, err), []dotToken{{}}
	}
}

func (p *dotParser) sees(mark string) bool { return !p.tokens[0].isID && p.tokens[0].text == mark }

func (p *dotParser) accept(mark string) bool {
	seen := p.sees(mark)
	if seen {
		p.tokens = p.tokens[1:]
	}
	return seen
}

func (p *dotParser) unexpected(wanted string) {
	found := "the end"
	if len(p.tokens) > 1 {
		found = fmt.Sprintf("%.20q", p.tokens[0].text)
	}
	p.fail(p.tokens[0].line, fmt.Errorf("not valid DOT: expected %s, not %s", wanted, found))
}

func (p *dotParser) expect(mark string) {
	if !p.accept(mark) {
		p.unexpected(strconv.Quote(mark))
	}
}

func (p *dotParser) id() string {
	var text strings.Builder
	for first := true; ; first = false {
		token := p.tokens[0]
		if !token.isID || !first && !token.quoted {
			p.unexpected("a name")
			return ""
		}
		text.WriteString(token.text)
		if p.tokens = p.tokens[1:]; !token.quoted || !p.accept("+") {
			return text.String()
		}
	}
}

func (p *dotParser) parse() (Graph, error) {
	if p.strict = p.accept("strict"); p.sees("digraph") {
		return Graph{}, errDirected
	}
	if p.expect("graph"); p.tokens[0].isID {
		p.id()
	}
	if p.body(newDOTScope(nil)); p.err != nil {
		return Graph{}, p.err
	}
	g, err := p.graph()
	if err != nil {
		return Graph{}, err
	}
	for _, place := range slices.Sorted(maps.Keys(p.roots)) {
		g.Roots = append(g.Roots, p.roots[place])
	}
	labelled := slices.Clone(g.Names)
	for v, label := range p.labels {
		labelled[v] = label
	}
	// Labels that are empty or repeat are decoration, not names.
	if checkDistinct(labelled) == nil {
		g.Names = labelled
	}
	return g, nil
}

func (p *dotParser) body(scope *dotScope) {
	for p.expect("{"); p.err == nil && !p.accept("}"); p.accept(";") {
		switch {
		case p.accept("edge"):
			if value, given := p.attributes(true)["multiplicity"]; given {
				scope.multiplicity = &value
			}
		case p.accept("node"), p.accept("graph"):
			p.attributes(true)
		case !p.assignment():
			p.statement(scope)
		}
	}
}

// assignment passes over an attribute of the graph, such as rankdir=LR.
func (p *dotParser) assignment() bool {
	start := p.tokens
	if !start[0].isID {
		return false
	}
	// A name may be many tokens, "a" + "b", so read it and go back if no = follows.
	if p.id(); p.accept("=") {
		p.id()
	} else if p.err == nil {
		p.tokens = start
		return false
	}
	return true
}

func (p *dotParser) attributes(required bool) map[string]string {
	attributes := map[string]string{}
	if required && !p.sees("[") {
		p.unexpected(`"["`)
	}
	for p.accept("[") {
		for p.err == nil && !p.accept("]") {
			key := p.id()
			p.expect("=")
			attributes[key] = p.id()
			_ = p.accept(",") || p.accept(";")
		}
	}
	return attributes
}

// dotEnd is a list of vertices, or a subgraph.
type dotEnd struct {
	vertices []int
	subgraph *dotScope
}

// statement reads ends that are joined by "--", or one alone, and their attributes.
func (p *dotParser) statement(scope *dotScope) {
	line, ends := p.tokens[0].line, []dotEnd{p.end(scope)}
	for p.accept("--") {
		ends = append(ends, p.end(scope))
	}
	attributes := p.attributes(false)
	if len(ends) == 1 {
		for _, v := range ends[0].vertices {
			p.fail(line, p.describe(v, attributes))
		}
		return
	}
	if weight, given := attributes["weight"]; given && attributes["multiplicity"] == "" {
		if count, err := multiplicity(weight); err == nil && count > 1 {
			p.warn(line, `a weight does not count parallel edges in DOT; the attribute "multiplicity" does`)
		}
	}
	// Each vertex of one end is joined to each of the next.
	var from []int
	for _, end := range ends {
		if end.subgraph != nil {
			end.vertices = slices.Sorted(maps.Keys(end.subgraph.members))
		}
		for i := 0; i < len(from)*len(end.vertices) && p.err == nil; i++ {
			p.fail(line, p.join(from[i/len(end.vertices)], end.vertices[i%len(end.vertices)], scope, attributes))
		}
		from = end.vertices
	}
}

func (p *dotParser) end(scope *dotScope) (end dotEnd) {
	if p.sees("subgraph") || p.sees("{") {
		end.subgraph = newDOTScope(scope)
		if p.accept("subgraph") && p.tokens[0].isID {
			name := p.id()
			if scope.children[name] == nil {
				scope.children[name] = end.subgraph
			}
			end.subgraph = scope.children[name]
		}
		if scope.depth == maxDOTDepth {
			p.fail(p.tokens[0].line, fault.Limitf("subgraphs are nested deeper than the limit of %d", maxDOTDepth))
		}
		p.body(end.subgraph)
		return end
	}
	for more := true; more; more = p.accept(",") {
		line := p.tokens[0].line
		v, err := p.vertex(p.id())
		p.fail(line, err)
		// a:port:compass says only where the edge is drawn.
		for ports := 0; ports < 2 && p.accept(":"); ports++ {
			p.id()
		}
		// A vertex of a subgraph belongs to all that enclose it.
		for s := scope; s != nil && !s.members[v]; s = s.parent {
			s.members[v] = true
		}
		end.vertices = append(end.vertices, v)
	}
	return end
}

// join adds an edge, or changes the one that the file names again.
func (p *dotParser) join(u, v int, scope *dotScope, attributes map[string]string) (err error) {
	text, given := attributes["multiplicity"]
	// Otherwise the innermost default holds.
	for s := scope; s != nil && !given; s = s.parent {
		if s.multiplicity != nil {
			text = *s.multiplicity
			break
		}
	}
	mult := 1
	if text != "" {
		if mult, err = multiplicity(text); err != nil {
			return err
		}
	}
	key, keyed := attributes["key"]
	if p.strict {
		key, keyed = "", true
	}
	edge := dotEdge{min(u, v), max(u, v), key}
	place, known := p.keyed[edge]
	switch {
	// Naming an edge again sets the attributes that it gives, but takes no new defaults.
	case keyed && known && given:
		p.pairs[place] = graph.Pair{U: u, V: v, Mult: mult}
		return nil
	case keyed && known:
		return nil
	case keyed:
		p.keyed[edge] = len(p.pairs)
	}
	return p.edge(p.names[u], p.names[v], mult)
}

func (p *dotParser) describe(v int, attributes map[string]string) error {
	if label, given := attributes["label"]; given && label != `\N` {
		p.labels[v] = html.UnescapeString(strings.ReplaceAll(label, `\\`, `\`))
	}
	for field := range strings.FieldsSeq(attributes["roots"]) {
		place, err := strconv.Atoi(field)
		if _, taken := p.roots[place]; err != nil || taken {
			return fmt.Errorf(`the attribute "roots" must hold numbers, each at one vertex only, not %.20q`, field)
		}
		p.roots[place] = v
	}
	return nil
}

// writeDOT keeps names in labels, since not every text can be a DOT identifier.
func writeDOT(_ context.Context, g Graph) (string, error) {
	var text strings.Builder
	text.WriteString("graph {\n")
	for v := range g.N {
		var attributes, places []string
		if g.Name(v) != strconv.Itoa(v) {
			attributes = append(attributes, "label="+typeset.DOT(g.Name(v)))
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
	for _, p := range g.Pairs {
		text.WriteString(strings.Repeat(fmt.Sprintf("  %d -- %d;\n", p.U, p.V), p.Mult))
	}
	return text.String() + "}", nil
}
