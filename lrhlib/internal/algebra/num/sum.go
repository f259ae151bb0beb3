package num

import "math/big"

// Sum accumulates numbers and products in place, several times faster than Add
// and Mul. The zero value is an empty sum. It must not be copied after use.
type Sum struct {
	// The exact terms add up to numer/denom, which is reduced only at the end.
	numer, denom big.Int
	a, b, q, r   big.Int

	// The other terms add up to mid ± rad.
	mid, spare *big.Float
	product    big.Float
	rad        mag
	shown      int
}

// Add adds x.
func (s *Sum) Add(x Num) {
	switch {
	case x.IsZero():
	case x.IsExact():
		s.addFraction(x.rat.Num(), x.rat.Denom())
	default:
		s.addBall(x.mid, x.rad, x.shown)
	}
}

// AddMul adds x·y.
func (s *Sum) AddMul(x, y Num) {
	switch {
	case x.IsZero() || y.IsZero():
	case x.IsExact() && y.IsExact():
		s.addFraction(s.a.Mul(x.rat.Num(), y.rat.Num()), s.b.Mul(x.rat.Denom(), y.rat.Denom()))
	default:
		prec := max(x.Prec(), y.Prec())
		x, y = x.ball(prec), y.ball(prec)
		s.product.SetPrec(prec).Mul(x.mid, y.mid)
		s.addBall(&s.product, productError(x, y).add(roundingError(&s.product)), max(x.shown, y.shown))
	}
}

func (s *Sum) addFraction(numer, denom *big.Int) {
	switch {
	// The zero value has no denominator yet.
	case s.denom.Sign() == 0:
		s.numer.Set(numer)
		s.denom.Set(denom)
		return
	case s.denom.Cmp(denom) == 0:
		s.numer.Add(&s.numer, numer)
		return
	}
	// Raise the denominator to the least common multiple, unless it is one already.
	if s.q.QuoRem(&s.denom, denom, &s.r); s.r.Sign() != 0 {
		s.r.Quo(denom, s.q.GCD(nil, nil, denom, &s.r))
		s.numer.Mul(&s.numer, &s.r)
		s.denom.Mul(&s.denom, &s.r)
		s.q.Quo(&s.denom, denom)
	}
	s.numer.Add(&s.numer, s.r.Mul(&s.q, numer))
}

func (s *Sum) addBall(mid *big.Float, rad mag, shown int) {
	if s.mid == nil {
		s.mid, s.spare = new(big.Float), new(big.Float)
	}
	// Two buffers take turns, as a big.Float that is its own operand allocates.
	s.spare.SetPrec(max(s.mid.Prec(), mid.Prec()))
	s.rad = s.rad.add(rad).add(addFloats(s.spare, s.mid, mid))
	s.mid, s.spare = s.spare, s.mid
	s.shown = max(s.shown, shown)
}

// Value returns the sum so far.
func (s *Sum) Value() Num {
	var total Num
	if s.denom.Sign() != 0 {
		total = exact(new(big.Rat).SetFrac(&s.numer, &s.denom))
	}
	if s.mid != nil {
		total = total.Add(Num{mid: new(big.Float).Copy(s.mid), rad: s.rad, shown: s.shown})
	}
	return total
}

// Dot returns Σ xᵢyᵢ. There must be as many y as x.
func Dot(x, y []Num) Num {
	var sum Sum
	for i := range x {
		sum.AddMul(x[i], y[i])
	}
	return sum.Value()
}
