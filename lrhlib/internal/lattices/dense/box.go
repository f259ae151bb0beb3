package dense

import (
	"math"
	"math/cmplx"

	"lrh/lrhlib/internal/lattices/lattice"
)

// box transforms and shifts functions on a periodic box, whose sites are numbered
// with the last coordinate running fastest. It serves one goroutine.
type box struct {
	sides  []int
	volume int
	// accuracy bounds the relative error of one transform in the 2-norm.
	accuracy float64

	// A row is the sites that share their first coordinate. Along the first axis the two halves of
	// the rows are transformed at once, as the real and imaginary parts of packed. The spectrum
	// of a real function then needs only the rows with momenta from 0 to π.
	width, packedWidth int
	first, others      stages
	packed, spectrum   []complex128

	free []*function
}

func newBox(sides []int) *box {
	b := &box{sides: sides, width: 1}
	for axis := len(sides) - 1; axis > 0; axis-- {
		b.others, b.width = append(b.others, newStages(sides[axis], b.width)...), b.width*sides[axis]
	}
	b.volume, b.packedWidth = sides[0]*b.width, (b.width+1)/2
	b.first = newStages(sides[0], b.packedWidth)
	b.packed, b.spectrum = make([]complex128, sides[0]*b.packedWidth), make([]complex128, (sides[0]/2+1)*b.width)
	b.accuracy = b.first.accuracy() + unit + b.others.accuracy()
	return b
}

func (b *box) site(x lattice.Vector) (site int) {
	for i, n := range b.sides {
		site = site*n + (x[i]%n+n)%n
	}
	return site
}

// blank returns a function with arbitrary values, which release takes back.
func (b *box) blank() *function {
	if last := len(b.free) - 1; last >= 0 {
		f := b.free[last]
		b.free = b.free[:last]
		return f
	}
	return &function{values: make([]float64, b.volume)}
}

func (b *box) release(f *function) { b.free = append(b.free, f) }

// shifted returns y ↦ f(y − by).
func (b *box) shifted(f *function, by lattice.Vector) *function {
	g := b.blank()
	values := g.values
	*g = *f
	g.values = values
	for i, n := range b.sides {
		by[i] = (by[i]%n + n) % n
	}
	rotate(values, f.values, b.sides, by[:])
	return g
}

func rotate(to, from []float64, sides, by []int) {
	n, steps := sides[0], by[0]
	if len(sides) == 1 {
		copy(to[steps:], from)
		copy(to, from[n-steps:])
		return
	}
	size := len(to) / n
	for i := range n {
		rotate(to[steps*size:][:size], from[i*size:][:size], sides[1:], by[1:])
		if steps++; steps == n {
			steps = 0
		}
	}
}

// opposites returns the rows of packed at the momenta k and −k, and that of the spectrum at k.
func (b *box) opposites(k int) (plus, minus, row []complex128) {
	n, w := b.sides[0], b.packedWidth
	return b.packed[b.first.position(k)*w:][:w], b.packed[b.first.position((n-k)%n)*w:][:w], b.spectrum[k*b.width:][:b.width]
}

// forward puts the transform of f into b.spectrum, and returns its largest modulus.
func (b *box) forward(f *function) (peak float64) {
	w := b.packedWidth
	for i := range b.sides[0] {
		row, packed := f.values[i*b.width:][:b.width], b.packed[i*w:][:w]
		packed[w-1] = complex(row[w-1], 0) // for an odd width
		for j, x := range row[w:] {
			packed[j] = complex(row[j], x)
		}
	}
	b.first.forward(b.packed)
	for k := range b.sides[0]/2 + 1 {
		plus, minus, row := b.opposites(k)
		for j, z := range plus {
			mirror := cmplx.Conj(minus[j])
			if row[j] = scaled(z+mirror, 0.5); j+w < len(row) {
				row[j+w] = turned(scaled(z-mirror, 0.5))
			}
		}
		b.others.forward(row)
		for _, z := range row {
			if square := real(z)*real(z) + imag(z)*imag(z); square > peak {
				peak = square
			}
		}
	}
	return math.Sqrt(peak)
}

// backward makes f the function whose transform is b.spectrum times a real factor.
// Conjugation turns the transform into its inverse, up to the volume.
func (b *box) backward(f *function, factor []float64) {
	w, scale := b.packedWidth, 1/float64(b.volume)
	for k := range b.sides[0]/2 + 1 {
		plus, minus, row := b.opposites(k)
		for j, x := range factor[k*b.width:][:b.width] {
			row[j] = scaled(cmplx.Conj(row[j]), x*scale)
		}
		b.others.transposed(row)
		ownOpposite := 2*k%b.sides[0] == 0
		for j := range plus {
			left, right := row[j], complex128(0)
			if j+w < len(row) {
				right = row[j+w]
			}
			if ownOpposite { // the row is real but for rounding
				plus[j] = complex(real(left), real(right))
			} else {
				plus[j], minus[j] = left-turned(right), cmplx.Conj(left+turned(right))
			}
		}
	}
	b.first.transposed(b.packed)
	for i := range b.sides[0] {
		row, packed := f.values[i*b.width:][:b.width], b.packed[i*w:][:w]
		row[w-1] = real(packed[w-1])
		for j := range row[w:] {
			row[j], row[j+w] = real(packed[j]), imag(packed[j])
		}
	}
}

// convolve replaces f by its convolution with p. With F and P the largest moduli
// of their spectra, an error δ in f and ε in p give at most P·‖δ‖₂ + F·‖ε‖₂ + √V·‖δ‖₂‖ε‖₂. The
// rounding of a forward transform counts as an error of its input.
func (b *box) convolve(f *function, p *propagator) {
	errF, errP := f.err2+b.accuracy*f.norm, p.err2+b.accuracy*p.norm
	peak := b.forward(f)
	b.backward(f, p.spectrum)
	f.measure()
	f.setError(p.spectralPeak*errF + peak*errP + math.Sqrt(float64(b.volume))*errF*errP + (b.accuracy+3*unit)*f.norm)
}
