package lattice

import "lrh/lrhlib/internal/algebra/num"

// SquaredSiteVolume returns the square of the volume along the infinite directions
// that falls to each site, with those in all layers and periodic copies counted.
func (l *Lattice) SquaredSiteVolume() num.Num {
	// The determinant of the metric of the infinite directions is the product of its pivots.
	square, m := num.Int(1), zeros(l.dim, l.dim)
	for i := range m {
		copy(m[i], l.plane[i])
	}
	for i, period := range l.Periods() {
		if period != 0 {
			continue
		}
		square = square.Mul(m[i][i])
		for _, row := range m[i+1:] {
			ratio, _ := row[i].Quo(m[i][i]) // the primitive vectors are independent
			for j := range row {
				row[j] = row[j].Sub(ratio.Mul(m[i][j]))
			}
		}
	}
	sites := int64(volume(l.sites, l.period))
	return square.QuoInt(sites * sites)
}
