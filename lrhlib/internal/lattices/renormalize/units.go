package renormalize

import (
	"errors"
	"math"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/lattices/blocktable"
)

// errPrecision reports that an error bound grew past what a float64 holds.
var errPrecision = errors.New("cancellation destroys all digits: the cumulants or the hopping are not known well enough")

// maxBits bounds the numbers in the solver, so that it can stop within a second.
const maxBits = 1 << 15

var errTooLong = fault.Limitf("the coefficients would have more than %d bits, which is the limit: give the model, the field or φ with fewer digits, or less extreme", maxBits)

// maxExtraBits bounds what a tiny variance adds to the precision.
const maxExtraBits = 1 << 13

// units are those in which the solver works: the spin is multiplied by spin,
// K is divided by coupling·spin², and δ by shift·spin. In exact work they make
// every number an integer; otherwise they keep numbers of moderate size.
type units struct {
	numbers        *fixedRing
	spin, coupling *big.Rat
	shift          *big.Rat
	powers         []*big.Rat // of coupling

	numer, quotient, rest big.Int // scratch
}

func power(x *big.Rat, n int) *big.Rat {
	if n < 0 {
		x, n = new(big.Rat).Inv(x), -n
	}
	return num.FromRat(x).Pow(uint(n)).Rat()
}

// newUnits suits the input, and the divisions that the solver will make.
func (e *expansion) newUnits(in input, bits uint) (*units, error) {
	exact := true
	for _, x := range in.omegas() {
		if exact = exact && x.IsExact(); x.Size() > maxBits {
			return nil, errTooLong
		}
	}
	for _, t := range in.terms() {
		exact = exact && t.Radius == 0
	}
	u := &units{numbers: new(fixedRing), shift: new(big.Rat).SetInt(num.Factorial(e.width() - 1))}
	if exact {
		u.spin, u.coupling = integerUnits(in, e.Order)
		u.coupling.Mul(u.coupling, e.divisors(in, u.spin))
	} else {
		u.spin, u.coupling = moderateUnits(in)
		// In a strong field the variance is tiny, and so are the results.
		extra := 0.0
		for _, t := range in.cumulants {
			if variance := t.at(2, 0); !variance.IsZero() {
				extra = max(extra, -2*variance.MulRat(power(u.spin, 2)).Log2())
			}
		}
		u.numbers.precision = min(bits+uint(min(maxExtraBits, extra)), usefulBits(in, u.spin))
	}
	if float64(e.Order)*(num.FromRat(u.coupling).Size()+2*num.FromRat(u.spin).Size()) > maxBits {
		return nil, errTooLong
	}
	for l := 0; l <= e.Order; l++ {
		u.powers = append(u.powers, power(u.coupling, l))
	}
	return u, nil
}

// divisors returns what each order of K must bring along for the solver's divisions to be exact.
// A branch is divided by the size of its class. Holding φ divides a tree of k blocks
// by ω₂ at most 2k − 1 times, and each of those blocks has two edges, or is a loop.
func (e *expansion) divisors(in input, spin *big.Rat) *big.Rat {
	sizes, variances := big.NewInt(1), big.NewInt(1)
	for c := range e.classes {
		cover(sizes, 1, big.NewInt(int64(e.share(c))))
		if e.holdsMean() && in.cumulants != nil {
			variance := in.cumulants[c].at(2, 0).MulRat(power(spin, 2)).Abs().Rat()
			cover(variances, 1, variance.Num())
		}
	}
	if e.highestDegree() > e.Order {
		variances.Mul(variances, variances)
	}
	return new(big.Rat).SetInt(sizes.Mul(sizes, variances))
}

// integerUnits makes each cumulant an integer, and each entry a multiple of the
// product P of the primes up to the order. Then exp(ΣG) has integer
// coefficients too, because n! divides Pⁿ⁻¹.
func integerUnits(in input, order int) (spin, coupling *big.Rat) {
	root := big.NewInt(1)
	for rank, x := range in.omegas() {
		cover(root, rank, x.Rat().Denom())
	}
	spin = new(big.Rat).SetInt(root)

	denominators := make([]big.Int, order+1)
	for l := range denominators {
		denominators[l].SetInt64(1)
	}
	var quotient, rest big.Int
	for l, t := range in.terms() {
		common, d := &denominators[l], t.Value.Denom()
		if quotient.QuoRem(common, d, &rest); rest.Sign() != 0 {
			common.Mul(common, quotient.Quo(d, rest.GCD(nil, nil, common, d)))
		}
	}
	primorial := big.NewInt(1)
	for n := 2; n <= order; n++ {
		if p := big.NewInt(int64(n)); p.ProbablyPrime(0) {
			primorial.Mul(primorial, p)
		}
	}
	root.SetInt64(1)
	for l := 1; l <= order; l++ {
		cover(root, l, rest.Mul(primorial, &denominators[l]))
	}
	return spin, new(big.Rat).SetInt(root)
}

