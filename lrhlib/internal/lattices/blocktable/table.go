// Package blocktable builds, caches and merges block tables.
//
// A block is a graph without articulation vertices. Free embedding numbers E
// factor over blocks, so every series follows from
//
//	Φ(M) = Σ_b Kˡ·E(b)/Sym(b)·Π_v M(v)
//
// by vertex renormalization (package renormalize; Wortis, "Linked cluster
// expansion", in Domb and Green, vol. 3). The weight M(v) sees only a [Vertex]:
// its degree and the class of its site. A table therefore adds up the blocks with
// the same multiset of vertices, and serves every model and field.
//
// Each extension refines the key or the value of that one table:
//
//	unlike sites          a vertex has a class
//	O(N)                  lines are longitudinal or transverse; values are polynomials in N
//	μ₂ and G(x)           two vertices are roots, weighted by their distance or told apart by it
//	D or J_n as symbols   values are polynomials in them
//
// Tables are summed in integers, so parts add in any order to the same result.
package blocktable

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/lattices/dense"
	"lrh/lrhlib/internal/lattices/embed"
	"lrh/lrhlib/internal/lattices/lattice"
)

// AnyOdd as MaxOdd asks for all blocks.
const AnyOdd = -1

// MaxOrder is the highest order on any lattice.
const MaxOrder = 28

// Lines says which components of an O(N) spin the lines of a block carry.
type Lines string

// The kinds of table.
const (
	// Scalar lines are all longitudinal.
	Scalar Lines = ""
	// Isotropic lines are all transverse, with N components, as suits zero field.
	Isotropic Lines = "isotropic"
	// Longitudinal tables have lines of both kinds, and N − 1 transverse
	// components, whose lines close into loops.
	Longitudinal Lines = "longitudinal"
	// Transverse tables also have one open path of transverse lines, from root to root if there are roots.
	Transverse Lines = "transverse"
)

// Request says which entries of a table are needed.
type Request struct {
	Order int `json:"order"`
	// MaxOdd leaves out the entries with more odd degrees. For an even measure they
	// add nothing to the first MaxOdd derivatives at zero field. With roots it
	// bounds 2 + the odd degrees of other vertices + the even degrees of roots.
	MaxOdd int `json:"max_odd"`
	// Moments asks for the blocks with two roots, weighted by their squared distance.
	Moments bool `json:"moments"`
	// Places asks for the blocks with two roots, on each pair of sites.
	Places bool  `json:"places,omitempty"`
	Lines  Lines `json:"lines,omitempty"`
}

func (r Request) rooted() bool { return r.Moments || r.Places }

// linesLimit is the highest order at which a table with transverse lines fits into some
// gigabytes. With both kinds of line its entries grow fivefold in two orders.
func (r Request) linesLimit(l *lattice.Lattice) int {
	limit := 18
	switch {
	case r.Lines == Scalar:
		return MaxOrder
	case r.Lines == Isotropic:
		limit = 24
	case r.Lines == Transverse || r.rooted():
		limit = 14
	}
	if !l.Bipartite() {
		limit -= limit / 9
	}
	return limit
}

// Vertex is all that a single-site measure sees of a block's vertex.
type Vertex struct {
	Class      uint8 // of its site
	Degree     uint8 // its longitudinal lines
	Transverse uint8 // its transverse lines
}

// Entry is Σ E(b)/Sym(b) over the blocks b with given vertices: per site if the
// lattice has one class of sites, and else per cell. Transverse lines add the sum,
// over their pairings at each vertex, of n^(closed loops), with n their components.
//
// With roots the sum also runs over the unordered pairs of vertices that can be
// the roots. With Moments it counts each twice, with the weight |x_u−x_v|². With
// Places, the roots stand on the two sites of Place.
type Entry struct {
	Order    int
	Vertices []Vertex  // ascending, without the roots
	Roots    [2]Vertex // ascending; zero if there are none
	Place    lattice.Pair
	Terms    []Term
}

// Term is Value times powers of symbols.
type Term struct {
	Powers
	Value  *big.Rat
	Radius float64 // bounds the error of Value; 0 unless the couplings are inexact
}

