package lattice

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
)

const (
	maxReach = 1 << 12 // of a displacement along one axis
	// maxCellSites bounds a cell, open layers included, and a hopping matrix, which is dense.
	maxCellSites = 2048
	maxSymbols   = 7
)

// Bond couples site From of each cell to site To of the cell By further on, by J + Symbols.
type Bond struct {
	From, To int
	By       []int
	J        num.Num
	Symbols  poly.Poly // a sum of multiples of the symbols J_n
}

func (b Bond) pair() Pair {
	p := Pair{From: b.From, To: b.To}
	copy(p.By[:], b.By)
	return p
}

// String returns the bond's ends as the command line has them, such as 0-1@1,0.
func (b Bond) String() string { return fmt.Sprintf("%d-%d@%s", b.From, b.To, joined(b.By, ",")) }

func joined(numbers []int, separator string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", separator)
}

// Coupling returns the coupling as text, such as 1/2 or J₂.
func (b Bond) Coupling() string {
	if b.Symbols.IsZero() {
		return b.J.String()
	}
	return b.Symbols.Add(poly.Rat(b.J.Rat())).String()
}

// SetCoupling reads a number, or an expression that is linear in the symbols J_n.
func (b *Bond) SetCoupling(text string) (err error) {
	if b.Symbols = (poly.Poly{}); !strings.Contains(text, "J") {
		if b.J, err = num.Parse(text); err != nil {
			return fmt.Errorf("%w, or a symbol such as J1", err)
		}
		return nil
	}
	p, err := poly.Parse(context.Background(), text)
	if err != nil {
		return err
	}
	return b.SetPolynomial(p)
}

// SetPolynomial sets the coupling to p, which must be linear in the symbols J_n.
func (b *Bond) SetPolynomial(p poly.Poly) error {
	b.J = num.FromRat(p.Coefficient(poly.Monomial{}))
	b.Symbols = p.Filter(func(t poly.Term) bool { return t.Len() > 0 })
	for t := range b.Symbols.All() {
		if f := t.At(0); t.Len() > 1 || f.Power != 1 || f.Symbol.Kind() != poly.KindCoupling {
			return fmt.Errorf("a coupling must be linear in the symbols J1, J2, …, which %v is not", p)
		}
	}
	return nil
}

// Cell is a unit cell. Each bond is listed once.
type Cell struct {
	Name string
	// Sites is the number of sites. If it is 0, the positions or else the bonds tell it.
	Sites int
	// Metric holds the scalar products of the primitive vectors, and Positions the
	// sites in those vectors. [Cell.place] says what stands in for either if it is nil.
	Metric, Positions [][]num.Num
	Bonds             []Bond
}

func (c *Cell) dim() int { return len(c.Bonds[0].By) }

// leaving lists the chosen bonds, both ways, by the site that they leave.
func (c *Cell) leaving(chosen func(Bond) bool) [][]Pair {
	leaving := make([][]Pair, c.Sites)
	for _, b := range c.Bonds {
		if chosen(b) {
			leaving[b.From] = append(leaving[b.From], b.pair())
			leaving[b.To] = append(leaving[b.To], b.pair().reversed())
		}
	}
	return leaving
}

