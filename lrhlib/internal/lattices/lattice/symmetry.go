package lattice

// Finding the symmetries of a periodic graph.
//
// We look for the maps that take site a of the cell n to site π(a) of the cell
// A·n + t(a), with an integer matrix A, and keep every coupling and label. Trying
// all is hopeless, so a drawing guides the search. Put each site at the centre of
// its neighbours. That placement is unique up to a translation, so each symmetry
// moves it rigidly: a bond along x goes to a bond along A·x. Hence A keeps the
// second moments S = Σ x·xᵀ of the bonds, and is an isometry of the metric S⁻¹.
// There are few of those. Given A and the image of one site, the images of the
// others follow along a spanning tree, with a choice only where sites coincide.
//
// The drawing is in floating point and only rejects candidates. What is accepted is
// checked exactly, bond by bond, and the group is what those elements generate.

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"lrh/lrhlib/internal/algebra/num"
)

const (
	// maxSpaceSites is the most sites of a cell for which symmetries are sought and series computed.
	maxSpaceSites = 256
	// maxSymmetrySteps bounds the sites that one lattice's search places.
	maxSymmetrySteps = 1 << 20
	// closeEnough is the relative difference up to which the drawing takes two lengths as equal.
	closeEnough = 1e-6
)

type realVector [MaxDim]float64

// symmetrySearch holds a periodic graph and the element that is being built.
type symmetrySearch struct {
	wrap    func(Vector) Vector
	leaving [][]Pair
	kind    map[Pair]int // equal for equal couplings, and never 0
	colour  []int        // differs between sites that no symmetry can exchange
	at      []realVector // each site at the centre of its neighbours

	element
	tree  []treeStep
	taken []bool
	steps int
}

func (l *Lattice) searchGroup() *group {
	g := l.trivialGroup()
	if l.hypercubic != 0 || l.sites > maxSpaceSites {
		return g
	}
	// A Bravais lattice keeps to the isometries of its own metric. That serves kernels
	// too, which have no unwrapped form, and the tables of μ₂ that were stored with it.
	_, _, bravais := l.bravais()
	s, metric := newSymmetrySearch(l.sites, l.hops, l.labels, l.wrap), realRows(l.metric)
	if !bravais {
		s = newSymmetrySearch(l.sites, l.unwrapped, l.labels, func(v Vector) Vector { return v })
		metric = s.relax(l.dim, l.layers)
	}
	roots, full := treeRoots(s.leaving), false
	try := func(linear isometry, a, b int) bool {
		found, ok := s.find(linear, a, b)
		if ok && !g.extend(found, roots) {
			full = true
		}
		return ok
	}
	// First the symmetries that only exchange sites, then one for each linear map.
	for a := 0; a < l.sites && !full; a++ {
		for b := a + 1; b < l.sites && !full && slices.Index(g.classes, g.classes[a]) == a; b++ {
			if g.classes[a] != g.classes[b] {
				try(g.elements[0].linear, a, b)
			}
		}
	}
	for _, linear := range append(l.exchanges(), l.isometries(metric)...) {
		if full || slices.ContainsFunc(g.elements, func(e element) bool { return slices.Equal(e.linear, linear) }) {
			continue
		}
		for b := 0; b < l.sites && !try(linear, 0, b); {
			b++
		}
	}
	return g
}

