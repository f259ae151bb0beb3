package blocktable

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/graphs/circuit"
	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/dense"
	"lrh/lrhlib/internal/lattices/embed"
	"lrh/lrhlib/internal/lattices/lattice"
)

// byTally is the general method, which serves every request: list the blocks,
// count the embeddings of each, and add it to the entry of its vertices.
func (w *work) byTally(ctx context.Context) (method, error) {
	weighting, orbits := embed.Plain, (*lattice.Orbits)(nil)
	var err error
	if w.Moments {
		weighting = embed.Moments
	} else if w.Places {
		weighting = embed.Places
		if orbits, err = w.lattice.Orbits(max(1, w.Order/2)); err != nil {
			return method{}, err
		}
	}
	counters := embed.Counters
	if w.lattice.Dense() != nil {
		counters = dense.Counters
	}
	newCounter, err := counters(w.lattice, w.Order, weighting)
	if err != nil {
		return method{}, err
	}
	blocks := enum.Blocks{Edges: w.Order, Bipartite: w.lattice.Bipartite(), MaxOdd: w.oddLimit()}
	units, err := blocks.Units(ctx)
	tolerance, _ := w.lattice.Tolerance()
	return method{len(units), enum.Fingerprint(units), func() worker {
		t := &tally{
			work: w, units: units, walker: blocks.NewWalker(), counter: newCounter(), orbits: orbits,
			common: num.Factorial(max(2, w.Order)), inexact: tolerance > 0, words: map[word]int32{}, part: map[slot]*[]big.Int{},
		}
		t.spreader = spreader{Request: w.Request, maxOdd: w.oddLimit(), visit: t.addMultigraph}
		return t
	}}, err
}

// tally adds up blocks. A listed graph g stands for many multigraphs with the
// weights l!/(Aut(g)·Πm!); see [spreader]. With unit couplings parallel edges change no
// embedding number, so g is simple and E(g) is counted once for all of them, and only if one
// of them is needed. To stay in integers all is multiplied by common, which every
// Aut(g) divides as g has no more vertices than the order, or two.
type tally struct {
	*work
	units   []enum.Unit
	walker  *enum.BlockWalker
	counter embed.Counter
	orbits  *lattice.Orbits // with Places
	inexact bool
	common  *big.Int

	spreader spreader
	circuits circuit.Counter

	// The graph in hand, and the first failure with it.
	ctx     context.Context
	graph   *enum.Graph
	serial  int
	counted [32][32]embeddings // by roots
	err     error

	words    map[word]int32 // numbers the multisets of vertices
	spelling []word
	part     map[slot]*[]big.Int

	// The multigraph in hand.
	factors []big.Int // its weight, for each power of n
	classes *[32]uint8
	word    int32 // for those classes

	product, scratch big.Int
}

// embeddings are the terms of E, times common/Aut, of the graph with that serial number.
type embeddings struct {
	serial int
	terms  []embed.Term
	errors []big.Int // for inexact couplings, what sums takes to bound the error of each term
}

// slot is a key in a form that is quick to build and, having no padding, to hash. Its values are by power of n,
// each followed by the sum that bounds its error if the couplings are inexact.
type slot struct {
	word, place int32 // the word has the roots too
	roots       [2]letter
	powers      [8]uint8
}

func (t *tally) add(ctx context.Context, unit int) error {
	thicken, walk := t.lattice.Unit(), t.walker.WalkMultigraphs
	if thicken {
		walk = t.walker.Walk
	}
	return walk(ctx, &t.units[unit], func(g *enum.Graph) error {
		t.ctx, t.graph = ctx, g
		t.serial++
		t.spreader.run(g, thicken)
		return t.err
	})
}

