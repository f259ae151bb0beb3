package lrh_test

import (
	"math"
	"math/rand/v2"
	"testing"

	lrh "lrh/lrhlib"
)

func TestFourierSumsMatchExactOnes(t *testing.T) {
	var bonds []lrh.Bond
	for x := range 3 {
		for y := -3; y <= 3; y++ {
			if x > 0 || y > 0 {
				bonds = append(bonds, lrh.Bond{By: []int{x, y}, J: float64((5*x+3*y*y+y)%7-3)/8 + 1.0/16})
			}
		}
	}
	kernel := lrh.Kernel{Box: []int{5, 7}, J: func(p []float64, _ float64) (j float64) {
		for _, b := range bonds {
			j += 2 * b.J.(float64) * math.Cos(float64(b.By[0])*p[0]+float64(b.By[1])*p[1])
		}
		return j
	}}.At(0)
	exact := lrh.LongRange(bonds...).OnBox(5, 7)
	// Order 10 has the first block with three pins.
	for _, spec := range []lrh.SeriesSpec{
		{Quantity: lrh.QuantityFreeEnergy, Order: 10},
		{Quantity: lrh.QuantityPotential, Order: 8, Phi: "1/3"},
		{Quantity: "correlation at 1,2", Order: 7, Phi: "1/3"},
		{Quantity: "structure-factor at 2/5,0", Order: 8},
	} {
		spec.Model, spec.Lattice = lrh.Ising(), kernel
		got := spec.Series()
		spec.Lattice = exact
		wantSameSeries(t, spec.Quantity, got, spec.Series())
		if last := got.Coefficient(spec.Order); last.Digits() < 6 || last.Digits() > 15 {
			t.Errorf("%s ends in %v, with %d digits", spec.Quantity, last, last.Digits())
		}
	}
}

// Couplings that are small fractions have exact sums, which each ball must hold.
func TestErrorBoundsHoldInEachDimension(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, box := range [][]int{{37}, {5, 3, 3}, {3, 3, 3, 3}} {
		sites := 1
		for _, side := range box {
			sites *= side
		}
		var bonds []lrh.Bond
		for site := sites/2 + 1; site < sites; site++ {
			by, rest := make([]int, len(box)), site
			for i, side := range box {
				by[i], rest = rest%side-side/2, rest/side
			}
			bonds = append(bonds, lrh.Bond{By: by, J: float64(2*random.IntN(16)-11) / 32})
		}
		kernel := lrh.Kernel{Box: box, J: func(p []float64, _ float64) (j float64) {
			for _, b := range bonds {
				phase := 0.0
				for i, x := range b.By {
					phase += float64(x) * p[i]
				}
				j += 2 * b.J.(float64) * math.Cos(phase)
			}
			return j
		}}
		got := lrh.Potential(lrh.Ising(), kernel.At(0), 7, "1/3")
		wantSameSeries(t, kernel.At(0).String(), got, lrh.Potential(lrh.Ising(), lrh.LongRange(bonds...).OnBox(box...), 7, "1/3"))
		if got.Coefficient(7).Digits() < 8 {
			t.Errorf("on %v the series ends in %v", box, got.Coefficient(7))
		}
	}
}

// The first release summed over the hops in integers, and kept these digits at orders 2 to 7.
func TestKernelsKeepTheirDigits(t *testing.T) {
	kernel := lrh.Kernel{Box: []int{6, 6, 6}, DropOnSite: true, J: func(p []float64, _ float64) float64 {
		return -math.Pow(6-2*math.Cos(p[0])-2*math.Cos(p[1])-2*math.Cos(p[2]), 0.4)
	}}.At(0)
	potential := lrh.EffectivePotential(lrh.Ising(), kernel, 7).Series(0.5)
	chi, factor := lrh.Susceptibility(lrh.Ising(), kernel, 7), lrh.TwoPoint(lrh.Ising(), kernel, 7).StructureFactor(0, 0, 0)
	for i, want := range []int{11, 11, 10, 10, 10, 9} {
		if got := potential.Coefficient(i + 2); got.Digits() < want {
			t.Errorf("order %d of the potential is %v, want %d digits", i+2, got, want)
		}
		if got := min(chi.Coefficient(i+2).Digits(), factor.Coefficient(i+2).Digits()); got < 10 {
			t.Errorf("order %d of χ₂ and S(0) is %v and %v, want 10 digits", i+2, chi.Coefficient(i+2), factor.Coefficient(i+2))
		}
	}
}