func newSymmetrySearch(sites int, hops []Hop, labels []int, wrap func(Vector) Vector) *symmetrySearch {
	s := &symmetrySearch{
		wrap: wrap, leaving: byOrigin(sites, hops), kind: make(map[Pair]int, len(hops)),
		colour: make([]int, sites), at: make([]realVector, sites), taken: make([]bool, sites),
	}
	type sum struct {
		earlier, symbol int
		weight          string
	}
	kinds := map[sum]int{}
	for _, h := range hops {
		coupling := sum{s.kind[h.Pair], h.Symbol, h.Weight.Text(32)}
		if kinds[coupling] == 0 {
			kinds[coupling] = len(kinds) + 1
		}
		s.kind[h.Pair] = kinds[coupling]
	}
	// Sites stay one colour only while their neighbours' colours and couplings agree.
	for copy(s.colour, labels); sites > 1; {
		surroundings := make([]string, sites)
		for a, pairs := range s.leaving {
			var around []int
			for _, p := range pairs {
				around = append(around, s.kind[p]*sites+s.colour[p.To])
			}
			slices.Sort(around)
			surroundings[a] = fmt.Sprint(s.colour[a], around)
		}
		finer := renumbered(surroundings)
		if slices.Equal(finer, s.colour) {
			break
		}
		s.colour = finer
	}
	return s
}

// relax puts each site at the centre of its neighbours, and returns the metric
// in which the bonds are isotropic, or the unit one if they do not span the space.
func (s *symmetrySearch) relax(dim int, layers Vector) []realVector {
	sites, pairs := len(s.leaving), slices.Concat(s.leaving...)
	laplacian, pull := mat.NewDense(sites, sites, nil), mat.NewDense(sites, dim, nil)
	add := func(m *mat.Dense, i, j int, x float64) { m.Set(i, j, m.At(i, j)+x) }
	for _, p := range pairs {
		add(laplacian, p.From, p.From, 1)
		add(laplacian, p.From, p.To, -1)
		for i := range dim {
			add(pull, p.From, i, float64(p.By[i]))
		}
	}
	// A spring to the origin holds each connected set in place, and carries no force.
	for a, root := range treeRoots(s.leaving) {
		if a == root {
			add(laplacian, a, a, 1)
		}
	}
	var positions, inverse mat.Dense
	if positions.Solve(laplacian, pull) == nil {
		for a := range s.at {
			copy(s.at[a][:], positions.RawRowView(a))
		}
	}
	moments := mat.NewDense(dim, dim, nil)
	for i := range dim {
		if layers[i] != 0 {
			add(moments, i, i, 1)
		}
		for _, p := range pairs {
			x := s.along(p)
			for j := range dim {
				add(moments, i, j, x[i]*x[j])
			}
		}
	}
	metric := make([]realVector, dim)
	spans := inverse.Inverse(moments) == nil && mat.Norm(&inverse, 1)*max(1, mat.Norm(moments, 1)) < 1e9
	for i := range dim {
		if metric[i][i] = 1; spans {
			copy(metric[i][:], inverse.RawRowView(i))
		}
	}
	return metric
}

func (s *symmetrySearch) along(p Pair) (x realVector) {
	for i := range x {
		x[i] = float64(p.By[i]) + s.at[p.To][i] - s.at[p.From][i]
	}
	return x
}

// find returns a symmetry with the given linear part that takes site a to site b.
func (s *symmetrySearch) find(linear isometry, a, b int) (element, bool) {
	if s.colour[a] != s.colour[b] {
		return element{}, false
	}
	if len(s.tree) == 0 || s.tree[0].To != a {
		s.tree = spanningForest(s.leaving, a)
	}
	sites := len(s.leaving)
	s.element = element{linear, slices.Repeat([]int{-1}, sites), make([]Vector, sites)}
	clear(s.taken)
	found := s.assign(0, b, Vector{})
	return s.element, found
}

// assign sends the i-th site of the tree to an image, and reports whether all later ones can follow.
func (s *symmetrySearch) assign(i, image int, shift Vector) bool {
	a := s.tree[i].To
	if s.taken[image] || s.colour[a] != s.colour[image] || s.steps > maxSymmetrySteps {
		return false
	}
	s.steps++
	s.site[a], s.shift[a], s.taken[image] = image, shift, true
	broken := slices.ContainsFunc(s.leaving[a], func(p Pair) bool {
		if s.site[p.To] < 0 {
			return false
		}
		q := s.apply(p)
		q.By = s.wrap(q.By)
		return s.kind[q] != s.kind[p]
	})
	if !broken && (i+1 == len(s.tree) || s.follow(i+1)) {
		return true
	}
	s.site[a], s.taken[image] = -1, false
	return false
}

