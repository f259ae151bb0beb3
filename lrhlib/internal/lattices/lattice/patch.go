package lattice

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
)

// Bounds on what a picture can show.
const (
	maxPatchCellSites = 256
	maxPatchHops      = 32 // from one site; the strongest are kept
	maxCrowdedHops    = 14 // past this many from a site, only the home cell's bonds are shown
)

// Point is a place in orthonormal coordinates.
type Point [3]float64

// Patch is a few cells of a lattice around the home cell, for a picture. Periodic directions are not wrapped.
type Patch struct {
	Dim       int     // of the picture, one more than the lattice's if sites had to be moved apart
	Vectors   []Point // the primitive ones
	Sites     []PatchSite
	Bonds     []PatchBond
	Couplings []string // by kind of bond: 1, then symbols, then other numbers by descending size
	Caption   string
}

// PatchSite is a site of a Patch.
type PatchSite struct {
	At         Point
	Sublattice int
	Home       bool
}

// PatchBond joins two of a Patch's sites.
type PatchBond struct{ From, To, Kind int }

type kindedPair struct {
	Pair
	kind int
}

// Patch returns what a picture of l shows, or false if it has too many dimensions or sites.
func (l *Lattice) Patch() (Patch, bool) {
	if l.hypercubic != 0 || l.dim > len(Point{}) || l.sites > maxPatchCellSites {
		return Patch{}, false
	}
	p := Patch{Caption: l.name}
	if l.cell != nil && l.period != (Vector{}) {
		unwrapped, err := build(l.cell, Vector{}, l.layers)
		if err != nil {
			return Patch{}, false
		}
		l = unwrapped
	}
	leaving, all := l.strongestPairs(&p)
	if !all {
		p.Caption += fmt.Sprintf("; the %d strongest bonds of a site", maxPatchHops)
	}
	for _, v := range l.cartesian {
		p.Vectors = append(p.Vectors, pointOf(v))
	}
	lifts := l.lifts(&p)
	index := map[Pair]int{} // by To and By
	add := func(site Pair) {
		if _, known := index[site]; !known {
			at := pointOf(l.Cartesian(site))
			for i, x := range lifts[site.To] {
				at[i] += x
			}
			index[site], p.Sites = len(p.Sites), append(p.Sites, PatchSite{at, site.To, site.By == Vector{}})
		}
	}
	var sites []Pair
	for a := range l.sites {
		sites = append(sites, Pair{To: a})
	}
	for _, q := range slices.Concat(leaving...) {
		sites = append(sites, Pair{To: q.To, By: q.By})
	}
	for _, site := range append(sites, l.nearestSites()...) {
		add(site)
	}
	crowded := slices.ContainsFunc(leaving, func(pairs []kindedPair) bool { return len(pairs) > maxCrowdedHops })
	for _, site := range slices.SortedFunc(maps.Keys(index), ComparePairs) {
		for _, q := range leaving[site.To] {
			from := index[site]
			// The home cell comes first, so its bonds start there.
			if to, ok := index[Pair{To: q.To, By: site.By.plus(q.By, 1)}]; ok && from < to && (!crowded || from < l.sites) {
				p.Bonds = append(p.Bonds, PatchBond{from, to, q.kind})
			}
		}
	}
	return p, true
}

func pointOf(x []float64) (p Point) {
	copy(p[:], x)
	return p
}

