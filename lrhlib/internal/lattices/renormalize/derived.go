package renormalize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/lattice"
)

// derive computes the quantity in K with the given working digits.
func (p Problem) derive(ctx context.Context, digits int) (series.Series, error) {
	if p.Quantity.NeedsPlace() || p.Quantity.NeedsMomentum() {
		p.Lattice = p.Lattice.WithHops()
		if err := checkDisplacements(p.Lattice); err != nil {
			return series.Series{}, err
		}
	}
	l, _, err := p.classify()
	if err != nil {
		return series.Series{}, err
	}
	switch q := p.Quantity; {
	case q.NeedsPlace():
		err = p.Place.check(l)
	case q.NeedsMomentum():
		err = checkMomentum(l, p.Momentum)
	case q.needsDistances() && !l.Symbolic() && infiniteDirections(l) == 0:
		err = fmt.Errorf("μ₂ needs distances, which the %v does not define: leave a direction infinite", l)
	case p.FixedMean && q.n == 0 && !q.AtFixedMean() && q.kind != energy:
		err = errors.New("the free energy and the specific heat depend on the field, and take no φ: the Legendre transform is full-potential")
	}
	d := derivation{ctx: ctx, problem: p, digits: digits, err: err}
	s := d.quantity(p.Quantity, p.Order)
	return s, d.err
}

func infiniteDirections(l *lattice.Lattice) int {
	n := l.HighDimension()
	for _, period := range l.Periods() {
		if period == 0 {
			n++
		}
	}
	return n
}

// derivation is arithmetic on the series of one problem. After the first error it does nothing.
type derivation struct {
	ctx     context.Context
	problem Problem
	digits  int
	err     error
}

func (d *derivation) do(step func() (series.Series, error)) (s series.Series) {
	if d.err == nil {
		s, d.err = step()
	}
	return s
}

func (d *derivation) add(a, b series.Series) series.Series {
	return d.do(func() (series.Series, error) { return a.Add(d.ctx, b) })
}

func (d *derivation) mul(a, b series.Series) series.Series {
	return d.do(func() (series.Series, error) { return a.Mul(d.ctx, b) })
}

func (d *derivation) pow(a series.Series, p num.Num) series.Series {
	return d.do(func() (series.Series, error) { return a.Pow(d.ctx, p) })
}

func (d *derivation) inverse(a series.Series) series.Series { return d.pow(a, num.Int(-1)) }

// solved returns a quantity that the solver gives, at once or as a sum of G(x).
func (d *derivation) solved(q Quantity, order int) series.Series {
	return d.do(func() (series.Series, error) {
		p := d.problem
		p.Quantity, p.Order = q, order
		e, err := newExpansion(p)
		if err = cmp.Or(p.Check(), err); err != nil {
			return series.Series{}, err
		}
		all, err := e.at(d.ctx, d.digits)
		if err != nil {
			return series.Series{}, err
		}
		switch c := (&Correlations{e.Problem, e.orbits, all, d.digits}); {
		case e.orbits == nil || p.atOneMomentum():
			return all[0], nil
		case q.kind == correlation:
			return c.At(d.ctx, p.Place)
		case q.kind == secondMoment:
			return c.secondMoment(d.ctx)
		default:
			return c.StructureFactor(d.ctx, p.Momentum)
		}
	})
}

func (d *derivation) quantity(q Quantity, order int) series.Series {
	switch q.kind {
	case vertex2:
		return d.inverse(d.solved(q, order))
	case energy:
		// −∂W/∂K at fixed field is ∂Γ/∂K at fixed φ.
		if d.problem.FixedMean {
			return d.do(d.solved(Quantity{kind: fullPotential}, order+1).Derivative)
		}
		return d.do(d.solved(Quantity{}, order+1).Apply(num.Num.Neg).Derivative)
	case specificHeat:
		w := d.solved(Quantity{}, order)
		for l, c := range w.Coefficients {
			w.Coefficients[l] = c.Times(num.Int(int64(l * (l - 1))))
		}
		return w
	case correlationLength:
		moment := d.perDimension(d.solved(Quantity{secondMoment, 2}, order))
		return d.mul(moment, d.inverse(d.solved(Quantity{n: 2}, order)))
	case mass:
		return d.inverse(d.quantity(Quantity{correlationLength, 2}, order))
	case coupling:
		return d.coupling(q.n, order)
	}
	return d.solved(q, order)
}

