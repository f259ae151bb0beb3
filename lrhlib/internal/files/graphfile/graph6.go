package graphfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"lrh/lrhlib/internal/graphs/graph"
)

// graph6 and sparse6 are defined in nauty's formats.txt. Each character holds six bits, plus 63.
const sixBitOffset = 63

type bitReader struct {
	text string
	at   int
}

func (r *bitReader) left() int { return 6*len(r.text) - r.at }

func (r *bitReader) read(count int) int {
	value := 0
	for range count {
		value = value<<1 | int(r.text[r.at/6]-sixBitOffset)>>(5-r.at%6)&1
		r.at++
	}
	return value
}

type bitWriter struct {
	text []byte
	at   int
}

func (w *bitWriter) write(value, count int) {
	for count--; count >= 0; count-- {
		if w.at%6 == 0 {
			w.text = append(w.text, sixBitOffset)
		}
		w.text[w.at/6] += byte(value >> count & 1 << (5 - w.at%6))
		w.at++
	}
}

// longSize in place of the number of vertices says that it follows in 18 bits.
const longSize = 63

func (w *bitWriter) writeSize(n int) {
	if n < longSize {
		w.write(n, 6)
	} else {
		w.write(longSize<<18|n, 24)
	}
}

// parseGraph6OrSparse6 reads both, as nauty's programs do.
func parseGraph6OrSparse6(line string) (Graph, error) {
	if strings.HasPrefix(line, "&") {
		return Graph{}, errDirected
	}
	if strings.HasPrefix(line, ";") {
		return Graph{}, errors.New("incremental sparse6 is not read; convert it with nauty's copyg -s")
	}
	body, sparse := strings.CutPrefix(line, ":")
	if at := strings.IndexFunc(body, func(r rune) bool { return r < '?' || r > '~' }); at >= 0 {
		return Graph{}, fmt.Errorf("graph6 and sparse6 have no character %.1q", body[at:])
	}
	if body == "" || body[0] == '~' && len(body) < 4 {
		return Graph{}, errors.New("the number of vertices is cut short")
	}
	r := bitReader{text: body}
	n := r.read(6)
	if n == longSize {
		n = r.read(18)
	}
	if n > graph.MaxVertices {
		return Graph{}, errTooManyVertices
	}
	if sparse {
		return parseSparse6(n, r)
	}
	return parseGraph6(n, r)
}

var errDirected = errors.New("the graph is directed, and lrh's graphs are not")

func parseGraph6(n int, r bitReader) (Graph, error) {
	// A bit for each pair, by columns of the upper triangle, padded with zeros to a whole
	// character.
	if want := (n*(n-1)/2 + 5) / 6; r.left() != 6*want {
		return Graph{}, fmt.Errorf("graph6 for %d vertices has %d more characters, not %d", n, want, r.left()/6)
	}
	var pairs []graph.Pair
	for v := range n {
		for u := range v {
			if r.read(1) == 1 {
				pairs = append(pairs, graph.Pair{U: u, V: v, Mult: 1})
			}
		}
	}
	if r.read(r.left()) != 0 {
		return Graph{}, errors.New("the last character is not that of a graph in graph6")
	}
	return numbered(n, pairs)
}

func vertexBits(n int) int { return bits.Len(uint(max(n, 1) - 1)) }

func parseSparse6(n int, r bitReader) (Graph, error) {
	k := vertexBits(n)
	var pairs []graph.Pair
	// Each item is a bit that steps the current vertex v, and k bits x. If x is past v it
	// becomes the current vertex, and else x-v is an edge.
	for v := 0; r.left() > k; {
		before := r.left()
		v += r.read(1)
		switch x := r.read(k); {
		case v >= n || x >= n:
			// Only the padding of the last character may run past the vertices.
			if before >= 6 {
				return Graph{}, fmt.Errorf("the sparse6 goes past its %d vertices", n)
			}
		case x > v:
			v = x
		case len(pairs) == graph.MaxEdges:
			return Graph{}, errTooManyEdges
		default:
			pairs = append(pairs, graph.Pair{U: x, V: v, Mult: 1})
		}
	}
	if r.left() >= 6 {
		return Graph{}, errors.New("the sparse6 is cut short")
	}
	return numbered(n, pairs)
}

func writeGraph6(_ context.Context, g Graph) (string, error) {
	if g.Edges() != len(g.Pairs) {
		return "", errors.New("graph6 cannot hold parallel edges; use sparse6")
	}
	var w bitWriter
	w.writeSize(g.N)
	for v := range g.N {
		for u := range v {
			w.write(g.Mult(u, v), 1)
		}
	}
	return string(w.text), nil
}

func writeSparse6(_ context.Context, g Graph) (string, error) {
	n, k := g.N, vertexBits(g.N)
	var w bitWriter
	w.writeSize(n)
	v := 0
	for _, p := range slices.SortedStableFunc(slices.Values(g.Pairs), func(a, b graph.Pair) int { return cmp.Compare(a.V, b.V) }) {
		for range p.Mult {
			// A step of more than one needs an item of its own.
			if p.V > v+1 {
				w.write(1<<k|p.V, 1+k)
				v = p.V
			}
			w.write((p.V-v)<<k|p.U, 1+k)
			v = p.V
		}
	}
	padding := (6 - w.at%6) % 6
	// Here padding with ones alone would read as a loop at the last vertex.
	if n == 1<<k && v == n-2 && padding > k && len(g.Pairs) > 0 {
		w.write(0, 1)
		padding--
	}
	w.write(1<<padding-1, padding)
	return ":" + string(w.text), nil
}
