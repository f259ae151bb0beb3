package lrh_test

// A route to the series of O(N) models that knows no graph: on a few sites, multiply out
// exp(K Σ J sₓ·sᵧ) in explicit components, and integrate each monomial.

import (
	"fmt"
	"math"
	"slices"
	"testing"

	lrh "lrh/lrhlib"
)

// floatSeries holds the orders 0, 1, … in K.
type floatSeries []float64

func (a floatSeries) plus(factor float64, b floatSeries) floatSeries {
	sum := slices.Clone(a)
	for l := range sum {
		sum[l] += factor * b[l]
	}
	return sum
}

func (a floatSeries) times(b floatSeries) floatSeries {
	product := make(floatSeries, len(a))
	for l := range product {
		for k := 0; k <= l; k++ {
			product[l] += a[k] * b[l-k]
		}
	}
	return product
}

func (a floatSeries) over(b floatSeries) floatSeries {
	quotient := slices.Clone(a)
	for l := range quotient {
		for k := range l {
			quotient[l] -= quotient[k] * b[l-k]
		}
		quotient[l] /= b[0]
	}
	return quotient
}

func (a floatSeries) log() floatSeries {
	rate := make(floatSeries, len(a))
	for l := range a {
		rate[l] = float64(l) * a[l]
	}
	rate = rate.over(a)
	for l := range a {
		rate[l] /= float64(l)
	}
	rate[0] = math.Log(a[0])
	return rate
}

// spinPowers holds the power of each component of a spin. The field is along the first.
type spinPowers [3]uint8

// spinPoint is a value of a spin with its weight.
type spinPoint struct {
	s      [3]float64
	weight float64
}

// spherePoints returns a quadrature rule for 2 or 3 components, whose length takes the radii with the weights.
func spherePoints(n int, radii, weights []float64) (points []spinPoint) {
	const angles = 32
	total := 0.0
	for shell, r := range radii {
		for i := range angles {
			if n == 2 {
				sin, cos := math.Sincos(2 * math.Pi * float64(i) / angles)
				points, total = append(points, spinPoint{[3]float64{r * cos, r * sin}, weights[shell]}), total+weights[shell]
				continue
			}
			// Fejér's rule in the cosine of the polar angle.
			theta, w := math.Pi*(float64(i)+0.5)/angles, 1.0
			for j := 1.0; j <= angles/2; j++ {
				w -= 2 * math.Cos(2*j*theta) / (4*j*j - 1)
			}
			for j := range angles / 2 {
				sin, cos := math.Sincos(4 * math.Pi * float64(j) / angles)
				across := r * math.Sin(theta)
				points, total = append(points, spinPoint{[3]float64{r * math.Cos(theta), across * cos, across * sin}, w * weights[shell]}), total+w*weights[shell]
			}
		}
	}
	for i := range points {
		points[i].weight /= total
	}
	return points
}

// planePoints returns the trapezoid rule for two components with the action s(|χ|²).
func planePoints(s func(square float64) float64) (points []spinPoint) {
	total := 0.0
	for x := -3.0; x <= 3; x += 0.125 {
		for y := -3.0; y <= 3; y += 0.125 {
			w := math.Exp(-s(x*x + y*y))
			points, total = append(points, spinPoint{[3]float64{x, y}, w}), total+w
		}
	}
	for i := range points {
		points[i].weight /= total
	}
	return points
}

// explicitSpin is one site, in a field that may vary with K.
type explicitSpin struct {
	points []spinPoint
	field  floatSeries
	fixed  map[spinPowers]float64 // the moments in the field at K = 0
}

func (s *explicitSpin) moment(p spinPowers) float64 {
	sum, known := s.fixed[p]
	if !known {
		for _, point := range s.points {
			term := point.weight * math.Exp(s.field[0]*point.s[0])
			for a, power := range p {
				for range power {
					term *= point.s[a]
				}
			}
			sum += term
		}
		s.fixed[p] = sum
	}
	return sum
}

