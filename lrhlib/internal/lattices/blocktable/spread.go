package blocktable

import (
	"math/bits"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/graphs/enum"
)

// spreader lists what one listed graph stands for: its multigraphs, if further
// edges are to be spread over it, and their colourings, if lines are of two kinds.
//
// It asks no question of isomorphism. Number the vertices of the listed graph g and
// let a multigraph on it have m_p lines of one kind on the pair p. By the orbit-stabiliser
// theorem each isomorphism class b then occurs Aut(g)/Aut(b) times, so
//
//	Σ_b 1/Sym(b) = Σ_m 1/(Aut(g)·Π m_p!),
//
// and the spreader reports the integer l!/Π m_p! for each m.
type spreader struct {
	Request
	maxOdd int
	visit  func(weight num.Wide, odd uint32) // sees pairs, transverse and vertices

	pairs      []enum.Pair
	transverse []enum.Pair // the transverse lines of each pair
	vertices   []Vertex    // without their class
	// settled[i] are the vertices that no pair from i on touches, whose parity is final.
	settled [MaxOrder + 1]uint32
}

func ends(p enum.Pair) uint32 { return 1<<p.U | 1<<p.V }

// run visits g and, if thicken is set, the multigraphs that further edges make of it.
func (s *spreader) run(g *enum.Graph, thicken bool) {
	s.pairs, s.transverse = append(s.pairs[:0], g.Pairs...), append(s.transverse[:0], g.Pairs...)
	s.vertices = append(s.vertices[:0], make([]Vertex, g.N)...)
	edges, weight, odd := 0, num.NewWide(1), uint32(0)
	s.settled[len(s.pairs)] = ^uint32(0)
	for i := len(s.pairs) - 1; i >= 0; i-- {
		p := s.pairs[i]
		s.settled[i], s.transverse[i].Mult = s.settled[i+1]&^ends(p), 0
		for m := 1; m <= p.Mult; m++ {
			s.vertices[p.U].Degree++
			s.vertices[p.V].Degree++
			edges++
			weight, odd = weight.Scaled(edges, m), odd^ends(p)
		}
	}
	last := edges
	if thicken {
		last = s.Order
	}
	s.thicken(0, edges, last, weight, odd)
}

// thicken visits the current multigraph, and those of up to last edges with more on the pairs from the given one on.
func (s *spreader) thicken(from, edges, last int, weight num.Wide, odd uint32) {
	if bits.OnesCount32(odd) <= s.maxOdd {
		s.colour(weight, odd)
	}
	for i := from; i < len(s.pairs) && edges < last; i++ {
		if bits.OnesCount32(odd&s.settled[i]) > s.maxOdd {
			return
		}
		p := &s.pairs[i]
		// Each edge that is left can make two degrees even.
		if bits.OnesCount32(odd^ends(*p))-2*(last-edges-1) > s.maxOdd {
			continue
		}
		s.vertices[p.U].Degree++
		s.vertices[p.V].Degree++
		p.Mult++
		s.thicken(i, edges+1, last, weight.Scaled(edges+1, p.Mult), odd^ends(*p))
		p.Mult--
		s.vertices[p.U].Degree--
		s.vertices[p.V].Degree--
	}
}

// colour visits the current multigraph with its lines of each allowed kind.
func (s *spreader) colour(weight num.Wide, odd uint32) {
	switch s.Lines {
	case Scalar:
		s.visit(weight, odd)
	case Isotropic:
		for i, p := range s.pairs {
			s.turn(i, p.Mult)
		}
		s.visit(weight, odd)
		for i, p := range s.pairs {
			s.turn(i, -p.Mult)
		}
	default:
		s.split(0, weight, odd, 0)
	}
}

// turn makes n more lines of pair i transverse.
func (s *spreader) turn(i, n int) {
	p := &s.transverse[i]
	p.Mult += n
	for _, v := range [2]*Vertex{&s.vertices[p.U], &s.vertices[p.V]} {
		v.Degree -= uint8(n)
		v.Transverse += uint8(n)
	}
}

// split chooses how many lines of each pair from i on are transverse. The open
// vertices have an odd number of those so far.
func (s *spreader) split(i int, weight num.Wide, odd, open uint32) {
	maxOpen := 0
	if s.Lines == Transverse {
		maxOpen = 2
	}
	if bits.OnesCount32(open&s.settled[i]) > maxOpen {
		return
	}
	if i == len(s.pairs) {
		s.visit(weight, odd)
		return
	}
	p := s.pairs[i]
	s.split(i+1, weight, odd, open)
	for t := 1; t <= p.Mult; t++ {
		s.turn(i, 1)
		weight, open = weight.Scaled(p.Mult+1-t, t), open^ends(p)
		s.split(i+1, weight, odd, open)
	}
	s.turn(i, -p.Mult)
}
