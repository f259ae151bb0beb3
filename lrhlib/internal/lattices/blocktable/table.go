// Package blocktable builds, caches and merges block tables. On a lattice whose sites
// are all alike, the sum over 1VI graphs b of Kˡ·E(b)/Sym(b)·ΠM_d(v) determines
// every series, and it depends on b only through its multiset of degrees. So one
// table from degree multisets to numbers serves every model and field.
package blocktable

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"time"

	"lrh/lrhlib/internal/lattices/embed"
	"lrh/lrhlib/internal/lattices/lattice"
)

// AnyOdd as MaxOdd asks for all blocks.
const AnyOdd = -1

// MaxOrder is the highest order on any lattice. It keeps a multiset of degrees in 64 bits.
const MaxOrder = 26

// Request says which entries of a table are needed.
type Request struct {
	Order int `json:"order"`
	// MaxOdd leaves out the entries with more odd degrees. For an even measure they
	// add nothing to the first MaxOdd derivatives at zero field. With Moments it
	// bounds 2 + the odd degrees of other vertices + the even degrees of roots.
	MaxOdd int `json:"max_odd"`
	// Moments asks for the blocks with two roots, weighted by their squared distance.
	Moments bool `json:"moments"`
}

// Entry is Σ E(b)/Sym(b) per site over the blocks b with given degrees. With
// Moments, E(b) is summed over ordered pairs of roots with the weight |x_u−x_v|².
type Entry struct {
	Order   int
	Degrees []int      // ascending; with Moments, those of the vertices other than the roots
	Roots   [2]int     // with Moments: the degrees of the two roots, ascending
	Value   []*big.Rat // coefficients of D⁰, D¹, …; one element unless the lattice is Symbolic
	Radius  float64    // bound on the error of Value[0]; 0 unless the couplings are inexact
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
	if l.HighDimension() != 0 {
		l = lattice.SymbolicHypercubic()
	}
	switch limit := orderLimit(l); {
	case r.Order < 1:
		return nil, fmt.Errorf("the order of a table must be at least 1, not %d", r.Order)
	case r.Order > limit:
		return nil, fmt.Errorf("order %d is too high for lattice %v: the limit is %d", r.Order, l, limit)
	case r.Moments && l.Periodic():
		return nil, fmt.Errorf("μ₂ needs distances, which the %v does not define: give the couplings by displacement", l)
	}
	if r.MaxOdd < 0 || r.MaxOdd > r.Order+1 {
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
	case l.Symbolic():
		return embed.MaxSymbolicEdges
	case l.Unit() && l.Bipartite():
		limit = MaxOrder
	case !l.Unit():
		limit = 20
	}
	for limit > 2 && float64(1+limit/3)*math.Log2(float64(len(l.Hops())))+float64(limit) > maxLogSteps {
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
	return r.Moments == other.Moments && r.Order >= other.Order && enoughOdd
}
