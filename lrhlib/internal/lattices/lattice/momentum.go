package lattice

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// kernelAccuracy is the error, relative to the kernel's largest value, that is
// allowed for the user's floating-point function and the Fourier transform.
const kernelAccuracy = 0x1p-47

// maxKernelSide bounds a side of the box: the transform is quadratic in a prime side.
const maxKernelSide = 1 << 12

// FromKernel returns the periodic box whose couplings have the Fourier transform
// J(p) = Σₓ J(x)·exp(−ipx) = kernel(p) − mean, with each pᵢ in (−π, π]. The mean
// over momenta is the on-site term J(0), which stays in only if keepOnSite is set.
func FromKernel(sides []int, kernel func(p []float64) float64, keepOnSite bool) (l *Lattice, mean num.Num, err error) {
	if l, err = newBox(sides); err != nil {
		return nil, mean, err
	}
	if kernel == nil {
		return nil, mean, fmt.Errorf("the kernel of the %v is nil", l)
	}
	for _, n := range sides {
		if n > maxKernelSide {
			return nil, mean, fault.Limitf("a side of %d sites is too long for a kernel: the limit is %d", n, maxKernelSide)
		}
	}
	l.name = "kernel on a " + l.name
	sites := l.boxSites()
	values, largest, err := l.sample(sites, kernel)
	if err != nil {
		return nil, mean, err
	}
	l.transform(values)
	tolerance := largest * kernelAccuracy
	raw := make([]float64, len(sites))
	for i, site := range sites {
		j := values[i] / complex(float64(len(sites)), 0)
		if math.Abs(imag(j)) > tolerance {
			return nil, mean, fmt.Errorf("the hopping is asymmetric: the kernel differs at p and −p (J at displacement %v has imaginary part %.3g)", site[:l.dim], imag(j))
		}
		raw[i] = real(j)
	}
	mean = num.Ball(raw[0], tolerance)
	dense := &Dense{Error: tolerance}
	if keepOnSite && mean.Sign() != 0 {
		dense.OnSite = mean
	} else {
		raw[0] = 0
	}
	if err := l.setCouplings(l.symmetrised(sites, raw, tolerance)); err != nil {
		return nil, mean, err
	}
	// Few couplings are summed faster one by one, but those sums know no on-site term.
	if hops := len(l.hops); hops >= 32 && hops*hops >= 4*len(sites) || !dense.OnSite.IsZero() {
		dense.J, l.dense = raw, dense
	}
	return l, mean, nil
}

func (l *Lattice) sample(sites []Vector, kernel func([]float64) float64) (values []complex128, largest float64, err error) {
	values = make([]complex128, len(sites))
	for i, site := range sites {
		p := make([]float64, l.dim)
		for axis, n := range l.wrap(site) {
			if axis < l.dim {
				p[axis] = 2 * math.Pi * float64(n) / float64(l.period[axis])
			}
		}
		values[i] = complex(kernel(p), 0)
		if cmplx.IsNaN(values[i]) || cmplx.IsInf(values[i]) {
			return nil, 0, fmt.Errorf("the kernel is %v at p = %.4g", real(values[i]), p)
		}
		largest = max(largest, cmplx.Abs(values[i]))
	}
	return values, largest, nil
}

// transform replaces values on the box by their unnormalised inverse Fourier transform.
func (l *Lattice) transform(values []complex128) {
	stride := len(values)
	for _, n := range l.period[:l.dim] {
		stride /= n
		fft, line := fourier.NewCmplxFFT(n), make([]complex128, n)
		for start := range values {
			if start/stride%n != 0 {
				continue
			}
			for i := range line {
				line[i] = values[start+i*stride]
			}
			for i, value := range fft.Sequence(line, line) {
				values[start+i*stride] = value
			}
		}
	}
}

// symmetrised restores the symmetries that rounding has broken, which saves a
// factor of the group's order in each embedding sum, and turns couplings that
// are mere rounding into exact midpoints of zero.
func (l *Lattice) symmetrised(sites []Vector, raw []float64, tolerance float64) map[Vector]num.Num {
	images := make([]int, len(sites))
	group := l.symmetries(func(m isometry) bool {
		for i, image := range l.imagesOfSites(m, images) {
			if math.Abs(raw[image]-raw[i]) > tolerance {
				return false
			}
		}
		return true
	})
	group = append(group, l.inversion())
	couplings := make(map[Vector]num.Num, len(raw))
	for i, site := range sites {
		if _, done := couplings[l.wrap(site)]; done || i == 0 {
			continue
		}
		j := raw[i]
		if math.Abs(j) <= tolerance {
			j = 0
		}
		for _, m := range group {
			for _, image := range []Vector{m.apply(site), m.apply(site).negative()} {
				if _, done := couplings[l.wrap(image)]; !done {
					couplings[l.wrap(image)] = num.Ball(j, tolerance+math.Abs(raw[cellIndex(image, l.period)]-j))
				}
			}
		}
	}
	return couplings
}

// imagesOfSites fills images with the index of each site's image under m. On ℤᵈ that is a sum of
// one term for each coordinate, since an isometry only permutes and reflects the axes.
func (l *Lattice) imagesOfSites(m isometry, images []int) []int {
	images[0] = 0
	for axis, done := l.dim-1, 1; axis >= 0; axis-- {
		for x := 1; x < l.period[axis]; x++ {
			term := cellIndex(Vector{}.plus(m[axis], x), l.period)
			for i, image := range images[:done] {
				images[x*done+i] = image + term
			}
		}
		done *= l.period[axis]
	}
	return images
}
