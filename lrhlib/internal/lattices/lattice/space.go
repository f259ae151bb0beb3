package lattice

import (
	"fmt"
	"math"
)

// Outside is the number of every site beyond a Space's radius.
const Outside = math.MaxInt32

const (
	maxCells       = 1 << 25
	maxSearchSteps = 1 << 31 // sites × hops
	maxActionCells = 1 << 27 // sites × symmetries
)

// Space numbers the sites within some hops of the origin, nearest first, and
// makes their sums and differences a table look-up:
// Site[Centre+Offset[x]±Offset[y]] is the number of x±y.
type Space struct {
	Site   []int32
	Centre int32
	Offset []int32
	Within []int     // Within[r] sites are at most r hops away
	Norm   []uint64  // |x|² times the lattice's NormScale
	Action [][]int32 // for each symmetry of the couplings, the image of each site
	Hops   []int32   // the site that each of the lattice's hops reaches
}

// Negative returns the site −x.
func (s *Space) Negative(x int32) int32 { return s.Site[s.Centre-s.Offset[x]] }

// grid lays vectors of bounded components out in one array.
type grid struct {
	reach, stride Vector
	cells, dim    int
}

func (g grid) offset(v Vector) (offset int32) {
	for i := range g.dim {
		offset += int32(v[i] * g.stride[i])
	}
	return offset
}

func (g grid) vector(cell int) (v Vector) {
	for i := range g.dim {
		v[i] = cell/g.stride[i]%(2*g.reach[i]+1) - g.reach[i]
	}
	return v
}

// grid has room for the sum of any two sites within radius hops.
func (l *Lattice) grid(radius int) (g grid, ok bool) {
	g = grid{cells: 1, dim: l.dim}
	for i := range l.dim {
		g.reach[i] = l.period[i]
		for _, h := range l.hops {
			if !l.Periodic() {
				g.reach[i] = max(g.reach[i], 2*radius*h.By[i], -2*radius*h.By[i])
			}
		}
		g.stride[i] = g.cells
		if g.cells *= 2*g.reach[i] + 1; g.cells > maxCells {
			return g, false
		}
	}
	return g, true
}

// Space returns the sites within radius hops of the origin.
func (l *Lattice) Space(radius int) (*Space, error) {
	tooLarge := fmt.Errorf("on the %v too many sites lie within %d hops: lower the order or the range of the couplings", l, radius)
	g, ok := l.grid(radius)
	if !ok {
		return nil, tooLarge
	}
	s := &Space{Site: make([]int32, g.cells), Centre: int32(g.cells / 2), Offset: []int32{0}, Within: []int{1}}
	// home is the cell of the image in the periodic box.
	home := make([]int32, g.cells)
	for cell := range home {
		s.Site[cell], home[cell] = Outside, int32(cell)
		if l.Periodic() {
			home[cell] = s.Centre + g.offset(l.wrap(g.vector(cell)))
		}
	}
	s.Site[s.Centre] = 0
	steps, volume := make([]int32, 0, 2*len(l.hops)), 1
	for _, h := range l.hops {
		steps = append(steps, g.offset(h.By))
		if l.directed {
			steps = append(steps, -g.offset(h.By))
		}
	}
	for _, n := range l.period[:l.dim] {
		volume *= n
	}
	for r, from := 0, 0; r < radius; r++ {
		for ; from < s.Within[r] && len(s.Offset) != volume; from++ {
			if from*len(steps) > maxSearchSteps {
				return nil, tooLarge
			}
			for _, step := range steps {
				if cell := home[s.Centre+s.Offset[from]+step]; s.Site[cell] == Outside {
					s.Site[cell] = int32(len(s.Offset))
					s.Offset = append(s.Offset, cell-s.Centre)
				}
			}
		}
		s.Within = append(s.Within, len(s.Offset))
	}
	for cell, image := range home {
		s.Site[cell] = s.Site[image]
	}
	group := l.pointGroup()
	if len(group)*len(s.Offset) > maxActionCells {
		return nil, tooLarge
	}
	s.describe(l, g, group)
	return s, nil
}

func (s *Space) describe(l *Lattice, g grid, group []isometry) {
	number := func(v Vector) int32 { return s.Site[s.Centre+g.offset(l.wrap(v))] }
	for _, h := range l.hops {
		s.Hops = append(s.Hops, number(h.By))
	}
	s.Action = make([][]int32, len(group))
	for _, offset := range s.Offset {
		v := g.vector(int(s.Centre + offset))
		s.Norm = append(s.Norm, uint64(l.product(v, v)))
		for i, m := range group {
			s.Action[i] = append(s.Action[i], number(m.apply(v)))
		}
	}
}