// movingMoment adds the higher orders of the field, by Taylor's series.
func (s *explicitSpin) movingMoment(p spinPowers) floatSeries {
	sum, power, shift := make(floatSeries, len(s.field)), make(floatSeries, len(s.field)), slices.Clone(s.field)
	power[0], shift[0] = 1, 0
	for j, factorial := 1.0, 1.0; slices.ContainsFunc(power, func(x float64) bool { return x != 0 }); j++ {
		sum, power, factorial = sum.plus(s.moment(p)/factorial, power), power.times(shift), factorial*j
		p[0]++
	}
	return sum
}

// spinMonomial has up to four sites.
type spinMonomial [4]spinPowers

// explicitSystem has the weight exp(K/2 Σ J_xy sₓ·sᵧ + Σ hₓsₓ¹).
type explicitSystem struct {
	spins  []*explicitSpin
	orders []map[spinMonomial]float64 // of the exponential
}

// newExplicitSystem gives the measures to the sites in turn.
func newExplicitSystem(j [][]float64, n, order int, measures ...[]spinPoint) *explicitSystem {
	e := &explicitSystem{orders: []map[spinMonomial]float64{{{}: 1}}}
	for x := range j {
		e.spins = append(e.spins, &explicitSpin{measures[x%len(measures)], make(floatSeries, order+1), map[spinPowers]float64{}})
	}
	for l := 1; l <= order; l++ {
		next := map[spinMonomial]float64{}
		for m, c := range e.orders[l-1] {
			for x, row := range j {
				for y, coupling := range row[:x+1] {
					if x == y {
						coupling /= 2
					}
					for a := 0; a < n && coupling != 0; a++ {
						longer := m
						longer[x][a]++
						longer[y][a]++
						next[longer] += c * coupling / float64(l)
					}
				}
			}
		}
		e.orders = append(e.orders, next)
	}
	return e
}

func couplingsOf(box lrh.Lattice, onSite float64) (j [][]float64) {
	for x, row := range box.HoppingMatrix().Rows() {
		j = append(j, nil)
		for _, ell := range row {
			j[x] = append(j[x], -ell.Float64())
		}
		j[x][x] = onSite
	}
	return j
}

// integral returns that of the product of one component at the sites.
func (e *explicitSystem) integral(component int, sites ...int) floatSeries {
	sum := make(floatSeries, len(e.orders))
	var moments [4]map[spinPowers]floatSeries
	for x := range moments {
		moments[x] = map[spinPowers]floatSeries{}
	}
	for l, monomials := range e.orders {
		for m, c := range monomials {
			for _, x := range sites {
				m[x][component]++
			}
			if slices.ContainsFunc(m[:], func(p spinPowers) bool { return (p[1]|p[2])&1 == 1 }) {
				continue // odd across the field
			}
			product := make(floatSeries, len(sum)-l)
			product[0] = c
			for x, spin := range e.spins {
				if moments[x][m[x]] == nil {
					moments[x][m[x]] = spin.movingMoment(m[x])
				}
				product = product.times(moments[x][m[x]])
			}
			for k, term := range product {
				sum[l+k] += term
			}
		}
	}
	return sum
}

func (e *explicitSystem) mean(component int, sites ...int) floatSeries {
	return e.integral(component, sites...).over(e.integral(0))
}

// setFields gives the fields to the sites in turn.
func (e *explicitSystem) setFields(fields ...float64) {
	for x, spin := range e.spins {
		clear(spin.field)
		clear(spin.fixed)
		spin.field[0] = fields[x%len(fields)]
	}
}

// holdMeans finds the fields for the means: order 0 by Newton's method, and each later one in a step.
func (e *explicitSystem) holdMeans(phi ...float64) {
	e.setFields(0)
	variances := make([]float64, len(e.spins))
	for x, spin := range e.spins {
		for range 12 {
			z := spin.moment(spinPowers{})
			mean := spin.moment(spinPowers{1}) / z
			variances[x] = spin.moment(spinPowers{2})/z - mean*mean
			spin.field[0] += (phi[x%len(phi)] - mean) / variances[x]
			clear(spin.fixed)
		}
	}
	for l := 1; l < len(e.orders); l++ {
		lower := explicitSystem{e.spins, e.orders[:l+1]}
		var misses []float64
		for x := range e.spins {
			misses = append(misses, lower.mean(0, x)[l])
		}
		for x, spin := range e.spins {
			spin.field[l] = -misses[x] / variances[x]
		}
	}
}