func TestOnSitePartShiftsTheAction(t *testing.T) {
	const order, k = 6, 1.5
	kept := lrh.LitimKernel(6, 6)
	dropped := kept
	dropped.DropOnSite = true
	onSite := kept.OnSite(k)

	// An Ising spin has χ² = 1, so only the energy moves.
	shift := linearSeries("K", order).Mul(onSite).Div(2)
	wantSameSeries(t, "W", lrh.FreeEnergy(lrh.Ising(), kept.WholeAt(k), order), lrh.FreeEnergy(lrh.Ising(), dropped.At(k), order).Add(shift))
	wantSameSeries(t, "χ₄", lrh.Chi(4, lrh.Ising(), kept.WholeAt(k), order), lrh.Chi(4, lrh.Ising(), dropped.At(k), order))
	wantSameSeries(t, "U", lrh.EffectivePotential(lrh.Ising(), kept.WholeAt(k), order).Series("0.3"),
		lrh.EffectivePotential(lrh.Ising(), dropped.At(k), order).Series("0.3").Sub(shift))

	// For the Gaussian model Γ⁽²⁾(q) = 2 − K·J(q), with the regulator as given.
	vertex := lrh.SeriesSpec{Model: lrh.Gaussian(), Lattice: kept.WholeAt(k), Quantity: "vertex2 at 1/3,0", Order: order}.Series()
	wantSameSeries(t, "Γ⁽²⁾", vertex, linearSeries("K", order).Mul(4-k*k).Neg().Add(2))

	// Otherwise the sums differ by the first order that is left out.
	const coupling = 1e-3
	shifted := lrh.BlumeCapel(onSite.Mul(-coupling).Div(2).Add(1))
	got, want := lrh.Susceptibility(lrh.BlumeCapel(1), kept.WholeAt(k), 4).At(coupling), lrh.Susceptibility(shifted, dropped.At(k), order).At(coupling)
	if off := math.Abs(got.Sub(want).Float64()); off > 1e-13 {
		t.Errorf("χ₂ is %v with the on-site part in the hopping, and %v with it in the action", got, want)
	}
}

func TestReadyMadeKernels(t *testing.T) {
	ising := lrh.Ising()
	for _, kernel := range []lrh.Kernel{lrh.LitimKernel(8, 8), lrh.ExponentialKernel(8, 8)} {
		wantSameSeries(t, "k = 0", lrh.Susceptibility(ising, kernel.At(0), 6), lrh.Susceptibility(ising, lrh.Square(), 6))
		if got := kernel.J([]float64{0, 0}, 0.5); got != 3.75 {
			t.Errorf("the zero mode has J = %v, want 4 − k²", got)
		}
	}
	wantSameSeries(t, "ultralocal", lrh.Susceptibility(ising, lrh.LitimKernel(4, 4).WholeAt(3), 6), linearSeries("K", 6).Pow(0))

	// Σcos(px)/x² is a Bernoulli polynomial, and Σ|x|⁻⁴ over ℤ² is 4·ζ(2)·β(2), with Catalan's constant.
	for _, p := range []float64{0, 2 * math.Pi / 4096, 1, math.Pi} {
		if got, want := lrh.PowerLawKernel(1, 8).J([]float64{p}, 0), math.Pi*math.Pi/3-math.Pi*p+p*p/2; math.Abs(got-want) > 1e-14 {
			t.Errorf("at p = %v: got %v, want %v", p, got, want)
		}
	}
	if got, want := lrh.PowerLawKernel(2, 8, 8).J([]float64{0, 0}, 0), 4*math.Pi*math.Pi/6*0.915965594177219015; math.Abs(got-want) > 2e-14 {
		t.Errorf("got %v, want %v", got, want)
	}
	wantSeriesErrors(t, map[string]func(){
		"σ above 0":    func() { lrh.PowerLawKernel(0, 8) },
		"the limit is": func() { lrh.Susceptibility(ising, lrh.LitimKernel(16, 16, 16).WholeAt(1), 14) },
		"diagonal":     func() { lrh.NewSystem(lrh.LitimKernel(3, 3).WholeAt(2), ising) },
	})
}
