package blocktable

import (
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/lattice"
)

// entries turns sums into the entries that w asks for, on the lattice l that the caller named.
func (w *work) entries(l *lattice.Lattice, total sums) []Entry {
	scales := w.scales()
	byOrder := make([][]Entry, w.Order+1)
	byOrder[1] = w.loops()
	tolerance, _ := l.Tolerance()
	bounds := w.errorBounds()
	for keys := total.keys(); len(keys) > 0; {
		heading := keys[0].heading
		e := heading.entry()
		needed := e.Order <= w.Order && e.oddness() <= w.oddLimit()
		for ; len(keys) > 0 && keys[0].heading == heading; keys = keys[1:] {
			if !needed {
				continue
			}
			term, values := Term{Powers: keys[0].powers}, total[keys[0]]
			if tolerance > 0 {
				term.Radius, values = bounds.radius(e, values[len(values)-1], scales[e.Order]), values[:1]
			}
			if d := l.HighDimension(); d != 0 {
				values = []*big.Int{evaluate(values, d)}
			}
			for d, value := range values {
				if value.Sign() != 0 || tolerance > 0 {
					term.D, term.Value = uint8(d), new(big.Rat).SetFrac(value, scales[e.Order])
					e.Terms = append(e.Terms, term)
				}
			}
		}
		if len(e.Terms) > 0 {
			byOrder[e.Order] = append(byOrder[e.Order], e)
		}
	}
	return slices.Concat(byOrder...)
}

// loops returns the entries of the line from a vertex to itself, which is a block
// of order 1 with Sym = 2 on a lattice that couples each site to itself.
func (w *work) loops() (entries []Entry) {
	j := w.lattice.OnSite()
	if j.IsZero() || w.rooted() {
		return nil
	}
	add := func(v Vertex, loops uint8) {
		half := j.QuoInt(2)
		entries = append(entries, Entry{Order: 1, Vertices: []Vertex{v}, Terms: []Term{{Powers{Loops: loops}, half.Rat(), half.Radius().Float64()}}})
	}
	if w.Lines != Isotropic {
		add(Vertex{Degree: 2}, 0)
	}
	if w.Lines != Scalar {
		add(Vertex{Transverse: 2}, 1)
	}
	return entries
}

// scales returns, by order, the factor by which sums exceed the entries' values.
func (w *work) scales() []*big.Int {
	scales := []*big.Int{big.NewInt(2)}
	if w.Moments {
		scales[0].SetInt64(2 * int64(w.lattice.NormScale()))
	}
	for order := 1; order <= w.Order; order++ {
		next := new(big.Int).Mul(scales[order-1], w.lattice.Denominator())
		scales = append(scales, next.Mul(next, big.NewInt(int64(order))))
	}
	return scales
}

func evaluate(coefficients []*big.Int, at int) *big.Int {
	value := new(big.Int)
	for _, c := range slices.Backward(coefficients) {
		value.Mul(value, big.NewInt(int64(at))).Add(value, c)
	}
	return value
}

// errorBounds holds what bounds the effect of errors in the couplings.
type errorBounds struct {
	*work
	tolerance    float64 // of one coupling
	uncertain    int     // couplings that have an error
	sum, largest float64 // bound Σ|J| at a site, and |J|
}

func (w *work) errorBounds() errorBounds {
	b := errorBounds{work: w}
	b.tolerance, b.uncertain = w.lattice.Tolerance()
	leaving := make([]float64, w.lattice.Sites())
	for _, h := range w.lattice.Hops() {
		j, _ := new(big.Rat).SetFrac(h.Weight, w.lattice.Denominator()).Float64()
		leaving[h.From], b.largest = leaving[h.From]+math.Abs(j), max(b.largest, math.Abs(j))
	}
	b.sum, b.largest = slices.Max(leaving)+b.tolerance*float64(b.uncertain), b.largest+b.tolerance
	return b
}

// radius bounds the error of an entry, given 2·l!·Σ1/Sym over its blocks. The
// couplings are changed one edge at a time; the block without that edge still has
// a spanning tree, which sums to at most (Σ|J|)^(V−1).
func (b errorBounds) radius(e Entry, blocks, scale *big.Int) float64 {
	const margin = 1.001 // for the rounding of this bound
	if b.lattice.Dense() != nil {
		radius, _ := new(big.Rat).SetFrac(blocks, scale).Float64()
		return max(margin*radius, math.SmallestNonzeroFloat64)
	}
	vertices, reach := len(e.Vertices), 1
	if b.rooted() {
		vertices += 2
	}
	if b.Moments {
		reach = max(1, b.lattice.Reach()*((e.Order+1)/2))
	}
	bound := b.tolerance * float64(b.uncertain)
	if e.Order > 1 {
		bound = float64(e.Order) * b.tolerance * math.Pow(b.sum, float64(vertices-1)) * math.Pow(b.largest, float64(e.Order-vertices))
	}
	share, _ := new(big.Rat).SetFrac(blocks, num.Factorial(e.Order)).Float64()
	if slices.Max(b.lattice.Classes()) > 0 {
		bound *= float64(b.lattice.Sites()) // the entries are per cell
	}
	return max(margin*bound*share/2*float64(reach*reach), math.SmallestNonzeroFloat64)
}
