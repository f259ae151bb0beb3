package series

import (
	"context"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
)

// guardDigits are carried beyond those shown when a function of an exact number
// is irrational, so that later arithmetic can cancel them unseen.
const guardDigits = 20

// ofConstant applies f to the constant term. It is exact where f(from) = to.
func (s Series) ofConstant(name string, from, to num.Num, f func(num.Num, uint) (num.Num, error)) (Coefficient, error) {
	if s.Order() < 0 {
		return nil, ErrEmpty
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
	if err != nil || s.Order() == 0 {
		return s.Constant(constant), err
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

// Pow returns sᵖ. Unless p is whole, the constant term must be a positive number.
func (s Series) Pow(ctx context.Context, p num.Num) (Series, error) {
	if p.IsExact() && p.Rat().IsInt() {
		if p.Abs().Cmp(num.Int(maxPower)) > 0 {
			return Series{}, fmt.Errorf("the power %v is past the limit of %d", p, maxPower)
		}
		return s.wholePower(ctx, int(p.Rat().Num().Int64()))
	}
	constant, err := s.ofConstant("power "+p.String(), num.Int(1), num.Int(1), func(x num.Num, prec uint) (num.Num, error) {
		return realPower(x, p, prec)
	})
	if err != nil {
		return Series{}, err
	}
	unit, err := s.Div(ctx, s.Constant(s.Coefficients[0]))
	if err != nil {
		return Series{}, err
	}
	// From s·R′ = p·s′·R.
	return unit.recur(ctx, constant, func(n, k int64) num.Num { return p.MulInt(k).Sub(num.Int(n - k)).QuoInt(n) })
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
	result = s.Constant(one)
	if n < 0 {
		s, err = result.Div(ctx, s)
		n = -n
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
