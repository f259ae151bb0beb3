package dense

import (
	"slices"
	"strings"

	"lrh/lrhlib/internal/lattices/lattice"
)

// propagator is the sum over a piece of a graph with two terminals. It is even, so its spectrum is real.
type propagator struct {
	*function
	spectrum     []float64
	spectralPeak float64

	// Pieces commute, in series as in parallel. The name lists them sorted, and fixes how the values were rounded.
	name     string
	edges    int
	inSeries bool
	pieces   []*propagator // nil if it is neither in series nor in parallel
}

func (b *box) propagator(f *function) *propagator {
	p := &propagator{function: f, spectralPeak: b.forward(f), spectrum: make([]float64, len(b.spectrum)), name: "-", edges: 1}
	for i, z := range b.spectrum {
		p.spectrum[i] = real(z)
	}
	return p
}

// maxAlgebraWords bounds the memory of one algebra, which then starts afresh.
const maxAlgebraWords = 16 << 20

// algebra combines propagators in series and in parallel, and remembers the results.
type algebra struct {
	*box
	edge  *propagator
	known map[string]*propagator
}

func (a *algebra) combine(p, q *propagator, inSeries bool) *propagator {
	var pieces []*propagator
	for _, piece := range []*propagator{p, q} {
		if piece.pieces != nil && piece.inSeries == inSeries {
			pieces = append(pieces, piece.pieces...)
		} else {
			pieces = append(pieces, piece)
		}
	}
	slices.SortFunc(pieces, func(p, q *propagator) int { return strings.Compare(p.name, q.name) })
	return a.fold(pieces, inSeries)
}

func (a *algebra) fold(pieces []*propagator, inSeries bool) *propagator {
	last := pieces[len(pieces)-1]
	if len(pieces) == 1 {
		return last
	}
	name := "["
	if inSeries {
		name = "("
	}
	for _, piece := range pieces {
		name += piece.name
	}
	if name += ")"; a.known[name] != nil {
		return a.known[name]
	}
	rest := a.fold(pieces[:len(pieces)-1], inSeries)
	f := a.shifted(rest.function, lattice.Vector{})
	if inSeries {
		a.convolve(f, last)
	} else {
		f.multiply(last.function)
	}
	p := a.propagator(f)
	p.name, p.edges, p.inSeries, p.pieces = name, rest.edges+last.edges, inSeries, pieces
	return a.remember(p)
}

func (a *algebra) remember(p *propagator) *propagator {
	if a.known == nil || len(a.known)*2*a.volume > maxAlgebraWords {
		a.known = map[string]*propagator{}
	}
	a.known[p.name] = p
	return p
}
