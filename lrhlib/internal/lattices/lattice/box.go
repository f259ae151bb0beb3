package lattice

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// Infinite as the side of a box leaves that direction as it is.
const Infinite = math.MaxInt32

// maxBoxSites bounds the sites of a box, and those of a slab across its finite directions.
const maxBoxSites = 1 << 18

// OnBox returns the lattice wrapped on a periodic box with the given numbers of
// cells along its primitive vectors. Couplings that reach the same site add up.
func (l *Lattice) OnBox(sides []int) (*Lattice, error) {
	return l.bounded(sides, make([]bool, len(sides)))
}

// OnOpenBox returns the lattice cut to the given numbers of cells, without the bonds that lead out.
func (l *Lattice) OnOpenBox(sides []int) (*Lattice, error) {
	return l.bounded(sides, slices.Repeat([]bool{true}, len(sides)))
}

// ParseBox returns the lattice on a box such as "inf,6,open:4".
func (l *Lattice) ParseBox(text string) (*Lattice, error) {
	var (
		sides []int
		open  []bool
	)
	for word := range strings.SplitSeq(strings.ToLower(text), ",") {
		word, isOpen := strings.CutPrefix(strings.TrimSpace(word), "open:")
		side, err := strconv.Atoi(word)
		if word == "inf" && !isOpen {
			side = Infinite
		} else if err != nil {
			return nil, fmt.Errorf("box %.60q: each side is inf, a period such as 4, or open:4", text)
		}
		sides, open = append(sides, side), append(open, isOpen)
	}
	return l.bounded(sides, open)
}

// Box returns the text that ParseBox takes for the box of l, or "" if all directions are infinite.
func (l *Lattice) Box() string {
	if l.period == (Vector{}) && l.layers == (Vector{}) {
		return ""
	}
	words := slices.Repeat([]string{"inf"}, l.dim)
	for i := range words {
		if l.period[i] != 0 {
			words[i] = strconv.Itoa(l.period[i])
		} else if l.layers[i] != 0 {
			words[i] = "open:" + strconv.Itoa(l.layers[i])
		}
	}
	return strings.Join(words, ",")
}

func (l *Lattice) bounded(sides []int, open []bool) (*Lattice, error) {
	switch l = l.WithHops(); {
	case l.hypercubic != 0:
		return nil, fault.Limitf("lattice %v cannot be put on a box: a hypercubic one needs at most %d dimensions", l, MaxDim)
	case l.cell == nil:
		return nil, fmt.Errorf("the %v is periodic already", l)
	case len(sides) != l.dim:
		return nil, fmt.Errorf("lattice %v needs a box with %d sides, not %d", l, l.dim, len(sides))
	}
	if err := checkSides(sides); err != nil {
		return nil, err
	}
	period, layers := l.period, l.layers
	for i, n := range sides {
		switch {
		case n == Infinite:
		case period[i] != 0:
			return nil, fmt.Errorf("the %v is periodic already along direction %d", l, i+1)
		case layers[i] != 0:
			return nil, fmt.Errorf("the %v is open already along direction %d", l, i+1)
		case open[i]:
			layers[i] = n
		default:
			period[i] = n
		}
	}
	return build(l.cell, period, layers)
}

func checkSides(sides []int) error {
	if slices.Min(sides) < 1 {
		return fmt.Errorf("the sides of a box must be positive, not %v", sides)
	}
	return nil
}

// volume multiplies the sites of a cell by the sides that are not zero.
func volume(sites int, sides Vector) float64 {
	product := float64(sites)
	for _, n := range sides {
		product *= float64(max(1, n))
	}
	return product
}

// newBox returns ℤᵈ on a periodic box, without couplings.
func newBox(sides []int) (*Lattice, error) {
	if len(sides) < 1 || len(sides) > MaxDim {
		return nil, fault.LimitIf(len(sides) > MaxDim, "a periodic box has from 1 to %d sides, not %d", MaxDim, len(sides))
	}
	if err := checkSides(sides); err != nil {
		return nil, err
	}
	l := &Lattice{structure: structure{name: "periodic " + joined(sides, "×") + " box", dim: len(sides), sites: 1}}
	if copy(l.period[:], sides); volume(1, l.period) > maxBoxSites {
		return nil, fault.Limitf("a periodic box of sides %v is too large: the limit is %d sites", sides, maxBoxSites)
	}
	return l, l.setGeometry(identity(l.dim), [][]num.Num{make([]num.Num, l.dim)})
}

// build repeats a cell that has been checked and placed.
func build(c *Cell, period, layers Vector) (*Lattice, error) {
	l := &Lattice{structure: structure{name: c.Name, dim: c.dim(), period: period, layers: layers, cell: c, symbols: c.symbols()}}
	switch {
	case len(l.symbols) > maxSymbols:
		return nil, fault.Limitf("the couplings have %d symbols: the limit is %d", len(l.symbols), maxSymbols)
	case volume(c.Sites, period.plus(layers, 1)) > maxBoxSites:
		return nil, fault.Limitf("the box %s is too large: the limit is %d sites", l.Box(), maxBoxSites)
	case volume(c.Sites, layers) > maxCellSites:
		return nil, fault.Limitf("the box %s is too large: the limit is %d sites across its open directions", l.Box(), maxCellSites)
	case l.Finite() && layers == Vector{}:
		l.name += " on a periodic " + joined(period[:l.dim], "×") + " box"
	case l.Box() != "":
		l.name += " on the box " + l.Box()
	}
	couplings, positions := l.cut(c.couplings(l.symbols))
	l.sites = len(positions)
	if err := l.setGeometry(c.Metric, positions); err != nil {
		return nil, err
	}
	if err := l.setHops(couplings); err != nil {
		return nil, err
	}
	if l.unwrapped = l.hops; period == (Vector{}) {
		return l, nil
	}
	wrapped, err := l.wrapCouplings(couplings)
	if err != nil {
		return nil, err
	}
	return l, l.setHops(wrapped)
}

