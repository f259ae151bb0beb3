package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/algebra/univariate"
)

// Resummation gives the values of a function from 0 up to its singularity.
//
// With t = 1 − x/x_c, the function H = F·t^γ tends to the amplitude at x_c. In Roskies'
// variable y = 1 − t^θ its leading correction is analytic too (Phys. Rev. B 24, 5305),
// so Padé approximants in y reach to y = 1. Any x_c, γ and θ give a true series for H,
// so far from x_c their errors cancel, and near it they are carried into the result.
type Resummation struct {
	Point, Exponent Estimate
	Caution         string
	logarithmic     bool
	fitted          func(context.Context) (Estimate, error) // the amplitude by the asymptotic fit, if F diverges
	forms           []roskies                               // for the values, and for each that is uncertain when it is raised
}

// roskies holds the approximants to H for one point, exponent and θ.
type roskies struct {
	power, stride          float64 // F = x^power·(a series in x^stride)
	point, exponent, theta float64 // the point is that of x^stride
	latest, earlier        []rational
}

type rational struct {
	numerator, denominator univariate.Polynomial
	poles                  []complex128
}

// Resum finds the point and the exponent unless they are given. The exponent 0 is for
// a function with a finite limit.
func Resum(ctx context.Context, s series.Series, a Assumptions) (Resummation, error) {
	if err := a.Check(); err != nil {
		return Resummation{}, err
	}
	if a.Mirrored {
		return Resummation{}, errors.New("to resum the antiferromagnet, rescale the variable by −1")
	}
	result, given := Resummation{logarithmic: a.Log != 0}, a
	if finite := a.Exponent != nil && a.Exponent.Value == 0; finite && a.Point == nil {
		return Resummation{}, errors.New("a finite limit shows no point: give it, as found from a quantity that diverges")
	} else if !finite {
		c, err := Locate(ctx, s, a)
		if err != nil {
			return Resummation{}, err
		}
		a.Point, a.Exponent, result.Caution = &c.Point, &c.Exponent, c.Caution
	}
	if result.Point, result.Exponent = *a.Point, *a.Exponent; a.Exponent.Value < 0 {
		a.Exponent = &Estimate{} // the singular part vanishes, and the background is the limit
	}
	power, s := s.Factor()
	r, err := prepare(s, false)
	if err != nil {
		return Resummation{}, err
	}
	if a = a.reduced(r); result.Exponent.Value > result.Exponent.Uncertainty {
		result.fitted = func(ctx context.Context) (Estimate, error) {
			return result.fitAmplitude(ctx, r, power.Float64(), given.reduced(r))
		}
	}
	for _, b := range append([]Assumptions{a}, a.variants()...) {
		form := roskies{power: power.Float64(), stride: float64(r.stride), point: b.Point.Value, exponent: b.Exponent.Value, theta: b.theta()}
		if b.Log != 0 {
			form.theta = 1
		}
		if err := form.fit(ctx, r.a); err != nil {
			return Resummation{}, err
		}
		result.forms = append(result.forms, form)
	}
	return result, nil
}

func (f *roskies) fit(ctx context.Context, a []num.Num) error {
	order := len(a) - 1
	ball := func(x num.Num) num.Num { return x.Mid().Approx(precision(order)).Mid() }
	float := func(x float64) num.Num { return ball(num.Ball(x, 0)) }
	// binomial returns the coefficients of (1 − y)^p.
	binomial := func(p num.Num) []num.Num {
		c := []num.Num{num.Int(1)}
		for n := range int64(order) {
			c = append(c, c[n].Mul(num.Int(n).Sub(p)).QuoInt(n+1))
		}
		return c
	}
	// t = (1 − y)^(1/θ), and x = x_c·(1 − t).
	inverse := float(1 / f.theta)
	x := binomial(inverse)
	for n := range x {
		x[n] = x[n].Mul(float(-f.point))
	}
	x[0] = num.Num{}
	h := []num.Num{ball(a[order])}
	for n := order - 1; n >= 0; n-- {
		h = truncatedProduct(h, x)
		h[0] = ball(a[n])
	}
	h = truncatedProduct(h, binomial(inverse.Mul(float(f.exponent))))
	for n := range h {
		h[n] = h[n].Mid()
	}

	f.latest, f.earlier = padeTable(ctx, h, order), padeTable(ctx, h, order-order/4)
	return ctx.Err()
}

// padeTable returns the approximants near the diagonal that end at one of a few orders.
// One that cannot be formed is left out.
func padeTable(ctx context.Context, a []num.Num, last int) (table []rational) {
	for total := last; total > last-poolOrders; total-- {
		for n := max(total/2-3, total/3); n <= min((total+1)/2+3, total-total/3); n++ {
			if numerator, denominator, err := Pade(ctx, a, total-n, n); err == nil {
				table = append(table, rational{numerator, denominator, denominator.Roots()})
			}
		}
	}
	return table
}

// truncatedProduct multiplies two series through the order of the second.
func truncatedProduct(a, b []num.Num) []num.Num {
	product := make([]num.Num, len(b))
	for n := range product {
		var sum num.Sum
		for k := 0; k <= n && k < len(a); k++ {
			sum.AddMul(a[k], b[n-k])
		}
		product[n] = sum.Value()
	}
	return product
}

