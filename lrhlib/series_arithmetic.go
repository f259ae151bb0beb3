package lrh

import (
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
)

// operand returns t if it is a series, and otherwise the constant t in the form of s.
func (s Series) operand(t any) series.Series {
	if other, ok := t.(Series); ok {
		return other.s
	}
	return s.s.Constant(must(toCoefficient(t)))
}

// Add returns s + t. Here and in Sub, Mul and Div, t is a series in the same
// variable, a number or a [Poly].
func (s Series) Add(t any) Series { return Series{must(s.s.Add(DefaultContext(), s.operand(t)))} }

// Sub returns s − t.
func (s Series) Sub(t any) Series { return s.Add(Series{s.operand(t)}.Neg()) }

// Neg returns −s.
func (s Series) Neg() Series { return Series{s.s.Apply(num.Num.Neg)} }

// Mul returns s·t.
func (s Series) Mul(t any) Series { return Series{must(s.s.Mul(DefaultContext(), s.operand(t)))} }

// Div returns s/t. If t starts at order n, so must s, and n orders are lost.
func (s Series) Div(t any) Series { return Series{must(s.s.Div(DefaultContext(), s.operand(t)))} }

// Inverse returns 1/s. For the inverse function, see [Series.Revert].
func (s Series) Inverse() Series { return s.Pow(-1) }

// Pow returns s to a power, such as 2, −1 or "4/7". Unless the power is whole,
// the constant term must be a positive number.
func (s Series) Pow(power any) Series {
	return Series{must(s.s.Pow(DefaultContext(), Num(power).value))}
}

// Log returns the natural logarithm of s, whose constant term must be a positive number.
func (s Series) Log() Series { return Series{must(s.s.Log(DefaultContext()))} }

// Exp returns the exponential of s.
func (s Series) Exp() Series { return Series{must(s.s.Exp(DefaultContext()))} }

// Derivative returns the derivative in the variable, which has one order less.
func (s Series) Derivative() Series { return Series{must(s.s.Derivative())} }

// Integral returns the integral from 0, which has one order more.
func (s Series) Integral() Series { return Series{must(s.s.Integral())} }

// Shift returns s times its variable to the power n, which may be negative if
// the first orders are zero.
func (s Series) Shift(n int) Series { return Series{must(s.s.Shift(n))} }

// Compose returns s(inner), in the variable of inner, which must have no constant term.
func (s Series) Compose(inner Series) Series {
	return Series{must(s.s.Compose(DefaultContext(), inner.s))}
}

// Revert returns the inverse function of s as a series in the given variable.
// s must have a linear term and no constant term.
func (s Series) Revert(variable string) Series {
	return Series{must(s.s.Revert(DefaultContext(), variable))}
}

// In returns s in the variable "K" or "v", where v = tanh K.
func (s Series) In(variable string) Series { return Series{must(s.s.In(DefaultContext(), variable))} }
