package lattice

import "lrh/lrhlib/internal/algebra/num"

// SquaredSiteVolume returns the square of the volume for each site: the determinant of the axes' scalar products.
func (l *Lattice) SquaredSiteVolume() num.Num {
	if l.dim == 0 {
		return num.Int(1)
	}
	cosine := num.Frac(int64(l.across), int64(l.along))
	return num.Int(1).Sub(cosine).Pow(uint(l.dim - 1)).Mul(num.Int(1).Add(cosine.MulInt(int64(l.dim - 1))))
}