// Powers are the exponents of a term.
type Powers struct {
	D     uint8    // of the dimension
	Loops uint8    // of the number of transverse components
	J     [7]uint8 // of each of the lattice's Symbols
}

// worthStoring is the time from which the table of a long-range lattice is
// cached. A scan over a scale would otherwise leave a small file for each value.
const worthStoring = time.Second

// Build returns the entries of all orders up to the requested one, the single
// edge included, from the cache if it can. Their order is fixed.
func Build(ctx context.Context, l *lattice.Lattice, r Request) ([]Entry, error) {
	if r.Order == 0 {
		return nil, nil
	}
	w, err := newWork(l, r)
	if err != nil {
		return nil, err
	}
	total, found := w.lookUp(ctx)
	// A table that was summed over a kernel's hops, one by one, serves too.
	if rounded := l.Rounded(); !found && rounded != nil {
		other := &work{identity{rounded.Fingerprint(), w.Request}, rounded}
		if total, found = other.lookUp(ctx); found {
			return other.entries(rounded, total), nil
		}
	}
	if !found {
		start := time.Now()
		run := &run{work: w}
		if total, err = run.compute(ctx); err != nil {
			return nil, err
		}
		if w.lattice.Unit() || time.Since(start) >= worthStoring || run.resumed {
			run.save(ctx, w.fileName(""), w.header(), total)
		}
		run.dropCheckpoint()
	}
	return w.entries(l, total), nil
}

// work is a request that has been checked, for the lattice whose table serves it.
type work struct {
	identity
	lattice *lattice.Lattice
}

func newWork(l *lattice.Lattice, r Request) (*work, error) {
	if l == nil {
		return nil, errors.New("no lattice was given")
	}
	if r.Places {
		l = l.WithHops()
	}
	if l.HighDimension() != 0 {
		l = lattice.SymbolicHypercubic()
	}
	switch limit := orderLimit(l); {
	case r.Order < 1:
		return nil, fmt.Errorf("the order of a table must be at least 1, not %d", r.Order)
	case r.Order > limit:
		return nil, fault.Limitf("order %d is too high for lattice %v: the limit is %d", r.Order, l, limit)
	case r.Order > r.linesLimit(l):
		return nil, fault.Limitf("order %d is too high for this O(N) quantity on lattice %v: the limit is %d", r.Order, l, r.linesLimit(l))
	case r.Moments && l.Finite():
		return nil, fmt.Errorf("μ₂ needs distances, which the %v does not define: give the couplings by displacement", l)
	}
	if r.Lines == Isotropic && (r.MaxOdd < 0 || r.MaxOdd > 2) {
		r.MaxOdd = 2 // one open path
	}
	if r.MaxOdd < 0 || r.MaxOdd > r.Order+1 || r.Lines == Transverse {
		r.MaxOdd = AnyOdd
	} else {
		r.MaxOdd &^= 1 // vertices of odd degree come in pairs
	}
	return &work{identity{Fingerprint: l.Fingerprint(), Request: r}, l}, nil
}

// orderLimit is the highest order whose table a cluster could build. With n
// couplings per site, order l takes about 2ˡ·n^(1+⌊l/3⌋) steps, of which a core does 2³⁵ a second.
func orderLimit(l *lattice.Lattice) int {
	const maxLogSteps = 56
	limit := 22
	switch {
	case l.Dense() != nil:
		return dense.OrderLimit(len(l.Dense().J))
	case l.Symbolic():
		return embed.MaxSymbolicEdges
	case l.Unit() && l.Bipartite():
		limit = MaxOrder
	case !l.Unit():
		limit = 20
	}
	for limit > 2 && float64(1+limit/3)*math.Log2(float64(l.Coordination()))+float64(limit) > maxLogSteps {
		limit--
	}
	return limit
}

// oddLimit is MaxOdd as a bound that can be compared with.
func (r Request) oddLimit() int {
	if r.MaxOdd == AnyOdd {
		return MaxOrder + 2
	}
	return r.MaxOdd
}

func (r Request) covers(other Request) bool {
	enoughOdd := r.oddLimit() >= min(other.oddLimit(), other.Order+2)
	return r.Moments == other.Moments && r.Places == other.Places && r.Lines == other.Lines && r.Order >= other.Order && enoughOdd
}