// FromCell returns the infinite lattice that repeats c, which it keeps.
func FromCell(c Cell) (*Lattice, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	if err := c.place(); err != nil {
		return nil, err
	}
	if c.Name == "" {
		c.Name = fmt.Sprintf("lattice in %dD with %s and %s a cell", c.dim(), counted(c.Sites, "site"), counted(len(c.Bonds), "bond"))
	}
	return build(&c, Vector{}, Vector{})
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Cell returns the cell that l repeats, or nil if it has none. The caller must not change it.
func (l *Lattice) Cell() *Cell { return l.cell }

func checkDisplacements(bonds []Bond) error {
	if len(bonds) == 0 {
		return errors.New("a lattice needs at least one bond")
	}
	first := bonds[0].By
	if len(first) < 1 {
		return fmt.Errorf("a displacement has from 1 to %d components, not 0", MaxDim)
	}
	if len(first) > MaxDim {
		return fault.Limitf("a displacement has from 1 to %d components, not %d", MaxDim, len(first))
	}
	for _, b := range bonds {
		if len(b.By) != len(first) {
			return fmt.Errorf("the displacements are of mixed length: %v has %d components, but %v has %d", b.By, len(b.By), first, len(first))
		}
		if slices.Max(b.By) > maxReach || slices.Min(b.By) < -maxReach {
			return fault.Limitf("displacement %v is too long: the limit is %d along an axis", b.By, maxReach)
		}
	}
	return nil
}

// check refuses bad bonds and fills in Sites.
func (c *Cell) check() error {
	if err := checkDisplacements(c.Bonds); err != nil {
		return err
	}
	if c.Sites == 0 {
		c.Sites = len(c.Positions)
	}
	rule := fmt.Sprintf("the cell has %s, numbered from 0", counted(c.Sites, "site"))
	if c.Sites == 0 {
		used := map[int]bool{}
		for _, b := range c.Bonds {
			used[b.From], used[b.To] = true, true
		}
		for used[c.Sites] {
			c.Sites++
		}
		rule = fmt.Sprintf("sites are numbered from 0 without gaps, and no bond has site %d", c.Sites)
	}
	if c.Sites > maxCellSites {
		return fault.Limitf("a cell of %d sites is too large: the limit is %d", c.Sites, maxCellSites)
	}
	listed := map[Pair]Bond{}
	for _, b := range c.Bonds {
		for _, site := range []int{b.From, b.To} {
			if site < 0 || site >= c.Sites {
				return fmt.Errorf("bond %v has the unknown site %d: %s", b, site, rule)
			}
		}
		p := b.pair()
		if p == p.reversed() {
			return fmt.Errorf("bond %v joins a site to itself: put that term into the single-site action", b)
		}
		if earlier, twice := listed[p]; twice && earlier.pair() == p {
			return fmt.Errorf("bond %v is given twice", b)
		} else if twice {
			return fmt.Errorf("bond %v is given twice: %v is the same bond from its other end", earlier, b)
		}
		listed[p], listed[p.reversed()] = b, b
	}
	return nil
}

// FromBonds returns ℤᵈ with the given couplings. A bond also couples the opposite
// displacement; if that is listed too, the two must agree.
func FromBonds(bonds []Bond) (*Lattice, error) {
	if err := checkDisplacements(bonds); err != nil {
		return nil, err
	}
	c, index := Cell{Sites: 1, Metric: identity(len(bonds[0].By))}, map[Vector]int{}
	for _, b := range bonds {
		by := b.pair().By
		_, twice := index[by]
		i, mirrored := index[by.negative()]
		switch {
		case by == Vector{}:
			return nil, errors.New("a bond with displacement zero joins a site to itself, which is a non-zero diagonal ℓₓₓ: put that term into the single-site action")
		case twice:
			return nil, fmt.Errorf("displacement %v is listed twice", b.By)
		case !mirrored:
			b.By = slices.Clone(b.By)
			i, c.Bonds = len(c.Bonds), append(c.Bonds, b)
		case c.Bonds[i].J.Cmp(b.J) != 0 || !c.Bonds[i].Symbols.Identical(b.Symbols):
			return nil, fmt.Errorf("the hopping is asymmetric: displacement %v has coupling %v, and its opposite %v", b.By, b.Coupling(), c.Bonds[i].Coupling())
		default:
			c.Bonds[i].J = b.J.Add(c.Bonds[i].J).QuoInt(2)
		}
		index[by] = i
	}
	l, err := FromCell(c)
	if err != nil {
		return nil, err
	}
	l.name = fmt.Sprintf("long-range lattice in %dD with %d neighbours", l.dim, len(byOrigin(1, l.hops)[0]))
	l.cell.Name = l.name
	return l, nil
}

// Substitute returns the lattice with a number in place of the symbol J_n.
func (l *Lattice) Substitute(n int, value num.Num) (*Lattice, error) {
	if !slices.Contains(l.symbols, n) {
		return nil, fmt.Errorf("lattice %v has no symbol J%d", l, n)
	}
	c, symbol := *l.cell, poly.CouplingSymbol(n)
	c.Name, c.Bonds = fmt.Sprintf("%s, %v = %v", c.Name, symbol, value), slices.Clone(c.Bonds)
	for i, b := range c.Bonds {
		c.Bonds[i].J = b.J.Add(value.MulRat(b.Symbols.Coefficient(poly.Monomial{}.Times(symbol, 1))))
		c.Bonds[i].Symbols = b.Symbols.Filter(func(t poly.Term) bool { return t.Power(symbol) == 0 })
	}
	return build(&c, l.period, l.layers)
}

func (c *Cell) symbols() (indices []int) {
	for _, b := range c.Bonds {
		for _, s := range b.Symbols.Symbols() {
			indices = append(indices, s.Index())
		}
	}
	slices.Sort(indices)
	return slices.Compact(indices)
}
