package dense

// The transform along one axis, by Cooley and Tukey's splitting of its length into radices.
//
// gonum transforms one line at a time, which on the short sides of a box costs several times the
// arithmetic, and its real transform builds the roots of unity for a large prime by recurrence, for
// which the bounds below would not hold. Here each stage sweeps the whole box in place. Momenta come out
// in digit-reversed order, which a convolution need not undo: the way back is the transposed
// algorithm, which takes them in that order.
//
// Up to its scale each stage is unitary, so the relative errors of the stages in the 2-norm add up
// (Higham, Accuracy and Stability of Numerical Algorithms, section 24.1). In units of the rounding:
//
//   - a root of unity is off by at most 4, and a complex product by √5, so a twiddle costs 7;
//   - the radices 2 and 4 only add, once and twice;
//   - each output of an odd radix p is a sum of p products, taken in pairs, and is off by at most
//     (7 + ⌈log₂p⌉)·√p·‖x‖₂. The outputs have the norm √p·‖x‖₂, so the stage costs (7 + ⌈log₂p⌉)·√p.

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"
)

// stage splits each transform of length radix·m into radix transforms of length m.
type stage struct {
	radix, m int
	stride   int          // between neighbours along the axis
	roots    []complex128 // the powers of exp(−2πi/(radix·m))
	in, work []complex128 // for a radix above 5
}

type stages []stage

func newStages(n, stride int) (all stages) {
	for n > 1 {
		radix := 4
		if n%4 != 0 {
			for radix = 2; n%radix != 0; {
				radix++
			}
		}
		s := stage{radix, n / radix, stride, make([]complex128, n), make([]complex128, radix), make([]complex128, radix)}
		for k := range s.roots {
			s.roots[k] = rootOfUnity(k, n)
		}
		all, n = append(all, s), s.m
	}
	return all
}

// rootOfUnity returns exp(−2πik/n), from an angle within π/4.
func rootOfUnity(k, n int) complex128 {
	quarters := (8*k + n) / (2 * n)
	sin, cos := math.Sincos(math.Pi / 2 * float64(4*k-quarters*n) / float64(n))
	return complex(cos, -sin) * [4]complex128{1, -1i, -1, 1i}[quarters%4]
}

// accuracy bounds the relative error of forward or transposed in the 2-norm.
func (all stages) accuracy() (bound float64) {
	for _, s := range all {
		if s.m > 1 {
			bound += 7
		}
		if s.radix%2 == 0 {
			bound += float64(s.radix / 2)
		} else {
			bound += float64(7+bits.Len(uint(s.radix))) * math.Sqrt(float64(s.radix))
		}
	}
	return bound * unit
}

// position returns where along its axis forward leaves the momentum k.
func (all stages) position(k int) (at int) {
	for _, s := range all {
		at, k = at+k%s.radix*s.m, k/s.radix
	}
	return at
}

func (all stages) forward(x []complex128) {
	for i := range all {
		all[i].butterflies(x)
		all[i].twiddle(x)
	}
}

// transposed is the same transform, from the order that forward leaves to the natural one.
func (all stages) transposed(x []complex128) {
	for i := range slices.Backward(all) {
		all[i].twiddle(x)
		all[i].butterflies(x)
	}
}

func (s *stage) twiddle(x []complex128) {
	length := s.radix * s.m * s.stride
	for r := 1; r < s.radix; r++ {
		for j := 1; j < s.m; j++ {
			root := s.roots[r*j]
			for start := (r*s.m + j) * s.stride; start < len(x); start += length {
				run := x[start : start+s.stride]
				for i := range run {
					run[i] *= root
				}
			}
		}
	}
}

// turned returns −i·z.
func turned(z complex128) complex128 { return complex(imag(z), -real(z)) }

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// butterflies transforms each set of radix elements that lie m apart.
func (s *stage) butterflies(x []complex128) {
	gap := s.m * s.stride
	switch s.radix {
	case 2:
		for ; len(x) > 0; x = x[2*gap:] {
			for i := range gap {
				x[i], x[i+gap] = x[i]+x[i+gap], x[i]-x[i+gap]
			}
		}
	case 3:
		sin := -imag(s.roots[s.m])
		for ; len(x) > 0; x = x[3*gap:] {
			for i := range gap {
				a, b, c := &x[i], &x[i+gap], &x[i+2*gap]
				sum, odd := *b+*c, turned(scaled(*b-*c, sin))
				even := *a - scaled(sum, 0.5)
				*a, *b, *c = *a+sum, even+odd, even-odd
			}
		}
	case 4:
		for ; len(x) > 0; x = x[4*gap:] {
			for i := range gap {
				a, b, c, d := &x[i], &x[i+gap], &x[i+2*gap], &x[i+3*gap]
				sum02, less02, sum13, less13 := *a+*c, *a-*c, *b+*d, turned(*b-*d)
				*a, *b, *c, *d = sum02+sum13, less02+less13, sum02-sum13, less02-less13
			}
		}
	case 5:
		cos1, sin1, cos2, sin2 := real(s.roots[s.m]), -imag(s.roots[s.m]), real(s.roots[2*s.m]), -imag(s.roots[2*s.m])
		for ; len(x) > 0; x = x[5*gap:] {
			for i := range gap {
				a, b, c, d, e := &x[i], &x[i+gap], &x[i+2*gap], &x[i+3*gap], &x[i+4*gap]
				sum1, less1, sum2, less2 := *b+*e, turned(*b-*e), *c+*d, turned(*c-*d)
				even1, odd1 := *a+scaled(sum1, cos1)+scaled(sum2, cos2), scaled(less1, sin1)+scaled(less2, sin2)
				even2, odd2 := *a+scaled(sum1, cos2)+scaled(sum2, cos1), scaled(less1, sin2)-scaled(less2, sin1)
				*a, *b, *c, *d, *e = *a+sum1+sum2, even1+odd1, even2+odd2, even2-odd2, even1-odd1
			}
		}
	default:
		for ; len(x) > 0; x = x[s.radix*gap:] {
			for i := range gap {
				s.oddButterfly(x[i:], gap)
			}
		}
	}
}

// oddButterfly takes the outputs k and −k together, whose roots are conjugate.
func (s *stage) oddButterfly(x []complex128, gap int) {
	p, half := s.radix, s.radix/2+1
	sums, differences, even, odd := s.in[:half], s.in[half-1:], s.work[:half], s.work[half:]
	for r := 1; r < half; r++ {
		differences[r] = turned(x[r*gap] - x[(p-r)*gap])
		sums[r] = x[r*gap] + x[(p-r)*gap]
	}
	first := x[0]
	for k := range half {
		even[0] = first
		for r, power := 1, k; r < half; r++ {
			root := cmplx.Conj(s.roots[power*s.m])
			even[r], odd[r-1] = scaled(sums[r], real(root)), scaled(differences[r], imag(root))
			if power += k; power >= p {
				power -= p
			}
		}
		cosines, sines := sumInPairs(even), sumInPairs(odd)
		if x[k*gap] = cosines + sines; k > 0 {
			x[(p-k)*gap] = cosines - sines
		}
	}
}

// sumInPairs overwrites its terms.
func sumInPairs(terms []complex128) complex128 {
	for n := len(terms); n > 1; n = (n + 1) / 2 {
		for i, term := range terms[(n+1)/2 : n] {
			terms[i] += term
		}
	}
	return terms[0]
}
