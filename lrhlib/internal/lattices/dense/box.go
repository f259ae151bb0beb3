package dense

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"lrh/lrhlib/internal/lattices/lattice"
)

// box transforms and shifts functions on a periodic box, whose sites are numbered
// with the last coordinate running fastest. It serves one goroutine.
type box struct {
	sides  []int
	volume int
	// accuracy bounds the relative error of one transform in the 2-norm.
	accuracy float64

	// A real function has half a spectrum: the last axis keeps only its momenta from 0 to π.
	rows     *fourier.FFT
	columns  []*fourier.CmplxFFT
	half     int
	spectrum []complex128
	line     []complex128
	free     []*function
}

func newBox(sides []int) *box {
	last := sides[len(sides)-1]
	b := &box{sides: sides, volume: 1, rows: fourier.NewFFT(last), half: last/2 + 1}
	for _, n := range sides {
		b.volume, b.columns = b.volume*n, append(b.columns, fourier.NewCmplxFFT(n))
		b.line = append(b.line, make([]complex128, max(0, n-len(b.line)))...)
		// A stage of radix p sums p terms, each with a rounded twiddle factor. See Higham,
		// Accuracy and Stability of Numerical Algorithms, section 24.1, for p = 2.
		for p := 2; n > 1; p++ {
			for ; n%p == 0; n /= p {
				b.accuracy += (16 + float64(p)*math.Sqrt(float64(p))) * unit
			}
		}
	}
	b.spectrum = make([]complex128, b.volume/last*b.half)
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
	rotate(values, f.values, b.sides, by[:])
	return g
}

func rotate(to, from []float64, sides, by []int) {
	n := sides[0]
	size, steps := len(to)/n, (by[0]%n+n)%n
	if len(sides) == 1 {
		copy(to[steps:], from)
		copy(to, from[n-steps:])
		return
	}
	for i := range n {
		rotate(to[(i+steps)%n*size:][:size], from[i*size:][:size], sides[1:], by[1:])
	}
}

// forward puts the transform of f into b.spectrum, and returns its largest modulus.
func (b *box) forward(f *function) (peak float64) {
	last := b.sides[len(b.sides)-1]
	for row := range b.volume / last {
		b.rows.Coefficients(b.spectrum[row*b.half:][:b.half], f.values[row*last:][:last])
	}
	b.transformColumns((*fourier.CmplxFFT).Coefficients)
	for _, z := range b.spectrum {
		if square := real(z)*real(z) + imag(z)*imag(z); square > peak {
			peak = square
		}
	}
	return math.Sqrt(peak)
}

func (b *box) transformColumns(transform func(*fourier.CmplxFFT, []complex128, []complex128) []complex128) {
	stride := len(b.spectrum)
	for axis, n := range b.sides[:len(b.sides)-1] {
		stride /= n
		line := b.line[:n]
		for block := 0; block < len(b.spectrum); block += n * stride {
			for start := block; start < block+stride; start++ {
				for i := range line {
					line[i] = b.spectrum[start+i*stride]
				}
				for i, z := range transform(b.columns[axis], line, line) {
					b.spectrum[start+i*stride] = z
				}
			}
		}
	}
}

// convolve replaces f by its convolution with p. With F and P the largest moduli
// of their spectra, an error δ in f and ε in p give at most P·‖δ‖₂ + F·‖ε‖₂ + √V·‖δ‖₂‖ε‖₂. The
// rounding of a forward transform counts as an error of its input.
func (b *box) convolve(f *function, p *propagator) {
	errF, errP := f.err2+b.accuracy*f.norm, p.err2+b.accuracy*p.norm
	peak := b.forward(f)
	scale := 1 / float64(b.volume)
	for i, x := range p.spectrum {
		z := b.spectrum[i]
		b.spectrum[i] = complex(real(z)*x*scale, imag(z)*x*scale)
	}
	b.transformColumns((*fourier.CmplxFFT).Sequence)
	last := b.sides[len(b.sides)-1]
	for row := range b.volume / last {
		b.rows.Sequence(f.values[row*last:][:last], b.spectrum[row*b.half:][:b.half])
	}
	f.measure()
	f.setError(p.spectralPeak*errF + peak*errP + math.Sqrt(float64(b.volume))*errF*errP + (b.accuracy+3*unit)*f.norm)
}
