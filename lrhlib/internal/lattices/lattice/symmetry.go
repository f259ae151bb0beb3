package lattice

import "math/big"

// isometry is a linear map, given by the images of the axes.
type isometry []Vector

func (m isometry) apply(v Vector) (image Vector) {
	for i, column := range m {
		image = image.plus(column, v[i])
	}
	return image
}

func (l *Lattice) inversion() isometry {
	m := make(isometry, l.dim)
	for i := range m {
		m[i] = axis(i).negative()
	}
	return m
}

// symmetries returns the isometries of the lattice of sites that satisfy keep.
// Past maxSpatialDim they are too many, and only reflections of axes are tried.
func (l *Lattice) symmetries(keep func(isometry) bool) []isometry {
	units := []Vector{{}}
	for i := range l.dim {
		for _, v := range units {
			units = append(units, v.plus(axis(i), 1), v.plus(axis(i), -1))
		}
	}
	var (
		group  []isometry
		extend func(m isometry)
	)
	extend = func(m isometry) {
		i := len(m)
		if i == l.dim {
			if keep(m) {
				group = append(group, m)
			}
			return
		}
		for _, column := range units {
			fits := l.product(column, column) == l.along && (l.dim <= maxSpatialDim || column[i] != 0) &&
				l.wrap(Vector{}.plus(column, l.period[i])) == Vector{}
			for _, earlier := range m {
				fits = fits && l.product(column, earlier) == l.across
			}
			if fits {
				extend(append(m[:i:i], column))
			}
		}
	}
	extend(nil)
	return group
}

// pointGroup returns the isometries that keep every coupling.
func (l *Lattice) pointGroup() []isometry {
	weights := make(map[Vector]*big.Int, len(l.hops))
	for _, h := range l.hops {
		weights[h.By] = h.Weight
	}
	return l.symmetries(func(m isometry) bool {
		for _, h := range l.hops {
			if w, ok := weights[l.wrap(m.apply(h.By))]; !ok || w.Cmp(h.Weight) != 0 {
				return false
			}
		}
		return true
	})
}
