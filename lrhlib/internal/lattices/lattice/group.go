package lattice

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// isometry is a linear map of the cells, given by the images of the axes.
type isometry []Vector

func (m isometry) apply(v Vector) (image Vector) {
	for i, column := range m {
		if v[i] != 0 {
			image = image.plus(column, v[i])
		}
	}
	return image
}

func (l *Lattice) multipleOfIdentity(factor int) isometry {
	m := make(isometry, l.dim)
	for i := range m {
		m[i][i] = factor
	}
	return m
}

func (l *Lattice) inversion() isometry { return l.multipleOfIdentity(-1) }

// element is a symmetry up to translations. It takes site a of the cell n to
// site[a] of the cell linear·n + shift[a].
type element struct {
	linear isometry
	site   []int
	shift  []Vector
}

// apply returns the image of a pair, moved back to the home cell.
func (g *element) apply(p Pair) Pair {
	return Pair{g.site[p.From], g.site[p.To], g.linear.apply(p.By).plus(g.shift[p.To], 1).plus(g.shift[p.From], -1)}
}

// after returns the element that applies h and then g. It keeps the root of each
// connected set of sites in the home cell, so that equal elements look the same.
func (g *element) after(h *element, roots []int) element {
	product := element{make(isometry, len(h.linear)), make([]int, len(h.site)), make([]Vector, len(h.site))}
	for i, column := range h.linear {
		product.linear[i] = g.linear.apply(column)
	}
	for a, b := range h.site {
		p := g.apply(Pair{h.site[roots[a]], b, h.shift[a].plus(h.shift[roots[a]], -1)})
		product.site[a], product.shift[a] = p.To, p.By
	}
	return product
}

func (g *element) key() string {
	var key []byte
	for _, site := range g.site {
		key = binary.AppendVarint(key, int64(site))
	}
	for _, v := range slices.Concat(g.linear, g.shift) {
		for _, x := range v[:len(g.linear)] {
			key = binary.AppendVarint(key, int64(x))
		}
	}
	return string(key)
}

// maxGroupEntries bounds elements × sites. A cell with many twin sites has an
// exponential number of symmetries, and a subgroup serves as well.
const maxGroupEntries = 1 << 20

// group is a group of symmetries, listed in full.
type group struct {
	elements   []element // the identity first
	generators []element
	classes    []int // by site, numbered as they first occur
}

func (l *Lattice) trivialGroup() *group {
	one := element{l.multipleOfIdentity(1), make([]int, l.sites), make([]Vector, l.sites)}
	for a := range one.site {
		one.site[a] = a
	}
	return &group{elements: []element{one}, classes: slices.Clone(one.site)}
}

// extend adds a generator, unless the group would grow too large.
func (g *group) extend(generator element, roots []int) bool {
	generators, elements := append(slices.Clip(g.generators), generator), slices.Clip(g.elements)
	known := make(map[string]bool, 2*len(elements))
	for i := range elements {
		known[elements[i].key()] = true
	}
	for next := 0; next < len(elements); next++ {
		// The old elements are closed under the old generators.
		first := 0
		if next < len(g.elements) {
			first = len(g.generators)
		}
		for i := first; i < len(generators); i++ {
			product := generators[i].after(&elements[next], roots)
			if key := product.key(); !known[key] {
				known[key], elements = true, append(elements, product)
			}
		}
		if len(elements)*len(roots) > maxGroupEntries {
			return false
		}
	}
	g.generators, g.elements = generators, elements
	least := slices.Clone(elements[0].site)
	for _, e := range elements {
		for a, b := range e.site {
			least[a] = min(least[a], b)
		}
	}
	g.classes = renumbered(least)
	return true
}

// renumbered replaces values by 0, 1, … in the order in which they first occur.
func renumbered[T comparable](values []T) []int {
	numbers, known := make([]int, len(values)), map[T]int{}
	for i, value := range values {
		if _, ok := known[value]; !ok {
			known[value] = len(known)
		}
		numbers[i] = known[value]
	}
	return numbers
}

func (l *Lattice) symmetry() *group {
	l.findGroup.Do(func() { l.group = l.searchGroup() })
	return l.group
}

// Classes returns the class 0, 1, … of each site: its orbit under the symmetry
// group. The caller must not change them.
func (l *Lattice) Classes() []int { return l.symmetry().classes }

// Labels returns what WithLabels has told apart, or nil.
func (l *Lattice) Labels() []int { return l.labels }

// WithLabels returns the lattice on which sites with unlike labels are unlike, or l itself if no class splits.
func (l *Lattice) WithLabels(labels []int) (*Lattice, error) {
	if len(labels) != l.sites {
		return nil, fmt.Errorf("lattice %v has %s in a cell, not %d", l, counted(l.sites, "site"), len(labels))
	}
	both := make([][2]int, l.sites)
	for a, class := range l.Classes() {
		both[a] = [2]int{class, labels[a]}
	}
	if finer := renumbered(both); !slices.Equal(finer, l.Classes()) {
		return &Lattice{structure: l.structure, labels: finer}, nil
	}
	return l, nil
}

// Centred reports whether the squared distance across a chain of blocks is on
// average the sum of those across each. That holds if all sites are alike, the
// symmetries keep distances, and those that fix a site fix no direction, for then
// each block's first moment Σ x·E vanishes. Distances must be small fractions too.
func (l *Lattice) Centred() bool {
	if l.hypercubic != 0 {
		return true
	}
	g := l.symmetry()
	if slices.Max(g.classes) > 0 || l.norm.scale == 0 {
		return false
	}
	// A squared distance is quadratic in the cell, so these pairs settle all.
	var probes []Pair
	for a := range l.sites {
		for b := range a {
			probes = append(probes, Pair{From: a, To: b})
		}
	}
	for i, n := range l.Periods() {
		if n < 0 {
			continue
		}
		var fixed Vector
		for _, e := range g.elements {
			if e.site[0] == 0 {
				fixed = fixed.plus(e.linear[i], 1)
			}
		}
		if l.norm.of(Pair{By: fixed}) != 0 {
			return false
		}
		for a := range l.sites {
			probes = append(probes, Pair{To: a, By: axis(i)})
		}
		for j, n := range l.Periods()[:i] {
			if n >= 0 {
				probes = append(probes, Pair{By: axis(i).plus(axis(j), 1)})
			}
		}
	}
	for _, e := range g.generators {
		if slices.ContainsFunc(probes, func(p Pair) bool { return l.norm.of(e.apply(p)) != l.norm.of(p) }) {
			return false
		}
	}
	return true
}
