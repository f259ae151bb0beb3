package lattice

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
)

// geometry says where the sites lie.
type geometry struct {
	metric    [][]num.Num // the scalar products of the primitive vectors
	positions [][]num.Num // of the sites, in primitive vectors
	// plane is the metric of the distance along the infinite directions: the square of
	// the projection onto all directions but the open ones, less that of the projection
	// onto the periodic ones. So a whole period adds nothing to a distance.
	plane     [][]num.Num
	cartesian [][]float64 // the primitive vectors in orthonormal coordinates
	norm      integerNorm
}

func identity(dim int) [][]num.Num {
	m := zeros(dim, dim)
	for i := range m {
		m[i][i] = num.Int(1)
	}
	return m
}

func zeros(rows, columns int) [][]num.Num {
	m := make([][]num.Num, rows)
	for i := range m {
		m[i] = make([]num.Num, columns)
	}
	return m
}

func inverse(m [][]num.Num) ([][]num.Num, error) {
	flat, err := linalg.Matrix{N: len(m), Entries: slices.Concat(m...)}.Inverse(context.Background())
	return slices.Collect(slices.Chunk(flat.Entries, len(m))), err
}

// form returns xᵀ·m·y.
func form(x []num.Num, m [][]num.Num, y []num.Num) num.Num {
	var sum num.Sum
	for i, row := range m {
		sum.AddMul(x[i], num.Dot(row, y))
	}
	return sum.Value()
}

func moved(position []num.Num, by Vector) []num.Num {
	x := make([]num.Num, len(position))
	for i := range x {
		x[i] = position[i].Add(num.Int(int64(by[i])))
	}
	return x
}

func separation(positions [][]num.Num, p Pair) []num.Num {
	x := moved(positions[p.To], p.By)
	for i := range x {
		x[i] = x[i].Sub(positions[p.From][i])
	}
	return x
}

func (l *Lattice) setGeometry(metric, positions [][]num.Num) (err error) {
	l.metric, l.positions, l.plane = metric, positions, zeros(l.dim, l.dim)
	if l.cartesian, err = cholesky(metric); err != nil {
		return err
	}
	if !l.Finite() {
		var closed, periodic []int
		for i, n := range l.Periods() {
			if n >= 0 {
				closed = append(closed, i)
			}
			if n > 0 {
				periodic = append(periodic, i)
			}
		}
		if err := errors.Join(l.addProjection(closed, 1), l.addProjection(periodic, -1)); err != nil {
			return err
		}
	}
	l.norm = newIntegerNorm(l.plane, positions)
	return nil
}

// addProjection adds to plane a multiple of the squared projection onto the span of some primitive vectors.
func (l *Lattice) addProjection(axes []int, times int64) error {
	if len(axes) == 0 {
		return nil
	}
	products, within := zeros(l.dim, len(axes)), zeros(len(axes), 0)
	for k, a := range axes {
		for i := range products {
			products[i][k] = l.metric[i][a]
		}
		within[k] = products[a]
	}
	dual, err := inverse(within)
	if err != nil {
		return err
	}
	for i, row := range l.plane {
		for j := range row {
			row[j] = row[j].Add(form(products[i], dual, products[j]).MulInt(times))
		}
	}
	return nil
}

// cholesky returns vectors with the given scalar products, the first along x, the second in the xy plane, and so on.
func cholesky(metric [][]num.Num) ([][]float64, error) {
	vectors := make([][]float64, len(metric))
	for i := range vectors {
		vectors[i] = make([]float64, len(metric))
		for j := range i + 1 {
			rest := metric[i][j].Float64()
			for k := range j {
				rest -= vectors[i][k] * vectors[j][k]
			}
			if j < i {
				vectors[i][j] = rest / vectors[j][j]
			} else if vectors[i][i] = math.Sqrt(rest); !(rest > 1e-12*metric[i][i].Float64()) {
				return nil, errors.New("the primitive vectors are not independent")
			}
		}
	}
	return vectors, nil
}

// Displacement returns the vector from one site of a pair to the other, in primitive vectors.
func (l *Lattice) Displacement(p Pair) []*big.Rat {
	var x []*big.Rat
	for _, component := range separation(l.positions, p) {
		x = append(x, component.Rat())
	}
	return x
}

// SquaredDistance returns |x|² along the infinite directions. It may differ
// between the members of an orbit, as symmetries need keep only the bonds.
func (l *Lattice) SquaredDistance(p Pair) num.Num {
	if l.norm.scale != 0 {
		return num.Frac(int64(l.norm.of(p)), int64(l.norm.scale))
	}
	x := separation(l.positions, p)
	return form(x, l.plane, x)
}