// strongestPairs names the kinds of bond, and lists the pairs to draw by the site that they leave.
func (l *Lattice) strongestPairs(p *Patch) (leaving [][]kindedPair, all bool) {
	couplings := map[Pair]Bond{}
	for _, h := range l.hops {
		b := couplings[h.Pair]
		if h.Symbol == 0 {
			b.J = l.Coupling(h)
		} else {
			b.Symbols = b.Symbols.Add(poly.Var(poly.CouplingSymbol(l.symbols[h.Symbol-1])).Mul(poly.Rat(l.Coupling(h).Rat())))
		}
		couplings[h.Pair] = b
	}
	type ranked struct {
		Pair
		name string
		size float64
	}
	var pairs []ranked
	for pair, b := range couplings {
		r := ranked{pair, fmt.Sprintf("%.4g", b.J.Float64()), math.Abs(b.J.Float64())}
		if b.J.IsExact() {
			r.name = b.Coupling()
		}
		if !b.Symbols.IsZero() || r.name == "1" {
			r.size = math.Inf(1)
		}
		pairs = append(pairs, r)
	}
	slices.SortFunc(pairs, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(a.name, b.name), ComparePairs(a.Pair, b.Pair))
	})
	leaving, all = make([][]kindedPair, l.sites), true
	for _, r := range pairs {
		if len(leaving[r.From]) == maxPatchHops {
			all = false
			continue
		}
		if !slices.Contains(p.Couplings, r.name) {
			p.Couplings = append(p.Couplings, r.name)
		}
		leaving[r.From] = append(leaving[r.From], kindedPair{r.Pair, slices.Index(p.Couplings, r.name)})
	}
	return leaving, all
}

// lifts moves sites that coincide apart, as the legs of a ladder: along a further axis if there is one.
func (l *Lattice) lifts(p *Patch) []Point {
	p.Dim = l.dim
	shortest := math.Inf(1)
	for _, h := range l.hops {
		x := pointOf(l.Cartesian(h.Pair))
		if length := math.Hypot(math.Hypot(x[0], x[1]), x[2]); length > closeEnough {
			shortest = min(shortest, length)
		}
	}
	if math.IsInf(shortest, 1) {
		shortest = 1
	}
	lifts := make([]Point, l.sites)
	for a := range lifts {
		below := 0.0
		for b := range a {
			x := separation(l.positions, Pair{From: a, To: b})
			apart := false
			for i, steps := range x {
				apart = apart || !steps.IsZero() && (l.layers[i] != 0 || steps.Cmp(num.Int(int64(math.Round(steps.Float64())))) != 0)
			}
			if !apart {
				below++
			}
		}
		if below > 0 && l.dim < len(Point{}) {
			p.Dim, lifts[a][l.dim] = l.dim+1, below*shortest
		} else {
			lifts[a] = Point{0.15 * below * shortest, 0.1 * below * shortest, 0.25 * below * shortest}
		}
	}
	return lifts
}

// nearestSites returns whole shells of sites around the centre of the home cell, enough to show the pattern.
func (l *Lattice) nearestSites() []Pair {
	var sides, corner Vector
	extended := 0
	for i := range l.dim {
		if l.layers[i] == 0 {
			sides[i], extended = 9, extended+1
			if l.period[i] != 0 {
				sides[i] = min(sides[i], l.period[i])
			}
			corner[i] = -(sides[i] - 1) / 2
		}
	}
	metric, centre := l.plane, realVector{}
	if l.Finite() {
		metric = l.metric
	}
	for _, position := range l.positions {
		for i, x := range position {
			centre[i] += x.Float64() / float64(l.sites)
		}
	}
	type candidate struct {
		Pair
		square float64
	}
	var candidates []candidate
	products, positions := realRows(metric), realRows(l.positions)
	for _, cell := range cellsOf(sides) {
		for a, position := range positions {
			c := candidate{Pair: Pair{To: a, By: cell.plus(corner, 1)}}
			for i, row := range products {
				for j := range l.dim {
					c.square += (float64(c.By[i]) + position[i] - centre[i]) * row[j] * (float64(c.By[j]) + position[j] - centre[j])
				}
			}
			candidates = append(candidates, c)
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.square, b.square) })
	enough := [...]int{l.sites, max(7, 5*l.sites), max(30, 5*l.sites), max(14, 2*l.sites)}[extended]
	switch {
	case l.dim == 3 && extended == 2:
		enough = 6 * l.sites
	case extended == 3 && len(l.hops) <= 6:
		enough = 20 // a whole cube
	}
	var sites []Pair
	for _, c := range candidates {
		if len(sites) >= enough && c.square > candidates[enough-1].square*(1+closeEnough) {
			break
		}
		sites = append(sites, c.Pair)
	}
	// Rounding must not decide the order.
	slices.SortFunc(sites, ComparePairs)
	return sites
}