// cut makes sites of the layers of the open directions. It returns the couplings
// that stay within them, and the positions of all sites.
func (l *Lattice) cut(couplings []coupling) (inside []coupling, positions [][]num.Num) {
	for _, layer := range cellsOf(l.layers) {
		for _, c := range couplings {
			target, within := layer, true
			for i, n := range l.layers {
				if n != 0 {
					target[i], c.By[i] = layer[i]+c.By[i], 0
					within = within && 0 <= target[i] && target[i] < n
				}
			}
			if within {
				c.From, c.To = c.From+len(positions), c.To+l.cell.Sites*cellIndex(target, l.layers)
				inside = append(inside, c)
			}
		}
		for _, position := range l.cell.Positions {
			positions = append(positions, moved(position, layer))
		}
	}
	return inside, positions
}

// wrapCouplings adds up the couplings that reach the same site of the box.
func (l *Lattice) wrapCouplings(couplings []coupling) ([]coupling, error) {
	if l.tolerance > 0 && l.sites == 1 && l.Finite() {
		// Stored tables of such boxes are named after the sums of rounded couplings.
		// Those that were rounded to zero may land on any site.
		couplings = nil
		if lost := l.uncertain - len(l.hops); lost > 0 {
			for _, site := range l.boxSites()[1:] {
				couplings = append(couplings, coupling{Pair: Pair{By: site}, j: l.widen(num.Num{}).MulInt(int64(lost))})
			}
		}
		for _, h := range l.hops {
			couplings = append(couplings, coupling{Pair: h.Pair, j: l.Coupling(h)})
		}
	}
	type key struct {
		Pair
		symbol int
	}
	var wrapped []coupling
	index := map[key]int{}
	for _, c := range couplings {
		by := c.By
		if c.By = l.wrap(by); c.j.IsZero() {
			continue
		}
		if c.From == c.To && c.By == (Vector{}) {
			return nil, fmt.Errorf("on the box %s displacement %v returns to its own site, which is a non-zero diagonal ℓₓₓ: use a larger box", l.Box(), by[:l.dim])
		}
		if i, seen := index[key{c.Pair, c.symbol}]; seen {
			wrapped[i].j = wrapped[i].j.Add(c.j)
		} else {
			index[key{c.Pair, c.symbol}], wrapped = len(wrapped), append(wrapped, c)
		}
	}
	return wrapped, nil
}

// cellsOf lists the cells of a box, the last coordinate running fastest. A side of 0 counts as 1.
func cellsOf(sides Vector) []Vector {
	cells := []Vector{{}}
	for i, n := range sides {
		if n > 1 {
			longer := make([]Vector, 0, len(cells)*n)
			for _, cell := range cells {
				for x := range n {
					longer = append(longer, cell.plus(axis(i), x))
				}
			}
			cells = longer
		}
	}
	return cells
}

// cellIndex returns where cellsOf lists a cell, whose coordinates are taken modulo the sides.
func cellIndex(cell, sides Vector) (index int) {
	for i, n := range sides {
		if n > 1 {
			index = index*n + (cell[i]%n+n)%n
		}
	}
	return index
}

// boxSites lists the cells of a periodic box.
func (l *Lattice) boxSites() []Vector { return cellsOf(l.period) }

// HoppingMatrix returns ℓ = −J between the sites of a finite lattice. They are
// numbered by cell, the last coordinate running fastest, and then as in the cell.
func (l *Lattice) HoppingMatrix() ([][]num.Num, error) {
	if !l.Finite() {
		return nil, errors.New("an infinite lattice has no hopping matrix: put it on a periodic box first")
	}
	if len(l.symbols) > 0 {
		return nil, fmt.Errorf("a hopping matrix needs numbers: substitute one for J%d", l.symbols[0])
	}
	size := int(volume(l.sites, l.period))
	if size > maxCellSites {
		return nil, fault.Limitf("a hopping matrix of %d sites is too large: the limit is %d", size, maxCellSites)
	}
	var unlisted num.Num
	if l.uncertain > len(l.hops) {
		unlisted = l.Coupling(Hop{Weight: new(big.Int)})
	}
	matrix := make([][]num.Num, size)
	for x := range matrix {
		matrix[x] = slices.Repeat([]num.Num{unlisted}, size)
		matrix[x][x] = l.OnSite().Neg()
	}
	layers, sides := cellsOf(l.layers), l.period.plus(l.layers, 1)
	inCell := l.sites / len(layers)
	number := func(site int, cell Vector) int {
		return cellIndex(cell.plus(layers[site/inCell], 1), sides)*inCell + site%inCell
	}
	cells := l.boxSites()
	for _, h := range l.hops {
		hopping := l.Coupling(h).Neg()
		for _, cell := range cells {
			matrix[number(h.From, cell)][number(h.To, cell.plus(h.By, 1))] = hopping
		}
	}
	return matrix, nil
}