// cover multiplies root until d divides rootⁿ, by few factors and without factoring d.
func cover(root *big.Int, n int, d *big.Int) {
	var missing, shared big.Int
	for {
		shared.GCD(nil, nil, d, missing.Exp(root, big.NewInt(int64(n)), nil))
		if missing.Quo(d, &shared).BitLen() == 1 {
			return
		}
		if shared.GCD(nil, nil, &missing, root).BitLen() == 1 {
			shared.Set(&missing)
		}
		root.Mul(root, &shared)
	}
}

// moderateUnits returns powers of two that bring |ω_n| to n! at most, and the
// entries of order l to about 64ˡ, which keeps those with many parallel edges above 1.
func moderateUnits(in input) (spin, coupling *big.Rat) {
	spinLog, entryLog := math.Inf(-1), math.Inf(-1)
	for rank, x := range in.omegas() {
		logFactorial, _ := math.Lgamma(float64(rank + 1))
		spinLog = max(spinLog, (x.Log2()-logFactorial/math.Ln2)/float64(rank))
	}
	for l, t := range in.terms() {
		if t.Value.Sign() != 0 {
			entryLog = max(entryLog, float64(t.Value.Num().BitLen()-t.Value.Denom().BitLen())/float64(l))
		}
	}
	inverse := func(log float64) *big.Rat {
		if math.IsInf(log, -1) {
			log = 0
		}
		return power(big.NewRat(1, 2), int(math.Round(log)))
	}
	return inverse(spinLog), inverse(entryLog - 6)
}

// usefulBits bounds the precision by that of the input, so that radii counted
// in units of the last bit stay within the range of a float64.
func usefulBits(in input, spin *big.Rat) uint {
	const margin = 400
	worst := -1e9
	spinLog := num.FromRat(spin).Log2()
	for rank, x := range in.omegas() {
		worst = max(worst, x.Radius().Log2()+float64(rank)*spinLog)
	}
	for _, t := range in.terms() {
		if t.Radius != 0 {
			worst = max(worst, -53)
		}
	}
	return uint(max(0, -worst)) + margin
}

// fraction returns numer/denom ± radius in the solver's arithmetic.
func (u *units) fraction(numer, denom *big.Int, radius num.Num) *fixed {
	if numer.Sign() == 0 && radius.IsZero() {
		return nil
	}
	r, ulps := u.numbers, 0.0
	if !radius.IsZero() {
		ulps = radius.Scale(int(r.precision)).Float64()
	}
	u.quotient.QuoRem(r.product.Lsh(numer, r.precision), denom, &u.rest)
	return r.keep(&u.quotient, ulps)
}

// cumulant returns the coefficient of δʲ in ω_n(h+δ), given ω_{n+j}.
func (u *units) cumulant(omega num.Num, n, j int) *fixed {
	scale := power(u.spin, n+j)
	scale.Mul(scale, power(u.shift, j)).Quo(scale, new(big.Rat).SetInt(num.Factorial(j)))
	mid := omega.Rat()
	mid.Mul(mid, scale)
	return u.fraction(mid.Num(), mid.Denom(), omega.Radius().MulRat(scale))
}

// term returns a term of a table's entry.
func (u *units) term(t *blocktable.Term, order int) *fixed {
	scale, value := u.powers[order], t.Value
	var radius num.Num
	if t.Radius != 0 {
		radius = num.Ball(t.Radius, 0).MulRat(scale)
	}
	denom := value.Denom()
	if !scale.IsInt() {
		denom = new(big.Int).Mul(denom, scale.Denom())
	}
	return u.fraction(u.numer.Mul(value.Num(), scale.Num()), denom, radius)
}

// number returns x·factor.
func (u *units) number(x *fixed, factor *big.Rat) (num.Num, error) {
	if u.numbers.exact() {
		return num.FromInt(&x.mantissa).MulRat(factor), nil
	}
	if math.IsInf(x.radius, 0) || math.IsNaN(x.radius) {
		return num.Num{}, errPrecision
	}
	p := u.numbers.precision
	mid := new(big.Float).SetPrec(max(p, uint(x.mantissa.BitLen()))).SetInt(&x.mantissa)
	return num.FromFloat(mid).Widen(num.Ball(x.radius, 0)).Scale(-int(p)).MulRat(factor), nil
}