// follow tries each image that the i-th site of the tree can have.
func (s *symmetrySearch) follow(i int) bool {
	step := s.tree[i]
	if step.root {
		for k := range s.leaving {
			if s.assign(i, (step.To+k)%len(s.leaving), Vector{}) {
				return true
			}
		}
		return false
	}
	var want realVector
	for j, x := range s.along(step.Pair) {
		for k := 0; j < len(s.linear) && k < MaxDim; k++ {
			want[k] += x * float64(s.linear[j][k])
		}
	}
	for _, q := range s.leaving[s.site[step.From]] {
		x := s.along(q)
		parallel := slices.EqualFunc(x[:], want[:], func(a, b float64) bool { return math.Abs(a-b) < closeEnough })
		if parallel && s.assign(i, q.To, q.By.plus(s.shift[step.From], 1).plus(s.linear.apply(step.By), -1)) {
			return true
		}
	}
	return false
}

func realRows(rows [][]num.Num) []realVector {
	converted := make([]realVector, len(rows))
	for i, row := range rows {
		for j, x := range row {
			converted[i][j] = x.Float64()
		}
	}
	return converted
}

// exchanges returns the swaps of two like directions, in the dimensions where isometries tries only reflections.
func (l *Lattice) exchanges() (swaps []isometry) {
	if l.dim <= maxSpatialDim || l.cell == nil {
		return nil
	}
	for i := range l.dim {
		for j := range i {
			if l.period[i] == l.period[j] && l.layers[i]+l.layers[j] == 0 {
				m := l.multipleOfIdentity(1)
				m[i], m[j] = m[j], m[i]
				swaps = append(swaps, m)
			}
		}
	}
	return swaps
}

// symmetries returns the isometries of the lattice of cells that satisfy keep.
func (l *Lattice) symmetries(keep func(isometry) bool) []isometry {
	return slices.DeleteFunc(l.isometries(realRows(l.metric)), func(m isometry) bool { return !keep(m) })
}

// isometries returns the integer matrices with small entries that keep a metric and
// the periods, and leave the open directions alone. Past maxSpatialDim they are too
// many, and only reflections of axes are tried.
func (l *Lattice) isometries(metric []realVector) (all []isometry) {
	keeps := func(v, w Vector, i, j int) bool {
		var product float64
		for a := range l.dim {
			for b := range l.dim {
				product += float64(v[a]) * metric[a][b] * float64(w[b])
			}
		}
		return math.Abs(product-metric[i][j]) <= closeEnough*math.Sqrt(metric[i][i]*metric[j][j])
	}
	largest := [MaxDim + 1]int{1: 1, 2: 12, 3: 4, 4: 2, 5: 1, 6: 1}[l.dim]
	var sides, corner Vector
	for i := range l.dim {
		if l.layers[i] == 0 {
			sides[i], corner[i] = 2*largest+1, -largest
		}
	}
	columns := make([][]Vector, l.dim)
	for _, v := range cellsOf(sides) {
		v = v.plus(corner, 1)
		for i := range columns {
			allowed := l.dim <= maxSpatialDim || v == axis(i) || v == axis(i).negative()
			if l.layers[i] != 0 {
				columns[i] = []Vector{axis(i)}
			} else if allowed && keeps(v, v, i, i) && l.wrap(Vector{}.plus(v, l.period[i])) == (Vector{}) {
				columns[i] = append(columns[i], v)
			}
		}
	}
	var extend func(m isometry)
	extend = func(m isometry) {
		i := len(m)
		if i == l.dim {
			all = append(all, m)
			return
		}
		for _, column := range columns[i] {
			fits := true
			for j, earlier := range m {
				fits = fits && keeps(column, earlier, i, j)
			}
			if fits {
				extend(append(m[:i:i], column))
			}
		}
	}
	extend(nil)
	return all
}