// perSite averages over the sites.
func (e *explicitSystem) perSite(f func(x int) floatSeries) floatSeries {
	sum := make(floatSeries, len(e.orders))
	for x := range e.spins {
		sum = sum.plus(1/float64(len(e.spins)), f(x))
	}
	return sum
}

// correlations returns the connected two-point function of a component.
func (e *explicitSystem) correlations(component int) (g [4][4]floatSeries) {
	z, means := e.integral(0), [4]floatSeries{}
	for x := range e.spins {
		means[x] = e.integral(component, x).over(z)
		for y := range x + 1 {
			g[x][y] = e.integral(component, x, y).over(z).plus(-1, means[x].times(means[y]))
			g[y][x] = g[x][y]
		}
	}
	return g
}

// weighted returns Σ weight(x, y)·G(x, y) per site.
func (e *explicitSystem) weighted(g [4][4]floatSeries, weight func(x, y int) float64) floatSeries {
	return e.perSite(func(x int) floatSeries {
		sum := make(floatSeries, len(e.orders))
		for y := range e.spins {
			sum = sum.plus(weight(x, y), g[x][y])
		}
		return sum
	})
}

func (e *explicitSystem) freeEnergy() floatSeries {
	return make(floatSeries, len(e.orders)).plus(1/float64(len(e.spins)), e.integral(0).log())
}

// chi4 holds at zero field.
func (e *explicitSystem) chi4(chi2 floatSeries) floatSeries {
	sites, sum := len(e.spins), make(floatSeries, len(e.orders))
	ways := map[[4]int]float64{}
	for i := range sites * sites * sites * sites {
		tuple := [4]int{i % sites, i / sites % sites, i / sites / sites % sites, i / sites / sites / sites}
		slices.Sort(tuple[:])
		ways[tuple]++
	}
	for tuple, count := range ways {
		sum = sum.plus(count/float64(sites), e.integral(0, tuple[:]...))
	}
	return sum.over(e.integral(0)).plus(-3*float64(sites), chi2.times(chi2))
}

func wantFloats(t *testing.T, claim string, got lrh.Series, want floatSeries) {
	t.Helper()
	for l, x := range want {
		if c := got.Coefficient(l).Float64(); !(math.Abs(c-x) <= 1e-8*max(1, math.Abs(x))) {
			t.Errorf("%s: order %d is %v, want %v", claim, l, c, x)
			return
		}
	}
}

// explicitCase is a ring of four sites, of which site x lies x steps along.
type explicitCase struct {
	name     string
	model    lrh.Model
	n        int
	measures [][]spinPoint
	box      lrh.Lattice
	j        [][]float64
	// numbers turns a series with symbols into that for j.
	numbers func(lrh.Series) lrh.Series
}

func sawtooth() lrh.Lattice {
	return lrh.UnitCell{Positions: [][]any{{0}, {"1/2"}}, Bonds: []lrh.CellBond{
		{From: 0, To: 1, By: []int{0}}, {From: 1, To: 0, By: []int{1}, J: "-2/3"}, {From: 0, To: 0, By: []int{1}, J: "1/4"},
	}}.Lattice()
}