// Cartesian returns the displacement of a pair in orthonormal coordinates.
func (l *Lattice) Cartesian(p Pair) []float64 {
	x := make([]float64, l.dim)
	for i, vector := range l.cartesian {
		steps := float64(p.By[i]) + l.positions[p.To][i].Float64() - l.positions[p.From][i].Float64()
		for j, component := range vector {
			x[j] += steps * component
		}
	}
	return x
}

// NormScale is the factor by which Space.Norm exceeds |x|².
func (l *Lattice) NormScale() int { return max(1, l.norm.scale) }

// integerNorm gives scale·|x|² in machine words, as Xᵀ·gram·X/divisor for the
// displacement X in units of 1/cell primitive vectors. It is the zero value if the
// geometry is inexact or its denominators are large.
type integerNorm struct {
	scale, divisor, cell int
	gram                 [MaxDim]Vector
	at                   []Vector
}

func newIntegerNorm(plane, positions [][]num.Num) integerNorm {
	// With these bounds and displacements of up to 2¹⁷ cells, a norm stays below 2⁶³.
	const maxCoefficient, maxPosition = 1 << 22, 1 << 11
	cell, at, exactPositions := overCommonDenominator(positions)
	unit, gram, exactPlane := overCommonDenominator(plane)
	if !exactPositions || !exactPlane {
		return integerNorm{}
	}
	n := integerNorm{cell: cell, at: at, divisor: unit * cell * cell}
	copy(n.gram[:], gram)
	// The divisor is what the coefficients of the norm share, as a polynomial in Pair.By.
	share := func(coefficient int) {
		for coefficient != 0 {
			n.divisor, coefficient = max(coefficient, -coefficient), n.divisor%coefficient
		}
	}
	for i, row := range gram {
		if row[i]*cell*cell > maxCoefficient {
			return integerNorm{}
		}
		for _, entry := range row {
			share(entry * cell * cell)
		}
	}
	for _, position := range at {
		if max(slices.Max(position[:]), -slices.Min(position[:])) > maxPosition*cell {
			return integerNorm{}
		}
	}
	for a, from := range at {
		for i := range gram {
			share(2 * cell * n.product(axis(i), from.plus(at[0], -1)))
		}
		for _, to := range at[:a] {
			if n.divisor > 1 {
				share(n.product(to.plus(from, -1), to.plus(from, -1)))
			}
		}
	}
	n.scale = unit * cell * cell / n.divisor
	return n
}

// overCommonDenominator writes rows of small fractions as integers over one denominator.
func overCommonDenominator(rows [][]num.Num) (denominator int, numerators []Vector, ok bool) {
	const maxBits = 20
	common := big.NewInt(1)
	for _, x := range slices.Concat(rows...) {
		if includeDenominator(common, x.Rat()); !x.IsExact() || common.BitLen() > maxBits {
			return 0, nil, false
		}
	}
	numerators = make([]Vector, len(rows))
	for i, row := range rows {
		for j, x := range row {
			numerator := x.MulInt(common.Int64()).Rat().Num()
			if numerator.BitLen() > maxBits {
				return 0, nil, false
			}
			numerators[i][j] = int(numerator.Int64())
		}
	}
	return int(common.Int64()), numerators, true
}

func (n *integerNorm) product(v, w Vector) (sum int) {
	for i, x := range v {
		if x != 0 {
			for j, y := range w {
				sum += x * n.gram[i][j] * y
			}
		}
	}
	return sum
}

func (n *integerNorm) of(p Pair) int {
	x := n.at[p.To].plus(n.at[p.From], -1).plus(p.By, n.cell)
	return n.product(x, x) / n.divisor
}

// bravais reports whether l has one site, no open direction, and primitive vectors
// of length 1 whose scalar products are all across/along.
func (l *Lattice) bravais() (along, across int, ok bool) {
	if l.hypercubic != 0 {
		return 1, 0, true
	}
	along, rows, ok := overCommonDenominator(l.metric)
	if !ok || l.sites > 1 || l.layers != (Vector{}) {
		return 0, 0, false
	}
	for i, row := range rows {
		for j, product := range row[:l.dim] {
			if i == j && product != along || i != j && product != rows[0][1] {
				return 0, 0, false
			}
		}
	}
	return along, rows[0][1], true
}

// MetricOf returns the scalar products of primitive vectors given in orthonormal coordinates.
func MetricOf(basis [][]num.Num) ([][]num.Num, error) {
	metric := zeros(len(basis), len(basis))
	for _, v := range basis {
		if len(v) != len(basis[0]) {
			return nil, fmt.Errorf("the primitive vectors are of mixed length: one has %d components, and another %d", len(basis[0]), len(v))
		}
	}
	for i, v := range basis {
		for j, w := range basis {
			metric[i][j] = num.Dot(v, w)
		}
	}
	return metric, nil
}