// addMultigraph adds the spreader's current graph, with each pair of roots that the request needs.
func (t *tally) addMultigraph(weight num.Wide, odd uint32) {
	t.factors, t.classes = t.factors[:0], nil
	if !t.rooted() {
		t.addRooted(weight, embed.Roots{})
		return
	}
	// Each even root needs two more derivatives in the field.
	candidates, evenRoots := uint32(1<<len(t.spreader.vertices)-1), (t.spreader.maxOdd-bits.OnesCount32(odd))/2
	if evenRoots == 0 {
		candidates = odd
	}
	if t.Lines == Transverse {
		candidates, evenRoots = 0, 2
		for v, vertex := range t.spreader.vertices {
			candidates |= uint32(vertex.Transverse&1) << v
		}
	}
	for ; candidates != 0; candidates &= candidates - 1 {
		for others := candidates & (candidates - 1); others != 0; others &= others - 1 {
			roots := embed.Roots{U: bits.TrailingZeros32(others), V: bits.TrailingZeros32(candidates)}
			if evenRoots >= 2 || odd&(1<<roots.U|1<<roots.V) != 0 {
				t.addRooted(weight, roots)
			}
		}
	}
}

func (t *tally) addRooted(weight num.Wide, roots embed.Roots) {
	e := t.embeddings(roots)
	if len(e.terms) > 0 && len(t.factors) == 0 {
		t.weigh(weight)
	}
	for i := range e.terms {
		term := &e.terms[i]
		values := t.values(t.slot(term, roots))
		for loops := range t.factors {
			if t.factors[loops].Sign() == 0 {
				continue
			}
			t.accumulate(&values[t.stride()*loops], &t.factors[loops], &term.Value)
			if t.inexact {
				t.accumulate(&values[2*loops+1], &t.factors[loops], &e.errors[i])
			}
		}
	}
}

func (t *tally) accumulate(sum, a, b *big.Int) { sum.Add(sum, t.product.Mul(a, b)) }

func (t *tally) stride() int {
	if t.inexact {
		return 2
	}
	return 1
}

// weigh sets the factors of the multigraph in hand.
func (t *tally) weigh(weight num.Wide) {
	if t.Moments {
		weight = weight.Times(2) // the roots in either order
	}
	if t.Lines == Scalar {
		t.factors = slices.Grow(t.factors, 1)[:1]
		weight.SetInt(&t.factors[0], &t.scratch)
		return
	}
	loops := t.circuits.Of(t.spreader.transverse)
	t.factors = slices.Grow(t.factors, len(loops))[:len(loops)]
	weight.SetInt(&t.product, &t.scratch)
	for i, count := range loops {
		t.factors[i].Mul(count.SetInt(&t.factors[i], &t.scratch), &t.product)
	}
}

// embeddings counts those of the graph in hand, once for each pair of roots.
func (t *tally) embeddings(roots embed.Roots) *embeddings {
	e := &t.counted[roots.U][roots.V]
	if e.serial == t.serial {
		return e
	}
	e.serial, e.terms = t.serial, e.terms[:0]
	if t.err != nil {
		return e
	}
	terms, err := t.counter.Count(t.ctx, t.graph, roots)
	if t.err = err; err != nil {
		return e
	}
	if t.inexact {
		terms = t.withZeros(terms)
	}
	share := t.product.Quo(t.common, t.scratch.SetUint64(t.graph.Aut))
	for i := range terms {
		if term := &terms[i]; t.inexact || term.Value.Sign() != 0 {
			e.terms = slices.Grow(e.terms, 1)[:len(e.terms)+1] // recycles the digits of an earlier term
			kept := &e.terms[len(e.terms)-1]
			kept.Classes, kept.Powers, kept.Place = term.Classes, term.Powers, term.Place
			kept.Value.Mul(&term.Value, share)
		}
	}
	if t.inexact {
		e.errors = make([]big.Int, len(terms))
		for i := range e.errors {
			e.errors[i].Set(share)
			if c, bounds := t.counter.(*dense.Counter); bounds {
				e.errors[i].Mul(share, c.Radius(i))
			}
		}
	}
	return e
}

