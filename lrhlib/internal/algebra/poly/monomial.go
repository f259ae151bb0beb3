package poly

import (
	"encoding/binary"
	"math"
	"slices"
)

// Factor is a symbol to a power.
type Factor struct {
	Symbol Symbol
	Power  int
}

// Monomial is a product of powers of symbols. It is comparable, so it serves as
// a map key. The zero value is 1.
type Monomial struct {
	packed string // factors by ascending symbol: two bytes of symbol, four of power
}

const factorSize = 6

// NewMonomial returns the product of the factors, which may come in any order.
func NewMonomial(factors ...Factor) Monomial {
	var m Monomial
	for _, f := range factors {
		m = m.Times(f.Symbol, f.Power)
	}
	return m
}

// Len returns the number of distinct symbols.
func (m Monomial) Len() int { return len(m.packed) / factorSize }

// At returns factor i, by ascending symbol.
func (m Monomial) At(i int) Factor { return unpack(m.packed[i*factorSize:]) }

// Factors returns the factors by ascending symbol.
func (m Monomial) Factors() []Factor {
	factors := make([]Factor, m.Len())
	for i := range factors {
		factors[i] = m.At(i)
	}
	return factors
}

// Power returns the power of s, which is 0 when s is absent.
func (m Monomial) Power(s Symbol) int {
	for i := range m.Len() {
		if f := m.At(i); f.Symbol == s {
			return f.Power
		}
	}
	return 0
}

// Degree returns the sum of the factors' degrees.
func (m Monomial) Degree() int {
	degree := 0
	for i := range m.Len() {
		f := m.At(i)
		degree += f.Symbol.Degree() * f.Power
	}
	return degree
}

// Mul returns m·n.
func (m Monomial) Mul(n Monomial) Monomial {
	var buffer [16 * factorSize]byte
	return Monomial{string(appendProduct(buffer[:0], m.packed, n.packed))}
}

// Times returns m·s^power.
func (m Monomial) Times(s Symbol, power int) Monomial {
	var buffer [factorSize]byte
	return m.Mul(Monomial{string(appendFactor(buffer[:0], s, power))})
}

func unpack(packed string) Factor {
	_ = packed[5]
	power := uint32(packed[2])<<24 | uint32(packed[3])<<16 | uint32(packed[4])<<8 | uint32(packed[5])
	return Factor{leadingSymbol(packed), int(int32(power))}
}

func leadingSymbol(packed string) Symbol { return Symbol(packed[0])<<8 | Symbol(packed[1]) }

func appendFactor(packed []byte, s Symbol, power int) []byte {
	if power == 0 {
		return packed
	}
	if power > math.MaxInt32 || power < -math.MaxInt32 {
		panic("poly: a power overflows 32 bits")
	}
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint16(packed, uint16(s)), uint32(power))
}

func appendProduct(packed []byte, a, b string) []byte {
	for a != "" && b != "" {
		switch s, t := leadingSymbol(a), leadingSymbol(b); {
		case s < t:
			packed, a = append(packed, a[:factorSize]...), a[factorSize:]
		case s > t:
			packed, b = append(packed, b[:factorSize]...), b[factorSize:]
		default:
			packed = appendFactor(packed, s, unpack(a).Power+unpack(b).Power)
			a, b = a[factorSize:], b[factorSize:]
		}
	}
	return append(append(packed, a...), b...)
}

// readingKey orders monomials as the paper does: by the size of their trees,
// those with only dashed lines first, and then by the highest cumulant.
func (m Monomial) readingKey() []int {
	var circles, inverses, gammas int
	key := make([]int, 3, 3+2*m.Len()+3)
	var omegaPart, couplingPart, poles []int
	for _, f := range slices.Backward(m.Factors()) {
		switch {
		case f.Symbol.shifted():
			poles = []int{f.Symbol.Index(), -f.Power}
		case f.Power < 0:
			inverses -= f.Power
		case f.Symbol.Kind() >= KindOmega:
			circles += f.Power
			omegaPart = append(omegaPart, -f.Symbol.Degree(), -f.Power)
		case f.Symbol.Kind() == KindGamma:
			gammas += f.Power
			key = append(key, f.Symbol.Index(), f.Power)
		case f.Symbol.Kind() == KindCoupling:
			couplingPart = append(couplingPart, f.Symbol.Index(), f.Power)
		}
	}
	key[0], key[1], key[2] = circles, inverses, -gammas
	key = append(append(key, 0), omegaPart...)
	key = append(append(key, m.Power(Phi)), couplingPart...)
	return append(append(key, -1, -m.Power(D), -m.Power(N)), poles...)
}