// perDimension divides μ₂ by 2D. Where D is a symbol, each term has it as a factor.
func (d *derivation) perDimension(moment series.Series) series.Series {
	l := d.problem.Lattice
	if !l.Symbolic() {
		return moment.Apply(num.Frac(1, int64(2*infiniteDirections(l))).Mul)
	}
	for order, c := range moment.Coefficients {
		// A term without D is zero within its error.
		c = slices.DeleteFunc(c.Times(num.Frac(1, 2)), func(t series.Term) bool { return t.Monomial.Power(poly.D) == 0 })
		for i := range c {
			c[i].Monomial = c[i].Monomial.Times(poly.D, -1)
		}
		moment.Coefficients[order] = c
	}
	return moment
}

// coupling returns g₄ = v·Γ₄/(Γ₂²·ξᴰ) for n = 4, with v the volume of a site, and
// otherwise r_n = Γ_n·Γ₂^(n/2−2)/Γ₄^(n/2−1). The Γ_n are the derivatives of the potential.
func (d *derivation) coupling(n, order int) series.Series {
	l := d.problem.Lattice
	if d.problem.model().IsSymbolic() || n == 4 && (l.Symbolic() || len(l.Symbols()) > 0) {
		d.err = cmp.Or(d.err, errors.New("g4, r6 and r8 are no polynomials in symbols: give numbers, or combine chi2, chi4 and mu2 yourself"))
	}
	gamma := d.vertexFunctions(n, order)
	if n > 4 {
		return d.mul(gamma[n], d.mul(d.pow(gamma[2], num.Int(int64(n/2-2))), d.pow(gamma[4], num.Int(int64(1-n/2)))))
	}
	// The root of (v²/ξ²ᴰ) is rational more often than either factor's.
	inverseLength := d.pow(d.quantity(Quantity{correlationLength, 2}, order), num.Int(-int64(infiniteDirections(l))))
	volume := inverseLength.Apply(l.SquaredSiteVolume().Mul)
	return d.mul(d.mul(gamma[4], d.pow(gamma[2], num.Int(-2))), d.pow(volume, num.Frac(1, 2)))
}

// vertexFunctions returns Γ₂…Γ_n by their index. Differentiating H(φ(H)) = H k times gives
// Σ_j Γ_{j+1}·B_kj(χ₂, χ₃, …) = 0 for k > 1, with the partial Bell polynomials B.
func (d *derivation) vertexFunctions(n, order int) []series.Series {
	chi := make([]series.Series, n+1)
	for k := n; k >= 2; k-- { // downwards, as the first table serves all
		chi[k] = d.solved(Quantity{n: k}, order)
	}
	gamma, bell := make([]series.Series, n+1), make([][]series.Series, n)
	gamma[2] = d.inverse(chi[2])
	zero := chi[2].Apply(num.Num{}.Mul)
	for k := 1; k < n; k++ {
		bell[k] = append(make([]series.Series, 1), chi[k+1])
		for j := 2; j <= k; j++ {
			sum, ways := zero, int64(1) // C(k−1, i−1)
			for i := 1; i <= k-j+1; i++ {
				sum = d.add(sum, d.mul(chi[i+1], bell[k-i][j-1]).Apply(num.Int(ways).Mul))
				ways = ways * int64(k-i) / int64(i)
			}
			bell[k] = append(bell[k], sum)
		}
		if k > 1 {
			sum := zero
			for j := 1; j < k; j++ {
				sum = d.add(sum, d.mul(gamma[j+1], bell[k][j]))
			}
			gamma[k+1] = d.mul(sum, d.pow(gamma[2], num.Int(int64(k)))).Apply(num.Num.Neg)
		}
	}
	return gamma
}