// withZeros puts back the terms that are zero only for the rounded couplings, since they still have an error.
func (t *tally) withZeros(terms []embed.Term) []embed.Term {
	if slices.Max(t.lattice.Classes()) > 0 || len(t.lattice.Symbols()) > 0 {
		return terms // such lattices round no coupling to zero
	}
	present := make([]bool, 1)
	if t.Places {
		present = make([]bool, len(t.orbits.Pairs))
	}
	for i := range terms {
		present[terms[i].Place] = true
	}
	terms = slices.Clip(terms)
	for place, is := range present {
		if !is {
			terms = append(terms, embed.Term{Place: place})
		}
	}
	return terms
}

func (t *tally) slot(term *embed.Term, roots embed.Roots) slot {
	letterOf := func(v int) letter {
		return t.spreader.vertices[v].letter() | Vertex{Class: term.Classes[v&31]}.letter()
	}
	if t.classes == nil || *t.classes != term.Classes {
		letters := make([]letter, len(t.spreader.vertices), 32)
		for v := range letters {
			letters[v] = letterOf(v)
		}
		t.classes, t.word = &term.Classes, t.number(letters)
	}
	s := slot{word: t.word, powers: term.Powers}
	if !t.rooted() {
		return s
	}
	u, v := letterOf(roots.U), letterOf(roots.V)
	s.roots = [2]letter{min(u, v), max(u, v)}
	if t.Places {
		place, reverse := term.Place, t.orbits.Reverse[term.Place]
		if u > v || u == v && reverse < place {
			place = reverse
		}
		s.place = int32(place)
	}
	return s
}

// number returns the number of a multiset of letters.
func (t *tally) number(letters []letter) int32 {
	// Insertion beats slices.Sort on so few.
	for i, l := range letters {
		for ; i > 0 && letters[i-1] > l; i-- {
			letters[i] = letters[i-1]
		}
		letters[i] = l
	}
	bytes := appendLetters(make([]byte, 0, 3*32), letters)
	n, found := t.words[word(bytes)]
	if !found {
		n = int32(len(t.spelling))
		t.spelling = append(t.spelling, word(bytes))
		t.words[t.spelling[n]] = n
	}
	return n
}

// values returns the sums of a slot, with room for the factors in hand.
func (t *tally) values(s slot) []big.Int {
	values := t.part[s]
	if values == nil {
		values = new([]big.Int)
		t.part[s] = values
	}
	if missing := t.stride()*len(t.factors) - len(*values); missing > 0 {
		*values = append(*values, make([]big.Int, missing)...)
	}
	return *values
}

func (t *tally) take() (sums, error) {
	result := make(sums, len(t.part))
	for s, values := range t.part {
		k := t.key(s)
		for i := range *values {
			value := &(*values)[i]
			if value.Sign() == 0 {
				continue
			}
			// Automorphisms act freely on numberings of the edges, but for the flip of a single pair.
			if value.Lsh(value, 1).QuoRem(value, t.common, &t.scratch); t.scratch.Sign() != 0 {
				return nil, errors.New("internal error: a sum over blocks is not divisible by their number of automorphisms")
			}
			k.powers.Loops = uint8(i / t.stride())
			var padded []*big.Int
			for range int(s.powers[0]) + i%t.stride() {
				padded = append(padded, new(big.Int))
			}
			result.add(k, append(padded, value))
		}
	}
	clear(t.part)
	return result, nil
}

func (t *tally) key(s slot) key {
	k := key{heading{others: t.spelling[s.word], roots: s.roots}, Powers{J: [7]uint8(s.powers[1:])}}
	if t.Places {
		k.place = t.orbits.Pairs[s.place]
	}
	if t.rooted() {
		var letters []letter
		for _, v := range k.others.vertices() {
			letters = append(letters, v.letter())
		}
		for _, root := range s.roots {
			i := slices.Index(letters, root)
			letters = slices.Delete(letters, i, i+1)
		}
		k.others = spell(letters)
	}
	return k
}
