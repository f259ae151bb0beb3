package lattice

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

const (
	// maxSpatialDim is the highest hypercubic lattice that is always held as hops. Above
	// it, boxes of sites grow too large and the polynomial in D is cheaper.
	maxSpatialDim = 4
	maxHypercubic = 1_000_000
)

// namedCells lists the bonds of the named lattices. Their shape follows from the
// bonds, as [Cell.place] explains.
var namedCells = []struct{ name, bonds string }{
	{"chain", "0-0@1"},
	{"ladder", "0-0@1 1-1@1 0-1@0"},
	{"square", "0-0@1,0 0-0@0,1"},
	{"triangular", "0-0@1,0 0-0@0,1 0-0@1,-1"},
	{"honeycomb", "0-1@0,0 0-1@-1,0 0-1@0,-1"},
	{"kagome", "0-1@0,0 0-2@0,0 1-2@0,0 1-0@1,0 2-0@0,1 1-2@1,-1"},
	{"lieb", "0-1@0,0 0-2@0,0 1-0@1,0 2-0@0,1"},
	{"sc", "0-0@1,0,0 0-0@0,1,0 0-0@0,0,1"},
	{"bcc", "0-0@1,0,0 0-0@0,1,0 0-0@0,0,1 0-0@1,1,1"},
	{"fcc", "0-0@1,0,0 0-0@0,1,0 0-0@0,0,1 0-0@1,-1,0 0-0@1,0,-1 0-0@0,1,-1"},
	{"hcp", "0-0@1,0,0 0-0@0,1,0 0-0@1,-1,0 1-1@1,0,0 1-1@0,1,0 1-1@1,-1,0 " +
		"0-1@0,0,0 0-1@-1,0,0 0-1@0,-1,0 0-1@0,0,-1 0-1@-1,0,-1 0-1@0,-1,-1"},
	{"diamond", "0-1@0,0,0 0-1@-1,0,0 0-1@0,-1,0 0-1@0,0,-1"},
	{"pyrochlore", "0-1@0,0,0 0-2@0,0,0 0-3@0,0,0 1-2@0,0,0 1-3@0,0,0 2-3@0,0,0 " +
		"1-0@1,0,0 2-0@0,1,0 3-0@0,0,1 1-2@1,-1,0 1-3@1,0,-1 2-3@0,1,-1"},
}

// Named returns the lattice with a name of the command line.
func Named(name string) (*Lattice, error) {
	kind, rest, hasRest := strings.Cut(strings.TrimSpace(name), ":")
	kind = strings.ToLower(kind)
	var names []string
	for _, c := range namedCells {
		if names = append(names, c.name); c.name == kind && !hasRest {
			return parseCell(c.name, c.bonds)
		}
	}
	switch {
	case !hasRest:
	case kind == "hypercubic" && strings.EqualFold(rest, "D"):
		return SymbolicHypercubic(), nil
	case kind == "hypercubic":
		d, err := strconv.Atoi(rest)
		if err != nil {
			return nil, fmt.Errorf("lattice %q: the dimension must be a whole number or the letter D", name)
		}
		return Hypercubic(d)
	case kind == "bonds":
		bonds, err := parseBonds(rest, false)
		if err != nil {
			return nil, err
		}
		return FromBonds(bonds)
	case kind == "cell":
		return parseCell("", rest)
	}
	return nil, fmt.Errorf("unknown lattice %q: the lattices are %s, hypercubic:D, bonds:LIST, cell:LIST, doubled:LATTICE and FILE.json", name, strings.Join(names, ", "))
}

func parseCell(name, list string) (*Lattice, error) {
	bonds, err := parseBonds(list, true)
	if err != nil {
		return nil, err
	}
	return FromCell(Cell{Name: name, Bonds: bonds})
}

// parseBonds reads bonds between spaces or semicolons: "1,0=1 1,1=J2", or with sites "0-1@0,0 0-1@-1,0=1/2".
func parseBonds(list string, withSites bool) (bonds []Bond, err error) {
	for text := range strings.FieldsSeq(strings.ReplaceAll(list, ";", " ")) {
		displacement, coupling, hasCoupling := strings.Cut(text, "=")
		bond, wellFormed := Bond{J: num.Int(1)}, withSites || hasCoupling
		whole := func(text string) int {
			n, err := strconv.Atoi(text)
			wellFormed = wellFormed && err == nil
			return n
		}
		want := "a displacement and a coupling, such as 1,0=1/2"
		if withSites {
			var sites string
			sites, displacement, _ = strings.Cut(displacement, "@")
			from, to, _ := strings.Cut(sites, "-")
			bond.From, bond.To, want = whole(from), whole(to), "two site numbers and a displacement, such as 0-1@1,0 or 0-1@1,0=1/2"
		}
		for component := range strings.SplitSeq(displacement, ",") {
			bond.By = append(bond.By, whole(component))
		}
		if !wellFormed {
			return nil, fmt.Errorf("bond %q is not %s", text, want)
		}
		if hasCoupling {
			if err := bond.SetCoupling(strings.ReplaceAll(strings.ToLower(coupling), "j", "J")); err != nil {
				return nil, fmt.Errorf("bond %q: %w", text, err)
			}
		}
		bonds = append(bonds, bond)
	}
	return bonds, nil
}

// Hypercubic returns ℤᵈ with nearest neighbours coupled.
func Hypercubic(d int) (*Lattice, error) {
	if d < 1 {
		return nil, fmt.Errorf("a hypercubic lattice has from 1 to %d dimensions, not %d", maxHypercubic, d)
	}
	if d > maxHypercubic {
		return nil, fault.Limitf("a hypercubic lattice has from 1 to %d dimensions, not %d", maxHypercubic, d)
	}
	l := withoutHops("hypercubic:"+strconv.Itoa(d), d)
	if d <= maxSpatialDim {
		l = l.WithHops()
	}
	return l, nil
}

// WithHops returns a hypercubic lattice of at most MaxDim dimensions held as hops,
// as boxes and single displacements need it, and any other lattice as it is.
func (l *Lattice) WithHops() *Lattice {
	d := l.hypercubic
	if d < 1 || d > MaxDim {
		return l
	}
	c := Cell{Name: l.name}
	for i := range d {
		by := axis(i)
		c.Bonds = append(c.Bonds, Bond{By: by[:d], J: num.Int(1)})
	}
	withHops, _ := FromCell(c) // nothing in c can be refused
	return withHops
}

// SymbolicHypercubic returns the hypercubic lattice whose dimension is the symbol D.
func SymbolicHypercubic() *Lattice { return withoutHops("hypercubic:D", symbolicD) }

func withoutHops(name string, d int) *Lattice {
	return &Lattice{structure: structure{name: name, sites: 1, hypercubic: d, denominator: big.NewInt(1)}}
}
