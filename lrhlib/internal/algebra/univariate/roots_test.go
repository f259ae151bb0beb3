package univariate

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

func (p Polynomial) times(q Polynomial) Polynomial {
	product := make(Polynomial, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] = product[i+j].Add(a.Mul(b))
		}
	}
	return product
}

// checkRoots builds the polynomial with these roots and their conjugates exactly.
func checkRoots(t *testing.T, roots ...complex128) {
	t.Helper()
	p := Polynomial{num.Int(3)}
	for _, z := range roots {
		re, im := num.FromRat(num.Ball(real(z), 0).Rat()), num.FromRat(num.Ball(imag(z), 0).Rat())
		if imag(z) == 0 {
			p = p.times(Polynomial{re.Neg(), num.Int(1)})
		} else {
			p = p.times(Polynomial{re.Mul(re).Add(im.Mul(im)), re.MulInt(-2), num.Int(1)})
			roots = append(roots, cmplx.Conj(z))
		}
	}
	slices.SortFunc(roots, bySize)
	got := p.Roots()
	if !slices.EqualFunc(got, roots, func(a, b complex128) bool {
		return cmplx.Abs(a-b) <= 1e-12*cmplx.Abs(b) && (imag(a) == 0) == (imag(b) == 0)
	}) {
		t.Errorf("got %v, want %v", got, roots)
	}
}

func TestRootsOfHardPolynomials(t *testing.T) {
	var wilkinson []complex128
	for n := 1; n <= 25; n++ {
		wilkinson = append(wilkinson, complex(float64(n), 0))
	}
	checkRoots(t, wilkinson...)
	checkRoots(t)
	checkRoots(t, 0, 0, 2)
	checkRoots(t, 1, 1+1e-9, -1)
	checkRoots(t, 1+1e-9i, -3)
	checkRoots(t, 0.25, 0.25, 0.25, 2i)
	checkRoots(t, 1e-30, 1, 1e30i)
	checkRoots(t, 1e100, -2e100, 3e100i)
}

func TestRootsOfRandomPolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		roots := make([]complex128, 1+random.IntN(14))
		for i := range roots {
			roots[i] = complex(random.NormFloat64(), float64(random.IntN(2))*random.NormFloat64())
		}
		checkRoots(t, roots...)
	}
}
