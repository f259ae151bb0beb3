package series

import (
	"fmt"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// Polynomial returns the complete series with the coefficients of orders 0, 1, ….
func Polynomial(variable string, coefficients []Coefficient) (Series, error) {
	s, err := New(variable, coefficients)
	s.Complete = true
	return s.normal(err)
}

func isWhole(p num.Num) bool { return p.IsExact() && p.Rat().IsInt() }

func floor(p num.Num) int {
	r := p.Rat()
	return int(new(big.Int).Div(r.Num(), r.Denom()).Int64())
}

// PowerAt returns the power of the variable that Coefficients[n] multiplies.
func (s Series) PowerAt(n int) num.Num { return s.Power.Add(num.Int(int64(n))) }

// First returns the order of Coefficients[0]: its power, rounded down.
func (s Series) First() int { return floor(s.Power) }

// Factor returns p and r with s = x^p·r, where r starts with a constant term. That
// is not zero unless all of s is.
func (s Series) Factor() (p num.Num, r Series) {
	if s.Order() < 0 {
		return p, s
	}
	zeros := min(s.valuation(), s.Order())
	p, s.Power = s.PowerAt(zeros), num.Num{}
	return p, s.with(s.Coefficients[zeros:])
}

// normal returns the one form that s has, unless err is set. A positive whole
// power is spelled out as zeros, any other is that of the first term, and a
// polynomial ends with its last term.
func (s Series) normal(err error) (Series, error) {
	if err != nil {
		return Series{}, err
	}
	for s.Complete && s.Order() > 0 && len(s.Coefficients[s.Order()]) == 0 {
		s.Coefficients = s.Coefficients[:s.Order()]
	}
	p, s := s.Factor()
	if s.Complete && len(s.Coefficients[0]) == 0 {
		return s, nil
	}
	if last := p.Add(num.Int(int64(s.Order()))); last.Cmp(num.Int(MaxOrder)) > 0 || p.Cmp(num.Int(-MaxOrder)) < 0 || s.Order() > MaxOrder {
		return Series{}, fault.Limitf("a series of the orders %v to %v is past the limit of %d", p, last, MaxOrder)
	}
	if isWhole(p) && p.Sign() >= 0 {
		return s.with(slices.Concat(make([]Coefficient, floor(p)), s.Coefficients)), nil
	}
	s.Power = p
	return s, nil
}

// ordinary reports whether s has the powers 0, 1, … and a remainder.
func (s Series) ordinary() bool { return s.Power.IsZero() && !s.Complete }

// checkPower refuses the zero value, and a negative or fractional power.
func (s Series) checkPower() error {
	if s.Order() < 0 {
		return ErrEmpty
	}
	if !s.Power.IsZero() {
		return fmt.Errorf("the series starts with %s: take that power out with Factor", powerPiece(s.Variable, s.Power).Text)
	}
	return nil
}

// checkOrdinary refuses all but an ordinary series as the argument of a function.
func (s Series) checkOrdinary(function string) error {
	if s.Complete {
		return errEndless(function)
	}
	return s.checkPower()
}

func errEndless(what string) error {
	return fmt.Errorf("a polynomial sets no order for %s: give it one with Truncate", what)
}

// Shift returns s times its variable to the power n.
func (s Series) Shift(n int) (Series, error) {
	if s.Order() < 0 {
		return Series{}, ErrEmpty
	}
	s.Power = s.PowerAt(n)
	return s.normal(nil)
}