// values returns what those approximants give at y that have no pole near the way to it.
func values(approximants []rational, y float64) (values []float64) {
	for _, r := range approximants {
		spoiled := slices.ContainsFunc(r.poles, func(z complex128) bool {
			return 0 < real(z) && real(z) < stripLength*y && math.Abs(imag(z)) < stripWidth*y
		})
		if !spoiled {
			values = append(values, real(r.numerator.Over(r.denominator, complex(y, 0), 256)))
		}
	}
	return values
}

// regular returns H where 1 − (x/x_c)^stride = t.
func (f roskies) regular(t float64) (Estimate, error) {
	y := 1 - math.Pow(t, f.theta)
	latest := values(f.latest, y)
	if len(latest) < leastSound {
		return Estimate{}, fmt.Errorf("no reliable value: fewer than %d Padé approximants are free of poles on the way", leastSound)
	}
	// Near the point the approximants converge as a power of the order, and far from it at once.
	e := combine(latest, nil, values(f.earlier, y), resumContinuation*y, resumLimit)
	e.atLeast(1e-14 * math.Abs(e.Value))
	return e, nil
}

const resumContinuation, resumLimit = 4, 20

// over returns a quantity of the first form, with the changes in the others added to its uncertainty.
func (r Resummation) over(quantity func(roskies) (Estimate, error)) (Estimate, error) {
	if r.forms == nil {
		return Estimate{}, errors.New("the zero Resummation has no values: use Analysis.Resum")
	}
	e, err := quantity(r.forms[0])
	for _, f := range r.forms[1:] {
		moved, movedErr := quantity(f)
		e.Uncertainty, err = e.Uncertainty+math.Abs(moved.Value-e.Value), cmp.Or(err, movedErr)
	}
	return e, err
}

// At returns F(x), for x from 0 to the point.
func (r Resummation) At(x float64) (Estimate, error) {
	diverges := r.Exponent.Value > 0 || r.Exponent.Value == 0 && r.logarithmic
	switch {
	case r.forms == nil:
	case !(x >= 0 && x <= r.Point.Value+r.Point.Uncertainty):
		return Estimate{}, fmt.Errorf("resummed values reach from 0 to the point %.8g, and not to %v", r.Point.Value, x)
	case diverges && x >= r.Point.Value-3*r.Point.Uncertainty:
		return Estimate{}, fmt.Errorf("the function diverges at %.8g ± %.1g, too near to %v for a value", r.Point.Value, r.Point.Uncertainty, x)
	case x == 0 && r.forms[0].power < 0:
		return Estimate{}, errors.New("the series starts with a negative power, which has no value at 0")
	}
	return r.over(func(f roskies) (Estimate, error) {
		t := max(0, 1-math.Pow(x, f.stride)/f.point)
		h, err := f.regular(t)
		factor := math.Pow(x, f.power) * math.Pow(t, -f.exponent)
		return Estimate{h.Value * factor, h.Uncertainty * factor}, err
	})
}

// Amplitude returns A in F ≈ A·(1 − x/x_c)^−γ, which for γ = 0 is the limit of F.
// If F diverges, the asymptotic fit gives A too. It knows how the errors of x_c and γ
// go together, and the sharper of the two results is taken.
func (r Resummation) Amplitude(ctx context.Context) (Estimate, error) {
	if r.logarithmic || r.Exponent.Value < 0 {
		return Estimate{}, errors.New("no amplitude can be told from the background beside a logarithm or a negative exponent; for the latter, take the derivative")
	}
	summed, err := r.over(func(f roskies) (Estimate, error) {
		h, err := f.regular(0)
		factor := math.Pow(f.point, f.power/f.stride) * math.Pow(f.stride, -f.exponent)
		return Estimate{h.Value * factor, h.Uncertainty * factor}, err
	})
	if r.fitted == nil || r.Caution != "" {
		return summed, err
	}
	switch fitted, fitErr := r.fitted(ctx); {
	case errors.Is(fitErr, errIrregular):
		return summed, err
	case fitErr != nil || err != nil:
		return fitted, fitErr
	case fitted.Uncertainty < summed.Uncertainty:
		return fitted.reaching(summed), nil
	default:
		return summed.reaching(fitted), nil
	}
}

// fitAmplitude returns the amplitude of x^power times the reduced series.
func (r Resummation) fitAmplitude(ctx context.Context, s reduced, power float64, a Assumptions) (Estimate, error) {
	logs := s.logarithms()
	e, err := logs.amplitude(ctx, a, r.Exponent.Value)
	for _, b := range a.variants() {
		moved, movedErr := logs.amplitude(ctx, b, r.Exponent.Value)
		e.Uncertainty, err = e.Uncertainty+math.Abs(moved.Value-e.Value), cmp.Or(err, movedErr)
	}
	// Near x_c, 1 − (x/x_c)^stride is stride·t.
	stride := math.Log(float64(s.stride))
	value := s.a[logs.first].Float64() * math.Exp(e.Value-float64(logs.first)*math.Log(logs.ratio)+power*math.Log(r.Point.Value)-stride*r.Exponent.Value)
	relative := e.Uncertainty + math.Abs(power)*r.Point.Uncertainty/r.Point.Value + stride*r.Exponent.Uncertainty
	return Estimate{value, math.Abs(value) * math.Expm1(relative)}, err
}
