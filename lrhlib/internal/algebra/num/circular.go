package num

import (
	"math/big"
	"sync"

	"lrh/lrhlib/internal/fault"
)

// maxTurnBits is log₂ of the largest argument of a sine or cosine.
const maxTurnBits = 4096

var pis sync.Map // bits, in multiples of 256 → π

// Pi returns π, by Machin's formula.
func Pi(prec uint) Num {
	// Few precisions are kept, each with 256 bits or more to spare.
	work := (prec/256 + 2) * 256
	pi, known := pis.Load(work)
	if !known {
		// π = 16 arccot 5 − 4 arccot 239, and arctan x is the series of atanh with −x² for x².
		arccot := func(n int64) Num { return oddSeries(Frac(1, n).Approx(work), Frac(-1, n*n)) }
		pi, _ = pis.LoadOrStore(work, arccot(5).MulInt(16).Sub(arccot(239).MulInt(4)))
	}
	return pi.(Num).Approx(prec)
}

// Sin returns sin x.
func (x Num) Sin(prec uint) (Num, error) { return x.shiftedSine(0, prec) }

// Cos returns cos x.
func (x Num) Cos(prec uint) (Num, error) { return x.shiftedSine(1, prec) }

// shiftedSine returns sin(x + quarters·π/2), from Taylor's series about the
// nearest multiple of π/2.
func (x Num) shiftedSine(quarters int64, prec uint) (Num, error) {
	if x.IsZero() {
		return Int(quarters), nil
	}
	size := max(0, x.Log2())
	if size > maxTurnBits {
		return Num{}, fault.Limitf("the angle %s is too large", x.Decimal(6))
	}
	prec = x.workingPrec(prec)
	// Taking off the multiple of π/2 cancels all the bits before the point.
	work := prec + uint(size) + 32
	angle, quarter := x.Mid().Approx(work), Pi(work).Scale(-1)
	quotient := newFloat(work).Quo(angle.mid, quarter.mid)
	turns, _ := quotient.Add(quotient, big.NewFloat(0.5*float64(angle.mid.Sign()))).Int(nil)
	rest := angle.Sub(quarter.Mul(FromInt(turns))).Approx(prec + 32)
	turns.Add(turns, big.NewInt(quarters))

	// By the quarter turns mod 4, the result is sin, cos, −sin or −cos of the rest. Either
	// series alternates and falls, so its last term bounds the tail.
	term, n := rest, int64(1)
	if turns.Bit(0) == 1 {
		term, n = Int(1).Approx(prec+32), 0
	}
	sum, square := term, rest.Mul(rest).Neg()
	for negligible := term.upper().mul(powerOfTwo(-int(prec + 32))); negligible.less(term.upper()); n += 2 {
		term = term.Mul(square).QuoInt((n + 1) * (n + 2))
		sum = sum.Add(term)
	}
	if turns.Bit(1) == 1 {
		sum = sum.Neg()
	}
	// The slope is at most 1, and no two values are more than 2 apart.
	spread := x.Radius()
	if spread.Cmp(Int(2)) > 0 {
		spread = Int(2)
	}
	return sum.Widen(term).Approx(prec).Widen(spread).Show(x.shown), nil
}
