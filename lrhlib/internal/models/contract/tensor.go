package contract

import (
	"context"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/progress"
)

// tensor is a number, a vector or a matrix whose entries share a scale. The
// zero value of an entry is 0.
type tensor[E comparable] struct {
	rows, cols int
	entries    []E
	scale      scale
}

// scale is the factor 2^exp/denom.
type scale struct {
	exp   int
	denom *big.Int // nil for 1
}

func (s scale) denominator() *big.Int {
	if s.denom == nil {
		return big.NewInt(1)
	}
	return s.denom
}

func (s scale) times(t scale) scale {
	switch {
	case s.denom == nil:
		return scale{s.exp + t.exp, t.denom}
	case t.denom == nil:
		return scale{s.exp + t.exp, s.denom}
	}
	return scale{s.exp + t.exp, new(big.Int).Mul(s.denom, t.denom)}
}

// arithmetic is a way to compute with the entries of tensors. Its methods are
// exported because the linter cannot follow unexported ones through a generic interface.
type arithmetic[E comparable] interface {
	// Load stops early when ctx ends, and its result is then void.
	Load(ctx context.Context, values []num.Num) ([]E, scale)
	Value(entry E, s scale) num.Num
	One() E
	// Multiply sets out[j] = a[j]·b[j], or a[j]·b[0] if b has one entry.
	Multiply(out, a, b []E)
	// Multiplier returns a function that sets out[j] = Σ_z row[z]·b[z,j] for j ≥ first,
	// for any row of a, and may be called from several goroutines.
	Multiplier(a, b tensor[E]) func(out, row []E, first int)
	Add(a, b tensor[E]) tensor[E]
	// Normalise moves a common factor of the entries into the scale.
	Normalise(t *tensor[E])
	Bytes(t tensor[E]) int
}

func newTensor[E comparable](rows, cols int, s scale) tensor[E] {
	return tensor[E]{rows, cols, make([]E, rows*cols), s}
}

// row returns row i, or the only row.
func (t tensor[E]) row(i int) []E {
	i = min(i, t.rows-1)
	return t.entries[i*t.cols : (i+1)*t.cols]
}

func (t tensor[E]) transposed() tensor[E] {
	// A row and a column have the same entries in the same order.
	if t.rows == 1 || t.cols == 1 {
		return tensor[E]{t.cols, t.rows, t.entries, t.scale}
	}
	flipped := newTensor[E](t.cols, t.rows, t.scale)
	for i := range t.rows {
		for j, entry := range t.row(i) {
			flipped.entries[j*t.rows+i] = entry
		}
	}
	return flipped
}

// support returns the places of a vector's entries that are not 0.
func (t tensor[E]) support() (places []int) {
	var zero E
	for i, entry := range t.entries {
		if entry != zero {
			places = append(places, i)
		}
	}
	return places
}

// part returns the given rows and columns.
func (t tensor[E]) part(rows, cols []int) tensor[E] {
	part := newTensor[E](len(rows), len(cols), t.scale)
	for i, row := range rows {
		from, to := t.row(row), part.row(i)
		for j, col := range cols {
			to[j] = from[col]
		}
	}
	return part
}

// spread undoes part for an n×n matrix, with 0 in the other places.
func (t tensor[E]) spread(n int, rows, cols []int) tensor[E] {
	whole := newTensor[E](n, n, t.scale)
	for i, row := range rows {
		from, to := t.row(i), whole.row(row)
		for j, col := range cols {
			to[col] = from[j]
		}
	}
	return whole
}

// parallelEntries is the size from which a tensor's rows go to all cores.
const parallelEntries = 1024

func (t tensor[E]) eachRow(ctx context.Context, fill func(i int)) error {
	if len(t.entries) >= parallelEntries {
		return progress.ForEach(ctx, t.rows, func(i int) error { fill(i); return nil })
	}
	for i := range t.rows {
		fill(i)
	}
	return nil
}

func product[E comparable](ctx context.Context, ring arithmetic[E], a, b tensor[E]) (tensor[E], error) {
	// Multiply repeats only its second operand along a row.
	if a.cols < b.cols {
		a, b = b, a
	}
	c := newTensor[E](max(a.rows, b.rows), a.cols, a.scale.times(b.scale))
	err := c.eachRow(ctx, func(i int) { ring.Multiply(c.row(i), a.row(i), b.row(i)) })
	ring.Normalise(&c)
	return c, err
}

// matrixProduct computes half of a result that is known to be symmetric.
func matrixProduct[E comparable](ctx context.Context, ring arithmetic[E], a, b tensor[E], symmetric bool) (tensor[E], error) {
	c := newTensor[E](a.rows, b.cols, a.scale.times(b.scale))
	multiply := ring.Multiplier(a, b)
	err := c.eachRow(ctx, func(i int) {
		first := 0
		if symmetric {
			first = i
		}
		multiply(c.row(i), a.row(i), first)
	})
	for i := 0; symmetric && i < c.rows; i++ {
		for j := range i {
			c.entries[i*c.cols+j] = c.entries[j*c.cols+i]
		}
	}
	ring.Normalise(&c)
	return c, err
}

// addRows adds Σ_z factors[z]·rows[z] to out, from the column first on. It is the
// inner loop of all large products, and takes four rows at a time.
func addRows[T int64 | float64](out, factors, rows []T, first int) {
	width := len(out)
	out = out[first:]
	var (
		f [4]T
		r [4][]T
		n int
	)
	for z, factor := range factors {
		if factor == 0 {
			continue
		}
		f[n], r[n] = factor, rows[z*width+first:(z+1)*width]
		if n++; n == 4 {
			addFour(out, f[0], f[1], f[2], f[3], r[0], r[1], r[2], r[3])
			n = 0
		}
	}
	for k := range n {
		for j, entry := range r[k] {
			out[j] += f[k] * entry
		}
	}
}

// addFour is kept apart so that its loop has all the registers.
//
//go:noinline
func addFour[T int64 | float64](out []T, f0, f1, f2, f3 T, r0, r1, r2, r3 []T) {
	r0, r1, r2, r3 = r0[:len(out)], r1[:len(out)], r2[:len(out)], r3[:len(out)]
	for j := range out {
		out[j] += (f0*r0[j] + f1*r1[j]) + (f2*r2[j] + f3*r3[j])
	}
}