func explicitCases() []explicitCase {
	shell := func(n int, r float64) []spinPoint { return spherePoints(n, []float64{r}, []float64{1}) }
	quartic := planePoints(func(q float64) float64 { return q + 1.1*(q-1)*(q-1) })
	complete, ring := lrh.ParseLattice("bonds:1=1 2=1/3").OnBox(4), lrh.Chain().OnBox(4)
	teeth := sawtooth().OnBox(2)
	symbols := lrh.ParseLattice("bonds:1=J1 2=J2").OnBox(4)
	kernel := lrh.ExponentialKernel(4)
	kernel.DropOnSite = true
	return []explicitCase{
		{"xy", lrh.XY(), 2, [][]spinPoint{shell(2, 1)}, ring, couplingsOf(ring, 0), nil},
		{"vector:3", lrh.Vector(3), 3, [][]spinPoint{shell(3, math.Sqrt(3))}, complete, couplingsOf(complete, 0), nil},
		{"φ⁴", lrh.Phi4("1.1").WithComponents(2), 2, [][]spinPoint{quartic}, complete, couplingsOf(complete, 0), nil},
		{
			"unlike sites", lrh.BySublattice(lrh.XY(), lrh.Spin(2).WithComponents(2)), 2,
			[][]spinPoint{shell(2, 1), spherePoints(2, []float64{0, 1, 2}, []float64{1, 2, 2})}, teeth, couplingsOf(teeth, 0), nil,
		},
		{
			"symbols", lrh.XY(), 2, [][]spinPoint{shell(2, 1)}, symbols, couplingsOf(complete, 0),
			func(s lrh.Series) lrh.Series { return s.Substitute("J1", 1).Substitute("J2", "1/3") },
		},
		{"kernel", lrh.XY(), 2, [][]spinPoint{shell(2, 1)}, kernel.At(1.5), couplingsOf(kernel.At(1.5), 0), nil},
		{
			"whole kernel", lrh.Phi4("1.1").WithComponents(2), 2, [][]spinPoint{quartic},
			kernel.WholeAt(1.5), couplingsOf(kernel.At(1.5), kernel.OnSite(1.5).Float64()), nil,
		},
	}
}

func (c explicitCase) check(t *testing.T, order int) {
	e := newExplicitSystem(c.j, c.n, order, c.measures...)
	spec := lrh.SeriesSpec{Model: c.model, Lattice: c.box, Order: order}
	want := func(quantity string, expected floatSeries) {
		t.Helper()
		spec.Quantity = quantity
		s := spec.Series()
		if c.numbers != nil {
			s = c.numbers(s)
		}
		wantFloats(t, fmt.Sprintf("%s at H = %v, φ = %v", quantity, spec.Field, spec.Phi), s, expected)
	}
	cell := c.box.Sublattices()
	twoPoint := func(prefix string, component int) floatSeries {
		t.Helper()
		g := e.correlations(component)
		chi2 := e.weighted(g, func(int, int) float64 { return 1 })
		want(prefix+"chi2", chi2)
		want(prefix+"correlation at 0-0@0", g[0][0])
		want(prefix+"correlation at 0-0@1", g[0][cell])
		want(fmt.Sprintf("%scorrelation at %d-0@1", prefix, cell-1), g[cell-1][cell])
		want(fmt.Sprintf("%sstructure-factor at %d", prefix, cell), e.weighted(g, func(x, y int) float64 { return float64(1 - 2*((x+y)&1)) }))
		return chi2
	}
	want("free-energy", e.freeEnergy())
	want("chi4", e.chi4(twoPoint("", 0)))

	values := []float64{0.5, -0.25}[:cell]
	spec.Field = []string{"1/2", "-1/4"}[:cell]
	e.setFields(values...)
	w := e.freeEnergy()
	w[0] = 0
	want("free-energy", w)
	want("magnetisation", e.perSite(func(x int) floatSeries { return e.mean(0, x) }))
	twoPoint("", 0)
	twoPoint("transverse ", 1)

	spec.Field, spec.Phi = nil, spec.Field
	e.holdMeans(values...)
	want("field", e.perSite(func(x int) floatSeries { return e.spins[x].field }))
	want("full-potential", e.perSite(func(x int) floatSeries {
		return make(floatSeries, order+1).plus(values[x%cell], e.spins[x].field)
	}).plus(-1, e.freeEnergy()))
	twoPoint("", 0)
	twoPoint("transverse ", 1)
}

func checkExplicitComponents(t *testing.T, order int) {
	for _, c := range explicitCases() {
		t.Run(c.name, func(t *testing.T) {
			if err := lrh.Try(func() { c.check(t, order) }); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestVectorSeriesMatchExplicitComponents(t *testing.T) { checkExplicitComponents(t, 4) }
