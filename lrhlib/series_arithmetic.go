package lrh

import (
	"context"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/progress"
)

// operand returns t if it is a series, and otherwise the constant t.
func (s Series) operand(t any) series.Series {
	if other, ok := t.(Series); ok {
		return other.s
	}
	return s.s.Scalar(must(toCoefficient(t)))
}

// Add returns s + t. Here and in Sub, Mul and Div, t is a series in the same
// variable, a number or a [Poly].
func (s Series) Add(t any) Series { return Series{must(s.s.Add(DefaultContext(), s.operand(t)))} }

// Sub returns s − t.
func (s Series) Sub(t any) Series { return s.Add(Series{s.operand(t)}.Neg()) }

// Neg returns −s.
func (s Series) Neg() Series { return Series{s.s.Apply(num.Num.Neg)} }

// Mul returns s·t.
func (s Series) Mul(t any) Series { return must(s.MulContext(DefaultContext(), t)) }

// MulContext is [Series.Mul] under a context.
func (s Series) MulContext(ctx context.Context, t any) (_ Series, err error) {
	defer catch(&err)
	return Series{must(s.s.Mul(ctx, s.operand(t)))}, nil
}

// Div returns s/t. If t starts at order n, n orders are lost; if s starts
// earlier, the quotient starts with a negative power.
func (s Series) Div(t any) Series { return must(s.DivContext(DefaultContext(), t)) }

// DivContext is [Series.Div] under a context.
func (s Series) DivContext(ctx context.Context, t any) (_ Series, err error) {
	defer catch(&err)
	return Series{must(s.s.Div(ctx, s.operand(t)))}, nil
}

// Inverse returns 1/s, as Pow(−1) does. For the inverse function, see [Series.Revert].
func (s Series) Inverse() Series { return s.Pow(-1) }

// Pow returns s to a power, such as 2, −1 or "4/7". Unless the power is whole,
// the first coefficient that is not zero must be a positive number. The result
// may start with a fractional power, as the root of K + 6 K² + … does.
func (s Series) Pow(power any) Series { return must(s.PowContext(DefaultContext(), power)) }

// PowContext is [Series.Pow] under a context.
func (s Series) PowContext(ctx context.Context, power any) (_ Series, err error) {
	defer catch(&err)
	return Series{must(s.s.Pow(ctx, Num(power).value))}, nil
}

// Log returns the natural logarithm of s, whose constant term must be a positive number.
func (s Series) Log() Series { return must(s.LogContext(DefaultContext())) }

// LogContext is [Series.Log] under a context.
func (s Series) LogContext(ctx context.Context) (_ Series, err error) {
	defer catch(&err)
	return Series{must(s.s.Log(ctx))}, nil
}

// Exp returns the exponential of s.
func (s Series) Exp() Series { return must(s.ExpContext(DefaultContext())) }

// ExpContext is [Series.Exp] under a context.
func (s Series) ExpContext(ctx context.Context) (_ Series, err error) {
	defer catch(&err)
	return Series{must(s.s.Exp(ctx))}, nil
}

// Derivative returns the derivative in the variable, which has one order less.
func (s Series) Derivative() Series { return Series{must(s.s.Derivative())} }

// Integral returns the integral that has no constant term. It has one order more.
func (s Series) Integral() Series { return Series{must(s.s.Integral())} }

// Shift returns s times its variable to the power n, which may be negative.
func (s Series) Shift(n int) Series { return Series{must(s.s.Shift(n))} }

// Factor returns p and r with s = x^p·r, where r starts with a constant term.
func (s Series) Factor() (p Number, r Series) {
	p.value, r.s = s.s.Factor()
	return p, r
}

// Compose returns s(inner), in the variable of inner. That must have no constant
// term, unless s is a polynomial. The result ends where inner does, so write a
// change of variable that has no remainder with [Polynomial].
func (s Series) Compose(inner Series) Series { return must(s.ComposeContext(DefaultContext(), inner)) }

// ComposeContext is [Series.Compose] under a context.
func (s Series) ComposeContext(ctx context.Context, inner Series) (_ Series, err error) {
	defer catch(&err)
	result := Series{must(s.s.Compose(ctx, inner.s))}
	// So short an inner series was most likely meant to be all there is.
	if !inner.s.Complete && !s.s.Complete && inner.Order() <= 3 && inner.Order() < s.Order() {
		progress.Warn(ctx, "the composition ends at order %d, as the inner series does; if that has no remainder, write it with lrh.Polynomial", result.Order())
	}
	return result, nil
}

// Rescale returns s in a new variable, of which the old one is a multiple:
// Rescale(2, "κ") puts K = 2κ, and Rescale(−1, "K") gives the antiferromagnet.
// The factor is a number or a [Poly].
func (s Series) Rescale(factor any, variable string) Series {
	return Series{must(s.s.Rescale(DefaultContext(), must(toCoefficient(factor)), variable))}
}

// Revert returns the inverse function of s as a series in the given variable.
// s must have a linear term and no constant term.
func (s Series) Revert(variable string) Series {
	return must(s.RevertContext(DefaultContext(), variable))
}

// RevertContext is [Series.Revert] under a context.
func (s Series) RevertContext(ctx context.Context, variable string) (_ Series, err error) {
	defer catch(&err)
	return Series{must(s.s.Revert(ctx, variable))}, nil
}

// In returns s in the variable "K" or "v", where v = tanh K.
func (s Series) In(variable string) Series { return must(s.InContext(DefaultContext(), variable)) }

// InContext is [Series.In] under a context.
func (s Series) InContext(ctx context.Context, variable string) (_ Series, err error) {
	defer catch(&err)
	return Series{must(s.s.In(ctx, variable))}, nil
}
