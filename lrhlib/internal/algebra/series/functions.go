package series

import (
	"context"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// guardDigits are carried beyond those shown when a function of an exact number
// is irrational, so that later arithmetic can cancel them unseen.
const guardDigits = 20

// ofConstant applies f to the constant term. It is exact where f(from) = to.
func (s Series) ofConstant(name string, from, to num.Num, f func(num.Num, uint) (num.Num, error)) (Coefficient, error) {
	if err := s.checkOrdinary("the " + name); err != nil {
		return nil, err
	}
	x, ok := s.Coefficients[0].Number()
	if !ok {
		return nil, fmt.Errorf("cannot take the %s of a constant term with symbols: take that term out first", name)
	}
	if x.IsExact() && x.Cmp(from) == 0 {
		return Number(to), nil
	}
	y, err := f(x, max(x.Prec(), num.Bits(num.DefaultDigits+guardDigits)))
	if err != nil {
		return nil, fmt.Errorf("the constant term %v has no %s: %w", x, name, err)
	}
	if x.IsExact() {
		y = y.Show(num.DefaultDigits)
	}
	return Number(y), nil
}

// Log returns the natural logarithm.
func (s Series) Log(ctx context.Context) (Series, error) {
	constant, err := s.ofConstant("logarithm", num.Int(1), num.Int(0), num.Num.Log)
	if err != nil {
		return Series{}, err
	}
	if s.Order() == 0 {
		return s.Constant(constant), nil
	}
	result, err := s.Derivative()
	if err == nil {
		result, err = result.Div(ctx, s)
	}
	if err == nil {
		result, err = result.Integral()
	}
	if err != nil {
		return Series{}, err
	}
	result.Coefficients[0] = constant
	return result, nil
}

// Exp returns the exponential, from E′ = s′E.
func (s Series) Exp(ctx context.Context) (Series, error) {
	constant, err := s.ofConstant("exponential", num.Int(0), num.Int(1), num.Num.Exp)
	if err != nil {
		return Series{}, err
	}
	return s.recur(ctx, constant, func(n, k int64) num.Num { return num.Frac(k, n) })
}

// recur returns the series with r₀ = first and r_n = Σ weight(n,k)·s_k·r_{n−k}, k = 1…n.
func (s Series) recur(ctx context.Context, first Coefficient, weight func(n, k int64) num.Num) (Series, error) {
	result, total := s.Constant(first), newSum(ctx)
	for n := 1; n <= s.Order() && total.err == nil; n++ {
		for k := 1; k <= n; k++ {
			total.add(s.Coefficients[k].Times(weight(int64(n), int64(k))), result.Coefficients[n-k])
		}
		result.Coefficients[n] = total.take()
	}
	return result, total.err
}

// maxPower bounds a whole power.
const maxPower = 10_000

// Pow returns sᵖ. Unless p is whole, the first coefficient must be a positive number.
func (s Series) Pow(ctx context.Context, p num.Num) (Series, error) {
	if isWhole(p) {
		if p.Abs().Cmp(num.Int(maxPower)) > 0 {
			return Series{}, fault.Limitf("the power %v is past the limit of %d", p, maxPower)
		}
		return s.wholePower(ctx, floor(p))
	}
	leading, rest := s.Factor()
	if leading = leading.Mul(p); !leading.IsExact() {
		return Series{}, fmt.Errorf("the series has no constant term, so its power must be exact, and %v is not: write a fraction such as \"1/3\"", p)
	}
	monomial := rest.Complete && rest.Order() == 0
	rest.Complete = rest.Complete && !monomial
	constant, err := rest.ofConstant("power "+p.String(), num.Int(1), num.Int(1), func(x num.Num, prec uint) (num.Num, error) {
		return realPower(x, p, prec)
	})
	if err != nil {
		return Series{}, err
	}
	unit, err := rest.Div(ctx, rest.Scalar(rest.Coefficients[0]))
	if err != nil {
		return Series{}, err
	}
	// From s·R′ = p·s′·R.
	result, err := unit.recur(ctx, constant, func(n, k int64) num.Num { return p.MulInt(k).Sub(num.Int(n - k)).QuoInt(n) })
	result.Power, result.Complete = leading, monomial
	return result.normal(err)
}

// numberPower returns xᵖ for an exact p of moderate size.
func numberPower(x, p num.Num) (num.Num, error) {
	switch {
	case isWhole(p) && p.Sign() >= 0:
		return x.Pow(uint(floor(p))), nil
	case isWhole(p):
		return x.Pow(uint(-floor(p))).Inv()
	case x.IsZero() && p.Sign() > 0, x.IsExact() && x.Cmp(num.Int(1)) == 0:
		return x, nil
	}
	y, err := realPower(x, p, max(x.Prec(), num.Bits(num.DefaultDigits+guardDigits)))
	if x.IsExact() {
		y = y.Show(num.DefaultDigits)
	}
	return y, err
}

// realPower returns xᵖ, which is exact for half-integer powers of squares.
func realPower(x, p num.Num, prec uint) (num.Num, error) {
	if x.Sign() <= 0 {
		return num.Num{}, errors.New("it is not positive")
	}
	if twice := p.MulInt(2).Rat(); p.IsExact() && twice.IsInt() && twice.Num().BitLen() < 8 {
		root, err := x.Sqrt(prec)
		if err == nil && twice.Sign() < 0 {
			root, err = root.Inv()
		}
		return root.Pow(uint(twice.Abs(twice).Num().Int64())), err
	}
	log, err := x.Log(prec)
	if err != nil {
		return num.Num{}, err
	}
	return log.Mul(p).Exp(prec)
}

func (s Series) wholePower(ctx context.Context, n int) (result Series, err error) {
	if s.Order() < 0 {
		return Series{}, ErrEmpty
	}
	if n < 0 {
		if s, err = s.Scalar(one).Div(ctx, s); err != nil {
			return Series{}, err
		}
		n = -n
	}
	if result = s.Constant(one); s.Complete {
		result = s.Scalar(one)
	}
	for ; n > 0 && err == nil; n /= 2 {
		if n%2 == 1 {
			result, err = result.Mul(ctx, s)
		}
		if n > 1 && err == nil {
			s, err = s.Mul(ctx, s)
		}
	}
	return result, err
}
