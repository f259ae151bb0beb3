package skeleton

import (
	"slices"

	"lrh/lrhlib/internal/lattices/lattice"
)

// surroundings are the sites near the origin, which is site 0 of the home cell, numbered
// nearest first. They are all that the method asks of a lattice with one class of sites.
type surroundings struct {
	within     []int // within[r] sites are at most r hops away
	symmetries []int // the lattice's numbers for those that fix the origin

	pairs  *lattice.Space
	pairOf []int32 // by site: its pair with the origin
	// siteOf is by pair: where its second site goes under one fixed symmetry that takes its first to the origin.
	siteOf []int32
}

func surround(l *lattice.Lattice, radius int) (surroundings, error) {
	pairs, err := l.Space(radius)
	if err != nil {
		return surroundings{}, err
	}
	s := surroundings{symmetries: pairs.Stabiliser(0), pairs: pairs, siteOf: make([]int32, len(pairs.From))}
	for _, count := range pairs.Within {
		s.within = append(s.within, count/l.Sites())
	}
	toOrigin := make([]int, l.Sites())
	for a := range toOrigin {
		for pairs.Image(toOrigin[a], lattice.Pair{From: a, To: a}) != 0 {
			toOrigin[a]++
		}
	}
	for p, from := range pairs.From {
		if from == 0 {
			s.siteOf[p], s.pairOf = int32(len(s.pairOf)), append(s.pairOf, int32(p))
		}
	}
	for p, from := range pairs.From {
		if from != 0 {
			s.siteOf[p] = s.siteOf[pairs.Image(toOrigin[from], pairs.Pair(int32(p)))]
		}
	}
	return s, nil
}

// images returns the sites to which the symmetries take x.
func (s *surroundings) images(x int) []int {
	images, pair := slices.Clone(s.symmetries), s.pairs.Pair(s.pairOf[x])
	for i, symmetry := range images {
		images[i] = int(s.siteOf[s.pairs.Image(symmetry, pair)])
	}
	return images
}

// relative returns y as x sees it, or −1 if that is too far.
func (s *surroundings) relative(x, y int) int {
	pairs, from := s.pairs, s.pairOf[x]
	a := int32(pairs.To[from])
	p := pairs.Site[pairs.Origin[a]-(pairs.Offset[from]-a)+pairs.Offset[s.pairOf[y]]]
	if p == lattice.Outside {
		return -1
	}
	return int(s.siteOf[p])
}

// norm is the squared distance of a site times the lattice's NormScale.
func (s *surroundings) norm(x int) uint64 { return s.pairs.Norm(s.pairOf[x]) }
